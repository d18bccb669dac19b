// The kernel: the one place where something becomes proved.
//
// A proof is a list of lemmas. Each names the instances that it needs, of axioms, of earlier lemmas, and of
// itself at smaller arguments. Every instance is true, whatever its arguments, so a wrong choice only fails
// to help. The solver then gets one query with no quantifier: can the instances hold while the claim does
// not?
#pragma once

#include <deque>
#include <optional>
#include <set>
#include <variant>
#include <vector>

#include "checker/trusted/smt/solver.h"
#include "model/logic/axioms.h"
#include "obligations/relation/goal.h"

namespace authcheck::checker {

struct Instance {
  /// A lemma of an earlier group, by its number among all lemmas.
  struct Theorem {
    std::size_t number;
    bool operator==(const Theorem&) const = default;
  };
  /// A lemma of the same group, by its place there. It is assumed where its measure is smaller.
  struct Hypothesis {
    std::size_t place;
    bool operator==(const Hypothesis&) const = default;
  };
  std::variant<const logic::Axiom*, Theorem, Hypothesis> of;
  logic::Terms args;

  bool operator==(const Instance&) const = default;
};

/// That `claim` holds for all values of `parameters`.
struct Lemma {
  logic::Terms parameters;
  logic::Term claim;
  logic::Terms
      measure;  ///< Integers, compared from the first on. One counts as smaller only if it is not negative.
  std::vector<Instance> uses;
  /// It is decided over bit-vectors, with no instances. The parameters are integers, and the kernel adds to
  /// the claim that they have 63 bits.
  bool by_bits = false;
};

/// That a goal holds. Only the kernel makes one.
class Proved {
 public:
  [[nodiscard]] const obligations::Goal& goal() const { return *goal_; }

 private:
  friend class Kernel;
  explicit Proved(const obligations::Goal& goal) : goal_(&goal) {}
  const obligations::Goal* goal_;
};

class Kernel {
 public:
  explicit Kernel(Solver& solver) : solver_(&solver) {}

  /// Takes lemmas that may assume each other, and gives the number of the first. They are checked once a
  /// proof needs them. Throws `logic::Malformed`.
  std::size_t propose(std::vector<Lemma> group);
  /// Checks that the goal follows from these instances, and all the lemmas under them.
  std::optional<Proved> prove(const obligations::Goal& goal, const std::vector<Instance>& uses);
  bool holds(std::size_t lemma);

  struct Entry {
    Lemma lemma;
    std::size_t first, end;  ///< Its group.
  };
  [[nodiscard]] const std::deque<Entry>& lemmas() const { return entries_; }
  /// What an instance says in the proof of a lemma. Throws `logic::Malformed`.
  [[nodiscard]] logic::Term formula(const Instance& use, const Entry& user) const;

 private:
  /// Checks the goal if there is one, the groups that start at these lemmas, and all that they cite.
  bool follows(std::set<std::size_t> cited, const std::optional<Entry>& goal);

  Solver* solver_;
  std::deque<Entry> entries_;
  std::set<std::size_t> proved_;  ///< The first lemma of each group that holds.
};

}  // namespace authcheck::checker
