// A client that has been applied to its parameters, and the rules that it must pass.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "obligations/linking/link.h"
#include "obligations/linking/parameters.h"
#include "obligations/linking/reach.h"
#include "obligations/linking/sharing.h"

namespace authcheck::obligations::linking {

/// More would only bury the first.
inline constexpr std::size_t kMaxObjections = 5;
inline constexpr std::size_t kMaxChain = 24;

using Exports = std::vector<std::pair<std::string, typing::Value>>;
/// The names of the prelude's values, such as "List.mem".
using Library = std::unordered_multimap<const typing::Variable*, std::string>;

struct Client {
  typing::World& world;
  const Parameters& parameters;
  const Dependencies& dependencies;
  const Reach& reach;
  const Sharing& sharing;
  const Exports& exports;
  const Library& library;

  [[nodiscard]] std::string library_name(const typing::Variable* variable) const {
    const auto found = library.find(variable);
    return found == library.end() ? "" : found->second;
  }

  /// An objection to a use, with the way to it from the client.
  [[nodiscard]] Objection object(const typing::Use& use, std::string reason, std::string advice) const {
    return {locate(use.place), std::move(reason), std::move(advice), reach.way_to(use.within)};
  }
};

/// For each type variable, the uses among these that replace it.
using Replacements = std::unordered_map<const typing::Type*, std::vector<const typing::Use*>>;
Replacements index_replacements(const std::vector<const typing::Use*>& uses);

/// Refuses the parts of the library that depend on the world or on representations, `external`, and cyclic
/// values.
std::vector<Objection> check_vocabulary(const Client& client);

/// The uses of functions that can show the contents of memory, if they are misused.
std::vector<Objection> find_doubts(const Client& client);
/// The uses of functions that end the process or close a channel.
std::vector<Objection> find_lasting_effects(const Client& client);
/// Throws `InputError` if the client reaches something that is not supported.
void require_supported(const Client& client);

/// How often the client does what the machine may run with no sign that the sides could differ: a cast, an
/// unchecked access, a buffer that is not filled, a table that is randomized, a value from refused code.
std::size_t count_liberties(const Client& client);

bool makes_table(const Client& client);
bool is_cast(const Client& client, const typing::Use& use);

/// Reads each cast as the identity. This makes types more precise, so it comes before `check_observations`.
std::optional<Objection> check_casts(const Client& client);

/// Follows the types that reach comparison, hashing, physical equality and generic `auth`. What is left for
/// the client's callers to respect goes into `assumptions`.
std::vector<Objection> check_observations(const Client& client, std::vector<std::string>& assumptions);

/// Components that share an authenticated type must hash it in the same way.
std::optional<Objection> check_shared_hashing(typing::World& world, const Parameters& parameters,
                                              Place place);

/// Components are checked as they are once each side has evaluated all of its modules, one time each. This
/// finds a module for which it may matter that the client's program does otherwise.
std::optional<Objection> find_loading_doubt(const Resolved& resolved, const Parameters& parameters);

/// Each member of the client's signatures that it uses, and that no interface covers, is an objection. It is
/// only a doubt if every side of the backend has the member.
void check_stand_ins(const Client& client, const Backend& backend, Link& link);

/// The same for a cell that the client shares. It is a doubt unless a side is seen to change it, or to be
/// affected.
void check_state(const Client& client, Place place, Link& link);

/// No handler may see an exception that a backend or a component raises.
std::optional<Objection> check_handlers(const Client& client);

}  // namespace authcheck::obligations::linking
