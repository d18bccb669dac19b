// Terms: OCaml values with variables in them. They are shared, immutable, and in a normal form.
#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "model/term/number.h"

namespace authcheck::core {
struct Group;
}

namespace authcheck::symbolic {

struct Shape;
struct Node;

/// What a compound value is, apart from its parts.
struct Head {
  enum class Kind : std::uint8_t {
    Block,          ///< With OCaml's tag.
    Variant,        ///< Polymorphic, with one argument. The tag is the hash of its name.
    ExceptionName,  ///< A top-level exception constructor, numbered by the tag.
    Exception,      ///< Of the constructor with that number; if the tag is -1, of the cell that is its first
                    ///< part.
    Abstract,  ///< Its one part, as a value of the abstract type numbered `tag`. Nothing can look into it.
    Cell,      ///< The address of a mutable block.
    Closure,   ///< The function numbered `tag` of `group`, with its captures.
    Native,    ///< A function written in C++, numbered by the tag, with values that it holds.
    Partial,   ///< A function, and too few arguments for it.
    EmptyMap,
    MapWith,  ///< A key, an option of its value, and the map for all other keys. A native function is a map
              ///< too.
    Refused,  ///< A definition that has no meaning here.
  };
  Kind kind = Kind::Block;
  std::int64_t tag = 0;
  const core::Group* group = nullptr;

  [[nodiscard]] bool is_function() const {
    return kind == Kind::Closure || kind == Kind::Native || kind == Kind::Partial;
  }
  /// Whether two values with different heads, or different parts, are different values.
  [[nodiscard]] bool is_data() const { return kind <= Kind::Cell; }
  bool operator==(const Head&) const = default;
};

/// Two terms are equal if they differ in their labels at most. A default term tests false.
class Term {
 public:
  enum class Kind : std::uint8_t {
    Variable,
    Sum,       ///< `constant` plus a multiple of each part. A part is an integer variable or a `Length`.
    Length,    ///< Of a string variable or a list variable.
    Text,      ///< A string that is known in full.
    Byte,      ///< The string of one byte, whose code is the part.
    Concat,    ///< Two or more `Text`s, `Byte`s and variables. No `Text` is empty or next to another.
    Compound,  ///< A `head` and its parts.
    Append,    ///< A list variable, and then a list that is not `[]`.
  };

  Term() = default;
  explicit Term(const Node* node) : node_(node) {}
  explicit operator bool() const { return node_ != nullptr; }
  bool operator==(const Term& other) const { return id() == other.id(); }

  const Node* operator->() const { return node_; }
  [[nodiscard]] std::uint32_t id() const;
  [[nodiscard]] bool is(Kind kind) const;
  [[nodiscard]] bool is(Head::Kind kind) const;
  Term operator[](std::size_t index) const;

  [[nodiscard]] bool is_ground() const;
  [[nodiscard]] bool is_integer() const;
  [[nodiscard]] bool is_string() const;
  /// A variable that is neither surely an integer in a range nor surely a string.
  [[nodiscard]] bool is_data_variable() const;
  [[nodiscard]] bool is_cons() const;
  [[nodiscard]] bool is_map() const { return is(Head::Kind::EmptyMap) || is(Head::Kind::MapWith); }
  [[nodiscard]] std::optional<Number> constant() const;
  [[nodiscard]] bool mentions(Term variable) const;

 private:
  const Node* node_ = nullptr;
};

using TermList = std::vector<Term>;

struct Node {
  Term::Kind kind;
  Head head;
  Number constant = 0;  ///< For a variable, its number.
  TermList parts;
  std::vector<Number> coefficients;
  std::string text;
  const Shape* shape = nullptr;  ///< All the values that a variable ranges over.
  std::string_view label;        ///< How the user spells a constructor or a constant; a variable's name.

  std::uint32_t id = 0;
  std::uint64_t variables = 0;  ///< For each variable inside, the bit of its number modulo 64.
  bool has_cell = false;        ///< It holds a cell, or a variable that may.

