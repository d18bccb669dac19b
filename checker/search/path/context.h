// What all the searches in one theory share. Nothing under `checker/search` is trusted: it only proposes
// lemmas.
#pragma once

#include <algorithm>
#include <deque>
#include <functional>
#include <map>
#include <set>
#include <unordered_map>
#include <utility>
#include <vector>

#include "checker/search/path/packings.h"
#include "checker/trusted/kernel/kernel.h"

namespace authcheck::checker::search {

using logic::Args;
using logic::Number;
using logic::Op;
using logic::Symbol;
using logic::Term;
using logic::TermMap;
using logic::Terms;

/// The search has used up its steps, or has been told to stop.
struct Exhausted {};

class Path;

/// An instance, by its number in the context.
using Use = std::uint32_t;
using Uses = std::vector<Use>;

class Path;

class Context {
 public:
  Context(logic::Theory& own, Kernel& judge) : theory(own), kernel(judge) {}

  logic::Theory& theory;
  Kernel& kernel;

  Use use(Instance instance);
  Use axiom(std::string_view name, Terms args) { return use({&logic::axiom_named(name), std::move(args)}); }
  [[nodiscard]] const Instance& instance(Use use) const { return *instances_[use].first; }
  /// What an instance of an axiom says.
  Term formula(Use use);
  /// Each once.
  [[nodiscard]] std::vector<Instance> instances(Uses uses) const;
  /// Proposes a lemma that needs no other of its group, and gives its number.
  std::size_t propose(Terms parameters, Term claim, Terms measure, const Uses& uses);

  [[nodiscard]] const logic::Function& function(Symbol symbol) const { return theory.functions()[symbol]; }
  /// Whether a chain of calls leads from the one to the other, through those alone that may be passed.
  [[nodiscard]] bool reaches(
      Symbol symbol, Symbol target,
      const std::function<bool(Symbol)>& may_pass = [](Symbol) { return true; }) const;
  /// Of functions that call each other, one on each cycle counts as recursive. The others are passed through.
  enum class Recursion : std::uint8_t { None, Passed, Own };
  Recursion recursion(Symbol symbol);
  bool is_recursive(Symbol function) { return recursion(function) == Recursion::Own; }
  /// Whether it follows an honest value, and recurs only through a list of children. It counts as recursive
  /// too.
  bool is_nested(Symbol symbol);
  /// The calls of itself in its definition, each as an `Ends`.
  const Terms& own_calls(Symbol symbol);
  /// Whether one of those may have another argument here.
  bool changes(Symbol symbol, std::size_t position);
  /// Whether the call leaves out an optional argument that all of its own calls are given. It is unfolded at
  /// once.
  bool is_entry(Term call);
  /// Whether it is not recursive, and takes apart its only argument in many ways: a string, or a
  /// value that it makes a string of. A call of one stays folded while that is an atom.
  bool is_reader(Symbol symbol);
  /// Whether it goes down its one argument, and gives a digest of that.
  bool is_digest(Symbol symbol);
  /// Whether its own definition has a hash.
  [[nodiscard]] bool hashes(Symbol symbol) const;
  /// Whether it gives a Boolean, as far as its definition shows.
  [[nodiscard]] bool is_test(Symbol symbol) const;
  /// Whether it gives `()`, as one does that only builds a function. All that matters then is that it ends.
  [[nodiscard]] bool is_idle(Symbol symbol) const;
  /// A part of the definition, at the arguments of a call.
  Term at(Term call, Term definition);
  Term fresh(logic::Sort sort, const std::string& name) { return theory.variable(sort, name, ++variables_); }

  /// Counts work in a way that does not depend on the machine. Throws `Exhausted` past `limit`.
  void spend(std::int64_t amount = 1) {
    if ((steps += amount) > next_check_) check_budget();
  }
  void set_limit(std::int64_t value) { limit_ = value, next_check_ = 0; }
  /// Runs the work, and answers false if that takes more steps.
  bool within(std::int64_t most, const std::function<bool()>& work);
  [[nodiscard]] std::int64_t limit() const { return limit_; }
  /// Tells the functions that give a side's view of an honest value.
  std::function<bool(Symbol)> is_view = [](Symbol) { return false; };
  /// Both or neither are set. The first gives what a real call should know of the state that it starts with,
  /// or null. The second pushes what follows from that, just before such a call is unfolded.
  std::function<Term(Term call)> state_before;
  std::function<void(Path&, Term call)> use_state;
  /// The functions that only go along a list of that state. `use_state` says all that matters of their real
  /// calls.
  std::vector<Symbol> bookkeepers;
  std::set<Symbol> operators;  ///< Ghost functions whose calls a path treats as operators.
  /// If set, it is told of each new application on a path, and may push its laws.
  std::function<void(Path&, Term)> observe;
  std::int64_t steps = 0;
  std::size_t cells_in_step = 256;                 ///< How much arithmetic costs one step.
  std::vector<Packing> packings;                   ///< Those to which paths give names.
  TermMap<std::optional<Packing>> known_packings;  ///< By their bytes.
  TermMap<std::size_t> bit_lemmas;                 ///< By their claims.
  TermMap<std::optional<std::size_t>> readings;    ///< The lemmas on readers, by their premises.
  /// If set, it is asked now and then, and true is as good as the limit.
  std::function<bool()> interrupted;

 private:
  void check_budget();

  struct Hash {
    std::size_t operator()(const Instance& instance) const;
  };
  std::unordered_map<Instance, Use, Hash> numbers_;
  std::vector<std::pair<const Instance*, Term>> instances_;
  std::map<Symbol, Recursion> recursions_;
  std::map<Symbol, bool> readers_;
  std::map<Symbol, Terms> own_calls_;
  std::map<Symbol, bool> are_digests_, are_nested_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, Term> bodies_;
  Number variables_ = 1000;
  std::int64_t limit_ = std::numeric_limits<std::int64_t>::max();
  std::int64_t next_check_ = 0;
  std::int64_t next_question_ = 0;
};

/// A term that the search does not look into.
inline bool is_atom(Term term) { return term.is(Op::Variable) || term.is(Op::Name); }
inline Term named(Term term) { return make(Op::Name, {term}); }
/// Adds those that `found` lacks, from left to right.
void collect_atoms(Term term, Terms& found);
Terms atoms_of(Args terms);
bool mentions(Term term, Term atom);
bool has_part(Term term, const std::function<bool(Term)>& is_it);
inline bool contains(const Terms& terms, Term term) { return std::ranges::find(terms, term) != terms.end(); }
/// The term with the image of each atom. Null if one has none.
Term translated(Term term, const TermMap<Term>& images);
Term all_of(logic::Theory& theory, Args formulas);
/// The disjunction. A path takes each alternative without denying the others.
Term one_of(logic::Theory& theory, Args formulas);

}  // namespace authcheck::checker::search
