#include "model/typing/units.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <span>

#include "model/syntax/preprocessors.h"
#include "model/typing/expressions.h"
#include "model/typing/library.h"
#include "model/typing/signatures.h"
#include "model/typing/structures.h"

namespace authcheck::typing {
namespace {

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

TypedModule check_unit(Environment env, const UnitText& text) {
  World& world = env.world();
  if (text.module) return check_module(env, *text.module);
  if (text.value) return check_value(env, text);
  if (const auto attribute =
          world.has_preprocessor ? syntax::unknown_floating_attribute(text.place) : std::nullopt) {
    const Outside outside{attribute->place,
                          "a source that a preprocessor may rewrite, for its " + attribute->text};
    return {world.opaque(outside.what), refuse_module(env, outside, text.place)};
  }
  if (!text.name.empty() && !text.place.source->builtin) env.prefix = world.keep(text.name + ".");
  const std::size_t guesses = world.types.guesses();
  TypedModule module = check_structure(env, *text.structure, text.place);
  if (text.signature) return constrain(world, module, translate_closed(env, *text.signature), text.place);
  if (!world.transparent() && !text.place.source->builtin && world.types.guesses() == guesses) {
    std::set<const Module*> seen;
    require_generalized(*module.type, seen);
  }
  return module;
}

}  // namespace

Units::Units(World::Mode mode)
    : world_(std::make_unique<World>(mode)), environment_(*world_), prelude_(*world_) {
  environment_.open(world_->predefined.module, {});
  environment_.type_variables = std::make_shared<TypeVariables>();
}

tree::ExprPtr Units::add(UnitText text, const std::vector<Member>& awaited) {
  const UnitText& kept = world_->keep(std::move(text));
  const Defining defining(*world_, kept.place, false);
  TypedModule module;
  world_->types.renew_budget();
  try {
    Environment env = kept.isolated ? prelude_ : environment_;
    for (const Member& source : awaited) env.add({source, {}});
    module = check_unit(std::move(env), kept);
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
  } else if (!kept.name.empty()) {
    environment_.add({{Space::Module, kept.name, kept.place, module.type}, path});
  }
  texts_.push_back(&kept);
  modules_.push_back(module.type);
  definitions_.push_back(defining.definition());
  return module.value;
}

/// The prelude also holds other libraries, and types that the compiler predefines. `open Stdlib` does not
/// bring those back.
void Units::open_prelude(const Module* prelude, const tree::Path& path) {
  Module* stdlib = world_->new_module(*prelude);
  for (const Member& member : prelude->members.all()) {
    const bool is_apart = member.space == Space::Module || member.space == Space::Type;
    if (!is_apart || is_in_stdlib(member.space, member.name)) continue;
    stdlib->members.hide(member.space, member.name);
    if (member.name != "Internal") environment_.add({member, tree::member_of(path, member.index)});
  }
  environment_.open(stdlib, path);
  environment_.add({{Space::Module, "Stdlib", path.root->place, stdlib}, path});
  prelude_ = environment_;
}

void Units::add_unlisted(const std::string& name) {
  Module* module = world_->opaque("the module " + name);
  module->library = world_->keep(name);
  module->absence =
      world_->keep(fmt::format("the file of {} lies beside the sources, and is not listed", name));
  module->risks.calls_back = true;
  environment_.add({{Space::Module, module->library, {}, module}, {}});
  unlisted_.push_back(name);
}

Units Units::transparent() const {
  Units again(World::Mode::Transparent);
  again.world_->releases = world_->releases;
  again.world_->choices = world_->choices;
  again.world_->has_preprocessor = world_->has_preprocessor;
  again.world_->unmodelled = world_->unmodelled;
  again.add(*texts_.front());
  for (const std::string& name : unlisted_) again.add_unlisted(name);
  for (const UnitText* text : std::span(texts_).subspan(1)) again.add(*text);
  return again;
}

}  // namespace authcheck::typing
