#include "checker/search/backend/packing.h"

#include "checker/search/backend/cases.h"
#include "checker/search/backend/generalise.h"
#include "checker/search/run/evaluator.h"
#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;
using namespace obligations;

namespace {

/// `text` is a part of the packer's call, on the variable `list`. It is no longer than `longest`.
std::optional<std::size_t> lemma_on_packing(Context& context, Term list, Term packs, Term text,
                                            Symbol unpacker, Number longest, const Ghosts::Search& by_cases) {
  Theory& theory = context.theory;
  Term example = theory.immediate(0);
  for (const char* item : {"one item", "another"}) example = cons(box(theory.text(item)), example);
  const Term unpacks = make({Op::Call, unpacker}, {text});
  const Term gives = Evaluator().value(unpacks, {&list, 1}, {&example, 1});
  if (gives.is_null()) return std::nullopt;
  const Term premise = real(packs) && (text == packs ? theory.boolean(true) : returns(packs)) &&
                       make(Op::IsString, {text}) && length(text_of(text)) <= longest && ends(unpacks);
  const Term conclusion = equal(unpacks, replaced(gives, {{example, list}}));
  const Term claim = implies(premise, conclusion);
  const Term tail = tail_of(list);

  std::vector<Instance> known{{&axiom_named("real"), {packs}}, {&axiom_named("returns"), {unpacks}}};
  Goal step(theory);
  step.assume(premise);
  for (const Instance& one : known) step.assume(statement(context, one));
  step.assume(implies(is(kCons, list), substitute(claim, {&list, 1}, {&tail, 1})));
  step.claim(conclusion, "it unpacks the list");
  const auto uses = by_cases(step);
  if (!uses) return std::nullopt;
  known.insert(known.end(), uses->begin(), uses->end());
  known.insert(known.end(), {{&axiom_named("count"), {tail}},
                             {&axiom_named("congruence"), {make(Op::Count, {list}), spell_out(kCons, list)}},
                             {Instance::Hypothesis{0}, {tail}}});
  return context.kernel.propose({{{list}, claim, {make(Op::Count, {list})}, known}});
}

}  // namespace

bool undo_packing(Path& path, const Ghosts::Search& by_cases) {
  Context& context = path.context();
  const std::vector<Call> calls = path.calls();
  const auto is_loop = [&](const Call& call) {
    return call.is_open && call.ends && call.now->args.size() == 1 &&
           !context.own_calls(call.function()).empty();
  };
  for (const Call& packer : calls) {
    if (!is_loop(packer) || !packer.real || packer.now[0].is(Op::OfInt) || packer.now[0].is(Op::OfString))
      continue;
    const Term packed = path.resolve(packer.result);
    const bool may_raise = is_a(kReturned, packed);
    for (const Call& unpacker : calls) {
      const Term given = unpacker.now->args.empty() ? Term() : unpacker.now[0];
      if (!is_loop(unpacker) || given != (may_raise ? packed[0] : packed) || !given.is(Op::OfString) ||
          !path.first_time(named(about(Op::Rank, unpacker.term))))
        continue;
      const Term list = context.theory.variable(Sort::Value, "list");
      const Term packs = make(packer.now.head(), {list});
      const Term size = path.value(length(given[0]));
      const Number longest = size ? std::min(path.arithmetic().range(Linear(size)).high, kMaxSize) : kMaxSize;
      const auto lemma = lemma_on_packing(context, list, packs, may_raise ? result(packs) : packs,
                                          unpacker.function(), longest, by_cases);
      if (!lemma) continue;
      const Instance instance{Instance::Theorem{*lemma}, packer.now->args};
      path.note(context.use(instance));
      path.push(statement(context, instance));
      return true;
    }
  }
  return false;
}

}  // namespace authcheck::checker::search
