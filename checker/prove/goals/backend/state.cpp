#include "checker/prove/goals/backend/state.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "checker/prove/goals/backend/pattern.h"

namespace authcheck::obligations::inline by_paths {

using namespace symbolic;
using Kind = Slot::Kind;

namespace {

bool occurs(const TermList& patterns, std::size_t slot) {
  return std::ranges::any_of(patterns, [&](Term pattern) { return has_hole(pattern, slot); });
}

TermList joined(TermList front, const TermList& back) {
  front.insert(front.end(), back.begin(), back.end());
  return front;
}

}  // namespace

State::State(const Interpretation& monad, Run& run, Side side)
    : monad_(&monad), layout_(&monad.layout(side)), run_(&run), side_(side), values_(layout_->slots.size()) {
  for (std::size_t slot = 0; slot < values_.size(); ++slot) {
    if (layout_->slots[slot].kind == Kind::Cell) cell_slots_.push_back(slot);
  }
  if (returns_own_items() || side == Side::Ideal) values_[Layout::kProof] = run.terms().nil();
}

bool State::returns_own_items() const {
  return side_ == Side::Prover && !occurs(layout_->arguments, Layout::kProof) &&
         !occurs(layout_->running, Layout::kProof);
}

Term State::length_of_proof() const {
  if (!values_[Layout::kProof]) throw Stuck("the verifier counts items of a proof that it does not hold");
  return run_->terms().length(run_->list(values_[Layout::kProof]));
}

bool State::is_as_far_as(const State& earlier) const {
  const std::size_t slot = layout_->position.value_or(Layout::kProof);
  return run_->path().equal(values_[slot], earlier[slot]);
}

void State::assume_unread(Term items) {
  Path& path = run_->path();
  const Term read = layout_->position ? path.fresh(monad_->streams, "read") : run_->terms().nil();
  if (layout_->position) path.unify(values_[*layout_->position], run_->terms().length(read));
  path.unify(values_[Layout::kProof], run_->terms().append(run_->list(read), items));
}

bool State::has_unread(Term items) const {
  Terms& terms = run_->terms();
  if (!layout_->position) return run_->path().equal(values_[Layout::kProof], items);
  return run_->path().equal(values_[*layout_->position],
                            terms.subtract(length_of_proof(), terms.length(run_->list(items))));
}

// ---- Assuming the invariant ----

void State::forget(const TermList& patterns, Term moment) {
  Path& path = run_->path();
  for (std::size_t number = 0; number < values_.size(); ++number) {
    const Slot& slot = layout_->slots[number];
    if (!occurs(patterns, number)) continue;
    if (slot.kind == Kind::Proof && !(layout_->position && values_[number]))
      values_[number] = path.fresh(monad_->streams, slot.name);
    if (slot.kind == Kind::Length) values_[number] = length_of_proof();
    if (slot.kind == Kind::Position) {
      values_[number] = path.fresh(path.shapes().integers(kLengths), slot.name);
      path.assume(path.at_most(values_[number], length_of_proof()));
    }
    if (slot.kind == Kind::Data) values_[number] = path.fresh(slot.shape, slot.name);
    if (slot.kind == Kind::Cache) {
      values_[number] =
          monad_->caches.arbitrary(side_, number, moment ? moment : path.fresh(path.shapes().any(), "then"),
                                   static_cast<bool>(moment));
    }
  }
}

Term State::build(Term pattern) const {
  return fill(run_->terms(), pattern, [&](std::size_t slot) {
    return slot == Layout::kProof && layout_->difference && values_[slot] ? monad_->difference(values_[slot])
                                                                          : values_[slot];
  });
}

void State::store() {
  TermList cells = monad_->members[side_].cells;
  for (const std::size_t slot : cell_slots_) cells.push_back(values_[slot]);
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (!monad_->purity.is_constant(cells[i])) run_->store(cells[i], build(layout_->running.at(i)));
  }
}

void State::enter(Term moment) {
  for (const std::size_t slot : cell_slots_) values_[slot] = run_->allocate(run_->terms().tuple({}));
  forget(joined(layout_->arguments, layout_->running), moment);
  store();
}

