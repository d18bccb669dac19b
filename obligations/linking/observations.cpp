// Follows the types at which the client observes values.
//
// An observation at a type variable holds for every type that the variable stands for. So it flows from a
// primitive, through each polymorphic definition around it, to the uses that fix the type.
#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <set>

#include "model/typing/unify.h"
#include "obligations/linking/client.h"

namespace authcheck::obligations::linking {
namespace {

using typing::Declaration;
using typing::Type;
using typing::Use;

enum class Observation : std::uint8_t { Comparison, Identity, GenericHashing };

struct Flow {
  Observation observation = Observation::Comparison;
  Type* type = nullptr;
  const Use* use = nullptr;
  const Flow* inner = nullptr;  ///< The flow into the variable that `use` replaces by `type`.
};

const Use& origin_of(const Flow& flow) { return flow.inner != nullptr ? origin_of(*flow.inner) : *flow.use; }

/// What would differ between the sides inside a value of this type; empty if nothing at its head.
std::string hidden_part(const typing::World& world, const Type& type) {
  const Declaration* declaration = type.declaration;
  if (type.kind == Type::Kind::Arrow || declaration == world.predefined.format) return "a function";
  if (type.kind == Type::Kind::Unknown) return "a type that is not supported";
  if (declaration == nullptr) return "";
  if (declaration->kind == Declaration::Kind::Extensible) return "an exception";
  const bool abstract = declaration->kind == Declaration::Kind::Abstract &&
                        declaration->private_manifest == nullptr && declaration->place.source != nullptr &&
                        (!is_builtin(declaration->place) || declaration->name == "Obj.t");
  return abstract || !declaration->unsupported.empty() ? "the abstract type " + declaration->name : "";
}

/// An immediate, or a mutable cell. No cell can come from a proof, so each is the client's own.
bool has_stable_identity(const typing::World& world, const Type& type) {
  if (type.kind == Type::Kind::Row) return std::ranges::none_of(type.tags, &typing::Tag::has_argument);
  const Declaration* declaration = type.declaration;
  if (declaration == nullptr) return type.kind == Type::Kind::Variable;
  if (declaration == world.predefined.integer->declaration ||
      declaration == world.predefined.character->declaration)
    return true;
  if (!declaration->unsupported.empty()) return false;
  // The garbage collector may replace a forced suspension by its value.
  if (is_builtin(declaration->place) && declaration->name == "Lazy.t") return false;
  if (declaration->kind != Declaration::Kind::Variant) return has_mutable_field(*declaration);
  return std::ranges::all_of(declaration->constructors, [](const typing::Constructor& constructor) {
    return constructor.arguments.empty() ||
           (constructor.inline_record && has_mutable_field(*constructor.arguments[0]->declaration));
  });
}

/// OCaml's `Map.add` keeps the old key if the new value is physically the old one, and `Set.map` asks the
/// order only if an element is physically new. That shows if the order can have effects, or equate keys that
/// differ.
std::set<const typing::Variable*> sharing_revealers(typing::World& world) {
  using typing::Space;
  std::set<const typing::Variable*> revealers;
  for (const auto& [key, application] : world.applications) {
    const auto [functor, order] = key;
    const std::string_view library = application.result != nullptr ? application.result->library : "";
    if (!is_builtin(functor->place) || (library != "Map.Make" && library != "Set.Make")) continue;
    const typing::Member* compare = order->members.find(Space::Value, "compare");
    const typing::Member* type = order->members.find(Space::Type, "t");
    const typing::Value* value = compare != nullptr ? compare->as<typing::Value>() : nullptr;
    const auto may_change = [](const Type& part) {
      return is_cell(part) || part.kind == Type::Kind::Variable;
    };
    if (value != nullptr && value->origin->is_plain_order && type != nullptr &&
        type->as<Declaration*>() != nullptr &&
        !holds(world.types, world.types.named(*type->as<Declaration*>()), may_change)) {
      continue;
    }
    for (const typing::Member& member : application.result->members.all()) {
      const bool reveals =
          library == "Set.Make"
              ? member.name.ends_with("map")
              : member.name.starts_with("add") || member.name.starts_with("of_") || member.name == "update";
      if (reveals && member.as<typing::Value>() != nullptr)
        revealers.insert(member.as<typing::Value>()->origin);
    }
  }
  return revealers;
}

class Observer {
 public:
  Observer(const Client& client, std::vector<std::string>& assumptions)
      : client_(client), types_(client.world.types), assumptions_(assumptions) {
    std::vector<const Use*> real;
    for (const Use* use : client.reach.uses()) {
      if (only_models(*use)) continue;
      real.push_back(use);
      start(*use);
    }
    replacements_ = index_replacements(real);
    for (const auto& [name, value] : client.exports) {
      for (const Type* variable : typing::variables_of(value.type)) exported_.emplace(variable, name);
    }
  }

