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

const typing::Value* value_in(const typing::Module& module, std::string_view name) {
  const typing::Member* member = module.members.find(typing::Space::Value, name);
  return member != nullptr ? member->as<typing::Value>() : nullptr;
}

/// The structures with an `unauth` among a module, its submodules, and what it gives as a functor.
void find_kits(const typing::Module* root, std::vector<const typing::Module*>& kits) {
  std::set<const typing::Module*> seen;
  for (std::vector pending{root}; !pending.empty();) {
    const typing::Module* module = pending.back();
    pending.pop_back();
    if (module == nullptr || !module->library.empty() || !seen.insert(module).second) continue;
    if (value_in(*module, "unauth") != nullptr) kits.push_back(module);
    pending.push_back(module->result);
    for (const typing::Member& member : module->members.all()) {
      if (const auto* inner = member.as<const typing::Module*>()) pending.push_back(*inner);
    }
  }
}

/// What a module of the sources is to Authentikit.
enum class Role : std::uint8_t { None, Client, Kit, Backend };

/// A functor that only passes on the kit that it is given, as by `include K`, is another client.
Role role_of(const typing::Module& module) {
  std::vector<const typing::Module*> given;
  std::vector<const typing::Module*> made;
  for (const typing::Module* rest = &module; rest->result != nullptr; rest = rest->result)
    find_kits(rest->parameter, given);
  if (module.result != nullptr || value_in(module, "unauth") != nullptr) find_kits(&module, made);
  std::erase_if(made, [&](const typing::Module* kit) {
    const auto is_given = [&](std::string_view name) {
      const typing::Value* own = value_in(*kit, name);
      return own == nullptr || std::ranges::any_of(given, [&](const typing::Module* parameter) {
               return value_in(*parameter, name) != nullptr &&
                      value_in(*parameter, name)->origin == own->origin;
             });
    };
    return std::ranges::all_of(std::array{"return", "bind", "unauth", "run"}, is_given);
  });
  if (made.empty()) return given.empty() ? Role::None : Role::Client;
  const auto runs = [](const typing::Module* kit) { return value_in(*kit, "run") != nullptr; };
  return std::ranges::any_of(made, runs) ? Role::Backend : Role::Kit;
}

/// What a client on it would run: for a functor, that is not known apart from the rest.
std::vector<Value> code_of_kit(const Offered& kit) {
  if (!kit.value.is(Value::Kind::Block)) return {kit.value};
  constexpr std::array<std::string_view, 6> kNames{"return", "bind", "auth",
                                                   "unauth", "run",  "Authenticatable"};
  std::vector<Value> code;
  for (const typing::Member& member : kit.module->members.all()) {
    if (is_stored(member) && std::ranges::count(kNames, member.name) != 0)
      code.push_back(kit.value.field(member.index));
  }
  return code;
}

/// Whether a value of the type may be, hold or give something outside the supported OCaml, as a first-class
/// module is.
bool gives_unknown(typing::Types& types, typing::Type* type, int depth = 8) {
  return holds(types, type, [&](const typing::Type& part) {
    return part.kind == typing::Type::Kind::Unknown || (part.kind == typing::Type::Kind::Arrow && depth > 0 &&
                                                        gives_unknown(types, part.parts[1], depth - 1));
  });
}

const core::Function* code_in(Value value) {
  return value.is(Value::Kind::Closure) ? &value.group().functions[value.index()] : nullptr;
}

/// A functor, or a function with a local module or a first-class one.
bool makes_module(typing::Types& types, const Offered& offered) {
  if (offered.module != nullptr) return offered.module->kind == typing::Module::Kind::Functor;
  if (gives_unknown(types, offered.type)) return true;
  const core::Function* function = code_in(offered.value);
  if (function == nullptr) return false;
  bool makes = false;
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
      std::vector<core::Symbol> code = code_of(component, side);
      for (const Operation& operation : component.operations) {
        for (const auto& condition : {operation.precondition, operation.provable_when}) {
          if (condition && side == Side::Ideal) code.push_back(*condition);
        }
      }
      for (const core::Symbol& symbol : code) {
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
    const Role role = other.module != nullptr ? role_of(*other.module) : Role::None;
    const bool may_make_kit = role == Role::None && sharing.has_cells && !client_.holds(other.value) &&
                              makes_module(resolved_.loader->units().world().types, other);
    if (role < Role::Kit && !may_make_kit) return;
    Footprint footprint;
    footprint.add(may_make_kit ? std::vector{other.value} : code_of_kit(other),
                  [&](Value value) { return value == functor_; });
    if (!may_make_kit) return compare(other.path, footprint, role == Role::Backend, sharing);
    note(client_.written_by(footprint), other.path, false, sharing);
  }

  void compare(const std::string& name, const Footprint& other, bool is_side, Sharing& sharing) const {
    for (const concrete::Write write : {concrete::Write::Seen, concrete::Write::Possible}) {
      const bool is_certain = is_side && write == concrete::Write::Seen;
      note(client_.written_by(other, write), name, is_certain, sharing);
      if (sharing.has_cells) note(other.written_by(client_, write), name, is_certain, sharing);
    }
    for (const Value object : other.objects()) {
      if (object.is(Value::Kind::ExceptionConstructor) && client_.holds(object))
        sharing.exceptions.emplace(object.exception_name());
    }
  }

  void note(Value cell, const std::string& other, bool is_certain, Sharing& sharing) const {
    if (!cell || (sharing.cell && (sharing.cell->is_certain || !is_certain))) return;
    sharing.cell = {other, is_certain, {}};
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
    if (name.find('.') != std::string::npos) continue;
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
