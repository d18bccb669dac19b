// Definitions of types, and of the constructors that extend them.

#include "model/syntax/grammar/grammar.h"

namespace authcheck::syntax::grammar {
namespace {

FieldDeclaration field_declaration(Reader& in) {
  const bool is_mutable = in.accept("mutable");
  Name name = lower_name(in);
  in.expect(":");
  return {std::move(name), is_mutable, poly_type(in)};
}

std::vector<FieldDeclaration> field_declarations(Reader& in) {
  const Token& opening = in.next();
  std::vector<FieldDeclaration> fields{field_declaration(in)};
  while (in.accept(";")) {
    attributes(in);
    if (!in.at("}")) fields.push_back(field_declaration(in));
  }
  in.close("}", opening);
  return fields;
}

bool at_constructors(const Reader& in) {
  if (in.at(Kind::Upper)) return !in.at_any({".", "("}, 1);
  return in.at("|") || at_constructor_name(in);
}

/// Whether constructors, fields or `..` were next.
bool accept_representation(Reader& in, TypeDeclaration& declaration) {
  if (in.accept("..")) {
    declaration.kind = TypeDeclaration::Kind::Extensible;
  } else if (in.at("{")) {
    declaration.kind = TypeDeclaration::Kind::Record;
    declaration.fields = field_declarations(in);
  } else if (at_constructors(in)) {
    declaration.kind = TypeDeclaration::Kind::Variant;
    in.accept("|");
    if (at_constructor_name(in)) declaration.constructors = separated(in, "|", constructor_declaration);
  }
  return declaration.kind != TypeDeclaration::Kind::Abstract;
}

/// What follows the `=`.
void type_information(Reader& in, TypeDeclaration& declaration) {
  declaration.is_private = in.accept("private");
  if (accept_representation(in, declaration)) return;
  declaration.manifest = core_type(in);
  if (declaration.is_private || !in.accept("=")) return;
  declaration.is_private = in.accept("private");
  if (!accept_representation(in, declaration)) in.fail("constructors or fields");
}

/// What follows the parameters.
TypeDeclaration type_declaration(Reader& in, TypeDeclaration declaration, Marks marks, bool destructive) {
  const std::uint32_t start = in.mark();
  declaration.name = lower_name(in);
  if (in.accept(destructive ? ":=" : "=")) type_information(in, declaration);
  declaration.constraints = type_constraints(in);
  declaration.place = in.since(start);
  const Marks after = item_attributes(in);
  declaration.unboxed = after.unboxed || marks.unboxed;
  declaration.immediate = after.immediate || marks.immediate;
  return declaration;
}

item::TypeExtension type_extension(Reader& in, std::vector<Name> parameters) {
  Path type = type_path(in);
  in.expect("+=");
  in.accept("private");
  in.accept("|");
  return {std::move(type), std::move(parameters), separated(in, "|", extension_constructor)};
}

bool at_variance(const Reader& in) { return in.at_any({"+", "-", "!", "+!", "-!", "!+", "!-"}); }

}  // namespace

Name type_parameter(Reader& in) {
  while (at_variance(in)) in.next();
  return in.at("_") ? Name{"_", in.next().place} : type_variable(in);
}

TypeDeclaration type_parameters(Reader& in) {
  TypeDeclaration declaration;
  const Token& opening = in.peek();
  const bool several = in.accept("(");
  if (!several && !at_variance(in) && !in.at_any({"'", "_"})) return declaration;
  do {
    declaration.covariant.push_back(in.at_any({"+", "+!", "!+"}) || (in.at("!") && in.at("+", 1)));
    declaration.parameters.push_back(type_parameter(in));
  } while (several && in.accept(","));
  if (several) in.close(")", opening);
  return declaration;
}

std::vector<TypeDeclaration::Constraint> type_constraints(Reader& in) {
  std::vector<TypeDeclaration::Constraint> constraints;
  while (in.accept("constraint")) {
    TypePtr left = core_type(in);
    in.expect("=");
    constraints.push_back({left, core_type(in)});
  }
  return constraints;
}

ConstructorDeclaration constructor_declaration(Reader& in) {
  ConstructorDeclaration constructor{constructor_name(in)};
  const bool generalised = in.accept(":");
  if (generalised && in.at("'") && in.at_any({"'", "."}, 2)) {
    while (!in.accept(".")) type_variable(in);
  }
  if (generalised || in.accept("of")) {
    if (in.at("{")) {
      constructor.fields = field_declarations(in);
    } else {
      constructor.arguments = separated(in, "*", atomic_type);
    }
  }
  if (generalised && constructor.arguments.size() == 1 && !in.at("->")) {
    constructor.result = constructor.arguments[0];
    constructor.arguments.clear();
  } else if (generalised) {
    in.expect("->");
    constructor.result = atomic_type(in);
  }
  attributes(in);
  return constructor;
}

ConstructorDeclaration extension_constructor(Reader& in) {
  ConstructorDeclaration constructor = constructor_declaration(in);
  const bool bare = constructor.arguments.empty() && constructor.fields.empty() && !constructor.result;
  if (bare && in.accept("=")) constructor.rebinds = constructor_path(in);
  attributes(in);
  return constructor;
}

std::variant<item::Types, item::TypeExtension> type_definition(Reader& in, Marks marks) {
  item::Types types{.recursive = !in.accept("nonrec")};
  TypeDeclaration first = type_parameters(in);
  const bool is_qualified = in.at(Kind::Upper) && in.at_any({".", "("}, 1);
  if (is_qualified || in.at("+=", 1)) return type_extension(in, std::move(first.parameters));
  types.destructive = in.at(":=", 1);
  types.declarations.push_back(type_declaration(in, std::move(first), marks, types.destructive));
  while (in.accept("and")) {
    const Marks own = attributes(in);
    types.declarations.push_back(type_declaration(in, type_parameters(in), own, types.destructive));
  }
  return types;
}

}  // namespace authcheck::syntax::grammar