  std::vector<Objection> run() {
    for (std::size_t next = 0; next < flows_.size() && objections_.size() < kMaxObjections;)
      follow(flows_[next++]);
    for (const auto& [observation, names] : open_) assumptions_.push_back(assumption(observation, names));
    return objections_;
  }

 private:
  /// The prelude's sorting, queues, maps and sets compare where OCaml's own do not.
  [[nodiscard]] bool only_models(const Use& use) const {
    if (is_builtin(use.place) && !use.within->in_prelude) return true;
    const std::string name = client_.library_name(use.variable);
    return name.starts_with("Queue.") || name.ends_with("sort") || name == "List.sort_uniq";
  }

  void start(const Use& use) {
    if (use.variable == nullptr) return;
    const auto observe = [&](Observation observation, std::size_t parameter) {
      Type* type = split_arrows(types_, use.type).parameters.at(parameter);
      flows_.push_back({observation, type, &use, nullptr});
    };
    const std::string_view primitive = is_builtin(use.variable->place) ? use.variable->primitive : "";
    for (const std::string_view comparing :
         {"%equal", "%less", "%compare", "%map_find", "%map_add", "%map_remove"}) {
      if (primitive == comparing) observe(Observation::Comparison, 0);
    }
    if (primitive == "%same") observe(Observation::Identity, 0);
    if (revealers_.contains(use.variable)) {
      Type* element = types_.expand(split_arrows(types_, use.type).parameters.at(0));
      flows_.push_back({Observation::Identity,
                        use.instance.empty() ? element->parts.at(0) : use.instance[0].second, &use});
    }
    const std::string name = client_.library_name(use.variable);
    if (name == "Hashtbl.hash") observe(Observation::Comparison, 0);
    if (name == "Hashtbl.seeded_hash") observe(Observation::Comparison, 1);
    if (name == "Hashtbl.hash_param") observe(Observation::Comparison, 2);
    const std::string_view kit = client_.parameters.kit_name(use.variable);
    if (kit == "auth" || kit == "unauth") {
      Type* evidence = types_.expand(split_arrows(types_, use.type).parameters.at(0));
      flows_.push_back({Observation::GenericHashing, evidence->parts.at(0), &use, nullptr});
    }
  }

  void follow(const Flow& flow) {
    Type* type = types_.expand(flow.type);
    if (flow.observation == Observation::Comparison) return follow_comparison(flow);
    if (flow.observation == Observation::Identity && !has_stable_identity(client_.world, *type)) {
      return object(
          flow, "tests physical equality at the type {}, and values are shared in another way on each side",
          revealers_.contains(origin_of(flow).variable)
              ? "Order the map or set by compare itself, on keys with no mutable part."
              : "Compare the contents; keep == for immediates and for the client's own mutable cells.");
    }
    if (flow.observation == Observation::GenericHashing && type->kind != Type::Kind::Variable)
      return check_hashing(flow);
    if (typing::is_variable(*type)) pass_on(flow, type);
  }

