// The part of a model of Z3's that bears on a claim: the terms on the branches that it takes, and their
// values.
#pragma once

#include "checker/search/path/context.h"
#include "checker/trusted/smt/session.h"

namespace authcheck::checker::search {

class Scene {
 public:
  explicit Scene(Session& session) : session_(&session) {}
  Scene& cleared() { return *this = Scene(*session_); }

  /// Takes in the term, and those parts on which its value depends. The level says how far it is from the
  /// goal.
  Number visit(Term term, int level);
  [[nodiscard]] bool has(Term term) const { return seen_.contains(term); }
  [[nodiscard]] int level(Term term) const { return seen_.at(term).level; }

  /// Of any term, as far as those of the scene decide it. Nothing is real but what the scene says is.
  std::optional<Number> value(Term term);
  bool is_true(Term formula) { return value(formula) == 1; }
  bool is_false(Term formula) { return value(formula) == 0; }

  Terms terms;     ///< As they were met.
  Terms distinct;  ///< Of those that apply one operator to equal arguments, the first. So it is below, too.
  const Terms& with_head(const logic::Head& head) { return by_head_[{head.op, head.symbol}]; }
  /// The values, or the strings, that are equal to this one.
  const Terms& equals(Term term) { return classes_[value(term).value_or(-1)]; }
  /// The terms that have such a value as an argument.
  const Terms& users(Term term) { return users_[value(term).value_or(-1)]; }
  /// One of its equals that is built, or null.
  Term built(Term term);

  /// For the log: what the model says of the calls and the operators.
  std::string describe();

 private:
  struct Seen {
    Number value;
    int level;
  };
  using Key = std::vector<Number>;

  static Key key_of(Term term, const Key& arguments);
  static std::optional<Number> computed(Term term, const Key& arguments);
  std::optional<Number> guess(Term term);
  std::string describe(Term term, int depth);

  Session* session_;
  TermMap<Seen> seen_;
  TermMap<std::optional<Number>> guessed_;
  std::map<Key, Number> table_;  ///< By operators and the values of their arguments.
  std::map<Key, Number> made_up_;
  std::map<std::pair<Op, Symbol>, Terms> by_head_;
  std::map<Number, Terms> classes_, users_;
};

}  // namespace authcheck::checker::search
