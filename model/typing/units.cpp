#include "model/typing/units.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <span>

#include "model/syntax/mentions.h"
#include "model/syntax/preprocessors.h"
#include "model/typing/expressions.h"
#include "model/typing/hashes.h"
#include "model/typing/library.h"
#include "model/typing/signatures.h"
#include "model/typing/structures.h"

namespace authcheck::typing {
namespace {

/// `Tree` for `Merkle.Tree`.
std::string_view own_name(std::string_view name) { return name.substr(name.find('.') + 1); }

/// Why a text can name a module without its library's name. A later one hides an earlier one.
enum class Nearness : std::uint8_t { None, Listed, Unwrapped, Sibling };

/// The spec, and a source that no dune file places, see each listed source by its own name.
Nearness nearness(const UnitText& text, const Entry& entry) {
  const std::string_view name = entry.member.name;
  if (own_name(name) == name) return Nearness::Unwrapped;
  if (text.wrapper)
    return name.substr(0, name.find('.')) == *text.wrapper ? Nearness::Sibling : Nearness::None;
  const bool is_listed = entry.path.root != nullptr || entry.member.as<Missing>() != nullptr;
  return is_listed ? Nearness::Listed : Nearness::None;
}

/// As `ocamlc` demands of a file without an interface.
void require_generalized(const Module& module, std::set<const Module*>& seen) {
  if (!seen.insert(&module).second) return;
  if (module.result != nullptr) require_generalized(*module.result, seen);
  for (const Member& member : module.members.all()) {
    const auto* inner = member.as<const Module*>();
    if (inner != nullptr && (*inner)->library.empty()) require_generalized(**inner, seen);
    const auto* value = member.as<Value>();
    if (value != nullptr && !std::ranges::all_of(variables_of(value->type), &Type::generic)) {
      throw InputError(member.place,
                       fmt::format("the type of {}, {}, has a variable that cannot be generalized",
                                   member.name, Printer()(value->type)));
    }
  }
}

TypedModule check_value(const Environment& env, const UnitText& text) {
  const auto name = std::make_shared<const syntax::Pattern>(
      syntax::Pattern{syntax::pattern::Var{std::string(kValueName)}, text.value->place});
  const syntax::item::Let let{false, {{.pattern = name, .value = text.value, .place = text.place}}};
  return check_structure(env, env.world().keep(syntax::Structure{{let, text.place}}), text.place);
}

/// It is one definition, which is passed over with all that the text names.
TypedModule refuse_file(const Environment& env, const Outside& outside, Place text,
                        std::string_view absence) {
  const tree::Item all{refuse_module(env, outside, text), {env.world().variable("", text)}};
  Module* module = env.world().opaque(outside.what);
  module->absence = absence;
  module->risks = all.action->risks;
  return {module, tree::make(tree::Structure{{all}, {}}, text)};
}

TypedModule check_unit(Environment env, const UnitText& text) {
  World& world = env.world();
  if (text.module) return check_module(env, *text.module);
  if (text.value) return check_value(env, text);
  if (text.flaw) {
    const std::string& cause =
        world.keep(fmt::format("{}: {}", to_string(text.flaw->location()), text.flaw->what()));
    return refuse_file(env, {text.place, fmt::format("the module {}", own_name(text.name))}, text.place,
                       cause);
  }
  if (const auto attribute =
          env.preprocessing.is_run ? syntax::unknown_floating_attribute(text.place) : std::nullopt) {
    return refuse_file(
        env, {attribute->place, "a source that a preprocessor may rewrite, for its " + attribute->text},
        text.place, "");
  }
  if (!text.name.empty() && !text.place.source->builtin)
    env.prefix = world.keep(fmt::format("{}.", own_name(text.name)));
  find_named_hashes(world, text.name, *text.structure);
  const std::size_t guesses = world.types.guesses();
  TypedModule module = check_structure(env, *text.structure, text.place);
  try {
    if (text.signature) return constrain(world, module, translate_closed(env, *text.signature), text.place);
  } catch (const Outside& outside) {
    return constrain(world, module, {world.opaque(outside.what)}, text.place);
  }
  if (!world.transparent() && !text.place.source->builtin && world.types.guesses() == guesses) {
    std::set<const Module*> seen;
    require_generalized(*module.type, seen);
  }
  return module;
}

}  // namespace

Units::Units(World::Mode mode) : world_(std::make_unique<World>(mode)), prelude_(*world_), helpers_(*world_) {
  prelude_.open(world_->predefined.module, {});
  prelude_.type_variables = std::make_shared<TypeVariables>();
}

tree::ExprPtr Units::add(UnitText text, const std::vector<Member>& awaited) {
  if (!text.structure) require_no_flaw(text.place);
  const UnitText& kept = world_->keep(std::move(text));
  const Override in_model(world_->is_in_model, kept.is_model);
  const Defining defining(*world_, kept.place, false);
  TypedModule module;
  world_->types.renew_budget();
  try {
    const Environment& apart = kept.place.source->builtin ? helpers_ : prelude_;
    module = check_unit(kept.isolated ? apart : scope_of(kept, awaited), kept);
  } catch (const TooLarge&) {
    throw InputError(kept.place, "the types here are too large");
  } catch (const Outside& outside) {
    throw InputError(outside.place, outside.what + " is not supported");
  }
  world_->types.renew_budget();
  const tree::Path path{&world_->new_variable({.name = kept.name, .place = kept.place, .unit = size()}), {}};
  if (modules_.empty()) {
    world_->prelude = module.type;
    module.type = complete_library(*world_, module.type, kept.name);
    world_->prelude_unit = path.root;
    open_prelude(module.type, path);
  } else if (kept.is_model) {
    for (const Member& member : module.type->members.all())
      world_->libraries.emplace(member.name, std::pair(member, tree::member_of(path, member.index)));
  } else if (!kept.name.empty()) {
    named_.push_back({{Space::Module, kept.name, kept.place, module.type}, path});
  }
  texts_.push_back(&kept);
  modules_.push_back(module.type);
  definitions_.push_back(defining.definition());
  return module.value;
}

/// The prelude also holds modules of helpers, and types that the compiler predefines. `open Stdlib` does not
/// bring those back.
void Units::open_prelude(const Module* prelude, const tree::Path& path) {
  Module* stdlib = world_->new_module(*prelude);
  for (const Member& member : prelude->members.all()) {
    const bool is_apart = member.space == Space::Module || member.space == Space::Type;
    if (!is_apart || is_in_stdlib(member.space, member.name)) continue;
    stdlib->members.hide(member.space, member.name);
    if (member.space == Space::Type) prelude_.add({member, tree::member_of(path, member.index)});
  }
  prelude_.open(stdlib, path);
  prelude_.add({{Space::Module, "Stdlib", path.root->place, stdlib}, path});
  helpers_ = prelude_;
  helpers_.open(prelude, path);
}

Environment Units::scope_of(const UnitText& text, const std::vector<Member>& awaited) const {
  std::map<std::string_view, std::pair<Nearness, Entry>> nearest;
  const auto consider = [&](Entry entry) {
    const Nearness near = nearness(text, entry);
    entry.member.name = own_name(entry.member.name);
    auto& [best, chosen] = nearest[entry.member.name];
    if (near == Nearness::Listed && best == near)
      entry.member.meaning = Missing{.reason = ", which two libraries have"};
    if (near >= best) std::tie(best, chosen) = std::pair(near, entry);
  };
  std::ranges::for_each(named_, consider);
  for (const Member& source : awaited) consider({source, {}});
  Environment env = prelude_;
  env.preprocessing = text.preprocessing.value_or(around_.preprocessing);
  for (const auto& [name, found] : nearest) {
    if (found.first != Nearness::None) env.add(found.second);
  }
  for (const auto& module : text.structure ? text.opens : around_.opens) open_module(env, *module);
  return env;
}

void Units::require_no_flaw(Place text) const {
  for (const UnitText* source : texts_) {
    if (!source->flaw) continue;
    for (const syntax::Mention& mention : syntax::mentions(text).names) {
      const std::string_view member = mention.members.empty() ? "" : mention.members[0];
      if (mention.name == own_name(source->name) ||
          fmt::format("{}.{}", mention.name, member) == source->name)
        throw InputError(*source->flaw);
    }
  }
}

Entry Units::opaque_entry(const std::string& name, const std::string& absence) const {
  Module* module = world_->opaque(fmt::format("the module {}", own_name(name)));
  const std::string& kept = world_->keep(name);
  module->library = own_name(kept);
  module->absence = world_->keep(absence);
  module->risks.calls_back = true;
  return {{Space::Module, kept, {}, module}, {}};
}

void Units::surround(const Surroundings& around) {
  around_ = around;
  for (const auto& [name, absence] : around.absent) prelude_.add(opaque_entry(name, absence));
  for (const std::string& name : around.unlisted) {
    named_.push_back(opaque_entry(
        name, fmt::format("the file of {} lies beside the sources, and is not listed", own_name(name))));
  }
}

Units Units::transparent() const {
  Units again(World::Mode::Transparent);
  again.world_->releases = world_->releases;
  again.world_->hashes = world_->hashes;
  again.world_->choices = world_->choices;
  again.world_->unmodelled = world_->unmodelled;
  again.add(*texts_.front());
  again.surround(around_);
  for (const UnitText* text : std::span(texts_).subspan(1)) again.add(*text);
  return again;
}

}  // namespace authcheck::typing
