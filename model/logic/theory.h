// A theory: the symbols that terms are made of, and the terms themselves.
//
// Whatever is added through the public methods is conservative: it gives a meaning to new symbols, and says
// nothing of old ones. So a search, or a certificate, may add what it likes.
#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "model/logic/term.h"

namespace authcheck::translate {
class Translator;
}

namespace authcheck::logic {

/// Blocks with one layout are one constructor to the logic, as they are to OCaml. The label is for readers.
struct Constructor {
  enum class Family : std::uint8_t {
    Plain,    ///< A tuple, a record, or a constructor with arguments.
    Variant,  ///< A polymorphic variant with an argument.
    Model,    ///< The prelude's stand-in for an array or the like, which OCaml lays out in another way.
    Opaque,   ///< A function, a cell, an exception or a map. No pattern and no comparison looks into it.
  };
  Family family = Family::Plain;
  std::int64_t tag = 0;
  std::size_t arity = 0;
  std::string label;
  Symbol layout = 0;  ///< The first constructor that differs from it in its label at most.
};

/// The constructors that every theory starts with.
enum Builtin : Symbol {
  kCons,
  kSome,
  kReturned,  ///< These two are how a function that may raise has ended.
  kRaised,
  kEmptyMap,
  kMapWith,  ///< A key, an option of its value, and the map for all other keys.
};

/// From `low` to `high`, both included. At `kUnbounded`, or at its negative, there is no end.
struct Range {
  static constexpr Number kUnbounded = power_of_two(100);
  Number low = -kUnbounded;
  Number high = kUnbounded;

  bool operator==(const Range&) const = default;
};

/// A set of values: the union of its alternatives. Shapes may refer to each other, since values are finite.
struct Shape {
  struct Case {
    Symbol constructor;
    std::vector<Symbol> fields;
    bool operator==(const Case&) const = default;
  };
  bool any = false;
  std::vector<Range> integers;
  std::optional<Range> lengths;  ///< Of strings.
  std::vector<Case> cases;
  bool is_held = false;  ///< Its blocks are no deeper than `kMaxSize`.

  bool operator==(const Shape&) const = default;
};

/// The values that compiled code can match against a pattern of some variant type.
struct Domain {
  std::vector<std::int64_t> immediates, tags;
  bool is_open = false;               ///< Every immediate and every tag belongs.
  std::optional<Symbol> constructor;  ///< The pattern's. A block has its family, and with its tag its arity.

  bool operator==(const Domain&) const = default;
};

struct HashFunction {
  std::string name;
  Number width;

  bool operator==(const HashFunction&) const = default;
};

/// A function is total, but has no known value where its evaluation does not end.
///
///     Ends(f x)   evaluating it ends, and meets no failure: no misuse of a value, and nothing unsupported
///     Rank(f x)   the height of its tree of calls, then
///     Real(f x)   it ends, all that it holds fits in memory, and all that it hashes is really hashed
struct Function {
  std::string name;
  Terms parameters;
  Sort sort = Sort::Value;
  Term value;  ///< Null if it is arbitrary, or is a choice.
  Term ends;   ///< One step of `Ends`. It has `Ends` of the calls, and never under a negation.
  Term real;   ///< What `Real` implies.

  /// A choice is one of some functions that give values for `chosen` which satisfy `property`, if any do.
  struct Choice {
    Terms chosen;
    Term property;
    Symbol first;  ///< The function for `chosen[0]`. The others follow it.
  };
  std::optional<Choice> choice;
};

class Theory {
 public:
  Theory();
  Theory(const Theory&) = delete;
  Theory& operator=(const Theory&) = delete;

  // Terms. Each method throws `Malformed` for what is ill-sorted, or names no symbol.

  Term variable(Sort sort, std::string_view name, Number number = 0);
  [[nodiscard]] Term boolean(bool value) const { return value ? true_ : false_; }
  Term integer(Number value) { return intern({Op::Integer, 0, value}, {}); }
  Term text(std::string_view bytes) { return intern(Op::Text, {}, bytes); }
  /// An immediate: `0` is also `()`, `[]`, `None` and `false`.
  Term immediate(Number value) { return box(integer(value)); }
  /// The term, or a simpler one that always has the same value.
  Term make(Head head, Args args);
  Term tuple(Args fields);
  [[nodiscard]] std::size_t size() const { return nodes_.size(); }
  /// From now on, to make terms throws `Malformed` after so many steps. A small term may simplify to a vast
  /// one.
  void limit_work(std::int64_t steps) { work_left_ = steps; }

  // Symbols.

  Symbol add(Constructor constructor);
  Symbol tuple_of(std::size_t arity) { return add(Constructor{.arity = arity}); }
  Symbol add(const Domain& domain);
  Symbol add(const HashFunction& hash);
  /// They are numbered from `shapes().size()` on, which is the result.
  Symbol add(const std::vector<Shape>& shapes);
  /// A ghost function. `body` is given its symbol, and may call it and any function that is defined.
  Symbol define(std::string name, Terms parameters, Sort sort, const std::function<Term(Symbol)>& body);
  /// Gives the first of the new functions.
  Symbol choose(const Terms& parameters, Terms chosen, Term property);

  [[nodiscard]] const std::deque<Constructor>& constructors() const { return constructors_; }
  [[nodiscard]] const std::deque<Domain>& domains() const { return domains_; }
  [[nodiscard]] const std::deque<HashFunction>& hashes() const { return hashes_; }
  [[nodiscard]] const std::deque<Shape>& shapes() const { return shapes_; }
  [[nodiscard]] const std::deque<Function>& functions() const { return functions_; }
  [[nodiscard]] Symbol layout(Symbol constructor) const { return constructors_.at(constructor).layout; }
  /// What the goals take for granted of the hashes, as formulas with no variable.
  [[nodiscard]] const Terms& assumptions() const { return assumptions_; }

 private:
  friend class translate::Translator;  // It alone defines code, and adds assumptions.

  Term intern(Head head, Args args, std::string_view text = {});
  [[nodiscard]] Sort sort_of(Head head, Args args) const;
  void require_closed(Term term, const Terms& variables, Symbol self) const;

  std::int64_t work_left_ = INT64_MAX;
  std::deque<Node> nodes_;
  std::vector<std::pair<std::size_t, const Node*>> table_;  ///< With open addressing.
  std::deque<Constructor> constructors_;
  std::deque<Domain> domains_;
  std::deque<HashFunction> hashes_;
  std::deque<Shape> shapes_;
  std::deque<Function> functions_;
  Terms assumptions_;
  Term true_, false_;
  bool is_defining_ = false;
};

/// Throws `Malformed` unless they are distinct variables.
void require_variables(const Terms& variables);
/// The block that the value is, if it has this constructor.
Term spell_out(Symbol constructor, Term value);
inline Term cons(Term item, Term rest) { return make({Op::Block, kCons}, {item, rest}); }

}  // namespace authcheck::logic
