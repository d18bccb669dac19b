// The work on one set of cases: which inductions are tried (round.cpp), and which lemmas are looked for on
// the way (lessons.cpp).
#pragma once

#include <set>
#include <string>
#include <vector>

#include "checker/prove/strategy.h"
#include "checker/prove/widen.h"

namespace authcheck::checker::prover {

class Strategy::Round {
 public:
  Round(Strategy& strategy, Cases cases, bool about_collisions, Purpose purpose, int depth)
      : strategy_(strategy),
        engine_(*strategy.engine_),
        tester_(strategy.tester_),
        agenda_(std::move(cases)),
        about_collisions_(about_collisions),
        purpose_(purpose),
        depth_(depth) {}

  /// For each of the cases, whether it is shown to be impossible.
  std::vector<bool> run();

 private:
  /// What a step may call on. With none, it may still leave a case in which another function has taken over.
  enum class Help : std::uint8_t { None, Lemmas, Subgoals };

  // Inductions.
  void start_on_goal();
  void induct_directly(Help help);
  void induct_otherwise(Help help);
  void attempt(Help help, const Generalization& generalize);
  bool seems_false();

  // Generalizations.
  bool is_implied(const Facts& facts, std::size_t index);
  Facts essential(const Facts& facts);
  Facts sliced(const Facts& facts);
  Instance plain(const Facts& facts);
  Instance widened(const Facts& facts, bool hurry = false);
  Instance directed(const Facts& facts, bool likelier, bool hurry = false);
  Instance of_core(const Facts& facts);

  // Lessons.
  void learn_beforehand();
  void learn_from_calls();
  void learn_postconditions();
  Cases learn_postcondition(const Facts& open);
  bool learn_about_helpers(const Clause& goal, Facts open);
  bool learn_about(const Facts& open);
  void learn_piecemeal();
  void simplify();

  Strategy& strategy_;
  Engine& engine_;
  Tester& tester_;
  Agenda agenda_;
  bool about_collisions_;
  Purpose purpose_;
  int depth_;
  std::set<std::string> steady_;
  symbolic::TermMap<Widened> widened_;  ///< By the key of the clause.
  std::set<std::pair<Help, std::uint32_t>> tried_;
};

}  // namespace authcheck::checker::prover
