// The small generic clients on which a backend is tried, and the runs that the sides make of them.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "checker/refute/sample.h"
#include "obligations/obligation.h"

namespace authcheck::checker::refuter::backend {

using obligations::Property;
using obligations::Side;
using obligations::Sides;

/// A closed OCaml expression of some type `t m`. `wording.h` spells each kind out.
struct Client {
  enum class Kind : std::uint8_t {
    Return,    ///< Of `()`.
    Count,     ///< Adds one to the client's counter as it is built, and returns that.
    Raise,     ///< Raises `kExceptions[number]` as it is built, unless this run has raised before.
    Open,      ///< `unauth` of an `auth` of `value`, and then of those inside it that `descent` picks.
    Reopen,    ///< Opens `value`, and then an `auth` of the result.
    Sweep,     ///< Opens the integers below `number`, and returns their list.
    Sequence,  ///< Binds `parts` in order, each built when its turn comes, and returns their tuple.
    Prepared,  ///< The same, with all of them built first.
    Twice,     ///< Builds its one part once, and binds it twice.
    Unused,    ///< Builds its one part, and returns `()`.
  };
  Kind kind = Kind::Return;
  std::size_t number = 0;
  Sample value;
  bool early = false;  ///< Open: the `auth` is made before the first run, and is shared by all that open it.
  std::vector<std::size_t> descent;  ///< Open: at each level, an index into `inner_auths`.
  std::vector<Client> parts;

  bool operator==(const Client&) const = default;
  [[nodiscard]] bool has_value() const { return kind == Kind::Open || kind == Kind::Reopen; }
};

/// The client's own, and those that a backend might catch by mistake. Those from `kFirstWithText` on carry
/// "".
inline constexpr std::array<std::string_view, 5> kExceptions{"Give_up", "Not_found", "Exit", "Failure",
                                                             "Invalid_argument"};
inline constexpr std::size_t kFirstWithText = 3;

Client open(Sample value);
Client sequence(std::vector<Client> parts);

/// Calls `visit` on a client and on all its parts, parents first.
template <class C, class Visit>
void each_client(C& client, const Visit& visit) {
  visit(client);
  for (auto& part : client.parts) each_client(part, visit);
}

/// The `auth` nodes of `value` that lie under no other.
std::vector<const Sample*> inner_auths(const Sample& value);

/// The contents that an `Open` opens, outermost first. A step of its descent that leads nowhere ends it.
std::vector<const Sample*> opened(const Client& open);

using Proof = std::vector<std::string>;

/// One call of `run` on each side.
struct Round {
  Client client;
  std::optional<Proof> forged;  ///< What the verifier gets. Then the prover takes no part.
  bool prover_alone = false;    ///< Never in the last round, nor with `forged`.
  bool again = false;  ///< If the round before has the same pure client, its computation is used again.

  [[nodiscard]] bool involves(Side side) const {
    return side == Side::Prover ? !forged : side == Side::Ideal || !prover_alone;
  }
};

/// Only the last round is judged. The others are the past of the processes.
using Trial = std::vector<Round>;

/// The round that builds the computation which round `index` runs.
std::size_t builder_of(const Trial& trial, std::size_t index);

/// The values that are authenticated before the first run, each once.
std::vector<const Sample*> early_values(const Trial& trial);

/// Makes types, so that equal ones are one node.
class Types {
 public:
  /// A `PolymorphicVariant` is the sum of its two parts.
  const Type* make(Type::Kind kind, const std::vector<const Type*>& parts = {});
  const Type* result_of(const Client& client);

  Sample integer(std::int64_t number) { return {.type = make(Type::Kind::Int), .number = number}; }
  Sample string(std::string bytes) { return {.type = make(Type::Kind::String), .bytes = std::move(bytes)}; }
  Sample pair(Sample first, Sample second);
  Sample auth(Sample content);
  /// `left` if `side` is 0, and else `right`.
  Sample sum(std::size_t side, Sample content, const Type* other);

 private:
  std::map<std::pair<Type::Kind, std::vector<const Type*>>, Type> types_;
};

}  // namespace authcheck::checker::refuter::backend
