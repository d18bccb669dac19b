// A trial is a choice of values: the runs that the sides make, with their arguments and proofs.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "checker/refute/sample.h"
#include "obligations/component/component.h"

namespace authcheck::checker::refuter {

using obligations::Operation;
using obligations::Property;
using obligations::Side;
using obligations::Sides;

/// A closed expression of a client, of some type `t m`. `show/wording.h` spells each kind out.
struct Action {
  enum class Kind : std::uint8_t {
    Return,    ///< Of `()`.
    Count,     ///< Adds one to the client's counter as it is built, and returns that.
    Raise,     ///< Raises `kExceptions[number]` as it is built, unless this run has raised before.
    Open,      ///< `unauth` of an `auth` of the value, and then of those inside it that `descent` picks.
    Reopen,    ///< Opens the value, and then an `auth` of the result.
    Sweep,     ///< Opens the integers below `number`, and returns their list.
    Sequence,  ///< Binds `parts` in order, each built when its turn comes, and returns their tuple.
    Prepared,  ///< The same, with all of them built first.
    Twice,     ///< Builds its one part once, and binds it twice.
    Unused,    ///< Builds its one part, and returns `()`.
    /// `operation` applied to `arguments`. If it can, it takes over the side's last call as that stood after
    /// `number` arguments. So with all of them, one computation is run again.
    Call,
    /// The prover sends the value, a list of strings, and the verifier answers all its unread items. Only on
    /// the built-in backend, whose `m` is known.
    Rest,
  };
  Kind kind = Kind::Return;
  const Operation* operation = nullptr;
  std::vector<Sample> arguments;
  std::size_t number = 0;
  bool early = false;  ///< Open: the `auth` is made before the first run, and is shared by all that open it.
  std::vector<std::size_t> descent;  ///< Open: at each level, an index into `inner_auths`.
  std::vector<Action> parts;

  bool operator==(const Action&) const = default;
  [[nodiscard]] bool is(Kind wanted) const { return kind == wanted; }
  [[nodiscard]] bool opens() const { return kind == Kind::Open || kind == Kind::Reopen; }
  [[nodiscard]] bool monadic() const { return kind != Kind::Call || operation->monadic; }
  [[nodiscard]] const Sample& value() const { return arguments[0]; }
};

/// The client's own, and those that a backend might catch by mistake. From `kFirstWithText` on they carry "".
inline constexpr std::array<std::string_view, 5> kExceptions{"Give_up", "Not_found", "Exit", "Failure",
                                                             "Invalid_argument"};
inline constexpr std::size_t kFirstWithText = 3;

Action open(Sample value);
Action call(const Operation& operation, std::vector<Sample> arguments);
Action sequence(std::vector<Action> parts);

/// The `auth` nodes of `value` that lie under no other.
std::vector<const Sample*> inner_auths(const Sample& value);

/// The contents that an `Open` opens, outermost first. A step of its descent that leads nowhere ends it.
std::vector<const Sample*> opened(const Action& open);

/// How many arguments `action` really takes over from `last`, which may be null.
std::size_t shared_arguments(const Action& action, const Action* last);

/// One run on each side, of the actions bound in order.
struct Round {
  std::vector<Action> actions;
  std::optional<Sample> forged;  ///< The proof that the verifier gets. Then the prover takes no part.
  bool prover_alone = false;     ///< Never in the last round, nor with `forged`.
  bool again = false;  ///< If the round before has the same pure actions, its computation is used again.

  [[nodiscard]] bool involves(Side side) const { return side == Side::Prover ? !forged : !prover_alone; }
};

/// Only the last round is judged. The others are the past of the processes.
using Trial = std::vector<Round>;

/// Calls `visit` on each action of a trial, a round or an action, at any depth, parents first.
template <class Whole, class Visit>
void each_action(Whole& whole, const Visit& visit) {
  if constexpr (requires { whole.parts; }) {
    visit(whole);
    each_action(whole.parts, visit);
  } else if constexpr (requires { whole.actions; }) {
    each_action(whole.actions, visit);
  } else {
    for (auto& item : whole) each_action(item, visit);
  }
}

template <class Whole, class Visit>
void each_argument(Whole& whole, const Visit& visit) {
  each_action(whole, [&](auto& action) {
    for (auto& argument : action.arguments) visit(argument);
  });
}

/// Those of the arguments.
std::vector<Sample*> all_nodes(Trial& trial);
/// Those of the forged proofs.
std::vector<Sample*> forged_nodes(Trial& trial);

/// The round that builds the computation which round `index` runs.
std::size_t builder_of(const Trial& trial, std::size_t index);

/// The values that are authenticated before the first run, each once.
std::vector<const Sample*> early_values(const Trial& trial);

/// The same trial with no forged proof, and a client that does not raise.
Trial honest_twin(Trial trial);

/// How hard a trial is to read. Shrinking lowers it.
std::size_t weight(const Trial& trial);

}  // namespace authcheck::checker::refuter
