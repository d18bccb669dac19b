// Shapes: sets of values, described as regular trees. They are the types of the symbolic evaluator.
//
// A shape speaks of representations, not of OCaml's types, so no proof trusts the type checker.
#pragma once

#include <bitset>
#include <deque>
#include <map>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "model/term/term.h"

namespace authcheck::symbolic {

using Alphabet = std::bitset<256>;

/// The union of the alternatives that it has. It may refer to itself.
struct Shape {
  /// Compound values with one head.
  struct Case {
    Head head;
    std::vector<const Shape*> parts;
    std::string_view label;
  };

  bool any = false;    ///< Every value. Nothing can look into one.
  TermList constants;  ///< Ground terms: immediates that have a name, functions, or one string.
  Interval range;      ///< Integers.
  Interval length;     ///< Strings of these lengths, over `alphabet`.
  Alphabet alphabet;
  std::vector<Case> cases;
  bool has_cell = false;  ///< A value of it may hold a cell.

  [[nodiscard]] std::size_t alternatives() const {
    return constants.size() + cases.size() + (range.empty() ? 0 : 1) + (length.empty() ? 0 : 1);
  }
  [[nodiscard]] bool empty() const { return !any && alternatives() == 0; }
  [[nodiscard]] bool is_range() const { return !any && !range.empty() && alternatives() == 1; }
  [[nodiscard]] bool is_string() const { return !any && !length.empty() && alternatives() == 1; }
  [[nodiscard]] bool has_constant(Term constant) const;
  [[nodiscard]] bool has_nil() const;
  [[nodiscard]] const Case* find(Head head, std::size_t arity) const;
  [[nodiscard]] const Case* cons() const { return find({}, 2); }
};

/// The bytes that a string term can hold.
Alphabet alphabet(Term string);

/// Visits every head that can occur in a value of the term. A part that could be anything counts as
/// `Refused`.
void for_each_head(Term term, const std::function<void(Head)>& visit);

/// Whether every value of the shape is a list.
bool is_list(const Shape* shape);
bool is_list(Term term);
/// Whether every list of the shape can be cut anywhere into two of the shape.
bool is_uniform(const Shape* shape);
/// Whether its values are all strings, or all lists of which some are not empty.
bool is_sequence(const Shape* shape);
/// Whether a value of it can hold another, other than as the tail of a list. That is so of a tree.
bool is_nested(const Shape* shape);

/// An integer itself, and the length of a string or a list. Null for anything else.
Term size_of(Terms& terms, Term term);

/// Whether every value of `inner` is one of `outer`. It may say no in doubt.
bool includes(const Shape* outer, const Shape* inner);

/// Decides whether an integer term lies in an interval, and may say no in doubt.
using RangeCheck = std::function<bool(Term, Interval)>;

/// Whether every value of the term is one of the shape. It may say no in doubt.
bool covers(Terms& terms, const Shape* shape, Term term, const RangeCheck& within);

/// Makes shapes, and owns them. Asked twice for one, it gives the same.
class Shapes {
 public:
  const Shape* any() { return &any_; }
  const Shape* integers(Interval range = kIntegers);
  const Shape* strings(Interval length = kLengths, const Alphabet& alphabet = ~Alphabet{});
  const Shape* list_of(Terms& terms, const Shape* element);
  const Shape* option_of(Terms& terms, const Shape* value);

  /// An empty shape of its own, to be filled before any term has it.
  Shape* blank() { return &shapes_.emplace_back(); }

 private:
  Shape any_{.any = true};
  std::deque<Shape> shapes_;
  std::map<std::pair<Number, Number>, const Shape*> integers_;
  std::map<std::pair<Number, Number>, std::vector<const Shape*>> strings_;
  std::map<const Shape*, const Shape*> lists_;
  std::map<const Shape*, const Shape*> options_;
};

}  // namespace authcheck::symbolic
