// Reads casts as the identity, after the fact.
//
// Inference has given a cast's argument and result unrelated types. To check the client again with other
// types could change which constructor or field a name means, and so check another program than the one that
// runs. Instead the two types are unified now. If that narrows a polymorphic definition, each use of it must
// be an instance of the narrower type, which is one more equation.
#include <fmt/format.h>

#include <algorithm>
#include <climits>
#include <set>

#include "model/typing/unify.h"
#include "obligations/linking/client.h"

namespace authcheck::obligations::linking {
namespace {

using typing::Type;
using typing::Use;

class CastSolver {
 public:
  explicit CastSolver(const Client& client)
      : types_(client.world.types),
        trace_(*client.world.trace),
        replacements_(index_replacements(client.reach.uses())) {
    for (const Use* use : client.reach.uses()) {
      for (const auto& [variable, replacement] : use->instance) {
        const int level = trace_.relaxed.contains(variable) ? INT_MAX : variable->level;
        quantified_[variable] = level;
      }
    }
  }

  bool equate(Type* left, Type* right) {
    if (--fuel_ < 0) return false;
    std::vector<std::pair<Type*, int>> before;
    for (Type* variable : typing::variables_of(types_.tuple({left, right}))) {
      variable->generic = false;
      before.emplace_back(variable, variable->level);
    }
    if (!typing::unify(types_, left, right)) return false;

    std::vector<const Use*> affected;
    for (const auto& [variable, level] : before) {
      if (variable->kind != Type::Kind::Link && variable->level == level) continue;
      const std::vector<const Use*> uses = replacements_[variable];
      affected.insert(affected.end(), uses.begin(), uses.end());
      // Whatever now stands for the variable answers to its uses from here on.
      for (Type* heir : typing::variables_of(variable)) {
        std::vector<const Use*>& inherited = replacements_[heir];
        if (heir != variable) inherited.insert(inherited.end(), uses.begin(), uses.end());
      }
    }
    std::set<const Use*> done;
    return std::ranges::all_of(affected,
                               [&](const Use* use) { return !done.insert(use).second || recheck(*use); });
  }

 private:
  /// A variable is still polymorphic if it was so at this use, and nothing outside has come to hold it. Where
  /// the definition computes, none is: the cast may have put it under a cell.
  bool recheck(const Use& use) {
    std::map<Type*, Type*> copies;
    std::vector<Type*> variables;
    std::vector<Type*> given;
    int level = INT_MAX;
    bool computes = false;
    for (const auto& [variable, replacement] : use.instance) {
      variables.push_back(variable);
      given.push_back(replacement);
      level = std::min(level, quantified_[variable]);
      computes = computes || quantified_[variable] == INT_MAX;
    }
    Type* scheme = types_.tuple(variables);
    if (computes) return equate(types_.make({}), scheme) && equate(scheme, types_.tuple(given));
    std::set<Type*> polymorphic;
    for (Type* variable : variables) {
      variable = typing::resolve(variable);
      if (typing::is_variable(*variable) && variable->level >= level) polymorphic.insert(variable);
    }
    return equate(copy(scheme, polymorphic, copies), types_.tuple(given));
  }

  Type* copy(Type* type, const std::set<Type*>& polymorphic, std::map<Type*, Type*>& copies) {
    type = typing::resolve(type);
    if (typing::is_variable(*type) ? !polymorphic.contains(type) : type->parts.empty()) return type;
    if (const auto known = copies.find(type); known != copies.end()) return known->second;
    Type* result = copies[type] = types_.make(*type);
    result->generic = false;
    result->level = INT_MAX;
    for (Type*& part : result->parts) part = copy(part, polymorphic, copies);
    return result;
  }

  typing::Types& types_;
  const typing::Trace& trace_;
  Replacements replacements_;
  std::unordered_map<const Type*, int> quantified_;  ///< The level of each before any cast was read.
  int fuel_ = 200'000;
};

}  // namespace

Replacements index_replacements(const std::vector<const Use*>& uses) {
  Replacements replacements;
  for (const Use* use : uses) {
    for (const auto& [variable, replacement] : use->instance)
      replacements[typing::resolve(variable)].push_back(use);
  }
  return replacements;
}

std::optional<Objection> check_casts(const Client& client) {
  std::optional<CastSolver> solver;
  for (const Use* use : client.reach.uses()) {
    if (!is_cast(client, *use)) continue;
    if (!solver) solver.emplace(client);
    const Type* cast = client.world.types.expand(use->type);
    const std::string spelt = typing::Printer()(use->type);
    if (cast->kind == Type::Kind::Arrow && solver->equate(cast->parts[0], cast->parts[1])) continue;
    return client.object(
        *use,
        fmt::format("this cast, {}, is more than the identity, and representations differ between the sides",
                    spelt),
        "Cast only between types that are equal once each component has its checked interface.");
  }
  return std::nullopt;
}

}  // namespace authcheck::obligations::linking