void State::enter_idle() {
  State idle = *this;
  idle.forget(layout_->idle, {});
  const TermList& cells = monad_->members[side_].cells;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (!monad_->purity.is_constant(cells[i])) run_->store(cells[i], idle.build(layout_->idle.at(i)));
  }
}

void State::forget_heap() {
  forget(layout_->running, {});
  store();
}

Term State::succeed(Term answer) {
  const Term earlier = values_[Layout::kProof];
  forget(joined({layout_->success}, layout_->running), {});
  store();
  values_[Layout::kAnswer] = answer;
  const Term result = build(layout_->success);
  if (returns_own_items()) {
    Term& items = values_[Layout::kProof];
    items = layout_->backward ? run_->terms().append(items, run_->list(earlier))
                              : run_->terms().append(run_->list(earlier), items);
  }
  return result;
}

TermList State::arguments() const {
  TermList all;
  for (const Term pattern : layout_->arguments) all.push_back(build(pattern));
  return all;
}

/// Nothing may happen before the last argument, since `bind` may give the others at any time.
Outcome State::run(Term computation) const {
  TermList function(1);
  require(match(run_->path(), layout_->wrapper, computation, function),
          "all of " + the(side_) + "'s computations have one form");
  const TermList all = arguments();
  const Term staged = monad_->purity.call(*run_, "a computation that lacks an argument", function[0],
                                          std::span(all).first(all.size() - 1));
  return run_->attempt([&] { return run_->apply(staged, {all.back()}); });
}

// ---- Requiring it ----

TermList State::known_cells() const {
  TermList found(values_.size());
  for (const std::size_t slot : cell_slots_) found[slot] = values_[slot];
  return found;
}

void State::match_heap(const TermList& patterns, TermList& found) const {
  const TermList& lasting = monad_->members[side_].cells;
  for (std::size_t i = 0; i < patterns.size(); ++i) {
    Term cell = i < lasting.size() ? lasting[i] : found[cell_slots_.at(i - lasting.size())];
    if (cell) cell = run_->path().resolve(cell);
    require(cell && cell.is(Head::Kind::Cell) && match(run_->path(), patterns[i], run_->peek(cell), found),
            fmt::format("{}'s mutable state keeps its form {}", the(side_),
                        &patterns == &layout_->idle ? "between runs" : "during a run"));
  }
}

/// A difference list is known by what it does to an arbitrary list. It must be pure, and so always do that.
Term State::list_in(Term proof) const {
  Path& path = run_->path();
  const std::string claim = the(side_) + " holds a list of items";
  if (layout_->difference) {
    const Term tail = path.fresh(monad_->streams, "tail");
    const bool forbidden = std::exchange(path.splits_forbidden, true);
    Term whole;
    try {
      whole = path.resolve(monad_->purity.call(*run_, "the prover's output", proof, TermList{tail}));
    } catch (const WouldSplit&) {  // NOLINT(bugprone-empty-catch): it may have looked at the tail.
    }
    path.splits_forbidden = forbidden;
    require(whole && std::ranges::none_of(path.facts().calls,
                                          [&](const Call& call) { return call.argument.mentions(tail); }),
            "the prover's output does the same to every list");
    proof = run_->terms().substitute(whole, [&](Term v) { return v == tail ? run_->terms().nil() : Term(); });
    require(path.resolve(tail) == tail && is_list(proof) && run_->terms().append(proof, tail) == whole,
            claim);
  }
  require(path.has_shape(proof, monad_->streams), claim);
  return proof;
}

