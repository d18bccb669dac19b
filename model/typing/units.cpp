#include "model/typing/units.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "model/typing/expressions.h"
#include "model/typing/library.h"
#include "model/typing/signatures.h"
#include "model/typing/structures.h"
#include "model/typing/substitution.h"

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

tree::ExprPtr Units::add(UnitText text) {
  const UnitText& kept = world_->keep(std::move(text));
  const Defining defining(*world_, kept.place, false);
  TypedModule module;
  world_->types.renew_budget();
  try {
    module = check_unit(kept.isolated ? prelude_ : environment_, kept);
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
    edit(module.type)->members.hide(Space::Module, "Internal");
    world_->prelude_unit = path.root;
    environment_.open(module.type, path);
  }
  if (!kept.name.empty()) environment_.add({{Space::Module, kept.name, kept.place, module.type}, path});
  if (modules_.empty()) prelude_ = environment_;
  texts_.push_back(&kept);
  modules_.push_back(module.type);
  definitions_.push_back(defining.definition());
  return module.value;
}

Units Units::transparent() const {
  Units again(World::Mode::Transparent);
  again.world_->releases = world_->releases;
  again.world_->choices = world_->choices;
  for (const UnitText* text : texts_) again.add(*text);
  return again;
}

}  // namespace authcheck::typing
