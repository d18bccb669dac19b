// OCaml as it is written: immutable trees with a place on every node, before names or types are known.
//
// Sugar that OCaml itself defines by rewriting is rewritten here too:
//   a + b, -a, !a, a && b     Apply of the operator's name, which is "~-" or "~-." for a unary minus
//   -1                        one Constant
//   a.(i), s.[i], a.(i) <- v  Apply of Array.get, String.get, Array.set
//   a :: b                    Construct "::" of a Tuple
//   [], (), true, false       Construct without argument
//   let f x y : t = e         a Binding of `f` to Fun x (Fun y (Constraint e t))
//   {x; y}, ~x                punned fields and labels are spelt out
//   module F (X : S) : T = M  a binding of F to Functor X (Constraint M T)
//   (module M : S)            Constraint (Pack M) (Package S), and likewise for Unpack
// Parentheses, `begin ... end` and attributes leave no node.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "model/base/source.h"

namespace authcheck::syntax {

struct Type;
struct Pattern;
struct Expr;
struct ModuleType;
struct Module;
struct SignatureItem;
struct StructureItem;

// A pointer is null only where a comment says that the part is optional.
using TypePtr = std::shared_ptr<const Type>;
using PatternPtr = std::shared_ptr<const Pattern>;
using ExprPtr = std::shared_ptr<const Expr>;
using ModuleTypePtr = std::shared_ptr<const ModuleType>;
using ModulePtr = std::shared_ptr<const Module>;
using Signature = std::vector<SignatureItem>;
using Structure = std::vector<StructureItem>;

// ---- Names ----

/// An identifier, or an operator without its parentheses. A type variable has no quote. "_" is an unnamed
/// module or parameter.
struct Name {
  std::string text;
  Place place;
};

/// `A.B.x`: the modules A and B, then the name x. For the path of a module, `name` is the last module.
struct Path {
  struct Step {
    std::string name;
    std::vector<Path>
        arguments;  ///< `F(X)(Y).t`; only in the paths of types and module types, and in `with module`.
  };
  std::vector<Step> modules;
  std::string
      name;  ///< Empty when a module's path ends in an application, which is then the last of `modules`.
  Place place;
};

std::string to_string(const Path& path);

struct Label {
  enum class Kind : std::uint8_t { None, Labelled, Optional };
  Kind kind = Kind::None;
  std::string name;
};

/// A form that is parsed in full and given no meaning: objects, classes, extension nodes, big arrays.
struct Unsupported {
  std::string what;            ///< A noun phrase for a message, such as "an object".
  std::vector<Name> values;    ///< The values that it binds, as a pattern or an item.
  std::vector<Name> types;     ///< The types that it binds, as an item.
  bool binds_unknown = false;  ///< An extension node, which may bind any name.
};

/// `object#name` is read as a call of the value `# name`, which no text can define.
inline constexpr std::string_view kMethodMark = "# ";

struct Constant {
  enum class Kind : std::uint8_t { Int, Int32, Int64, NativeInt, Float, Char, String };
  Kind kind = Kind::Int;
  std::int64_t number = 0;  ///< An integer, wrapped to its width as OCaml does, or a character's code.
  std::string text;         ///< A string's bytes with escapes resolved, or a float as it is written.
};

// ---- Types ----

namespace type {
struct Any {};
struct Var {
  std::string name;
};
struct Arrow {
  Label label;
  TypePtr from;
  TypePtr to;
};
struct Tuple {
  std::vector<TypePtr> items;
};
struct Constr {
  Path path;
  std::vector<TypePtr> arguments;
};
struct Alias {
  TypePtr type;
  Name variable;
};
/// `'a 'b. t`, with at least one variable.
struct Poly {
  std::vector<Name> variables;
  TypePtr body;
};
/// `` [ `A | `B of t | u ] ``, `[> ...]` or `[< ... > ...]`.
struct Variant {
  enum class Bound : std::uint8_t { Exact, AtLeast, AtMost };
  struct Tag {
    Name name;
    bool constant = false;           ///< No `of`, or `of & t`.
    std::vector<TypePtr> arguments;  ///< More than one only with `&`.
  };
  Bound bound = Bound::Exact;
  std::vector<Tag> tags;
  std::vector<TypePtr> inherited;
  std::vector<Name> required;  ///< The tags after `>` in `[< ... > ...]`.
};
/// `(module S with type t = u)`
struct Package {
  struct Equation {
    Path path;
    TypePtr type;
  };
  Path signature;
  std::vector<Equation> equations;
};
/// `M.(t)`
struct Open {
  Path module;
  TypePtr body;
};
}  // namespace type

struct Type {
  using Node = std::variant<type::Any, type::Var, type::Arrow, type::Tuple, type::Constr, type::Alias,
                            type::Poly, type::Variant, type::Package, type::Open, Unsupported>;
  Node node;
  Place place;
};

struct FieldDeclaration {
  Name name;
  bool is_mutable = false;
  TypePtr type;
};

/// A constructor of a variant, of an extensible type or of `exn`.
struct ConstructorDeclaration {
  Name name;
  std::vector<TypePtr> arguments;        ///< `of a * b` has two, `of (a * b)` has one.
  std::vector<FieldDeclaration> fields;  ///< `of { ... }`
  TypePtr result;                        ///< Optional: `C : a -> result`.
  std::optional<Path> rebinds;           ///< `exception E = F`, `type t += C = D`
};

struct TypeDeclaration {
  enum class Kind : std::uint8_t { Abstract, Variant, Record, Extensible };
  struct Constraint {
    TypePtr left;
    TypePtr right;
  };
  Name name;
  std::vector<Name> parameters;  ///< Without their variances.
  TypePtr manifest;              ///< Optional: `= t`.
  Kind kind = Kind::Abstract;
  std::vector<ConstructorDeclaration> constructors;
  std::vector<FieldDeclaration> fields;
  std::vector<Constraint> constraints;
  bool is_private = false;
  bool unboxed = false;    ///< `[@@unboxed]`
  bool immediate = false;  ///< `[@@immediate]` or `[@@immediate64]`
  Place place;
  std::vector<bool> covariant;  ///< For each parameter, whether it is written `+'a`.
};

// ---- Patterns ----

namespace pattern {
struct Any {};
struct Var {
  std::string name;
};
struct Alias {
  PatternPtr pattern;
  Name name;
};
/// `'a' .. 'z'`
struct Range {
  Constant low;
  Constant high;
};
struct Tuple {
  std::vector<PatternPtr> items;
};
struct Construct {
  Path constructor;
  PatternPtr argument;             ///< Optional.
  std::vector<Name> existentials;  ///< `C (type a) p`
};
struct Variant {
  std::string tag;
  PatternPtr argument;  ///< Optional.
};
struct Record {
  struct Field {
    Path label;
    PatternPtr pattern;
  };
  std::vector<Field> fields;
};
/// `[a; b]`, with at least one item.
struct List {
  std::vector<PatternPtr> items;
};
struct Array {
  std::vector<PatternPtr> items;
};
/// At least two alternatives, tried from the left.
struct Or {
  std::vector<PatternPtr> alternatives;
};
struct Constraint {
  PatternPtr pattern;
  TypePtr type;
};
/// `#t`
struct Tags {
  Path type;
};
struct Lazy {
  PatternPtr pattern;
};
struct Exception {
  PatternPtr pattern;
};
/// `(module M)`
struct Unpack {
  Name name;
};
/// `M.(p)`
struct Open {
  Path module;
  PatternPtr pattern;
};
}  // namespace pattern

struct Pattern {
  using Node = std::variant<pattern::Any, pattern::Var, pattern::Alias, Constant, pattern::Range,
                            pattern::Tuple, pattern::Construct, pattern::Variant, pattern::Record,
                            pattern::List, pattern::Array, pattern::Or, pattern::Constraint, pattern::Tags,
                            pattern::Lazy, pattern::Exception, pattern::Unpack, pattern::Open, Unsupported>;
  Node node;
  Place place;
};

/// The values that a pattern binds, from left to right.
std::vector<Name> bound_values(const Pattern& pattern);
/// Whether it may bind others, through an extension node.
bool binds_unknown(const Pattern& pattern);

// ---- Expressions ----

struct Case {
  PatternPtr pattern;
  ExprPtr guard;  ///< Optional.
  ExprPtr body;
};

/// `pattern : annotation = value`
struct Binding {
  PatternPtr pattern;
  TypePtr annotation;                ///< Optional; may be a Poly.
  std::vector<Name> abstract_types;  ///< `let f : type a b. annotation = ...`: a and b are Constr in both
                                     ///< annotation and value.
  ExprPtr value;
  Place place;
};

namespace expr {
struct Ident {
  Path path;
};
struct Let {
  bool recursive = false;
  std::vector<Binding> bindings;
  ExprPtr body;
};
struct Fun {
  Label label;
  ExprPtr fallback;  ///< Optional: `?(x = fallback)`.
  PatternPtr parameter;
  ExprPtr body;
};
/// `fun (type a) -> body`
struct NewType {
  Name name;
  ExprPtr body;
};
struct Function {
  std::vector<Case> cases;
};
struct Apply {
  struct Argument {
    Label label;
    ExprPtr value;
  };
  ExprPtr function;
  std::vector<Argument> arguments;
};
struct Match {
  ExprPtr subject;
  std::vector<Case> cases;
};
struct Try {
  ExprPtr body;
  std::vector<Case> cases;
};
struct Tuple {
  std::vector<ExprPtr> items;
};
struct Construct {
  Path constructor;
  ExprPtr argument;  ///< Optional.
};
struct Variant {
  std::string tag;
  ExprPtr argument;  ///< Optional.
};
struct Record {
  struct Field {
    Path label;
    ExprPtr value;
  };
  ExprPtr base;  ///< Optional: `{ base with ... }`.
  std::vector<Field> fields;
};
struct GetField {
  ExprPtr record;
  Path label;
};
struct SetField {
  ExprPtr record;
  Path label;
  ExprPtr value;
};
/// `[a; b]`, with at least one item.
struct List {
  std::vector<ExprPtr> items;
};
struct Array {
  std::vector<ExprPtr> items;
};
struct If {
  ExprPtr condition;
  ExprPtr then;
  ExprPtr otherwise;  ///< Optional.
};
/// `a; b; c`, with at least two items.
struct Sequence {
  std::vector<ExprPtr> items;
};
struct While {
  ExprPtr condition;
  ExprPtr body;
};
struct For {
  PatternPtr index;
  ExprPtr first;
  ExprPtr last;
  bool upward = true;
  ExprPtr body;
};
struct Constraint {
  ExprPtr value;
  TypePtr type;
};
/// `(value : from :> to)`
struct Coerce {
  ExprPtr value;
  TypePtr from;  ///< Optional.
  TypePtr to;
};
struct LetModule {
  Name name;
  ModulePtr module;
  ExprPtr body;
};
struct LetException {
  ConstructorDeclaration constructor;
  ExprPtr body;
};
/// `let open M in body`, `M.(body)`, `M.[...]`, `M.{...}`
struct Open {
  ModulePtr module;
  ExprPtr body;
};
/// `let* p = a and* q = b in body`
struct LetOperator {
  struct Clause {
    Name op;
    PatternPtr pattern;
    ExprPtr value;
  };
  std::vector<Clause> clauses;
  ExprPtr body;
};
struct Assert {
  ExprPtr condition;
};
struct Lazy {
  ExprPtr body;
};
/// `(module M)`
struct Pack {
  ModulePtr module;
};
/// The `.` of a refutation case.
struct Unreachable {};
}  // namespace expr

struct Expr {
  using Node = std::variant<expr::Ident, Constant, expr::Let, expr::Fun, expr::NewType, expr::Function,
                            expr::Apply, expr::Match, expr::Try, expr::Tuple, expr::Construct, expr::Variant,
                            expr::Record, expr::GetField, expr::SetField, expr::List, expr::Array, expr::If,
                            expr::Sequence, expr::While, expr::For, expr::Constraint, expr::Coerce,
                            expr::LetModule, expr::LetException, expr::Open, expr::LetOperator, expr::Assert,
                            expr::Lazy, expr::Pack, expr::Unreachable, Unsupported>;
  Node node;
  Place place;
};

// ---- Modules ----

/// `(X : S)`, or `()`, which has an empty name and no type.
struct FunctorParameter {
  Name name;
  ModuleTypePtr type;
};

/// One clause after `with`; `:=` makes it destructive.
struct WithConstraint {
  /// The declaration has the parameters and the manifest, a Path is a module's, and the last is for `with
  /// module type`.
  using Value = std::variant<TypeDeclaration, Path, ModuleTypePtr>;
  Path path;
  Value value;
  bool destructive = false;
};

namespace module_type {
struct Ident {
  Path path;
};
struct Sig {
  Signature items;
};
struct Functor {
  FunctorParameter parameter;
  ModuleTypePtr result;
};
struct With {
  ModuleTypePtr base;
  std::vector<WithConstraint> constraints;
};
struct TypeOf {
  ModulePtr module;
};
/// The type of `module A = M` in a signature.
struct Alias {
  Path module;
};
}  // namespace module_type

struct ModuleType {
  using Node = std::variant<module_type::Ident, module_type::Sig, module_type::Functor, module_type::With,
                            module_type::TypeOf, module_type::Alias, Unsupported>;
  Node node;
  Place place;
};

namespace module_expr {
struct Ident {
  Path path;
};
struct Struct {
  Structure items;
};
struct Functor {
  FunctorParameter parameter;
  ModulePtr body;
};
struct Apply {
  ModulePtr functor;
  ModulePtr argument;  ///< Optional: `F ()` has none.
};
struct Constraint {
  ModulePtr module;
  ModuleTypePtr type;
};
/// `(val e)`
struct Unpack {
  ExprPtr value;
};
}  // namespace module_expr

struct Module {
  using Node = std::variant<module_expr::Ident, module_expr::Struct, module_expr::Functor, module_expr::Apply,
                            module_expr::Constraint, module_expr::Unpack, Unsupported>;
  Node node;
  Place place;
};

namespace item {
// In structures and signatures.
struct Types {
  bool recursive = true;     ///< False with `nonrec`.
  bool destructive = false;  ///< `type t := u`, in a signature.
  std::vector<TypeDeclaration> declarations;
};
/// `type t += ...`
struct TypeExtension {
  Path type;
  std::vector<Name> parameters;
  std::vector<ConstructorDeclaration> constructors;
};
struct Exception {
  ConstructorDeclaration constructor;
};
struct External {
  Name name;
  TypePtr type;
  std::vector<std::string> primitives;
};
struct ModuleTypeDeclaration {
  Name name;
  ModuleTypePtr type;        ///< Optional.
  bool destructive = false;  ///< `module type S := T`, in a signature.
};
struct Open {
  ModulePtr module;
};

// In structures.
struct Eval {
  ExprPtr value;
};
struct Let {
  bool recursive = false;
  std::vector<Binding> bindings;
};
struct ModuleBinding {
  Name name;
  ModulePtr module;
};
struct RecursiveModules {
  std::vector<ModuleBinding> bindings;
};
struct Include {
  ModulePtr module;
};

// In signatures.
struct Value {
  Name name;
  TypePtr type;
};
struct ModuleDeclaration {
  Name name;
  ModuleTypePtr type;
  bool destructive = false;  ///< `module A := M`, whose type is an Alias.
};
struct RecursiveModuleDeclarations {
  std::vector<ModuleDeclaration> declarations;
};
struct IncludeSignature {
  ModuleTypePtr type;
};
}  // namespace item

struct StructureItem {
  using Node = std::variant<item::Eval, item::Let, item::External, item::Types, item::TypeExtension,
                            item::Exception, item::ModuleBinding, item::RecursiveModules,
                            item::ModuleTypeDeclaration, item::Open, item::Include, Unsupported>;
  Node node;
  Place place;
};

struct SignatureItem {
  using Node = std::variant<item::Value, item::External, item::Types, item::TypeExtension, item::Exception,
                            item::ModuleDeclaration, item::RecursiveModuleDeclarations,
                            item::ModuleTypeDeclaration, item::Open, item::IncludeSignature, Unsupported>;
  Node node;
  Place place;
};

}  // namespace authcheck::syntax