void State::adopt(const TermList& found) {
  Path& path = run_->path();
  for (std::size_t number = 0; number < found.size(); ++number) {
    const Slot& slot = layout_->slots[number];
    const Term value = found[number];
    if (!value) continue;
    if (slot.kind == Kind::Data)
      require(path.has_shape(value, slot.shape),
              fmt::format("{}'s {} keeps its form", the(side_), slot.name));
    if (slot.kind == Kind::Cache) {
      require(monad_->caches.holds(*run_, side_, number, value),
              fmt::format("each entry of {}'s {} is that of an item which was really hashed", the(side_),
                          slot.name));
    }
    if (slot.kind == Kind::Proof && layout_->position && values_[number])
      require(path.equal(value, values_[number]), "the verifier keeps the proof as it is");
    if (slot.kind == Kind::Length)
      require(path.equal(value, length_of_proof()), "the verifier knows the length of the proof");
    if (slot.kind == Kind::Position) {
      require(path.test(path.at_most(run_->terms().integer(0), run_->integer(value))) &&
                  path.test(path.at_most(run_->integer(value), length_of_proof())),
              "the verifier's position is within the proof");
    }
    values_[number] = slot.kind == Kind::Proof ? list_in(value) : value;
  }
}

void State::read_arguments(std::span<const Term> arguments) {
  TermList found = known_cells();
  require(std::ranges::equal(
              layout_->arguments, arguments,
              [&](Term pattern, Term value) { return match(run_->path(), pattern, value, found); }),
          "what " + the(side_) + " gives to a computation keeps its form");
  match_heap(layout_->running, found);
  adopt(found);
}

void State::read_start(std::span<const Term> arguments) {
  read_arguments(arguments);
  std::set<std::int64_t> cells;
  for (const std::size_t slot : cell_slots_) {
    const std::int64_t cell = run_->path().resolve(values_[slot])->head.tag;
    require(cell >= kFirstFreshCell && cells.insert(cell).second,
            the(side_) + " makes new cells for each run");
  }
  require(values_[Layout::kProof] && (!layout_->position || values_[*layout_->position]),
          the(side_) + " gives the proof to the computation");
}

void State::read_heap() {
  TermList found = known_cells();
  match_heap(layout_->running, found);
  adopt(found);
}

void State::read_idle() {
  TermList found(values_.size());
  match_heap(layout_->idle, found);
  State(*this).adopt(found);
}

bool State::is_rejection(const Outcome& outcome) const {
  if (side_ != Side::Verifier || outcome.ending == Ending::Failed) return false;
  return run_->path().has_shape(run_->path().expose(outcome.value),
                                outcome.returned() ? layout_->rejections : layout_->exceptions);
}

Term State::read_outcome(const Outcome& outcome) {
  TermList found = known_cells();
  if (outcome.returned() && match(run_->path(), layout_->success, outcome.value, found)) {
    match_heap(layout_->running, found);
    adopt(found);
    require(static_cast<bool>(found[Layout::kAnswer]), the(side_) + "'s computation gives an answer");
    return found[Layout::kAnswer];
  }
  if (!is_rejection(outcome)) {
    require_returned(*run_, the(side_), outcome);
    throw Violation{"what " + the(side_) + "'s computation gives keeps its form", {}};
  }
  read_heap();
  return {};
}

bool State::matters(std::size_t slot) const {
  const Kind kind = layout_->slots[slot].kind;
  if (kind != Kind::Data) return kind == Kind::Proof || kind == Kind::Position || kind == Kind::Cache;
  if (side_ == Side::Ideal) return static_cast<bool>(monad_->stated.ideal);
  return monad_->stated[side_] || monad_->stated_jointly ||
         std::ranges::any_of(monad_->invariant.links, [&](const CacheLink& link) {
           return (side_ == Side::Prover ? link.prover : link.verifier) == slot;
         });
}

void State::require_as(const State& earlier, const std::string& who) const {
  for (std::size_t slot = 0; slot < values_.size(); ++slot) {
    if (!values_[slot] || !matters(slot)) continue;
    const bool is_map = layout_->slots[slot].kind == Kind::Cache;
    Path& path = run_->path();
    require(earlier[slot] && (is_map ? path.resolve(values_[slot]) == path.resolve(earlier[slot])
                                     : path.equal(values_[slot], earlier[slot])),
            fmt::format("{} passes on {}'s {} as it should", who, the(side_), layout_->slots[slot].name));
  }
}

}  // namespace authcheck::obligations::inline by_paths
