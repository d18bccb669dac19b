// Pattern matching, and the handling of exceptions.

#include <algorithm>

#include "model/base/overloaded.h"
#include "model/base/override.h"
#include "model/concrete/interpreter.h"

namespace authcheck::concrete {
namespace {

bool is_foreign(const core::Domain& domain, Value value) {
  if (value.is_integer()) return !std::ranges::binary_search(domain.immediates, value.integer());
  return value.is(Value::Kind::Block) &&
         !std::ranges::binary_search(domain.block_tags, value.constructor().tag);
}

}  // namespace

using Kind = Value::Kind;

/// The body of the case that fits, or null if the process has stopped.
const core::Expr* Interpreter::select(const core::Match& choice, Frame frame) {
  const auto* variable = std::get_if<core::Local>(&choice.subject->node);
  const Value subject = variable != nullptr       ? frame.slots[variable->slot]
                        : choice.handlers.empty() ? evaluate(*choice.subject, frame)
                                                  : under_handler(*choice.subject, frame);
  bool none = false;
  if (subject) {
    const core::Expr* body = first_fit(choice.cases, subject, frame, none);
    if (none) process_.misused(subject, "a value has none of the shapes of its type");
    return body;
  }
  if (process_.stop.kind != Outcome::Kind::Raised || choice.handlers.empty()) return nullptr;
  const Outcome raised = process_.stop;
  const core::Expr* body = first_fit(choice.handlers, raised.value, frame, none);
  if (none) process_.stop = raised;
  return body;
}

Value Interpreter::under_handler(const core::Expr& expr, Frame frame) {
  const Override guarded(is_under_handler_, true);
  return evaluate(expr, frame);
}

const core::Expr* Interpreter::first_fit(const std::vector<core::Case>& cases, Value subject, Frame frame,
                                         bool& none) {
  for (const core::Case& one : cases) {
    const Fit fits = fit(*one.pattern, subject, frame);
    if (fits == Fit::Stopped) return nullptr;
    if (fits == Fit::No) continue;
    if (one.guard) {
      const Value holds = evaluate(*one.guard, frame);
      if (!holds || (!holds.is_integer() && unfit(holds) == Fit::Stopped)) return nullptr;
      if (trace_ != nullptr) note_branch(one.guard->place, static_cast<std::size_t>(holds.integer()));
      if (holds.integer() == 0) continue;
    }
    if (trace_ != nullptr && cases.size() > 1 && is_users(one.body->place)) {
      const Place last_test = trace_->last_test;
      note_branch(one.body->place, 2 + (&one - cases.data()));
      trace_->last_test = last_test;
    }
    return one.body.get();
  }
  none = true;
  return nullptr;
}

Interpreter::Fit Interpreter::fit(const core::Pattern& pattern, Value value, Frame frame) {
  if (pattern.domain && is_foreign(*pattern.domain, value)) return unfit(value);
  return match(
      pattern.node, [](const core::Wildcard&) { return Fit::Yes; },
      [&](const core::Bind& p) {
        frame.slots[p.slot] = value;
        return !p.inner || std::holds_alternative<core::Wildcard>(p.inner->node)
                   ? Fit::Yes
                   : fit(*p.inner, value, frame);
      },
      [&](const core::Integer& p) {
        return fit_range(p.value, p.value, p.label.empty() || p.label[0] == '\'', value);
      },
      [&](const core::Range& p) { return fit_range(p.low, p.high, true, value); },
      [&](const core::String& p) { return fit_string(p, value); },
      [&](const core::Destructure& p) { return fit_block(p, value, frame); },
      [&](const core::Catch& p) { return fit_exception(p, value, frame); },
      [&](const core::Either& p) {
        const Fit first = fit(*p.first, value, frame);
        return first == Fit::No ? fit(*p.second, value, frame) : first;
      });
}

Interpreter::Fit Interpreter::fit_all(const std::vector<core::PatternPtr>& patterns,
                                      std::span<const Value> values, Frame frame) {
  for (std::size_t i = 0; i < patterns.size(); ++i) {
    if (const Fit fits = fit(*patterns[i], values[i], frame); fits != Fit::Yes) return fits;
  }
  return Fit::Yes;
}

/// A constant constructor may meet a block of its type; a number or a character may not.
Interpreter::Fit Interpreter::fit_range(std::int64_t low, std::int64_t high, bool is_number, Value value) {
  if (!value.is_integer())
    return !is_number && value.is(Kind::Block) && model_of(value).empty() ? Fit::No : unfit(value);
  if (is_number && records_steps()) {
    trace_->steps.push_back({core::Primitive::Equal,
                             {value, Value::of(low)},
                             Value::of(static_cast<int>(value.integer() == low))});
  }
  return low <= value.integer() && value.integer() <= high ? Fit::Yes : Fit::No;
}

Interpreter::Fit Interpreter::fit_string(const core::String& pattern, Value value) {
  if (!value.is(Kind::String)) return unfit(value);
  const bool equal = value.string() == pattern.bytes;
  if (records_steps()) {
    trace_->steps.push_back(
        {core::Primitive::Equal, {value, literal(pattern)}, Value::of(static_cast<int>(equal))});
  }
  return equal ? Fit::Yes : Fit::No;
}

Interpreter::Fit Interpreter::fit_block(const core::Destructure& pattern, Value value, Frame frame) {
  if (value.is_integer()) return Fit::No;
  if (!value.is(Kind::Block) || value.constructor().kind != pattern.constructor.kind) return unfit(value);
  if (value.constructor().tag != pattern.constructor.tag) {
    if (model_of(value) == core::model_of(pattern.constructor.label)) return Fit::No;
    process_.miscast();
    return Fit::Stopped;
  }
  if (value.fields().size() != pattern.fields.size()) return unfit(value);
  process_.read(value);
  return fit_all(pattern.fields, value.fields(), frame);
}

Interpreter::Fit Interpreter::fit_exception(const core::Catch& pattern, Value value, Frame frame) {
  if (!value.is(Kind::Exception)) return unfit(value);
  const Value head = evaluate(*pattern.exception, frame);
  if (!head) return Fit::Stopped;
  if (!head.is(Kind::ExceptionConstructor)) return unfit(head);
  if (head != value.head()) return Fit::No;
  if (pattern.arguments.size() > value.arguments().size()) return unfit(value);
  return fit_all(pattern.arguments, value.arguments(), frame);
}

Interpreter::Fit Interpreter::unfit(Value value) {
  process_.misused(value, "a value is matched against a pattern of another type");
  return Fit::Stopped;
}

void Interpreter::note_branch(const Place& test, std::size_t taken) {
  if (!is_users(test)) return;
  // The size of the text stands for the file, since its address differs from one process to the next.
  const std::size_t site = (test.source->text.size() * 0x9e3779b1U + test.begin) * 0x85ebca6bU + test.end;
  trace_->branches.push_back(static_cast<std::uint32_t>(site * 0xc2b2ae35U + taken));
  const bool at_home = trace_->home != nullptr && trace_->last_test.source == trace_->home;
  if (!at_home || test.source == trace_->home) trace_->last_test = test;
}

}  // namespace authcheck::concrete
