#include "checker/prove/goals/backend/execution.h"

#include <algorithm>
#include <utility>

#include "model/base/override.h"
#include "model/term/pieces.h"

namespace authcheck::obligations::inline by_paths {

using namespace symbolic;

namespace {

/// The items that the prover has added, in the order of the proof.
Term added_items(const Interpretation& monad, Run& run, Term before, Term after) {
  Terms& terms = run.terms();
  const auto pieces_of = [&](Term items) {
    const std::optional<TermList> found = pieces(terms, run.path().resolve(items));
    require(found.has_value(), "the prover's items are a list");
    return found.value_or(TermList{});
  };
  TermList earlier = pieces_of(before);
  TermList later = pieces_of(after);
  const bool backward = monad.layout(Side::Prover).backward;
  if (backward) {
    std::ranges::reverse(earlier);
    std::ranges::reverse(later);
  }
  const auto [missing, added] = std::ranges::mismatch(earlier, later);
  require(missing == earlier.end(), "the prover keeps the items that it has, and only adds to them");
  Term items = terms.nil();
  for (const Term piece : std::span(added, later.end()))
    items = terms.append(run.list(items),
                         backward && !piece.is_cons() ? run.list(monad.reverse(run, piece)) : piece);
  return items;
}

/// Calls `meet` on each condition of the spec that speaks of these sides.
void for_each_stated(const Interpretation& monad, Sides<bool> sides, const Sides<State>& states,
                     const std::function<void(Term, const TermList&, const core::Symbol&)>& meet) {
  const Backend& backend = monad.world.backend();
  for (const Side side : kSides) {
    if (sides[side] && monad.stated[side])
      meet(monad.stated[side], states[side].arguments(), *backend.stated[side]);
  }
  if (!sides.prover || !sides.verifier || !monad.stated_jointly) return;
  TermList both = states.prover.arguments();
  std::ranges::copy(states.verifier.arguments(), std::back_inserter(both));
  meet(monad.stated_jointly, both, *backend.stated_jointly);
}

/// A condition must depend on nothing but the state that the layouts describe, and must leave that alone.
bool is_met(const Interpretation& monad, Run& run, Term condition, const TermList& arguments,
            const core::Symbol& name) {
  const std::string who = "the invariant `" + spelling(name) + "`";
  const std::size_t first_access = run.effects().accesses.size();
  const std::int64_t first_new_cell = kFirstFreshCell + run.effects().allocations;
  const bool met = run.truth(require_return(run, who, [&] { return run.apply(condition, arguments); }));
  for (const auto& [cell, writes] : std::span(run.effects().accesses).subspan(first_access)) {
    const bool is_state =
        cell >= kFirstFreshCell || monad.owns(run.terms().compound({Head::Kind::Cell, cell}, {}));
    require(cell >= first_new_cell || (is_state && !writes), who + " only reads the backend's state",
            name.place);
  }
  return met;
}

}  // namespace

std::string spelling(const core::Symbol& condition) { return condition.place.source->text; }

RelatedStates::RelatedStates(const Interpretation& monad, Run& run, Sides<bool> sides)
    : monad_(&monad),
      run_(&run),
      sides_(sides),
      states_{{monad, run, Side::Prover}, {monad, run, Side::Verifier}, {monad, run, Side::Ideal}} {
  Path& path = run.path();
  const bool joint = sides.prover && sides.verifier;
  const Term moment = joint ? path.fresh(path.shapes().any(), "now") : Term();
  for (const Side side : kSides) {
    if (sides[side]) states_[side].enter(side == Side::Ideal ? Term() : moment);
  }
  for (const CacheLink& link : monad.invariant.links) {
    if (joint && monad.layout(Side::Prover).slots[link.prover].kind == Slot::Kind::Data)
      path.unify(states_.prover[link.prover], states_.verifier[link.verifier]);
  }
  for_each_stated(monad, sides, states_,
                  [&](Term condition, const TermList& arguments, const core::Symbol& name) {
                    if (!is_met(monad, run, condition, arguments, name)) throw Impossible{};
                  });
}

Term RelatedStates::execute(Side side, Term computation) {
  return states_[side].read_outcome(states_[side].run(computation));
}

Term RelatedStates::prove(Term computation) {
  const Term before = states_.prover[Layout::kProof];
  const Term answer = execute(Side::Prover, computation);
  items_ = added_items(*monad_, *run_, before, states_.prover[Layout::kProof]);
  return answer;
}

std::optional<Term> RelatedStates::verify(Term computation) {
  Path& path = run_->path();
  const Term rest = items_ ? path.fresh(monad_->streams, "rest") : Term();
  if (items_) states_.verifier.assume_unread(run_->terms().append(run_->list(items_), rest));
  const Term answer = execute(Side::Verifier, computation);
  if (!answer) return std::nullopt;
  if (items_) require(states_.verifier.has_unread(rest), "the verifier reads exactly the prover's items");
  return answer;
}

Term RelatedStates::refer(Term computation) { return execute(Side::Ideal, computation); }

void RelatedStates::finish() { require_related(*monad_, *run_, sides_, states_); }

void require_related(const Interpretation& monad, Run& run, Sides<bool> sides, const Sides<State>& states) {
  // Each part of the invariant gets paths of its own, so that their number is a sum and not a product.
  std::vector<std::function<void()>> parts;
  for (const CacheLink& link : monad.invariant.links) {
    if (!sides.prover || !sides.verifier) break;
    const Term provers = states.prover[link.prover];
    const Term verifiers = states.verifier[link.verifier];
    if (monad.layout(Side::Prover).slots[link.prover].kind == Slot::Kind::Data) {
      parts.emplace_back([&, provers, verifiers] {
        require(run.path().equal(provers, verifiers), monad.claim_of(link, Side::Prover));
      });
    }
    const auto within = [&](Side side, Term own, Term other) {
      parts.emplace_back([&, side, own, other] {
        require(monad.caches.is_within(run, link, side, own, other), monad.claim_of(link, side));
      });
    };
    if (link.prover_within) within(Side::Prover, provers, verifiers);
    if (link.verifier_within) within(Side::Verifier, verifiers, provers);
  }
  // A condition that is assumed counts as really run. So it is shown by a ghost that hashes nothing new, and
  // whose calls fit in memory.
  for_each_stated(
      monad, sides, states, [&](Term condition, const TermList& arguments, const core::Symbol& name) {
        parts.emplace_back([&, condition, arguments] {
          const Override<std::function<void(Term)>> guarded(run.on_call, [&](Term argument) {
            run.engine().space.require(run.path(), argument, {.held = {.values = arguments}});
          });
          const bool met = as_ghost(run, [&] { return is_met(monad, run, condition, arguments, name); });
          require(met, "the invariant `" + spelling(name) + "` holds", name.place);
          require(std::ranges::all_of(run.path().facts().calls, &Call::ran),
                  "the invariant `" + spelling(name) + "` hashes only what was really hashed", name.place);
        });
      });
  const std::size_t part = run.path().choose(parts.size() + 1);
  if (part == parts.size()) return;
  parts[part]();
  throw Impossible{};  // What follows is checked on the last of these paths.
}

}  // namespace authcheck::obligations::inline by_paths
