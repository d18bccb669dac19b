// Application: of closures, partial applications and natives, to too few, enough or too many arguments.

#include <algorithm>
#include <utility>

#include "model/concrete/interpreter.h"

namespace authcheck::concrete {

using Kind = Value::Kind;

Outcome Interpreter::apply(Value function, std::span<const Value> arguments) {
  const bool outermost = depth_ == 0;
  if (outermost) refill();
  Value* const base = top_;
  const std::size_t depth = depth_++;
  const Value result = call(function, arguments);
  depth_ = depth;
  top_ = base;
  if (outermost) work_ += limits_.fuel - process_.fuel;
  return result ? Outcome{.value = result} : process_.stop;
}

Value Interpreter::call(Value function, std::span<const Value> arguments) {
  if (arguments.empty()) return function;
  if (!has_room(arguments.size())) return {};
  Value* const base = top_;
  top_ = std::ranges::reverse_copy(arguments, top_).out;
  Frame frame{};
  const core::Expr* body = nullptr;
  const Value result = enter({function, arguments.size()}, base, frame, body);
  return body == nullptr ? result : evaluate(*body, frame);
}

/// Makes the call as far as its last step. If that is the body of a closure, it is left in `body` for the
/// caller to run, with its `frame` laid at `base`. Otherwise it gives the result.
Value Interpreter::enter(Call call, Value* base, Frame& frame, const core::Expr*& body) {
  while (call.count > 0) {
    if (!process_.spend(1)) return {};
    if (call.function.is(Kind::Partial)) {
      const std::span<const Value> earlier = call.function.arguments();
      if (!has_room(earlier.size())) return {};
      top_ = std::ranges::reverse_copy(earlier, top_).out;
      call = {call.function.head(), call.count + earlier.size()};
    }
    if (call.function.is(Kind::Native)) {
      const std::size_t arity = call.function.native().arity;
      if (call.count < arity) return partial(call);
      call = {call_native(call.function, arity), call.count - arity};
    } else if (call.function.is(Kind::Closure)) {
      const core::Function& code = call.function.group().functions[call.function.index()];
      const std::size_t arity = code.parameters.size();
      if (call.count < arity) return partial(call);
      if (!has_room(code.frame_size)) return {};
      Value* const arguments = top_ - arity;
      std::reverse(arguments, top_);
      if (call.count == arity) {
        for (std::size_t i = 0; i < arity; ++i) base[i] = arguments[i];
        top_ = base + code.frame_size;
        frame = {base, call.function};
        body = code.body.get();
        return {};
      }
      top_ = arguments + code.frame_size;
      call = {evaluate(*code.body, {arguments, call.function}), call.count - arity};
      top_ = arguments;
    } else {
      return process_.misused(call.function, "a value that is no function is applied");
    }
    if (!call.function) return {};
  }
  return call.function;
}

Value Interpreter::call_native(Value function, std::size_t count) {
  Value* const arguments = top_ - count;
  std::reverse(arguments, top_);
  const Outcome outcome = function.native().code({arguments, count});
  top_ = arguments;
  if (outcome.returned()) return outcome.value;
  process_.stop = outcome;
  return {};
}

Value Interpreter::partial(Call call) {
  Object& object = process_.heap.allocate(Kind::Partial, 1 + call.count);
  object.fields[0] = call.function;
  std::reverse_copy(top_ - call.count, top_, object.fields + 1);
  return Value(&object);
}

}  // namespace authcheck::concrete
