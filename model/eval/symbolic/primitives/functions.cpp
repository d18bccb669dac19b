// What can be told of a function from its code and what it captures.

#include <algorithm>

#include "model/core/inspect.h"
#include "model/eval/symbolic/primitives/primitives.h"

namespace authcheck::symbolic {
namespace {

/// Whether it stands for the function that a recursion returns, which is known only once that is run.
bool is_pending(Run& run, Term function) {
  if (!function.is(Head::Kind::Partial)) return false;
  const Term code = run.inspect(function[0]);
  return code.is(Head::Kind::Closure) &&
         function->parts.size() >
             code->head.group->functions[static_cast<std::size_t>(code->head.tag)].parameters.size();
}

bool is_compare(Run& run, Term function) {
  function = run.inspect(function);
  if (is_pending(run, function)) run.stuck("it is not known whether a function is `compare`");
  if (!function.is(Head::Kind::Closure)) return false;
  const core::Expr* call =
      core::forwarded_call(function->head.group->functions[static_cast<std::size_t>(function->head.tag)]);
  if (call == nullptr) return false;
  if (const auto* direct = std::get_if<core::Operate>(&call->node))
    return direct->primitive == core::Primitive::Compare;
  const auto* callee = std::get_if<core::Captured>(&std::get<core::Apply>(call->node).function->node);
  return callee != nullptr && is_compare(run, function[callee->index]);
}

bool may_write(Head head) {
  return head.kind == Head::Kind::Native ||
         (head.kind == Head::Kind::Closure && core::sets_field(*head.group));
}

bool surely_holds_writer(Run& run, Term term) {
  const auto holds = [&](Term part) { return surely_holds_writer(run, part); };
  return term.is(Term::Kind::Compound) && !is_pending(run, term) &&
         (may_write(term->head) || std::ranges::any_of(term->parts, holds));
}

/// The answer must not change as more becomes known, or a summary and an unfolding would contradict each
/// other.
bool is_read_only(Run& run, Term value) {
  TermList reached{value};
  for (const Term cell : run.cells_of(value)) reached.push_back(run.peek(cell));
  const Term all = run.path().resolve(run.terms().tuple(reached));
  bool read_only = true;
  for_each_head(all, [&](Head head) { read_only = read_only && !may_write(head); });
  if (!read_only && !surely_holds_writer(run, all))
    run.stuck("it is not known whether a function has effects");
  return read_only;
}

}  // namespace

Term operate_on_functions(Run& run, core::Primitive primitive, Operands operands) {
  const bool answer =
      primitive == core::Primitive::IsCompare ? is_compare(run, operands[0]) : is_read_only(run, operands[0]);
  return run.terms().boolean(answer);
}

}  // namespace authcheck::symbolic
