#include "obligations/resolve/interface.h"

#include <fmt/format.h>

#include "model/syntax/parser.h"
#include "model/typing/sealing.h"
#include "model/typing/signatures.h"
#include "model/typing/unify.h"
#include "model/typing/written_types.h"

namespace authcheck::obligations {
namespace {

using Kind = typing::Type::Kind;

constexpr std::size_t kMaxTypes = 500;

[[noreturn]] void refuse(typing::Type* type, Place place, std::string_view reason) {
  throw InputError(place, fmt::format("the type {} {}", typing::Printer()(type), reason));
}

}  // namespace

/// The name stands on a line of its own, so that an error shows it as the spec does.
core::Symbol test_for(Loader& loader, const Source& exception) {
  const std::string text = fmt::format("function (\n{}\n_ : exn) -> true | _ -> false", exception.text);
  return loader.add_value(
      std::make_shared<const Source>(Source{exception.path, text, exception.first_line - 1}));
}

Place whole(const Source& source) { return {&source, 0, static_cast<std::uint32_t>(source.text.size())}; }

Interface read_interface(typing::Environment env, const Source& text, Abstract abstract) {
  env.add({{typing::Space::Type, "auth", {}, abstract.auth}, {}});
  env.add({{typing::Space::Type, "m", {}, abstract.m}, {}});
  const typing::Module* signature = typing::translate(env, env.world().keep(syntax::parse_signature(text)));
  if (signature->kind == typing::Module::Kind::Opaque)
    throw InputError(whole(text), signature->opaque + " is not supported");
  env.open(signature, {});
  return {abstract, signature, std::move(env)};
}

typing::Type* read_type(const Interface& interface, const Source& text) {
  return typing::translate_closed(interface.inside, {}, {},
                                  *interface.inside.world().keep(syntax::parse_type(text)));
}

Arrows split_arrows(typing::Types& types, typing::Type* type) {
  Arrows arrows{.result = type};
  for (type = types.expand(type); type->kind == Kind::Arrow; type = types.expand(type->parts[1])) {
    arrows.parameters.push_back(type->parts[0]);
    arrows.labels.push_back(type->label);
    arrows.result = type->parts[1];
  }
  return arrows;
}

const Type* GraphBuilder::data(typing::Type* type, Place place) {
  typing::Type* expanded =
      meanings_ != nullptr ? typing::unsealed(world_.types, type) : world_.types.expand(type);
  if (expanded->kind == Kind::Unknown) {
    throw InputError(place, "a type here is outside the supported OCaml" +
                                (expanded->cause != nullptr ? ": " + *expanded->cause : ""));
  }
  if (expanded->kind == Kind::Arrow)
    refuse(type, place, "is a function, which cannot be an argument or a result");
  if (expanded->kind == Kind::Variable || (expanded->kind == Kind::Row && !expanded->closed)) {
    refuse(type, place, "is not fully known: give it without type variables");
  }
  // `kMaxTypes` bounds these comparisons, and has the clearer message.
  world_.types.renew_budget();
  // A type with an unknown part equals too many, and is refused below.
  const std::size_t guesses = world_.types.guesses();
  for (const auto& [other, node] : known_) {
    if (typing::equal(world_.types, other, expanded) && world_.types.guesses() == guesses) return node;
  }
  if (known_.size() == kMaxTypes) refuse(type, place, "unfolds without end");

  Type& node = graph_->emplace_back();
  known_.emplace_back(expanded, &node);
  const typing::Declaration* written = typing::resolve(type)->declaration;
  if (written != nullptr && written->place.source != nullptr && written->parameters.empty())
    node.name = written->name;
  if (expanded->kind == Kind::Named) {
    define_named(node, expanded, place);
  } else if (expanded->kind == Kind::Tuple) {
    node.kind = Type::Kind::Tuple;
    for (typing::Type* part : expanded->parts) node.parts.push_back(data(part, place));
  } else {
    node.kind = Type::Kind::PolymorphicVariant;
    for (std::size_t i = 0; i < expanded->tags.size(); ++i) {
      const typing::Tag& tag = expanded->tags[i];
      Alternative alternative{"`" + std::string(tag.name), typing::hash_tag(tag.name), {}};
      if (tag.has_argument) alternative.fields.push_back(data(expanded->parts[i], place));
      node.alternatives.push_back(std::move(alternative));
    }
  }
  return &node;
}

void GraphBuilder::define_named(Type& node, typing::Type* type, Place place) {
  const typing::Predefined& predefined = world_.predefined;
  const typing::Declaration& declaration = *type->declaration;
  const std::map<const typing::Declaration*, Type::Kind> basic{
      {predefined.unit->declaration, Type::Kind::Unit},
      {predefined.boolean->declaration, Type::Kind::Bool},
      {predefined.character->declaration, Type::Kind::Char},
      {predefined.integer->declaration, Type::Kind::Int},
      {predefined.string->declaration, Type::Kind::String},
      {predefined.option, Type::Kind::Option},
      {predefined.list, Type::Kind::List},
      {abstract_.auth, Type::Kind::Auth}};
  if (const auto found = basic.find(&declaration); found != basic.end()) {
    node.kind = found->second;
    for (typing::Type* part : type->parts) node.parts.push_back(data(part, place));
    return;
  }
  if (&declaration == abstract_.m)
    refuse(type, place, "is a computation, which can only be an operation's result");
  if (const auto range = meanings_ != nullptr ? meanings_->range_of(*type) : std::nullopt)
    return define_library(node, *range, place);
  node.is_mutable = typing::has_mutable_field(declaration);
  if (node.is_mutable && meanings_ == nullptr) refuse(type, place, "is mutable");
  const bool is_record = declaration.kind == typing::Declaration::Kind::Record;
  const bool is_variant = declaration.kind == typing::Declaration::Kind::Variant;
  if (!(is_variant || (is_record && (!declaration.place.source->builtin || declaration.name == "ref"))) ||
      !declaration.unsupported.empty()) {
    const std::string advice =
        meanings_ != nullptr && !type->parts.empty() ? ": build a container from a list" : "";
    refuse(type, place, "is abstract, or outside the supported OCaml" + advice);
  }
  if (node.name.empty()) node.name = declaration.name;
  if (is_variant) return define_variant(node, *type, place);
  node.kind = Type::Kind::Record;
  for (const typing::Field& field : declaration.fields) {
    node.labels.emplace_back(field.name);
    node.parts.push_back(data(world_.types.apply(*type, field.type), place));
  }
}

void GraphBuilder::define_library(Type& node, const Meanings::Range& range, Place place) {
  node.kind = Type::Kind::Library;
  node.conversion = range.conversion;
  node.parts = {range.width == 0
                    ? data(range.type, place)
                    : &graph_->emplace_back(Type{.kind = Type::Kind::String, .width = range.width})};
}

void GraphBuilder::define_variant(Type& node, const typing::Type& type, Place place) {
  node.kind = Type::Kind::Variant;
  for (const typing::Constructor& constructor : type.declaration->constructors) {
    Alternative alternative{std::string(constructor.name), constructor.tag, {}};
    std::vector<typing::Type*> arguments;
    for (typing::Type* argument : constructor.arguments)
      arguments.push_back(world_.types.apply(type, argument));
    if (constructor.inline_record) {
      typing::Type* record = arguments[0];
      if (typing::has_mutable_field(*record->declaration)) refuse(record, place, "is mutable");
      arguments.clear();
      for (const typing::Field& field : record->declaration->fields) {
        arguments.push_back(world_.types.apply(*record, field.type));
      }
    }
    for (typing::Type* argument : arguments) alternative.fields.push_back(data(argument, place));
    node.alternatives.push_back(std::move(alternative));
  }
}

}  // namespace authcheck::obligations
