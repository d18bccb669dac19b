// The meaning of each kind of expression.
#include <algorithm>

#include "model/base/overloaded.h"
#include "model/base/override.h"
#include "model/eval/symbolic/primitives/primitives.h"
#include "model/eval/symbolic/run.h"

namespace authcheck::symbolic {
namespace {

constexpr std::int64_t kMaxSteps = 2'000'000;

bool is_trivial(const core::ExprPtr& expr) {
  return match(
      expr->node, [](const core::Member& e) { return is_trivial(e.module); },
      []<class Node>(const Node&) {
        return std::is_same_v<Node, core::Integer> || std::is_same_v<Node, core::String> ||
               std::is_same_v<Node, core::Local> || std::is_same_v<Node, core::Captured> ||
               std::is_same_v<Node, core::Sibling> || std::is_same_v<Node, core::Lambda>;
      });
}

}  // namespace

Outcome Run::attempt(const std::function<Term()>& work) {
  const int depth = depth_;
  try {
    return {Ending::Returned, work()};
  } catch (const Raised& raised) {
    depth_ = depth;
    return {Ending::Raised, raised.exception, "raises an exception", raised.place};
  } catch (const Failed& failed) {
    depth_ = depth;
    return {Ending::Failed, terms().unit(), failed.cause, failed.place};
  }
}

Term Run::closure(const core::Group& group, std::size_t index, TermList captures) {
  return terms().compound({Head::Kind::Closure, static_cast<std::int64_t>(index), &group},
                          std::move(captures), group.functions[index].name);
}

TermList Run::captures(const core::Group& group, Frame& frame) {
  TermList values;
  for (const core::ExprPtr& path : group.captures) values.push_back(evaluate(*path, frame));
  return values;
}

Term Run::field(Term value, std::size_t index, std::string_view label) {
  const Term whole = block(value, label);
  if (!whole.is(Head::Kind::Block) || index >= whole->parts.size())
    fail("a block lacks the field that is asked for");
  return whole[index];
}

/// OCaml leaves the order of operands open. They are run from the right, and it must not matter.
/// `first`, if it is given, stands before the others.
TermList Run::evaluate_operands(std::span<const core::ExprPtr> operands, const core::ExprPtr& first,
                                Frame& frame) {
  const std::size_t offset = first ? 1 : 0;
  TermList values(operands.size() + offset);
  const auto operand = [&](std::size_t i) -> const core::ExprPtr& {
    return i < offset ? first : operands[i - offset];
  };
  std::size_t active = 0;
  std::size_t first_active = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!is_trivial(operand(i)) && active++ == 0) first_active = i;
  }
  if (active < 2 || right_to_left) {
    for (std::size_t i = values.size(); i-- > 0;) values[i] = evaluate(*operand(i), frame);
    return values;
  }
  std::vector<std::size_t> marks{effects_.accesses.size()};
  const std::int64_t first_new_cell = kFirstFreshCell + effects_.allocations;
  const bool ran = stamp.ran;
  const int depth = depth_;
  std::optional<Raised> raised;
  std::optional<std::size_t> raiser;
  std::optional<std::size_t>
      ghosts_from;  // If `ocamlc`'s run has a path of its own: the accesses before theirs.
  for (std::size_t i = values.size(); i-- > 0; marks.push_back(effects_.accesses.size())) {
    try {
      values[i] = evaluate(*operand(i), frame);
    } catch (const Raised& another) {
      if (raised && path_->resolve(raised->exception) != path_->resolve(another.exception)) {
        stuck("two operands may raise, and OCaml does not say which is evaluated first");
      }
      // The operands that remain are tried as ghosts, to see what they would do in another order. They could
      // build more than memory holds, which rules out arguments, so the run of `ocamlc` goes on without them.
      if (!raised && i > first_active && !path_->splits_forbidden) {
        if (path_->choose(2) == 0) throw;
        ghosts_from = effects_.accesses.size();
      }
      raiser = raised ? marks.size() + values.size() : marks.size() - 1;
      raised = another;
      stamp.ran = false;
      depth_ = depth;
    } catch (const Failed& failed) {
      if (raised) stuck(failed.cause);
      throw;
    }
  }
  stamp.ran = ran;
  check_order(marks, first_new_cell, raiser);
  // With no access for an outer expression to check, the other path covers this one.
  if (ghosts_from == effects_.accesses.size()) throw Impossible{};
  if (raised) throw Raised(*raised);
  return values;
}

