#include "model/concrete/interpreter.h"

#include <array>
#include <utility>

#include "model/base/overloaded.h"
#include "model/concrete/primitives/primitives.h"

namespace authcheck::concrete {
namespace {

using Kind = Value::Kind;

constexpr std::size_t kStackValues = std::size_t{1} << 22U;

/// The position of `Node` among the alternatives of an expression, so that a `switch` can name it.
template <class Node, std::size_t kIndex = 0>
constexpr std::size_t index_of() {
  if constexpr (std::is_same_v<std::variant_alternative_t<kIndex, decltype(core::Expr::node)>, Node>) {
    return kIndex;
  } else {
    return index_of<Node, kIndex + 1>();
  }
}

template <class Node>
const Node& as(const core::Expr& expr) {
  return *std::get_if<Node>(&expr.node);
}

}  // namespace

Interpreter::Interpreter(const core::Program& program, Limits limits)
    : program_(program),
      limits_(limits),
      // NOLINTNEXTLINE(modernize-avoid-c-arrays)
      stack_(std::make_unique_for_overwrite<std::byte[]>(kStackValues * sizeof(Value))),
      top_(reinterpret_cast<Value*>(stack_.get())),
      stack_end_(top_ + kStackValues) {}

/// Most operands are variables or numbers, which need none of the bookkeeping of `evaluate`.
inline Value Interpreter::operand(const core::Expr& expr, Frame frame) {
  switch (expr.node.index()) {
    case index_of<core::Local>(): return frame.slots[as<core::Local>(expr).slot];
    case index_of<core::Captured>(): return frame.closure.object().fields[as<core::Captured>(expr).index];
    case index_of<core::Integer>(): return Value::of(as<core::Integer>(expr).value);
    default: return evaluate(expr, frame);
  }
}

/// An operand of an expression that began at `since`.
inline Value Interpreter::one_of_several(const core::Expr& expr, Frame frame, OrderWatch::Time since) {
  if (!process_.loading) return operand(expr, frame);
  process_.order.enter(since);
  const Value value = operand(expr, frame);
  process_.order.leave();
  return value;
}

Value Interpreter::evaluate(const core::Expr& expr, Frame frame) {
  if (depth_ >= limits_.depth) return process_.halt(Outcome::Kind::OutOfDepth, "it recurses too deeply");
  Value* const base = top_;
  ++depth_;
  const Value result = run(&expr, frame);
  --depth_;
  top_ = base;
  return result;
}

/// Expressions in tail position are taken by this loop, and the frame of a tail call replaces the last.
Value Interpreter::run(const core::Expr* expr, Frame frame) {
  Value* const base = top_;
  const core::Expr* users_last = expr;
  const core::Expr* last = expr;
  Value result;
  while (expr != nullptr) {
    const core::Expr& here = *expr;
    if (is_users(here.place)) users_last = expr;
    last = std::exchange(expr, nullptr);
    switch (here.node.index()) {
      case index_of<core::Let>(): {
        const auto& let = as<core::Let>(here);
        if (const Value value = operand(*let.value, frame)) {
          frame.slots[let.slot] = value;
          expr = let.body.get();
        }
        break;
      }
      case index_of<core::LetRec>(): expr = define(as<core::LetRec>(here), frame); break;
      case index_of<core::If>(): expr = branch(as<core::If>(here), frame); break;
      case index_of<core::Match>(): expr = select(as<core::Match>(here), frame); break;
      case index_of<core::Apply>(): {
        const auto& apply = as<core::Apply>(here);
        std::size_t missing = apply.arguments.size();
        if (!has_room(missing)) break;
        const OrderWatch::Time since = process_.order.now();
        for (; missing > 0; --missing) {
          const Value argument = one_of_several(*apply.arguments[missing - 1], frame, since);
          if (!argument) break;
          *top_++ = argument;
        }
        const Value function = missing == 0 ? one_of_several(*apply.function, frame, since) : Value();
        if (trace_ != nullptr && is_users(here.place)) trace_->last_call = &here.place;
        if (function) result = enter({function, apply.arguments.size()}, base, frame, expr);
        break;
      }
      case index_of<core::Operate>():
        if (here.risks.casts && process_.loading) omissions_.note_cast();
        result = operate(as<core::Operate>(here), here.place, frame);
        break;
      default: result = compute(here, frame);
    }
  }
  if (result) return result;
  blame(users_last->place);
  if (trace_ != nullptr) note_unwinding(users_last->place);
  if (process_.loading && process_.stop.kind == Outcome::Kind::Raised) process_.order.note_raise(*last);
  return {};
}

/// The expressions that have no other in tail position.
Value Interpreter::compute(const core::Expr& expr, Frame frame) {
  Heap& heap = process_.heap;
  switch (expr.node.index()) {
    case index_of<core::String>(): return literal(as<core::String>(expr));
    case index_of<core::Sibling>(): return sibling(frame.closure, as<core::Sibling>(expr).index);
    case index_of<core::Global>(): return unit(as<core::Global>(expr).unit);
    case index_of<core::Lambda>(): return closure(*as<core::Lambda>(expr).group, frame);
    case index_of<core::SetField>(): return set_field(as<core::SetField>(expr), frame);
    case index_of<core::Structure>(): return structure(as<core::Structure>(expr), frame);
    case index_of<core::Unsupported>(): return process_.unsupported(as<core::Unsupported>(expr).what);
    case index_of<core::Member>(): {
      const Value module = operand(*as<core::Member>(expr).module, frame);
      return !module || module.is(Kind::Refused) ? module : get_field(module, as<core::Member>(expr).index);
    }
    case index_of<core::GetField>(): {
      const auto& access = as<core::GetField>(expr);
      const Value block = operand(*access.block, frame);
      return block ? get_field(block, access.index, access.label) : block;
    }
    case index_of<core::Construct>(): {
      const auto& construct = as<core::Construct>(expr);
      Object& block = heap.allocate(Kind::Block, construct.fields.size());
      block.constructor = &construct.constructor;
      block.is_mutable = construct.is_mutable;
      return fill(block, 0, construct.fields, frame);
    }
    case index_of<core::NewException>(): return heap.exception_constructor(as<core::NewException>(expr).name);
    case index_of<core::ConstructException>(): {
      const auto& construct = as<core::ConstructException>(expr);
      const Value head = operand(*construct.exception, frame);
      if (!head) return {};
      if (!head.is(Kind::ExceptionConstructor))
        return process_.misused(head, "a value is used as an exception");
      Object& exception = heap.allocate(Kind::Exception, 1 + construct.arguments.size());
      exception.fields[0] = head;
      return fill(exception, 1, construct.arguments, frame);
    }
    default: return operand(expr, frame);
  }
}

Value Interpreter::operate(const core::Operate& operation, const Place& place, Frame frame) {
  std::array<Value, 3> operands;
  const std::size_t count = operation.operands.size();
  const OrderWatch::Time since = process_.order.now();
  for (std::size_t i = count; i-- > 0;) {
    operands[i] = one_of_several(*operation.operands[i], frame, since);
    if (!operands[i]) return {};
  }
  if (!are_represented(process_, {operands.data(), count}, operation.representation)) return {};
  const Value result = concrete::operate(process_, operation.primitive, {operands.data(), count});
  if (records_steps() && result && !core::only_checks(operation))
    trace_->steps.push_back(
        {operation.primitive, operands, result, is_users(place) ? &place : trace_->last_call});
  return result;
}

Value Interpreter::fill(Object& object, std::size_t first, const std::vector<core::ExprPtr>& fields,
                        Frame frame) {
  const OrderWatch::Time since = process_.order.now();
  for (std::size_t i = fields.size(); i-- > 0;) {
    const Value field = one_of_several(*fields[i], frame, since);
    if (!field) return {};
    object.fields[first + i] = field;
  }
  return Value(&object);
}

Value Interpreter::get_field(Value block, std::uint32_t index, std::string_view label) {
  if (!block.is(Kind::Block) || index >= block.object().size ||
      block.constructor().kind != core::Constructor::Kind::Plain) {
    return process_.misused(block, "a field is taken from a value that does not have it");
  }
  if (model_of(block) != core::model_of(label)) return process_.miscast();
  process_.read(block);
  return block.field(index);
}

Value Interpreter::set_field(const core::SetField& assignment, Frame frame) {
  const OrderWatch::Time since = process_.order.now();
  const Value value = one_of_several(*assignment.value, frame, since);
  const Value block = value ? one_of_several(*assignment.block, frame, since) : Value();
  if (!block || !get_field(block, assignment.index, assignment.label)) return {};
  if (!block.is_mutable()) return process_.misused(block, "a field of an immutable value is set");
  process_.order.write(block);
  process_.heap.set_field(block, assignment.index, value);
  return Value::unit();
}

Value Interpreter::closure(const core::Group& group, Frame frame) {
  Object& object = process_.heap.allocate(Kind::Closure, group.captures.size());
  object.group = &group;
  return fill(object, 0, group.captures, frame);
}

Value Interpreter::sibling(Value closure, std::uint32_t index) {
  if (closure.index() == index) return closure;
  Object& object = process_.heap.allocate(Kind::Closure, 0);
  object = closure.object();
  object.index = static_cast<std::uint16_t>(index);
  return Value(&object);
}

const core::Expr* Interpreter::define(const core::LetRec& definition, Frame frame) {
  if (definition.slots.size() > UINT16_MAX) {
    process_.unsupported("so many functions in one `let rec`");
    return nullptr;
  }
  const Value first = closure(*definition.group, frame);
  if (!first) return nullptr;
  for (std::uint32_t i = 0; i < definition.slots.size(); ++i)
    frame.slots[definition.slots[i]] = sibling(first, i);
  return definition.body.get();
}

const core::Expr* Interpreter::branch(const core::If& choice, Frame frame) {
  const Value condition = operand(*choice.condition, frame);
  if (!condition) return nullptr;
  if (!condition.is_integer()) {
    process_.misused(condition, "a value that is no Boolean is tested");
    return nullptr;
  }
  const bool holds = condition.integer() != 0;
  if (trace_ != nullptr) note_branch(choice.condition->place, static_cast<std::size_t>(holds));
  return holds ? choice.then.get() : choice.otherwise.get();
}

Value Interpreter::literal(const core::String& text) {
  const Value value = process_.heap.borrowed_string(text.bytes);
  value.object().index = 1;
  return value;
}

bool Interpreter::has_room(std::size_t values) {
  if (values <= static_cast<std::size_t>(stack_end_ - top_)) return true;
  process_.halt(Outcome::Kind::OutOfDepth, "it recurses too deeply");
  return false;
}

void Interpreter::note_unwinding(const Place& place) {
  constexpr std::size_t kNear = 16;
  const std::size_t below_half = depth_ - limits_.depth / 2;
  if (below_half == kNear || (below_half < kNear && is_users(place))) trace_->midway = place;
}

/// The innermost place in the user's code is the first that is offered.
void Interpreter::blame(const Place& place) {
  if (process_.stop.place.source == nullptr && is_users(place)) process_.stop.place = place;
}

}  // namespace authcheck::concrete
