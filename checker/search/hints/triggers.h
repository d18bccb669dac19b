// Which instances are worth trying: of the axioms, of the routine lemmas about types, and of rules.
#pragma once

#include "checker/search/hints/routine.h"
#include "checker/search/hints/scene.h"

namespace authcheck::checker::search {

/// An instance. Its level is its cost above the highest of the terms that have suggested it.
struct Candidate {
  std::variant<const logic::Axiom*, Rule*> of;
  Terms args;
  Terms triggers;
  int cost = 0;
  int delay = 0;  ///< Its own terms are so many levels higher yet.
};
using Candidates = std::vector<Candidate>;

/// To unfold a recursive call. All other costs are set against this one.
inline constexpr int kUnfolding = 3;

/// Adds those that say what the term is, wherever it stands.
void define_term(Term term, Candidates& found);
/// Adds those of a rule at the calls of the scene, unless their premises are false there.
void match_rule(Rule& rule, Scene& scene, Candidates& found);

/// Finds those that depend on what a model makes equal or true.
class Triggers {
 public:
  /// The assumptions of the goal give its variables their shapes.
  Triggers(Routine& routine, const obligations::Goal& goal, const Terms& measure);

  Candidates in(Scene& scene);

 private:
  void add(std::string_view axiom, Terms args, Terms triggers, int cost = 0);
  void add(Rule* rule, Terms args, Term trigger, int cost = 0);
  void replace(Term term, std::size_t place, Term other, int cost = 0);
  void look_into(Term term);
  Term shape_in(Term value, const std::function<bool(Symbol)>& fits);

  int weight_of(Symbol symbol);

  void on_term(Term term);
  void on_call(Term term);
  void on_shape(Term has);
  void on_list(Term term);
  void on_string(Term term);
  void cancel(Term a, Term b, const Terms& triggers);

  Routine& routine_;
  Signatures::Known shapes_;
  std::set<Symbol> ranked_;
  std::map<Symbol, int> weights_;
  bool has_depths_ = false;
  Scene* scene_ = nullptr;
  bool doubts_types_ = false;  ///< The scene denies that some value has its type.
  Candidates found_;
};

}  // namespace authcheck::checker::search
