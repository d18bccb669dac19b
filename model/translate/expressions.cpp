// The meaning of each kind of expression.
#include <algorithm>

#include "model/base/overloaded.h"
#include "model/logic/simplify.h"
#include "model/translate/body.h"
#include "model/translate/local_exceptions.h"

namespace authcheck::translate {

using namespace logic;

namespace {

constexpr std::int64_t kMaxSteps = 3'000'000;

template <class... Nodes>
bool is_one_of(const core::Expr& expr) {
  return (std::holds_alternative<Nodes>(expr.node) || ...);
}

bool has_no_effect(const core::Expr& expr) {
  const auto* member = std::get_if<core::Member>(&expr.node);
  return member != nullptr ? has_no_effect(*member->module)
                           : is_one_of<core::Integer, core::String, core::Local, core::Captured,
                                       core::Sibling, core::Lambda>(expr);
}

}  // namespace

Term Body::closure(const core::Group& group, std::size_t index, Args captures) {
  return translator_->make({Opaque::Kind::Closure, static_cast<std::int64_t>(index), &group}, captures);
}

/// OCaml leaves the order of operands open. They are taken from the right, and it must not matter. `first`,
/// if it is given, stands before the others.
std::optional<Terms> Body::operands(std::span<const core::ExprPtr> all, const core::ExprPtr& first,
                                    Frame& frame) {
  std::vector<const core::Expr*> code;
  if (first) code.push_back(first.get());
  for (const core::ExprPtr& one : all) code.push_back(one.get());
  const bool order_shows =
      std::ranges::count_if(code, [](const auto* one) { return !has_no_effect(*one); }) > 1;
  Terms values(code.size());
  std::vector<Flow> flows;
  std::vector<std::size_t> marks{accesses_.size()};
  const Cell first_new = next_cell_;
  for (std::size_t i = code.size(); i-- > 0;) {
    const auto work = [&] { return evaluate(*code[i], frame); };
    values[i] = order_shows ? nested(work, flows.emplace_back()) : work();
    if (values[i].is_null() && !order_shows) return std::nullopt;
    marks.push_back(accesses_.size());
  }
  if (order_shows) require_any_order(flows, marks, first_new);
  for (const Flow& flow : flows) append(flow);
  return std::ranges::count(values, Term()) == 0 ? std::optional(values) : std::nullopt;
}

/// Each operand ends, none sets a cell that another uses, and one raises only if the others set nothing and
/// raise nothing else. `marks` divide the accesses among the operands.
void Body::require_any_order(const std::vector<Flow>& flows, const std::vector<std::size_t>& marks,
                             Cell first_new) {
  const auto accesses = [&](std::size_t i) {
    return std::span(accesses_).subspan(marks[i], marks[i + 1] - marks[i]);
  };
  Term all = theory_->boolean(true);
  for (std::size_t i = 0; i < flows.size(); ++i) {
    for (std::size_t j = 0; j < flows.size(); ++j) {
      const Exit& other = flows[j].exit;
      if (i == j) continue;
      for (const Access access : accesses(i)) {
        if (!access.writes || access.cell >= first_new) continue;
        if (std::ranges::count(accesses(j), access.cell, &Access::cell) > 0) {
          fail("two operands have effects, and OCaml does not say which is evaluated first");
          return;
        }
        all = all && !other.when;
      }
      if (j > i || other.when.is_false()) continue;
      const Exit& own = flows[i].exit;
      all = all &&
            implies(other.when,
                    flows[i].ends && (own.how ? implies(own.when, equal(own.how, other.how)) : !own.when));
    }
  }
  // Each part of this counts only if the operands to its right have ended, which `append` requires as well.
  Term in_order = theory_->boolean(true);
  for (std::size_t i = flows.size(); i-- > 0;) in_order = flows[i].ends && (flows[i].exit.when || in_order);
  if (all.is_false()) fail("two operands raise, and OCaml does not say which is evaluated first");
  if (!all.is_true()) require(in_order && all, theory_->boolean(true));
}

Term Body::set_field(const core::SetField& assignment, Term block, Term value) {
  if (block.is(Op::If)) {
    return branch(
        block[0], [&] { return set_field(assignment, block[1], value); },
        [&] { return set_field(assignment, block[2], value); });
  }
  const Opaque* cell = translator_->opaque(block);
  if (cell == nullptr || cell->kind != Opaque::Kind::Cell)
    return fail("a field is set in a value that is not known to be a cell");
  const Term old = peek(cell->number);
  if (!old.is(Op::Block) || assignment.index >= old->args.size() ||
      core::model_of(theory_->constructors()[old->symbol].label) != core::model_of(assignment.label))
    return fail("a field is set in a value that does not have it");
  Terms parts = old->args;
  parts[assignment.index] = value;
  return store(cell->number, make(old.head(), parts)) ? theory_->immediate(0) : Term();
}

Term Body::evaluate(const core::Expr& expr, Frame& frame, const Use& use) {
  if (++translator_->steps_ > kMaxSteps) throw Malformed("the code is too large to translate");
  if (expr.place.source != nullptr && !expr.place.source->builtin) place_ = expr.place;
  return match(
      expr.node,
      [&](const core::Let& e) {
        const Term value = frame.slots[e.slot] = evaluate(*e.value, frame);
        return value ? evaluate(*e.body, frame, use) : value;
      },
      [&](const core::LetRec& e) {
        const auto held = operands(e.group->captures, nullptr, frame);
        for (std::size_t i = 0; held && i < e.slots.size(); ++i)
          frame.slots[e.slots[i]] = closure(*e.group, i, *held);
        return held ? evaluate(*e.body, frame, use) : Term();
      },
      [&](const core::If& e) {
        return branch(
            truth(evaluate(*e.condition, frame)), [&] { return evaluate(*e.then, frame, use); },
            [&] { return evaluate(*e.otherwise, frame, use); });
      },
      [&](const core::Match& e) { return evaluate_match(e, frame, use); },
      [&](const core::Apply& e) {
        const auto values = operands(e.arguments, e.function, frame);
        if (!values) return Term();
        Use whole{{values->begin() + 1, values->end()}, use.is_tail};
        whole.arguments.insert(whole.arguments.end(), use.arguments.begin(), use.arguments.end());
        return hand_on(values->front(), whole);
      },
      [&](const auto&) { return hand_on(compute(expr, frame), use); });
}

/// The expressions that have no other in tail position.
Term Body::compute(const core::Expr& expr, Frame& frame) {
  const auto with = [&](std::span<const core::ExprPtr> code, const core::ExprPtr& first, const auto& finish) {
    const auto values = operands(code, first, frame);
    return values ? finish(*values) : Term();
  };
  return match(
      expr.node, [&](const core::Integer& e) { return theory_->immediate(e.value); },
      [&](const core::String& e) { return box(theory_->text(e.bytes)); },
      [&](const core::Local& e) { return mentioned(frame.slots[e.slot], expr.place); },
      [&](const core::Captured& e) { return mentioned(frame.closure[e.index], expr.place); },
      [&](const core::Sibling& e) {
        return closure(*translator_->opaque(frame.closure)->group, e.index, frame.closure->args);
      },
      [&](const core::Member& e) {
        const Term module = evaluate(*e.module, frame);
        if (module.is_null() || module == translator_->make({Opaque::Kind::Refused})) return module;
        const bool has_it = module.is(Op::Block) && e.index < module->args.size() &&
                            theory_->constructors()[module->symbol].family == Constructor::Family::Plain;
        return has_it ? module[e.index] : fail("a module is not known");
      },
      [&](const core::Lambda& e) {
        return with(e.group->captures, nullptr,
                    [&](const Terms& held) { return closure(*e.group, 0, held); });
      },
      [&](const core::Operate& e) {
        return with(e.operands, nullptr, [&](const Terms& values) {
          return require_represented(values, e.representation) ? operate(e.primitive, values) : Term();
        });
      },
      [&](const core::Construct& e) {
        return with(e.fields, nullptr, [&](const Terms& values) {
          const Term block =
              theory_->make({Op::Block, translator_->constructor(e.constructor, values.size())}, values);
          return e.is_mutable ? allocate(block) : block;
        });
      },
      [&](const core::GetField& e) {
        const Symbol constructor = translator_->constructor({.tag = e.tag, .label = e.label}, e.size);
        const Term block = evaluate(*e.block, frame);
        return block && check(test(constructor, block)) ? project(constructor, e.index, block) : Term();
      },
      [&](const core::SetField& e) {
        return with({&e.value, 1}, e.block,
                    [&](const Terms& both) { return set_field(e, both[0], both[1]); });
      },
      [&](const core::NewException&) {
        if (self_) return fail("a recursion defines an exception");
        const int count = static_cast<int>(translator_->exception_numbers_.size());
        const auto number = static_cast<std::int64_t>(kFirstLocalException + count);
        translator_->exception_numbers_[{"", count}] = number;
        return theory_->immediate(number);
      },
      [&](const core::ConstructException& e) {
        return with(e.arguments, e.exception, [&](const Terms& values) {
          Term arguments = theory_->immediate(0);
          for (std::size_t i = values.size(); i-- > 1;)
            arguments = theory_->tuple(Terms{values[i], arguments});
          return integer(values[0]).is_null()
                     ? Term()
                     : translator_->make({Opaque::Kind::Exception}, Terms{values[0], arguments});
        });
      },
      [&](const core::Structure& e) {
        const auto returns = [&](const core::Item& item) { return !evaluate(*item.action, frame).is_null(); };
        if (!std::ranges::all_of(e.items, returns)) return Term();
        return with(e.members, nullptr, [&](const Terms& members) { return theory_->tuple(members); });
      },
      [&](const core::Unsupported& e) { return fail(e.what + " is not supported"); },
      [&](const auto&) -> Term { throw std::logic_error("a function names a unit"); });
}

}  // namespace authcheck::translate
