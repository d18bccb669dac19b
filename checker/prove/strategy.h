// The order in which guesses are tried, and the record of which cases are settled. A wrong guess costs time,
// and never gives a proof.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "checker/prove/induction.h"
#include "checker/prove/twins.h"

namespace authcheck::checker::prover {

class Strategy {
 public:
  explicit Strategy(Engine& engine)
      : engine_(&engine), unfolder_(engine), tester_(engine, unfolder_), inductor_(engine, unfolder_) {}

  /// Where cases come from.
  enum class Purpose : std::uint8_t { Goal, Subgoal, Lemma, Law };
  /// For each of the cases, whether it is shown to be impossible.
  std::vector<bool> refute(const Cases& cases, bool about_collisions, Purpose purpose = Purpose::Goal,
                           int depth = 0);

  /// How many goals have outlasted the first induction that was tried on them.
  [[nodiscard]] int setbacks() const { return setbacks_; }

  Tester& tester() { return tester_; }
  Inductor& inductor() { return inductor_; }
  /// The statements of the lemmas that it has found and proved.
  [[nodiscard]] const std::vector<std::string>& lemmas() const { return lemmas_; }

 private:
  class Round;

  /// How far a proof is from the goal: a lemma, or what a step leaves open, is one deeper.
  static constexpr int kDeepest = 2;

  // These prove what is guessed, and remember what holds.
  void learn_laws(const Facts& facts);
  void learn_about(const Twins& twins);
  void learn_orbits(const Facts& facts);
  void remember(const Conjecture& proved, Inductor::Occasion occasion);
  /// Returns whether it has proved a lemma that is new. Those about integers and lengths are its `counts`.
  bool learn_lemmas(const std::vector<Clause>& settings, bool about_collisions, int depth,
                    bool counts = true);

  Engine* engine_;
  Unfolder unfolder_;
  Tester tester_;
  Inductor inductor_;
  std::set<std::pair<std::string, std::vector<const symbolic::Shape*>>> conjectured_;  ///< Laws.
  std::set<std::uint32_t> observed_;  ///< The keys of settings.
  std::set<std::uint32_t> observed_counts_;
  std::set<const void*> paired_;
  std::vector<std::string> lemmas_;
  int setbacks_ = 0;
};

}  // namespace authcheck::checker::prover
