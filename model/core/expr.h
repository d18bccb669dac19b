// The core language: small, untyped, and over OCaml's own representation of values.
//
// `()`, `false`, `[]`, `None`, characters and constant constructors are integers. Tuples, records, modules
// and the other constructors are blocks. Names are resolved to slots, closures are flat, and loops are
// recursion. Operands are evaluated from right to left, as by `ocamlc`.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "model/base/release.h"
#include "model/base/source.h"
#include "model/core/primitive.h"
#include "model/core/representation.h"
#include "model/core/risks.h"

namespace authcheck::core {

struct Expr;
struct Pattern;
using ExprPtr = std::shared_ptr<const Expr>;
using PatternPtr = std::shared_ptr<const Pattern>;

/// A position in the frame of the enclosing function or unit.
using Slot = std::uint32_t;

/// An immediate. `label` is how the source spells it if that is not a numeral: "[]", "`L", "'a'".
struct Integer {
  std::int64_t value;
  std::string label;
};

struct String {
  std::string bytes;
};

/// What a block is, apart from its fields.
struct Constructor {
  enum class Kind : std::uint8_t {
    Plain,    ///< A tuple, record, module or constructor, with OCaml's tag.
    Variant,  ///< A polymorphic variant with its one argument. `tag` is the hash of its name.
  };
  Kind kind = Kind::Plain;
  std::int64_t tag = 0;
  std::string label;  ///< "Some", "::", "`left"; empty for tuples, records and modules.
};

/// The prelude models arrays, buffers and the like by records, whose layout is not OCaml's. Each has a label
/// of its own, so that no proof follows a cast from or to one. For any other label this is empty.
inline std::string_view model_of(std::string_view label) {
  return label.starts_with('%') ? label : std::string_view();
}

// Patterns. They are tried from left to right, and have no effect but to fill slots.

struct Wildcard {};

struct Bind {
  Slot slot;
  std::string name;
  PatternPtr inner;  ///< A wildcard, unless this is `inner as name`.
};

struct Range {
  std::int64_t low;
  std::int64_t high;
};

/// Matches a block, mutable or not, with this constructor. It has a pattern for every field.
struct Destructure {
  Constructor constructor;
  std::vector<PatternPtr> fields;
};

struct Catch {
  ExprPtr exception;  ///< A path to the result of a `NewException`.
  std::vector<PatternPtr> arguments;
};

struct Either {
  PatternPtr first;
  PatternPtr second;
};

/// The values of a variant type. Compiled code tells these apart and no others, so to match any other value
/// with one of the type's constructors is a misuse, even where the match has a wildcard.
struct Domain {
  std::vector<std::int64_t> immediates;  ///< Ascending.
  std::vector<std::int64_t> block_tags;  ///< Ascending.
};

struct Pattern {
  std::variant<Wildcard, Bind, Integer, Range, String, Destructure, Catch, Either> node;
  std::shared_ptr<const Domain> domain;  ///< Set for a constructor, unless its type is open.
};

// Expressions. A *path* is a `Local`, `Captured`, `Sibling` or `Global` under any number of `Member`s.

struct Local {
  Slot slot;
};

struct Captured {
  std::uint32_t index;
};

/// A function of the same recursive group as the running one, or that one itself.
struct Sibling {
  std::uint32_t index;
};

/// The module of an earlier unit. Never inside a function, which captures the members that it needs.
struct Global {
  std::uint32_t unit;
};

/// A member of a module.
struct Member {
  ExprPtr module;
  std::uint32_t index;
};

struct Function {
  std::string name;                     ///< As the user knows it: "climb", "fun", "for".
  std::vector<std::string> parameters;  ///< At least one; they fill the first slots. "" if one has no name.
  std::uint32_t frame_size;
  ExprPtr body;
  Place place;
};

/// Functions that share their captured values.
///
/// A capture is as narrow as it can be: a use of `K.bind` captures that member, not `K`. So the values that
/// a closure holds are all that it can reach.
struct Group {
  std::vector<Function> functions;
  std::vector<ExprPtr> captures;  ///< Paths, evaluated where the closures are made.
  bool recursive = false;         ///< Some body has a `Sibling`.
};

/// The closure of a group with one function.
struct Lambda {
  std::shared_ptr<const Group> group;
};

/// Fills one slot for each function of the group.
struct LetRec {
  std::shared_ptr<const Group> group;
  std::vector<Slot> slots;
  ExprPtr body;
};

/// Also `a; b`, with a slot that nothing reads.
struct Let {
  Slot slot;
  ExprPtr value;
  ExprPtr body;
};

/// With any number of arguments: too few make a partial application, and the result takes any extra ones.
struct Apply {
  ExprPtr function;
  std::vector<ExprPtr> arguments;
};

struct Operate {
  Primitive primitive;
  std::vector<ExprPtr> operands;
  Representation representation = Representation::Any;  ///< An operand that does not have it is refused.
};

/// Whether it stands for nothing in the source, and hands on its operand once that is checked.
inline bool only_checks(const Operate& operation) {
  return operation.primitive == Primitive::Boolean ||
         (operation.primitive == Primitive::Identity && operation.representation != Representation::Any);
}

struct Construct {
  Constructor constructor;
  std::vector<ExprPtr> fields;
  bool is_mutable = false;  ///< It has a mutable field, and so an identity.
};

struct GetField {
  ExprPtr block;
  std::uint32_t index;
  std::string label;  ///< Of the block's constructor.
  std::int64_t tag;
  std::size_t size;  ///< How many fields the block has.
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
  ExprPtr guard;  ///< May be null.
  ExprPtr body;
};

/// `match`, `try`, and `let` with a pattern.
///
/// `handlers` see an exception of `subject` alone, which travels on if none fits. `cases` end in a wildcard
/// that raises `Match_failure`, unless the types show that they cover everything: then a value that fits none
/// has been misused. `let a = x and b = y` matches on a tuple, since OCaml leaves that order open too.
struct Match {
  ExprPtr subject;
  std::vector<Case> cases;
  std::vector<Case> handlers;
};

/// Makes an exception constructor that differs from all others.
struct NewException {
  std::string name;
};

struct ConstructException {
  ExprPtr exception;  ///< A path to the result of a `NewException`.
  std::vector<ExprPtr> arguments;
};

/// One definition of a module, or one of its top-level effects.
struct Item {
  ExprPtr action;             ///< Run for its effects and for the slots that it fills; its value is dropped.
  std::vector<Slot> defines;  ///< If the action is refused, so is any later look into one of these.
  std::vector<ExprPtr> uses;  ///< The paths free in the action: all the state that it can touch.
  bool is_dormant =
      false;  ///< The action stands for code that is defined here, and runs only if it is called.
};

/// A module: a block of `members`, which are evaluated after the items.
struct Structure {
  std::vector<Item> items;
  std::vector<ExprPtr> members;
};

/// Valid OCaml that authcheck gives no meaning. It is an error only if it is reached.
struct Unsupported {
  std::string what;
};

struct Expr {
  std::variant<Integer, String, Local, Captured, Sibling, Global, Member, Lambda, LetRec, Let, Apply, Operate,
               Construct, GetField, SetField, If, Match, NewException, ConstructException, Structure,
               Unsupported>
      node;
  Place place;
  Risks risks;  ///< Its own, without those of its parts.
};

/// A source file, or a module expression of a spec.
struct Unit {
  std::string name;
  std::uint32_t frame_size = 0;
  ExprPtr body;
  bool on_demand = false;  ///< From a spec: only a side that asks for one of its symbols runs it.
  bool is_aside =
      false;  ///< It is no part of the program, so it leaves the cells of other units as they were.
};

/// A value that a spec names.
struct Symbol {
  std::uint32_t unit = 0;
  std::vector<std::uint32_t> members;  ///< The way from the unit's module down to the value.
  std::string module_text;             ///< The OCaml for the unit: "Retrieve.Prover (Plain.Prover)".
  std::string member_text;             ///< The OCaml for the way down: "Authenticatable.pair".
  Place place;                         ///< Where it is defined.
};

/// The prelude, then the sources, then the module expressions of the spec.
struct Program {
  std::vector<std::shared_ptr<const Source>> sources;  ///< Keeps every `Place` valid.
  std::vector<Unit> units;
  Releases releases;
};

}  // namespace authcheck::core
