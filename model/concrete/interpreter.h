// The meaning of the core language, by walking its trees. `Machine` is its face to the rest of authcheck.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "model/concrete/omissions.h"
#include "model/concrete/process.h"
#include "model/core/expr.h"

namespace authcheck::concrete {

class Interpreter {
 public:
  Interpreter(const core::Program& program, Limits limits);

  Value unit(std::uint32_t index);
  Outcome apply(Value function, std::span<const Value> arguments);

 private:
  friend class Machine;

  struct Frame {
    Value* slots;
    Value closure;  ///< Null in a unit.
  };

  /// A call that waits to be made: its arguments are the top of the stack, the last one lowest.
  struct Call {
    Value function;
    std::size_t count;
  };

  // interpreter.cpp. All that give a value give null once the process has stopped.
  Value evaluate(const core::Expr& expr, Frame frame);
  Value run(const core::Expr* expr, Frame frame);
  Value operand(const core::Expr& expr, Frame frame);
  Value one_of_several(const core::Expr& expr, Frame frame, OrderWatch::Time since);
  Value compute(const core::Expr& expr, Frame frame);
  Value operate(const core::Operate& operation, const Place& place, Frame frame);
  Value fill(Object& object, std::size_t first, const std::vector<core::ExprPtr>& fields, Frame frame);
  Value get_field(Value block, std::uint32_t index, std::string_view label = {});
  Value set_field(const core::SetField& assignment, Frame frame);
  Value closure(const core::Group& group, Frame frame);
  Value sibling(Value closure, std::uint32_t index);
  const core::Expr* branch(const core::If& choice, Frame frame);
  const core::Expr* define(const core::LetRec& definition, Frame frame);
  Value literal(const core::String& text);
  bool has_room(std::size_t values);
  void blame(const Place& place);
  void note_unwinding(const Place& place);

  // calls.cpp
  Value call(Value function, std::span<const Value> arguments);
  Value enter(Call call, Value* base, Frame& frame, const core::Expr*& body);
  Value call_native(Value function, std::size_t count);
  Value partial(Call call);

  // patterns.cpp
  enum class Fit : std::uint8_t { No, Yes, Stopped };
  const core::Expr* select(const core::Match& choice, Frame frame);
  Value under_handler(const core::Expr& expr, Frame frame);
  const core::Expr* first_fit(const std::vector<core::Case>& cases, Value subject, Frame frame, bool& none);
  Fit fit(const core::Pattern& pattern, Value value, Frame frame);
  Fit fit_all(const std::vector<core::PatternPtr>& patterns, std::span<const Value> values, Frame frame);
  Fit fit_range(std::int64_t low, std::int64_t high, bool is_number, Value value);
  Fit fit_string(const core::String& pattern, Value value);
  Fit fit_block(const core::Destructure& pattern, Value value, Frame frame);
  Fit fit_exception(const core::Catch& pattern, Value value, Frame frame);
  Fit unfit(Value value);
  void note_branch(const Place& test, std::size_t taken);
  [[nodiscard]] bool records_steps() const { return trace_ != nullptr && trace_->record_steps; }

  // modules.cpp
  Value structure(const core::Structure& module, Frame frame);
  bool run_item(const core::Item& item, Frame frame);
  Value act(const core::Item& item, Frame frame);
  std::vector<Value> used_by(const core::Item& item, Frame frame);
  void pass_over(Omissions::Omission omission, bool binds);
  Value refusal();
  void refill();

  const core::Program& program_;
  Limits limits_;
  Process process_;
  Omissions omissions_;
  Trace* trace_ = nullptr;
  std::int64_t work_ = 0;

  std::unique_ptr<std::byte[]> stack_;  // NOLINT(modernize-avoid-c-arrays): it is left uninitialised.
  Value* top_;
  Value* stack_end_;
  std::size_t depth_ = 0;
  bool is_under_handler_ = false;  ///< The unit that is being run could catch an exception raised here.

  std::vector<Value> units_;           ///< Null until it is run.
  std::vector<std::uint32_t> loaded_;  ///< The units that were run, in order.
};

inline bool is_users(const Place& place) { return place.source != nullptr && !place.source->builtin; }

}  // namespace authcheck::concrete
