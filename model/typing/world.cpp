#include "model/typing/world.h"

namespace authcheck::typing {
namespace {

constexpr std::size_t kMaxModules = 200'000;

Predefined predefine(World& world) {
  Types& types = world.types;
  std::vector<Declaration*> all;
  const auto declare = [&](const char* name, std::size_t arity = 0) {
    Declaration declaration{.name = name};
    for (std::size_t i = 0; i < arity; ++i) declaration.parameters.push_back(types.generic_variable());
    return all.emplace_back(world.declare(std::move(declaration)));
  };
  const auto variant = [](Declaration* declaration, std::vector<Constructor> constructors) {
    declaration->kind = Declaration::Kind::Variant;
    declaration->constructors = std::move(constructors);
    declaration->covariant.assign(declaration->parameters.size(), true);
    return declaration;
  };

  Predefined result;
  result.integer = types.named(declare("int"));
  result.character = types.named(declare("char"));
  result.string = types.named(declare("string"));
  result.int32 = types.named(declare("int32"));
  result.int64 = types.named(declare("int64"));
  result.boolean = types.named(variant(declare("bool"), {{"false", {}, 0}, {"true", {}, 1}}));
  result.unit = types.named(variant(declare("unit"), {{"()", {}, 0}}));
  Declaration* exception = declare("exn");
  exception->kind = Declaration::Kind::Extensible;
  result.exception = types.named(exception);
  result.floating = types.named(declare("float"));

  Declaration* list = declare("list", 1);
  result.list = variant(list, {{"[]"}, {"::", {list->parameters[0], types.named(list, list->parameters)}}});
  Declaration* option = declare("option", 1);
  result.option = variant(option, {{"None"}, {"Some", option->parameters}});

  result.format = declare("format6", 6);
  for (Declaration* shorter : {declare("format4", 4), declare("format", 3)}) {
    const std::vector<Type*>& p = shorter->parameters;
    shorter->manifest = types.named(result.format, {p[0], p[1], p[2], p[2], p[2], p.back()});
  }

  std::vector<Member> members;
  for (Declaration* declaration : all) {
    for (Member& member : members_of(declaration->name, declaration)) members.push_back(std::move(member));
  }
  result.module = world.structure(members);
  return result;
}

}  // namespace

World::World(Mode mode) {
  if (mode == Mode::Transparent) {
    types.checks_scopes = false;
    trace = std::make_unique<Trace>();
    trace->current = &trace->definitions.emplace_back();
  }
  predefined = predefine(*this);
}

Declaration* World::declare(Declaration declaration) {
  declaration.owner = binder;
  declaration.level = types.level();
  return types.declare(std::move(declaration));
}

Module* World::new_module(Module module) {
  if (modules_.size() >= kMaxModules) throw TooLarge{};
  constexpr std::size_t kStepsOfAMember = 16;
  types.spend(kStepsOfAMember * (1 + module.members.all().size()));
  module.owner = binder;
  module.level = types.level();
  return &modules_.emplace_back(std::move(module));
}

Module* World::opaque(std::string what) {
  return new_module({.kind = Module::Kind::Opaque,
                     .partial = true,
                     .unlisted = true,
                     .opaque = std::move(what),
                     .risks = {.is_hidden = true}});
}

Type* World::unknown(const Outside& outside) {
  return types.make(
      {.kind = Type::Kind::Unknown, .cause = outside.cause != nullptr ? outside.cause : &keep(outside.what)});
}

void World::record(Use use) {
  if (!trace) return;
  use.within = trace->current;
  trace->current->uses.push_back(trace->uses.size());
  trace->uses.push_back(std::move(use));
}

void World::record(Hazard hazard) {
  if (trace) trace->current->hazards.push_back(std::move(hazard));
}

void World::note_unmodelled(std::string_view library, std::string_view name, Place place) {
  unmodelled.try_emplace({std::string(library), std::string(name)}, place);
}

Type* World::use(const Value& value, Place place) {
  Instance instance;
  Type* type = value.polymorphic ? types.instantiate(value.type, instance) : value.type;
  record(Use{value.origin, place, type, std::move(instance)});
  return type;
}

Type* World::demand(Type* scheme, Place place, Instance given) {
  const std::size_t fixed = given.size();
  Type* type = types.instantiate(scheme, given, true);
  // A rigid variable stands for whatever the variable of the scheme will stand for.
  Instance backwards;
  for (std::size_t i = fixed; i < given.size(); ++i) backwards.emplace_back(given[i].second, given[i].first);
  if (!backwards.empty()) record(Use{nullptr, place, type, std::move(backwards)});
  return type;
}

Defining::Defining(World& world, Place place, bool nested) : trace_(world.trace.get()) {
  if (trace_ == nullptr) return;
  definition_ = &trace_->definitions.emplace_back(
      Definition{.place = place, .in_prelude = world.prelude == nullptr || world.is_in_model});
  outer_ = std::exchange(trace_->current, definition_);
  if (nested) outer_->children.push_back(definition_);
}

Defining::~Defining() {
  if (trace_ != nullptr) trace_->current = outer_;
}

void Defining::binds(const Variable* variable, Type* type) {
  if (trace_ == nullptr) return;
  trace_->defined_in[variable] = definition_;
  definition_->types.push_back(type);
}

void Defining::computes() {
  if (definition_ != nullptr) definition_->computes = true;
}

}  // namespace authcheck::typing
