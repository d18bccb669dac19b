// What type inference makes of a text: the core language, but with variables instead of slots and closures.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "model/core/expr.h"

namespace authcheck::typing {

struct Declaration;
struct Type;

/// A place where a value, a module or an exception is bound.
struct Variable {
  std::string_view name;
  Place place;
  std::optional<std::uint32_t> unit;    ///< Set for the module of a whole unit.
  std::vector<std::string> parameters;  ///< Their names, if it is bound to a function.
  bool is_plain_order = false;          ///< A function that only compares or subtracts its two arguments.
  std::string_view primitive;           ///< What an `external` names.
  core::Risks risks;                    ///< Of a call of that.
};

namespace tree {

struct Expr;
struct Pattern;
using ExprPtr = std::shared_ptr<const Expr>;
using PatternPtr = std::shared_ptr<const Pattern>;

struct Path {
  const Variable* root = nullptr;
  std::vector<std::uint32_t> members;

  auto operator<=>(const Path&) const = default;
};

Path member_of(Path module, std::uint32_t index);

struct Bind {
  const Variable* variable;
  PatternPtr inner;
};
struct Destructure {
  core::Constructor constructor;
  std::vector<PatternPtr> fields;
  bool reads_mutable = false;
};
struct Catch {
  Path exception;
  std::vector<PatternPtr> arguments;
};
struct Either {
  PatternPtr first;
  PatternPtr second;
};

struct Pattern {
  using Node = std::variant<core::Wildcard, Bind, core::Integer, core::Range, core::String, Destructure,
                            Catch, Either>;
  Node node;
  std::size_t constructors = 0;          ///< How many its type has; 0 if they cannot be listed.
  const Declaration* variant = nullptr;  ///< The type of a constructor.
  Type* row = nullptr;                   ///< The type of a polymorphic variant.
};

struct Function {
  std::string name;
  std::vector<const Variable*> parameters;
  ExprPtr body;
};
struct LetRec {
  std::vector<const Variable*> variables;
  std::vector<ExprPtr> functions;  ///< Each is a `Function`.
  ExprPtr body;
};
struct Let {
  const Variable* variable;  ///< Null for `value; body`.
  ExprPtr value;
  ExprPtr body;
};
struct Apply {
  ExprPtr function;
  std::vector<ExprPtr> arguments;
};
struct Operate {
  core::Primitive primitive;
  std::vector<ExprPtr> operands;
};
struct Construct {
  core::Constructor constructor;
  std::vector<ExprPtr> fields;
  bool is_mutable = false;
};
struct GetField {
  ExprPtr block;
  std::uint32_t index;
  core::Constructor constructor;
  std::size_t size;
};
struct SetField {
  ExprPtr block;
  std::uint32_t index;
  ExprPtr value;
  std::string label;
};
struct If {
  ExprPtr condition;
  ExprPtr then;
  ExprPtr otherwise;
};
struct Case {
  PatternPtr pattern;
  ExprPtr guard;
  ExprPtr body;
};
struct Match {
  ExprPtr subject;
  std::vector<Case> cases;
  std::vector<Case> handlers;
};
struct ConstructException {
  Path exception;
  std::vector<ExprPtr> arguments;
};
struct Item {
  ExprPtr action;
  std::vector<const Variable*> defines;
  bool is_dormant = false;
};
struct Structure {
  std::vector<Item> items;
  std::vector<ExprPtr> members;
};
struct Unsupported {
  std::string what;
  std::vector<Path> mentions;  ///< All that the text it stands for could touch.
};

/// Of the name or the call of a comparison: see comparisons.h.
struct Comparison {
  Type* type = nullptr;                      ///< Null for any other expression.
  std::optional<core::Primitive> primitive;  ///< None for those that the prelude writes in OCaml.
};

struct Expr {
  using Node = std::variant<core::Integer, core::String, Path, Function, LetRec, Let, Apply, Operate,
                            Construct, GetField, SetField, If, Match, core::NewException, ConstructException,
                            Structure, Unsupported>;
  Node node;
  Place place;
  core::Risks risks;
  Comparison comparison;
  Type* type = nullptr;  ///< Of an array, or of a value of the library: see floats.h.
  std::optional<bool>
      generalizes;  ///< What OCaml says of the form that this stands for, if the tree hides it.
};

ExprPtr make(Expr::Node node, Place place);
/// With these risks as well as its own.
ExprPtr at_risk(const ExprPtr& expr, core::Risks risks);
PatternPtr make_pattern(Pattern::Node node, std::size_t constructors = 0, Type* row = nullptr);

PatternPtr constructor_pattern(Pattern::Node node, const Declaration* variant);

ExprPtr unit(Place place);
ExprPtr boolean(bool value, Place place);
ExprPtr none(Place place);
ExprPtr some(const ExprPtr& value);
ExprPtr list(const std::vector<ExprPtr>& items, Place place);
ExprPtr use(const Variable* variable, Place place);
PatternPtr wildcard();
PatternPtr bind(const Variable* variable);
PatternPtr tuple_pattern(std::vector<PatternPtr> fields);

/// The variable of a pattern that is nothing else, or null.
const Variable* sole_variable(const Pattern& pattern);

/// `let p1 = v1 and p2 = v2 in body`, for patterns that cannot fail. `ocamlc` goes from left to right; the
/// values become the operands of one tuple, which shows that OCaml promises no order.
ExprPtr bind_all(std::vector<PatternPtr> patterns, std::vector<ExprPtr> values, ExprPtr body, Place place);

/// A copy of `expr` with `change` applied to each expression directly inside it.
ExprPtr map_children(const Expr& expr, const std::function<ExprPtr(const ExprPtr&)>& change);

/// Whether evaluation surely has no effect and makes no mutable cell.
bool is_value(const Expr& expr);

/// OCaml's value restriction: whether no cell that evaluation makes can be part of the result.
bool is_nonexpansive(const Expr& expr);
/// The same code, for which that is `generalizes`.
ExprPtr generalizing_if(bool generalizes, const ExprPtr& expr);

}  // namespace tree
}  // namespace authcheck::typing
