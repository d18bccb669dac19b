// Builds the computations of a trial on one side's kit, as the client's OCaml would.
#pragma once

#include <functional>
#include <vector>

#include "checker/refute/judge/process.h"

namespace authcheck::checker::refuter {

inline constexpr std::string_view kIllTyped = "a value does not have its type";

/// Each function that gives a value may throw `Interrupted`.
class Client {
 public:
  Client(const Subject& subject, Side side, Process& process);

  /// With its process. The trial must last until the next restart.
  void restart(const Trial& trial);

  /// It gives the result of the round's one action, or else the tuple of all.
  Value computation(std::size_t round);

  /// Whether the client has raised this since the last `computation`.
  [[nodiscard]] bool has_raised(Value exception) const {
    return raised_ && exception.head() == raised_.head();
  }

 private:
  Value unit_of(Value value) { return process_.call(kit_.return_, {value}); }
  Value bind(Value computation, std::function<Value(Value)> next);
  Value through(Value evidence, Value content);

  Value build(const Action& action);
  std::vector<Value> build(const std::vector<Action>& actions);
  Value apply(const Action& action);
  Value rest(Value items);
  Value open(const Action& action);
  Value descend(Value computation, const Action& action, std::size_t level);
  Value sweep(std::int64_t from, std::int64_t end);
  Value chain(std::size_t count, const std::function<Value(std::size_t)>& part,
              const std::vector<Value>& results);
  Value chain(const std::vector<Value>& built);
  Value give_up(std::size_t exception);

  struct Early {
    const Sample* content;
    Value evidence, auth;
  };

  const obligations::Kit& kit_;
  Side side_;
  Types& types_;
  Process& process_;
  const Trial* trial_ = nullptr;
  std::vector<Early> early_;
  std::vector<Value> computations_;  ///< By the round that built them.
  const Action* last_call_ = nullptr;
  std::vector<Value> applications_;  ///< The last call's function, after each number of arguments.
  std::int64_t count_ = 0;
  Value raised_;
};

}  // namespace authcheck::checker::refuter
