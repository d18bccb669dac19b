// A summary says what follows where a pattern fits: one of some cases. It is found as a fixed point. The
// cases start as none, each situation that they leave out widens one, and once none is left out they are a
// lemma.
#pragma once

#include "checker/search/patterns/pattern.h"

namespace authcheck::checker::search {

class Summary {
 public:
  /// Samples with one key are joined into one case.
  struct Key {
    std::vector<Number> forms;  ///< The constructors of the results.
    /// The calls that the case names: a place in the premise for a later self of that call, or else the size
    /// of the premise plus a function.
    std::vector<std::size_t> calls;
    bool operator==(const Key&) const = default;
  };
  struct Case {
    Key key;
    Pattern pattern;  ///< For the subjects, and then for each call of the key and its result.
    Term property;    ///< Over the variables of the premise, and those of the pattern that are chosen.
    Term formula;     ///< Over the variables of the premise.
    Terms calls;      ///< As they stand in the formula.
    Term choice;      ///< Null, or a call of the first function that gives a value which the formula needs.
    std::vector<std::size_t> chosen;  ///< The variables of the pattern that those functions stand for.
  };

  Summary(Context& context, Pattern own_premise, Terms subjects)
      : premise(std::move(own_premise)), context_(&context), subjects_(std::move(subjects)) {}

  /// The values of the subjects. They have been evaluated on the path.
  [[nodiscard]] Terms sample(Path& path) const;
  /// Whether the sample is in the case, with all that the solver needs to see that.
  bool covers(Path& path, const Case& one, const Terms& sample) const;
  /// Answers false if it has grown too often.
  bool widen(Path& path, const Key& key, const Terms& sample, const Style& style);

  /// A term over the variables of the premise, at these values.
  [[nodiscard]] Term at(Term term, const Terms& values) const {
    return substitute(term, premise.variables, values);
  }
  [[nodiscard]] Term conclusion() const;
  /// The instance of the lemma, or of the hypothesis while there is none.
  [[nodiscard]] Use use(Terms values) const;
  void propose(Term also, Terms measure, const Uses& uses);

  Pattern premise;
  std::vector<Case> cases;
  std::optional<std::size_t> lemma;

 private:
  void state(Case& one) const;

  Context* context_;
  Terms subjects_;
};

/// Adds what tells apart the ways in which a result may turn out: `Some` from `None`, and a value from an
/// exception.
void add_forms(Term result, std::vector<Number>& forms, int depth = 0);

}  // namespace authcheck::checker::search
