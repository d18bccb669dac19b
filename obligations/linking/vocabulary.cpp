// Which names of the library a client may use. A module that is not listed as safe is refused.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "model/prelude/libraries.h"
#include "obligations/linking/client.h"

namespace authcheck::obligations::linking {
namespace {

using typing::Hazard;

struct Ban {
  std::string_view effect;
  std::string_view advice;
};

constexpr Ban kRepresentation{"can see how a value is represented, which differs between the sides",
                              "Use the value at its own type, and open an auth with unauth."};
constexpr Ban kUnchecked{"skips a check, and so can see or change memory that differs between the sides",
                         "Use the checked function of the same name."};
constexpr Ban kWorld{"depends on input, a clock, randomness or the process, which the sides do not share",
                     "Work it out before the run, and pass the result to the client as an argument."};

template <class... Names>
bool is_any(std::string_view name, Names... names) {
  return ((name == names) || ...);
}

bool shows_memory(std::string_view name) {
  return is_any(name, "Bytes.create", "Cstruct.create_unsafe") ||
         (name.starts_with("Sha") &&
          is_any(name.substr(name.find('.') + 1), "substring", "update_substring", "of_bin", "of_hex"));
}

bool is_safe_module(std::string_view module) {
  return is_any(module, "Stdlib", "Array", "Bool", "Buffer", "Bytes", "Char", "Either", "Fun", "Hashtbl",
                "Int", "Int32", "Int64", "Internal", "Lazy", "List", "Option", "Printf", "Queue", "Result",
                "Seq", "Stack", "String", "Unit", "Format") ||
         prelude::library_of(module) != nullptr;
}

/// `defined` says that the prelude has the name. One that it lacks is banned only if that is known to be
/// right.
const Ban* ban_on(std::string_view path, bool defined) {
  const std::size_t dot = path[0] >= 'A' && path[0] <= 'Z' ? path.find('.') : std::string_view::npos;
  const std::string_view module = dot == std::string_view::npos ? "Stdlib" : path.substr(0, dot);
  const std::string_view name = path.substr(dot + 1);
  if (name.starts_with("unsafe_")) return &kUnchecked;
  if (is_any(module, "Obj", "Marshal", "Printexc", "Weak", "Ephemeron", "Oo") || name == "output_value")
    return &kRepresentation;
  if (module == "Sys" &&
      is_any(name, "opaque_identity", "int_size", "word_size", "max_string_length", "max_array_length")) {
    return nullptr;
  }
  if (is_any(module, "Random", "Sys", "Unix", "Gc", "Scanf", "In_channel", "Arg", "Domain", "Thread",
             "Effect"))
    return &kWorld;
  if (path == "Hashtbl.randomize" || path == "Hashtbl.is_randomized") return &kWorld;
  if (is_any(module, "Stdlib", "Sha1", "Sha256", "Sha512", "Digest", "Buffer")) {
    constexpr std::array<std::string_view, 12> kPrefixes{
        "stdin",       "input", "really_input", "read_", "open_",   "in_channel",
        "out_channel", "pos_",  "at_exit",      "file",  "channel", "add_channel"};
    if (std::ranges::any_of(kPrefixes, [&](std::string_view prefix) { return name.starts_with(prefix); }))
      return &kWorld;
  }
  return defined && !is_safe_module(module) ? &kWorld : nullptr;
}

std::optional<Objection> judge(const Client& client, const typing::Definition* definition,
                               const Hazard& hazard) {
  const auto object = [&](std::string reason, std::string_view advice) {
    return Objection{locate(hazard.place), std::move(reason), std::string(advice),
                     client.reach.way_to(definition)};
  };
  switch (hazard.kind) {
    case Hazard::Kind::External:
      return object(hazard.what + " can do anything with a value", "Write it in OCaml.");
    case Hazard::Kind::CyclicValue:
      return object("this value is cyclic, and backends and components are checked for finite values only",
                    "Build a finite value, or use a function.");
    case Hazard::Kind::IllTyped:
      return object("with its parameters at their interfaces, this is not well typed: " + hazard.what,
                    "Ask of a parameter no more than its interface gives.");
    case Hazard::Kind::Unsupported: break;
  }
  const Ban* ban = hazard.name.empty() ? nullptr : ban_on(hazard.name, false);
  if (ban == nullptr) return std::nullopt;
  return object(fmt::format("{} {}", hazard.what, ban->effect), ban->advice);
}

/// A library's value that is an export of the client, which has included the library.
bool is_reexport(const typing::Use& use) { return is_builtin(use.place) && !is_builtin(use.within->place); }

/// Where any source names `randomize` of this library, if the client has a table for it to change.
std::optional<Place> find_randomize(const Client& client, const std::string& library) {
  const auto found = client.world.unmodelled.find({library, "randomize"});
  if (found == client.world.unmodelled.end() || !makes_table(client)) return std::nullopt;
  return found->second;
}

std::optional<Objection> judge(const Client& client, const typing::Use& use, const std::string& name) {
  const Ban* ban = ban_on(name, true);
  if (ban == nullptr) return std::nullopt;
  if (!is_builtin(use.place))
    return client.object(use, fmt::format("{} {}", name, ban->effect), std::string(ban->advice));
  if (ban == &kUnchecked) return std::nullopt;
  return Objection{locate(use.within->place),
                   fmt::format("the client offers {}, which {}", name, ban->effect),
                   "Do not include its module.",
                   {}};
}

}  // namespace

bool makes_table(const Client& client) {
  return std::ranges::any_of(client.reach.uses(), [&](const typing::Use* use) {
    return client.library_name(use->variable) == "Hashtbl.create";
  });
}

bool is_cast(const Client& client, const typing::Use& use) {
  const typing::Variable* variable = use.variable;
  return variable != nullptr && variable->primitive == "%identity" && !is_builtin(use.place) &&
         (!is_builtin(variable->place) || client.library_name(variable).starts_with("Obj."));
}

std::size_t count_liberties(const Client& client) {
  std::size_t count = std::ranges::count_if(client.reach.uses(), [&](const typing::Use* use) {
    const std::string name = is_builtin(use->place) ? "" : client.library_name(use->variable);
    return is_cast(client, *use) || shows_memory(name) || name.find(".unsafe_") != std::string::npos;
  });
  for (const typing::Definition* definition : client.reach.definitions()) {
    count += std::ranges::count_if(definition->options,
                                   [](const auto& option) { return option.first == "random"; });
    if (definition->computes && !definition->types.empty()) count += definition->hazards.size();
  }
  return count;
}

std::vector<Objection> check_vocabulary(const Client& client) {
  std::vector<Objection> objections;
  for (const typing::Use* use : client.reach.uses()) {
    if ((is_builtin(use->place) && !is_reexport(*use)) || is_cast(client, *use)) continue;
    for (auto [entry, end] = client.library.equal_range(use->variable); entry != end; ++entry) {
      if (objections.size() >= kMaxObjections) break;
      if (auto objection = judge(client, *use, entry->second)) objections.push_back(std::move(*objection));
    }
  }
  for (const typing::Definition* definition : client.reach.definitions()) {
    for (const Hazard& hazard : definition->hazards) {
      if (objections.size() >= kMaxObjections) break;
      if (auto objection = judge(client, definition, hazard)) objections.push_back(std::move(*objection));
    }
    for (const auto& [label, place] : definition->options) {
      if (label != "random" || !makes_table(client)) continue;
      objections.push_back({locate(place), "a randomized Hashtbl is traversed in another order on each side",
                            "Leave out ~random.", client.reach.way_to(definition)});
    }
  }
  if (const auto place = find_randomize(client, "Hashtbl"))
    objections.push_back({locate(*place), "this randomizes the client's Hashtbl too", "Leave it out.", {}});
  return objections;
}

std::vector<Objection> find_doubts(const Client& client) {
  std::vector<Objection> doubts;
  for (const typing::Use* use : client.reach.uses()) {
    if (is_builtin(use->place) || doubts.size() == kMaxObjections) continue;
    const std::string name = client.library_name(use->variable);
    if (!shows_memory(name)) continue;
    doubts.push_back(client.object(
        *use,
        name + " can show memory that differs between the sides, and nothing shows that it does not here",
        name.ends_with("substring") ? "Cut the string with String.sub, which checks its range."
        : name.starts_with("Sha")   ? "Keep the digest as a string."
                                    : "Use Bytes.make or Cstruct.create."));
  }
  if (const auto place = find_randomize(client, "")) {
    doubts.push_back({locate(*place),
                      "this may be Hashtbl.randomize, which would randomize the client's Hashtbl too",
                      "Leave it out, or use Map.Make in the client.",
                      {}});
  }
  return doubts;
}

std::vector<Objection> find_lasting_effects(const Client& client) {
  std::vector<Objection> effects;
  for (const typing::Use* use : client.reach.uses()) {
    if (is_builtin(use->place) && !is_reexport(*use)) continue;
    const std::string name = client.library_name(use->variable);
    if (!is_any(name, "exit", "close_out") || effects.size() == kMaxObjections) continue;
    effects.push_back(client.object(
        *use, "the verifier checks late, so a forged proof could lead to " + name + " before any check",
        "Return a value or raise an exception, and act on it after run has accepted."));
  }
  return effects;
}

void require_supported(const Client& client) {
  for (const typing::Definition* definition : client.reach.definitions()) {
    if (definition->hazards.empty()) continue;
    const Hazard& hazard = definition->hazards.front();
    throw InputError(hazard.place,
                     fmt::format("the client reaches {}, which is outside the supported OCaml", hazard.what));
  }
}

}  // namespace authcheck::obligations::linking