/// `marks` divide the accesses among the operands. `raiser` is the one that raised, or none of them if
/// several did.
void Run::check_order(std::span<const std::size_t> marks, std::int64_t first_new_cell,
                      std::optional<std::size_t> raiser) {
  const auto& log = effects_.accesses;
  for (std::size_t operand = 0; operand + 1 < marks.size(); ++operand) {
    for (std::size_t i = marks[operand]; i < marks[operand + 1]; ++i) {
      if (!log[i].writes || log[i].cell >= first_new_cell) continue;
      bool clash = raiser && raiser != operand;
      for (std::size_t j = marks.front(); j < marks.back() && !clash; ++j) {
        clash = (j < marks[operand] || j >= marks[operand + 1]) &&
                (log[j].cell == log[i].cell || log[i].cell < 0 || log[j].cell < 0) &&
                log[j].cell < first_new_cell;
      }
      if (clash) stuck("two operands have effects, and OCaml does not say which is evaluated first");
    }
  }
}

Term Run::evaluate(const core::Expr& expr, Frame& frame, bool tail) {
  if (terms().work() > engine_->max_work) throw Exhausted{};
  if (++steps_ > trial_ends_.value_or(kMaxSteps)) stuck("one path takes too many steps");
  const auto here = [&] {
    if (expr.place.source != nullptr && !expr.place.source->builtin) place_ = expr.place;
  };
  return match(
      expr.node, [&](const core::Integer& e) { return terms().integer(e.value, e.label); },
      [&](const core::String& e) { return terms().text(e.bytes); },
      [&](const core::Local& e) { return frame.slots[e.slot]; },
      [&](const core::Captured& e) { return frame.closure[e.index]; },
      [&](const core::Sibling& e) {
        return closure(*frame.closure->head.group, e.index, frame.closure->parts);
      },
      [&](const core::Global&) -> Term { throw std::logic_error("a function names a unit"); },
      [&](const core::Member& e) {
        const Term module = evaluate(*e.module, frame);
        return module.is(Head::Kind::Refused) ? module : field(module, e.index);
      },
      [&](const core::Lambda& e) { return closure(*e.group, 0, captures(*e.group, frame)); },
      [&](const core::LetRec& e) {
        const TermList held = captures(*e.group, frame);
        for (std::size_t i = 0; i < e.slots.size(); ++i) frame.slots[e.slots[i]] = closure(*e.group, i, held);
        return evaluate(*e.body, frame, tail);
      },
      [&](const core::Let& e) {
        frame.slots[e.slot] = evaluate_named(*e.value, frame);
        return evaluate(*e.body, frame, tail);
      },
      [&](const core::Apply& e) {
        const TermList values = evaluate_operands(e.arguments, e.function, frame);
        here();
        const Override watched(audited, audited && !is_spelt_out(e, values));
        return apply(values[0], {values.begin() + 1, values.end()}, tail);
      },
      [&](const core::Operate& e) {
        const TermList values = evaluate_operands(e.operands, nullptr, frame);
        here();
        require_represented(*this, values, e.representation);
        return evaluate_operation(e.primitive, values);
      },
      [&](const core::Construct& e) {
        const Term made = terms().compound(head_of(e.constructor),
                                           evaluate_operands(e.fields, nullptr, frame), e.constructor.label);
        return e.is_mutable ? allocate(made) : made;
      },
      [&](const core::GetField& e) {
        const Term value = evaluate(*e.block, frame);
        here();
        return field(value, e.index, e.label);
      },
      [&](const core::SetField& e) {
        const TermList values = evaluate_operands({&e.value, 1}, e.block, frame);
        here();
        const Term cell = inspect(values[0]);
        if (!cell.is(Head::Kind::Cell) || e.index >= block(cell, e.label)->parts.size())
          fail("a field that is not mutable is set");
        store(cell, replace_at(terms(), block(cell), Position{e.index}, values[1]));
        return terms().unit();
      },
      [&](const core::If& e) { return evaluate_if(e, frame, tail); },
      [&](const core::Match& e) {
        here();
        return evaluate_cases(e, frame, tail);
      },
      [&](const core::NewException& e) {
        const Term cell = allocate(terms().tuple({}));
        return terms().compound(cell->head, {}, e.name);
      },
      [&](const core::ConstructException& e) {
        TermList parts = evaluate_operands(e.arguments, nullptr, frame);
        const Term name = inspect(evaluate(*e.exception, frame));
        const bool local = name.is(Head::Kind::Cell);
        if (local) parts.insert(parts.begin(), name);
        return terms().compound({Head::Kind::Exception, local ? -1 : name->head.tag}, std::move(parts),
                                name->label);
      },
      [&](const core::Structure& e) {
        for (const core::Item& item : e.items) evaluate(*item.action, frame);
        return terms().tuple(evaluate_operands(e.members, nullptr, frame));
      },
      [&](const core::Unsupported& e) -> Term {
        here();
        fail(e.what + " is not supported");
      });
}

}  // namespace authcheck::symbolic
