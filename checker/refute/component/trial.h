// One experiment on an operation: the runs that the sides make, with their arguments and proofs.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "checker/refute/sample.h"
#include "model/core/expr.h"
#include "obligations/backend/backend.h"
#include "obligations/component/component.h"

namespace authcheck::checker::refuter {

using obligations::Operation;
using obligations::Property;
using obligations::Side;
using obligations::Sides;

/// The operation under test, in its setting.
struct Subject {
  const core::Program& program;
  const obligations::Backend& backend;
  const obligations::Component& component;
  const Operation& operation;

  [[nodiscard]] bool has_prover() const { return operation.code.prover.has_value(); }
};

using Proof = std::vector<std::string>;

/// One computation of a client.
struct Action {
  enum class Kind : std::uint8_t {
    Call,  ///< `operation` applied to `arguments`.
    Open,  ///< The backend's `unauth` of the one argument.
    /// The prover sends the one argument, a list of strings, and the verifier answers all its unread items.
    /// Only on the built-in backend, whose `m` is known.
    Rest,
  };
  Kind kind = Kind::Call;
  const Operation* operation = nullptr;
  std::vector<Sample> arguments;
  /// If it can, it takes over the side's last call as that stood after this many arguments. So with all of
  /// them, one computation is run again.
  std::size_t shared = 0;

  [[nodiscard]] const Type& result() const;
  [[nodiscard]] bool monadic() const { return kind != Kind::Call || operation->monadic; }
};

/// How many arguments `action` really takes over from `last`, which may be null.
std::size_t shared_arguments(const Action& action, const Action* last);

/// One call of `run` on each side, on the actions bound in order.
struct Round {
  std::vector<Action> actions;
  std::optional<Proof> forged;  ///< What the verifier gets. Then the prover takes no part.
  bool prover_alone = false;    ///< Never in the last round, nor with `forged`.

  [[nodiscard]] bool involves(Side side) const { return side == Side::Prover ? !forged : !prover_alone; }
};

/// Only the last round is judged. The others are the past of the processes.
struct Trial {
  std::vector<Round> rounds;

  [[nodiscard]] Round& last() { return rounds.back(); }
  [[nodiscard]] const Round& last() const { return rounds.back(); }
};

/// Calls `visit` on each argument of each action.
template <class T, class Visit>
void each_argument(T& trial, const Visit& visit) {
  for (auto& round : trial.rounds) {
    for (auto& action : round.actions) {
      for (auto& argument : action.arguments) visit(argument);
    }
  }
}

std::vector<Sample*> all_nodes(Trial& trial);

/// How hard a trial is to read. Shrinking lowers it.
std::size_t weight(const Trial& trial);

bool calls(const Trial& trial, const Operation& operation);

}  // namespace authcheck::checker::refuter
