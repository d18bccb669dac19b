// The inductive step of one clause of a group.
#pragma once

#include "checker/search/clauses/conjectures.h"

namespace authcheck::checker::search {

class Conjectures::Induction {
 public:
  Induction(Conjectures& all, const Group& group, Scheme scheme)
      : all_(all), relations_(all.relations_), group_(group), scheme_(scheme), path_(all.context_) {
    relations_.attach(path_);
    path_.recalls_shapes = path_.asks_about_numerals = true;
  }

  std::optional<Lemma> prove(const Clause& clause);

  std::set<Symbol> followers;  ///< The functions that have taken their steps with the leader.

 private:
  [[nodiscard]] std::size_t leader_of(const Clause& clause) const;
  [[nodiscard]] Term measure(Term call) const;
  bool is_smaller(std::size_t call);
  bool drive(int guesses);
  bool unfold(std::size_t call, int guesses);
  std::optional<bool> use_hypothesis(std::size_t most_gaps, const Path::Next& next);
  bool is_touched(std::size_t place);
  std::optional<std::size_t> ready_call(int last_generation);

  Conjectures& all_;
  Relations& relations_;
  const Group& group_;
  const Scheme scheme_;
  Path path_;
  const Clause* clause_ = nullptr;
  std::vector<std::size_t> own_;  ///< The calls of the clause.
  std::vector<Terms> first_;      ///< For each, its arguments and its result before the step.
};

}  // namespace authcheck::checker::search
