// The rules of the grammar that call each other across files. Each reads one phrase, as long as it can be.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "model/syntax/ast.h"
#include "model/syntax/reader.h"

namespace authcheck::syntax::grammar {

using Kind = Token::Kind;

/// A node that reaches from a mark to the last token that was read.
TypePtr make_type(const Reader& in, std::uint32_t start, Type::Node node);
PatternPtr make_pattern(const Reader& in, std::uint32_t start, Pattern::Node node);
ExprPtr make_expr(const Reader& in, std::uint32_t start, Expr::Node node);
ModulePtr make_module(const Reader& in, std::uint32_t start, Module::Node node);
ModuleTypePtr make_module_type(const Reader& in, std::uint32_t start, ModuleType::Node node);

/// One or more.
template <class Rule>
auto separated(Reader& in, std::string_view separator, Rule rule) {
  std::vector<decltype(rule(in))> items;
  do {
    items.push_back(rule(in));
  } while (in.accept(separator));
  return items;
}

/// Any number of items with semicolons between them, and maybe one after them, and then the closing token.
template <class Rule>
auto enclosed(Reader& in, const Token& opening, std::string_view closing, Rule rule) {
  std::vector<decltype(rule(in))> items;
  while (!in.at(closing)) {
    items.push_back(rule(in));
    if (!in.accept(";")) break;
  }
  in.close(closing, opening);
  return items;
}

// ---- names.cpp ----

Path unqualified(const Name& name);
Name lower_name(Reader& in);
Name upper_name(Reader& in);
/// Also `_`.
Name module_name(Reader& in);
/// `x` or `( + )`.
bool at_value_name(const Reader& in);
Name value_name(Reader& in);
/// `C`, `true`, `[]`, `()` or `( :: )`.
bool at_constructor_name(const Reader& in);
Name constructor_name(Reader& in);
/// `` `A ``
Name tag_name(Reader& in);
/// `(type a b)`, if it is next.
std::vector<Name> abstract_types(Reader& in);

/// Any number of `M.`, as a path whose last name is still to be read.
Path qualifier(Reader& in);
Path qualified(Path qualifier, const Name& name);
/// The module that a qualifier of at least one step names.
Path as_module(Path qualifier);
Path constructor_path(Reader& in);
/// Of a field or a class.
Path lower_path(Reader& in);
Path module_path(Reader& in);
/// `F(X).M`, `F(X).t` or `F(X)`.
Path applied_path(Reader& in);
Path type_path(Reader& in);

// ---- attributes.cpp ----

/// What attributes and extensions say about a phrase. All else that they say is for other tools.
struct Marks {
  bool unboxed = false;
  bool extended = false;  ///< `let%name`, which a preprocessor may rewrite to anything.
  bool is_test = false;   ///< That name is of an inline test.
  bool immediate = false;
};

/// Any number of `[@name ...]`.
Marks attributes(Reader& in);
/// Any number of `[@@name ...]`.
Marks item_attributes(Reader& in);
/// What may follow a keyword: `%name`, and attributes.
Marks keyword_marks(Reader& in);
/// `[@@@name ...]`
bool accept_floating_attribute(Reader& in);
/// `[%name ...]`
bool accept_extension(Reader& in);
/// `[%%name ...]`
bool accept_item_extension(Reader& in);
Unsupported extension_node();

// ---- types.cpp ----

TypePtr core_type(Reader& in);
/// Leaves any attribute that follows to the phrase around it.
TypePtr alias_type(Reader& in);
TypePtr tuple_type(Reader& in);
TypePtr atomic_type(Reader& in);
/// `'a. t`, or a type with no quantifier.
TypePtr poly_type(Reader& in);
TypePtr package_type(Reader& in);
Name type_variable(Reader& in);
/// `x:` or `?x:` before the argument of an arrow, if it is next.
Label arrow_label(Reader& in);

// ---- declarations.cpp ----

/// A declaration that has its parameters and nothing else yet.
TypeDeclaration type_parameters(Reader& in);
Name type_parameter(Reader& in);
std::vector<TypeDeclaration::Constraint> type_constraints(Reader& in);
ConstructorDeclaration constructor_declaration(Reader& in);
/// Also `E = F`.
ConstructorDeclaration extension_constructor(Reader& in);
/// What follows `type` and its marks.
std::variant<item::Types, item::TypeExtension> type_definition(Reader& in, Marks marks);

// ---- patterns.cpp ----

PatternPtr any_pattern(Reader& in);
bool at_simple_pattern(const Reader& in);
PatternPtr simple_pattern(Reader& in);

// ---- bindings.cpp ----

/// `: from :> to`, of which either part may be missing.
struct Annotation {
  TypePtr type;
  TypePtr coerced_to;
};
Annotation annotation(Reader& in);
ExprPtr annotated(const Reader& in, std::uint32_t start, ExprPtr value, const Annotation& annotation);

bool at_parameter(const Reader& in);
/// A function that lacks its body.
expr::Fun parameter(Reader& in);
/// `x y : t = body`, with any number of parameters.
ExprPtr function_definition(Reader& in);
/// What follows `fun` and its marks.
ExprPtr lambda(Reader& in);
/// What follows `let` and its marks, up to any `in`.
item::Let let_bindings(Reader& in, Marks marks);
/// `let* p = a and* q = b in body`
ExprPtr let_operator(Reader& in);

// ---- expressions.cpp ----

/// `a; b`
ExprPtr sequence(Reader& in);
/// Stops at a semicolon.
ExprPtr expression(Reader& in);
bool at_expression(const Reader& in);
ExprPtr call(const Reader& in, std::uint32_t start, const Path& function,
             const std::vector<ExprPtr>& arguments);

// ---- simple_expressions.cpp ----

bool at_simple_expression(const Reader& in);
/// Whether `<- value` may follow a field or an index.
enum class Assignment : std::uint8_t { Allowed, Forbidden };
/// What can be an argument without parentheses.
ExprPtr simple_expression(Reader& in, Assignment assignment = Assignment::Forbidden);
/// Any number.
std::vector<expr::Apply::Argument> arguments(Reader& in);

// ---- modules.cpp ----

ModulePtr module_expression(Reader& in);
ModuleTypePtr module_type_expression(Reader& in);
/// `(X : S) : T = M`, with any number of parameters.
ModulePtr module_definition(Reader& in);
/// `(X : S) : T`, with any number of parameters.
ModuleTypePtr module_specification(Reader& in);

// ---- items.cpp ----

bool at_signature_item(const Reader& in);
/// Both stop at `end`, at `]`, or at the end of the text.
Structure structure(Reader& in);
Signature signature(Reader& in);

// ---- classes.cpp ----

/// `object ... end`
void object_expression(Reader& in);
/// `< m : t; .. >`
void object_type(Reader& in);
/// `{< x = e >}`
void object_copy(Reader& in);
enum class ItemOf : std::uint8_t { Structure, Signature };
/// An item that starts with `class`.
Unsupported class_item(Reader& in, ItemOf owner);

}  // namespace authcheck::syntax::grammar