  // What `Path::resolve` last made of it, and under which bindings.
  mutable Term resolved;
  mutable std::uint64_t resolved_in = 0;
};

inline std::uint32_t Term::id() const { return node_ == nullptr ? 0 : node_->id; }
inline bool Term::is(Kind kind) const { return node_->kind == kind; }
inline bool Term::is(Head::Kind kind) const { return is(Kind::Compound) && node_->head.kind == kind; }
inline Term Term::operator[](std::size_t index) const { return node_->parts.at(index); }
inline bool Term::is_ground() const { return node_->variables == 0; }

struct TermHash {
  std::size_t operator()(Term term) const { return term.id(); }
};

template <class T>
using TermMap = std::unordered_map<Term, T, TermHash>;

/// Adds the variables of `term` that `found` lacks, from left to right.
void collect_variables(Term term, TermList& found);

bool mentions_any(Term term, const TermList& variables);
bool mentions_only(Term term, const TermList& variables);

/// The values that an integer term can have, judged by its variables one at a time.
Interval bounds(Term integer);

/// The `Text`s, `Byte`s and variables of a string, in order.
TermList segments(Term string);

/// Makes terms, and owns them.
class Terms {
 public:
  Term variable(std::uint32_t number, const Shape* shape, std::string_view name);

  Term integer(Number value, std::string_view label = {});
  Term add(Term a, Term b) { return combine(a, 1, b); }
  Term add(Term a, Number b) { return combine(a, 1, integer(b)); }
  Term subtract(Term a, Term b) { return combine(a, -1, b); }
  Term scale(Number factor, Term a) { return combine(integer(0), factor, a); }
  /// `a + factor * b`.
  Term combine(Term a, Number factor, Term b);
  /// Of a string or a list.
  Term length(Term sequence);

  Term text(std::string_view bytes);
  Term byte(Term code);
  Term concat(std::span<const Term> strings);
  Term concat(Term a, Term b) { return concat(TermList{a, b}); }

  Term compound(Head head, TermList parts, std::string_view label = {});
  Term tuple(TermList parts) { return compound({}, std::move(parts)); }
  Term unit() { return integer(0, "()"); }
  Term boolean(bool value) { return value ? integer(1, "true") : integer(0, "false"); }
  Term none() { return integer(0, "None"); }
  Term some(Term value) { return compound({}, {value}, "Some"); }
  Term nil() { return integer(0, "[]"); }
  Term cons(Term first, Term rest) { return compound({}, {first, rest}, "::"); }
  /// The front must be a list.
  Term append(Term front, Term back);

  /// The term that is made like `term`, but of other parts.
  Term rebuild(Term term, TermList parts);
  /// Replaces at once every variable for which `image` gives a term.
  Term substitute(Term term, const std::function<Term(Term)>& image);

  /// How many terms have been asked for: a measure of time that does not depend on the machine.
  [[nodiscard]] std::int64_t work() const { return work_; }

  /// A copy of `label` that lives as long as the terms do.
  std::string_view keep(std::string_view label);

 private:
  /// A set of nodes, with open addressing.
  class Table {
   public:
    /// Where the node is that `same` accepts, or else an empty place, which the caller fills.
    template <class Same>
    const Node*& slot(std::size_t key, const Same& same);

   private:
    std::vector<std::pair<std::size_t, const Node*>> slots_;
    std::size_t used_ = 0;
  };

  Term intern(Node node);

  std::deque<Node> nodes_;
  Table by_value_;
  Table by_spelling_;
  std::array<Term, 512> small_integers_;  ///< From -256 on, with no label.
  std::int64_t work_ = 0;
  std::unordered_map<std::string_view, std::string_view> kept_;
  std::deque<std::string> labels_;
};

/// Replaces the outermost parts that have an image.
Term replace(Terms& terms, Term term, const TermMap<Term>& images);

}  // namespace authcheck::symbolic
