// Lemmas that relate the results of calls which take their steps together.
//
// A lemma's premise is a pattern of calls, and it is proved by induction on the first, its leader. One step
// of the leader is taken, and then of each call whose course that decides. The calls that are left either fit
// the premise, so that the hypothesis applies, or show how it has to be widened. What then holds of the
// results is its summary.
#pragma once

#include <list>

#include "checker/search/induction/comparisons.h"
#include "checker/search/induction/links.h"
#include "checker/search/lists/postconditions.h"
#include "checker/search/summaries/doubling.h"
#include "checker/search/summaries/summary.h"

namespace authcheck::checker::search {

enum class Manner : std::uint8_t {
  Strict,   ///< It gives up rather than part two calls that share a value.
  Direct,   ///< The same, and the premise says how the results fail the claim, so that the lemma denies just
            ///< that.
  Lenient,  ///< It settles for what it can get.
};

struct Relation {
  Summary summary;
  End end;                        ///< From which a leader that is a loop is followed.
  std::vector<Symbol> functions;  ///< Of the calls for which it was sought.
  Pattern sought;                 ///< Their pattern.
  Manner manner = Manner::Lenient;
  std::set<Symbol> summarised;  ///< The functions of which a step needs to know what holds of any call.
  std::set<Symbol> parted;      ///< The functions whose calls did not keep up with the leader.
  bool is_core = false;         ///< It was sought for what was left of a group once some calls had parted.
  bool was_cut = false;         ///< The search was strict, and gave up for that reason.
};

class Relations {
 public:
  Relations(Context& own_context, Loops& own_loops, IsView own_is_view)
      : context(own_context),
        loops(own_loops),
        is_view(std::move(own_is_view)),
        postconditions_(own_context),
        doublings_(own_context) {}

  /// Seeks a lemma for some calls, of which the first is the leader, and goes on in each of its cases.
  /// Nothing if there is none.
  std::optional<bool> relate(Path& path, const std::vector<std::size_t>& group, End end,
                             const Path::Next& next, std::set<Symbol> but = {});
  /// The same from the near end, for calls that another lemma is still to speak of.
  std::optional<bool> relate_aside(Path& path, const std::vector<std::size_t>& group, const Path::Next& next);
  /// The same, for two honest values that have one digest.
  std::optional<bool> identify(Path& path, const Path::Next& next);
  /// The same, with a lemma from another case that settles this one, or with a core.
  std::optional<bool> reuse(Path& path, const Path::Next& next);
  /// Pushes what holds of any call of its function. Answers whether there is something.
  bool summarise(Path& path, std::size_t number);
  /// Pushes what earlier lemmas of one case say, if it can lead them. Answers whether there is something.
  bool recall(Path& path, std::size_t call);
  bool bound_doubling(Path& path, std::size_t call) { return doublings_.apply(path, call); }
  /// Has the path push postconditions as it meets calls, and summaries as it needs them.
  void attach(Path& path);

  /// Applies a summary to these calls, at these values of its variables.
  bool apply(Path& path, const Summary& summary, const std::vector<std::size_t>& calls, const Terms& values,
             const Path::Next& next);
  /// Finds calls that fit the premise, with the leader first.
  static std::optional<Terms> fit(Path& path, const Pattern& premise, std::vector<std::size_t>& calls);

  void unfold(Path& path, std::size_t call, End end, bool ranks = false);
  /// How the unfolding of a call may turn out.
  struct Course {
    int recurring = 0, leaving = 0;  ///< Branches, counted until there is one of each.
    [[nodiscard]] bool is_decided() const { return recurring == 0 || leaving == 0; }
  };
  /// Nothing if it was undecided before, and has not changed.
  std::optional<Course> probe(Path& path, std::size_t number, End end);

  [[nodiscard]] const std::list<Relation>& all() const { return relations_; }

  Context& context;
  Loops& loops;
  const IsView is_view;
  Manner manner = Manner::Lenient;  ///< Of the outermost search. Those inside it are lenient.

 private:
  std::optional<bool> use(Path& path, const Relation& relation, std::size_t leader, const Path::Next& next);

  bool summarise_by(Path& path, std::size_t number, const Relation* relation);
  Relation& seek(Pattern premise, End end, std::vector<Symbol> functions);

  Postconditions postconditions_;
  Doublings doublings_;
  Comparisons comparisons_{context};
  std::list<Relation> relations_;
  TermMap<const Relation*> of_functions_;  ///< By the facts of their premises.
  int depth_ = 0;
};

/// Widens the summary until it is a lemma. Answers false if it gives up.
bool prove_by_induction(Relations& relations, Relation& relation);

/// Closes a case whose integers contradict each other bit by bit.
bool refute_by_bits(Path& path);

}  // namespace authcheck::checker::search
