// Holds the components of one client to the same hashing of each type that they share.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "model/typing/unify.h"
#include "obligations/linking/client.h"

namespace authcheck::obligations::linking {
namespace {

using typing::Declaration;
using typing::Type;

/// The types `t` for which a signature's values take or return a `t auth`.
std::vector<Type*> authenticated_types(typing::Types& types, const typing::Module& signature,
                                       const Declaration* auth) {
  std::vector<Type*> found;
  std::set<Type*> seen;
  std::vector<Type*> entered;
  const std::function<void(Type*)> collect = [&](Type* type) {
    type = types.expand(type);
    if (!seen.insert(type).second) return;
    if (type->declaration == auth) found.push_back(type->parts[0]);
    std::ranges::for_each(type->parts, collect);
    if (type->declaration == nullptr) return;
    // A component's types are finite, so an equal instance comes round again.
    if (std::ranges::any_of(entered, [&](Type* other) { return typing::equal(types, other, type); })) return;
    entered.push_back(type);
    for (const typing::Field& field : type->declaration->fields) collect(types.apply(*type, field.type));
    for (const typing::Constructor& constructor : type->declaration->constructors) {
      for (Type* argument : constructor.arguments) collect(types.apply(*type, argument));
    }
  };
  for_each_value(signature,
                 [&](const std::string& /*name*/, const typing::Value& value) { collect(value.type); });
  return found;
}

}  // namespace

std::optional<Objection> check_shared_hashing(typing::World& world, const Parameters& parameters,
                                              Place place) {
  const auto hashing = [&](const UsedComponent& used, Type* type) {
    for (const auto& [key, function] : used.digests) {
      if (typing::equal(world.types, key, type)) return function;
    }
    return std::string("the backend's evidence");
  };
  for (const UsedComponent& user : parameters.components()) {
    for (Type* type : authenticated_types(world.types, *user.signature, parameters.abstract().auth)) {
      for (const UsedComponent& owner : parameters.components()) {
        const auto owns = [&](const auto& entry) { return typing::equal(world.types, entry.first, type); };
        if (std::ranges::none_of(owner.digests, owns) || hashing(owner, type) == hashing(user, type))
          continue;
        return Objection{
            locate(place),
            fmt::format("{} hashes the type {} by {}, but {} hashes it by {}", owner.text->name,
                        typing::Printer()(type), hashing(owner, type), user.text->name, hashing(user, type)),
            "Give both components the same entry under `digests:`.",
            {}};
      }
    }
  }
  return std::nullopt;
}

}  // namespace authcheck::obligations::linking
