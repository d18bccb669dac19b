// A proof with no new induction. Z3 shows a model in which a claim fails, the terms that matter there suggest
// instances, and the nearest of those are added, until no model is left.
#pragma once

#include "checker/search/hints/triggers.h"

namespace authcheck::checker::search {

enum class Reach : std::uint8_t { Routine, Brief, Full };

class Instantiator {
 public:
  Instantiator(Routine& routine, const obligations::Goal& goal, const std::vector<Rule*>& rules,
               const Terms& measure);

  /// Whether it finds instances from which the goal follows. Throws `Exhausted` if it is told to stop.
  bool prove(Reach reach);
  /// Those that Z3 has needed. Each term brings laws of its own, so only all of them are sure to suffice.
  [[nodiscard]] const std::vector<Instance>& instances(bool all) const { return all ? all_ : needed_; }
  /// Adds them to the lemma's, and gives the number of that if the kernel accepts it.
  [[nodiscard]] std::optional<Rule::Source> confirm(const Lemma& lemma) const;
  /// Where it has stopped.
  [[nodiscard]] std::string obstacle() const { return "could not show that " + stuck_.claim + manner_; }
  [[nodiscard]] const Place& place() const { return stuck_.place; }

 private:
  /// The formula of an instance matters in a model where all its triggers do.
  struct Fact {
    Term formula;
    std::size_t triggers;
    int cost;
  };
  using Key = std::pair<decltype(Candidate::of), std::vector<std::uint32_t>>;
  /// A rule, or an axiom on one operator or function.
  using Family = std::tuple<decltype(Candidate::of), Op, Symbol>;
  using Pending = std::multimap<int, Candidate>;

  /// What Z3 has been told.
  struct Told {
    Told(const Session& earlier, unsigned seed) : session(&earlier, seed) {}

    Session session;
    std::vector<std::pair<Candidate, Term>> instances;
    std::map<Key, Term> formulas;
    std::vector<Fact> facts;
    TermMap<std::vector<std::size_t>> watchers;  ///< The facts of each trigger.
    TermMap<std::int64_t> defined;  ///< Each term, with the size of its largest branch as a tree.
    std::map<Family, int> costly;   ///< How many instances of each have had a cost.
  };

  static Key key_of(const Candidate& candidate);
  static Family family_of(const Candidate& candidate);
  bool show(Term claim, Term guard);
  bool refute(Term denial);
  void give(Term formula);
  void forget_the_needless();
  void start_anew(const Candidates& kept);
  Pending pending_in(Scene& scene, Term denial, bool may_redo);
  void add(const Candidate& candidate);
  void watch(const Candidate& candidate, Term formula);
  void define_parts(Term formula);

  Routine& routine_;
  const obligations::Goal& goal_;
  std::vector<std::pair<Rule*, int>> rules_;  ///< Each with what it costs here, beyond the usual.
  Triggers triggers_;
  int last_level_ = 0;
  std::int64_t work_left_ = 0;
  int rounds_ = 0;
  unsigned setbacks_ = 0;  ///< How often Z3 has spent its budget.
  obligations::Goal::Step stuck_;
  std::string manner_;

  std::multimap<int, Term> given_;  ///< By their levels.
  std::unique_ptr<Told> told_;
  std::vector<Instance> all_, needed_;
  TermMap<bool> is_needed_;  ///< By the formulas of all the instances.
};

}  // namespace authcheck::checker::search
