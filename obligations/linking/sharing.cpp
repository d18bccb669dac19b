#include "obligations/linking/sharing.h"

#include <algorithm>
#include <array>

#include "model/core/inspect.h"
#include "model/typing/units.h"
#include "obligations/linking/reach.h"
#include "obligations/resolve/footprint.h"

namespace authcheck::obligations::linking {
namespace {

using concrete::Value;

/// Whether a structure has these values, or a functor gives one that has them at some depth.
bool offers(const typing::Module& module, std::span<const std::string_view> names, bool at_depth = false) {
  if (module.result != nullptr) return offers(*module.result, names, true);
  const auto has = [&](std::string_view name) { return module.members.find(typing::Space::Value, name); };
  const auto inside = [&](const typing::Member& member) {
    const auto* inner = member.as<const typing::Module*>();
    return inner != nullptr && (*inner)->library.empty() && offers(**inner, names, true);
  };
  return std::ranges::all_of(names, has) || (at_depth && std::ranges::any_of(module.members.all(), inside));
}

constexpr std::array<std::string_view, 1> kOfKit{"unauth"};
constexpr std::array<std::string_view, 2> kOfBackend{"unauth", "run"};

const core::Function* code_in(Value value) {
  return value.is(Value::Kind::Closure) ? &value.group().functions[value.index()] : nullptr;
}

/// A functor, or a function with a local module or a first-class one.
bool makes_module(typing::Types& types, const Offered& offered) {
  if (offered.module != nullptr) return offered.module->kind == typing::Module::Kind::Functor;
  const core::Function* function = code_in(offered.value);
  if (function == nullptr) return false;
  bool makes = types.expand(split_arrows(types, offered.type).result)->kind == typing::Type::Kind::Unknown;
  core::walk(*function->body, [&](const core::Expr& expr) {
    const auto* structure = std::get_if<core::Structure>(&expr.node);
    makes = makes || (structure != nullptr && !structure->items.empty());
  });
  return makes;
}

/// The process of one side, with the client linked in.
class Process {
 public:
  Process(const Resolved& resolved, std::uint32_t client, Side side)
      : resolved_(resolved), machine_(resolved.loader->program()) {
    const core::Symbol& run = resolved.backend.kits[side].run;
    Footprint& backend = named_.emplace_back(run.module_text, Footprint()).second;
    backend.add(std::array{backend.load(machine_, run.unit)});
    for (const Component& component : resolved.components) {
      Footprint& footprint = named_.emplace_back("the component " + component.name, Footprint()).second;
      std::vector<Value> roots;
      for (const core::Symbol& symbol : code_of(component, side)) {
        footprint.load(machine_, symbol.unit);
        roots.push_back(peek(machine_, symbol));
      }
      footprint.add(roots);
    }
    functor_ = client_.load(machine_, client);
    client_.add(std::array{functor_});
  }

  void add_to(Sharing& sharing) {
    sharing.has_cells = sharing.has_cells || !client_.cells().empty();
    sharing.writes = sharing.writes || client_.written_by(client_);
    for (const Value object : client_.objects()) {
      if (object.refusal() != nullptr && !is_builtin(object.refusal()->place)) sharing.is_settled = false;
    }
    offered_ = offered_by_sources(resolved_, machine_);
    for (const auto& [name, footprint] : named_) compare(name, footprint, true, sharing);
    for (const Offered& other : offered_) {
      if (!is_client(other.value)) compare(other, sharing);
    }
  }

 private:
  /// The client's functor, or one that gives it.
  [[nodiscard]] bool is_client(Value value) const {
    const core::Function* outer = code_in(value);
    const core::Function* own = code_in(functor_);
    return outer != nullptr && own != nullptr && contains(outer->place, own->place);
  }

  void compare(const Offered& other, Sharing& sharing) const {
    const bool is_kit = other.module != nullptr && offers(*other.module, kOfKit);
    const bool may_make_kit = sharing.has_cells && !client_.holds(other.value) &&
                              makes_module(resolved_.loader->units().world().types, other);
    if (!is_kit && !may_make_kit) return;
    Footprint footprint;
    footprint.add(std::array{other.value}, [&](Value value) { return value == functor_; });
    if (is_kit) return compare(other.path, footprint, offers(*other.module, kOfBackend), sharing);
    note(client_.written_by(footprint), other.path, false, sharing);
  }

  void compare(const std::string& name, const Footprint& other, bool is_side, Sharing& sharing) const {
    note(client_.written_by(other), name, is_side, sharing);
    if (sharing.has_cells) note(other.written_by(client_), name, is_side, sharing);
    for (const Value object : other.objects()) {
      if (object.is(Value::Kind::ExceptionConstructor) && client_.holds(object))
        sharing.exceptions.emplace(object.exception_name());
    }
  }

  void note(Value cell, const std::string& other, bool is_side, Sharing& sharing) const {
    if (!cell || (sharing.cell && (sharing.cell->is_side || !is_side))) return;
    sharing.cell = {other, is_side, {}};
    for (const concrete::Reach reach : {concrete::Reach::DataOnly, concrete::Reach::IntoFunctions}) {
      for (const Offered& holder : offered_) {
        if (holder.type != nullptr &&
            !concrete::all_reachable(
                std::array{holder.value}, [&](Value found) { return found != cell; }, reach))
          sharing.cell->holders.push_back(holder.path);
      }
    }
  }

  const Resolved& resolved_;
  concrete::Machine machine_;
  std::vector<std::pair<std::string, Footprint>> named_;  ///< The spec's backend and components.
  Value functor_;
  Footprint client_;
  std::vector<Offered> offered_;
};

}  // namespace

Sharing find_sharing(const Resolved& resolved, std::uint32_t client) {
  Sharing sharing;
  for (const Side side : kSides) Process(resolved, client, side).add_to(sharing);
  return sharing;
}

std::vector<std::pair<std::string, std::string>> find_synonyms(const Resolved& resolved) {
  std::vector<std::pair<std::string, std::string>> synonyms;
  if (resolved.backend.builtin) return synonyms;
  for (const std::string& name : resolved.backend.on_every_side()) {
    synonyms.emplace_back(name, "bind");
    synonyms.emplace_back(name, "return");
  }
  for (const Side side : kSides) {
    if (synonyms.empty()) break;
    const Kit& kit = resolved.backend.kits[side];
    concrete::Machine machine(resolved.program);
    std::erase_if(synonyms, [&](const auto& synonym) {
      return peek(machine, kit.further.at(synonym.first)) !=
             machine.lookup(synonym.second == "bind" ? kit.bind : kit.return_);
    });
  }
  return synonyms;
}

}  // namespace authcheck::obligations::linking