  void follow_comparison(const Flow& flow) {
    std::string hidden;
    holds(types_, flow.type, [&](const Type& part) {
      if (typing::is_variable(part)) pass_on(flow, &part);
      hidden = hidden_part(client_.world, part);
      return !hidden.empty();
    });
    if (hidden.empty()) return;
    object(flow,
           "compares or hashes values of the type {}, and " + hidden +
               " is represented in another way on each side",
           "Compare keys such as ints and strings, after opening each auth with unauth.");
  }

  void check_hashing(const Flow& flow) {
    for (const UsedComponent& used : client_.parameters.components()) {
      for (const auto& [type, function] : used.digests) {
        if (!typing::may_be_equal(types_, flow.type, type)) continue;
        return object(flow,
                      "hashes the type {} by the backend's evidence, but " + used.text->name +
                          " hashes it by its `digests:`",
                      "Build and open values of this type through the component's operations alone.");
      }
    }
  }

  void pass_on(const Flow& flow, const Type* variable) {
    if (!passed_.emplace(flow.observation, variable).second) return;
    assume(flow.observation, variable);
    const auto uses = replacements_.find(variable);
    if (uses == replacements_.end()) return;
    for (const Use* use : uses->second) {
      for (const auto& [replaced, replacement] : use->instance) {
        if (typing::resolve(replaced) == variable)
          flows_.push_back({flow.observation, replacement, use, &flow});
      }
    }
  }

  void assume(Observation observation, const Type* variable) {
    const auto found = exported_.find(variable);
    const auto has_digests = [](const UsedComponent& used) { return !used.digests.empty(); };
    if (found == exported_.end()) return;
    if (observation == Observation::GenericHashing &&
        std::ranges::none_of(client_.parameters.components(), has_digests))
      return;
    open_[observation].insert(found->second);
  }

  [[nodiscard]] static std::string assumption(Observation observation, const std::set<std::string>& names) {
    const std::string_view rule =
        observation == Observation::Comparison ? "types that hold no abstract type, exception or function"
        : observation == Observation::Identity ? "immediates or mutable cells"
                                               : "types that are not under `digests:`";
    return fmt::format("callers use the polymorphic {} only at {}", some_of({names.begin(), names.end()}),
                       rule);
  }

  /// `reason` has a `{}` for the type.
  void object(const Flow& flow, std::string reason, std::string advice) {
    const Use& use = *flow.use;
    if (is_builtin(use.place) || !reported_.insert(&use).second) return;
    reason.replace(reason.find("{}"), 2, typing::Printer()(flow.type));
    Objection objection = client_.object(use, step_of(use).name + " " + reason, std::move(advice));
    for (const Flow* inner = flow.inner; inner != nullptr; inner = inner->inner) {
      const Use& step = *inner->use;
      const bool is_call =
          step.variable != nullptr && step.place.source != nullptr && !is_builtin(step.place);
      if (is_call && objection.chain.size() < kMaxChain) objection.chain.push_back(step_of(step));
    }
    objections_.push_back(std::move(objection));
  }

  const Client& client_;
  typing::Types& types_;
  std::vector<std::string>& assumptions_;
  std::set<const typing::Variable*> revealers_ = sharing_revealers(client_.world);
  Replacements replacements_;
  std::unordered_map<const Type*, std::string> exported_;
  std::map<Observation, std::set<std::string>> open_;  ///< The exports that leave the type to callers.
  std::deque<Flow> flows_;
  std::set<std::pair<Observation, const Type*>> passed_;
  std::set<const Use*> reported_;
  std::vector<Objection> objections_;
};

}  // namespace

std::vector<Objection> check_observations(const Client& client, std::vector<std::string>& assumptions) {
  return Observer(client, assumptions).run();
}

}  // namespace authcheck::obligations::linking
