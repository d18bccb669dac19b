// The goals for `return`, `bind` and `run`, in which the backend calls code of which nothing is known.
#include <fmt/format.h>

#include "checker/prove/goals/backend/execution.h"
#include "checker/prove/goals/backend/goals.h"
#include "checker/prove/goals/backend/pattern.h"

namespace authcheck::obligations::inline by_paths {

using namespace symbolic;

namespace {

/// More than any exception has. Comparing such an exception with another is `Stuck`.
constexpr std::size_t kExceptionArguments = 8;

/// Stops a run at the moment at which its computation is called.
struct Started {};

Term any_answer(const Interpretation& monad, Path& path, std::int64_t type) {
  return path.fresh(monad.codec.values(type), "answer");
}

/// The client's code, as far as one side can tell. It notes how it ended, unless it succeeded.
class Client {
 public:
  Client(const Interpretation& monad, Run& run, Side side, State& state)
      : monad_(monad), run_(run), side_(side), state_(state) {}

  /// Any computation that is in the relation.
  Term compute(Term answer) {
    Path& path = run_.path();
    const std::size_t way = path.choose(side_ == Side::Verifier ? 4 : 2);
    if (way == 0) return state_.succeed(answer);
    state_.forget_heap();
    if (way == 1) raise();
    rejected_ = true;
    if (way == 2) return path.fresh(monad_.layout(side_).rejections, "rejection");
    throw Raised{path.fresh(monad_.layout(side_).exceptions, "rejection"), {}};
  }

  /// Any function that builds a computation.
  Term build(Term computation) {
    state_.forget_heap();
    if (run_.path().choose(2) == 1) raise();
    return computation;
  }

  [[nodiscard]] bool stopped() const { return rejected_ || raised_; }
  /// Whether the outcome is the client's own exception.
  [[nodiscard]] bool is_own(const Outcome& outcome) const {
    return raised_ && outcome.ending == Ending::Raised && run_.path().resolve(outcome.value) == raised_;
  }

 private:
  /// A client can raise `Not_found` and its kin, which the backend may use for ends of its own.
  [[noreturn]] void raise() {
    const auto& exceptions = monad_.members[side_].exceptions;
    const auto& [tag, label] = exceptions[run_.path().choose(exceptions.size())];
    TermList arguments;
    while (arguments.size() < kExceptionArguments)
      arguments.push_back(any_answer(monad_, run_.path(), Codec::kForeignType));
    raised_ = run_.terms().compound({Head::Kind::Exception, tag}, std::move(arguments), label);
    throw Raised{raised_, {}};
  }

  const Interpretation& monad_;
  Run& run_;
  Side side_;
  State& state_;
  bool rejected_ = false;
  Term raised_;
};

/// The items of what the prover's `run` gives.
Term require_proof(const Interpretation& monad, Run& run, const Outcome& outcome, Term answer) {
  const Term pair = run.inspect(require_returned(run, "the prover's `run`", outcome));
  require(
      pair.is_cons() && run.path().has_shape(pair[0], monad.streams) && run.path().resolve(pair[1]) == answer,
      "the prover's `run` gives a proof and the computation's answer");
  return run.list(pair[0]);
}

}  // namespace

void BackendGoals::check_return(Run& run, Side side) const {
  const std::string who = "`return`";
  const Term answer = any_answer(*monad_, run.path(), 0);
  const Term made = monad_->purity.call(run, "building " + the(side) + "'s " + who,
                                        monad_->members[side].return_, TermList{answer});
  State state(*monad_, run, side);
  state.enter();
  const State before = state;
  const Term given = state.read_outcome(state.run(made));
  require(given && run.path().resolve(given) == answer, the(side) + "'s `return` gives its argument");
  state.require_as(before, who);
}

void BackendGoals::check_bind(Run& run, Side side) {
  const std::string who = the(side) + "'s `bind`";
  const Term first = any_answer(*monad_, run.path(), 0);
  const Term second = any_answer(*monad_, run.path(), 1);
  State state(*monad_, run, side);
  Client client(*monad_, run, side, state);
  bool running = false;
  int calls = 0;
  const auto meet = [&](Actor actor, std::span<const Term> arguments) {
    require(running, who + " calls nothing until it is run");
    require(
        calls++ == actor && !client.stopped(),
        who +
            " runs the computation, then the continuation, then what that gives, each once, and stops at a "
            "rejection or an exception");
    const State before = state;
    actor == kContinuation ? state.read_heap() : state.read_arguments(arguments);
    state.require_as(before, "`bind`");
  };
  scripts_[kFirst] = [&](std::span<const Term> arguments) {
    return meet(kFirst, arguments), client.compute(first);
  };
  scripts_[kSecond] = [&](std::span<const Term> arguments) {
    return meet(kSecond, arguments), client.compute(second);
  };
  scripts_[kContinuation] = [&](std::span<const Term> arguments) {
    meet(kContinuation, arguments);
    require(run.path().resolve(arguments[0]) == first,
            who + " gives the computation's answer to the continuation");
    return client.build(computation(side, kSecond));
  };

  const Term made = monad_->purity.call(run, "building " + who, monad_->members[side].bind,
                                        TermList{computation(side, kFirst), actors_[side][kContinuation]});
  state.enter();
  running = true;
  const Outcome outcome = state.run(made);
  if (client.stopped()) {
    // The verifier may take the client's exception for a rejection: the prover then has no proof either.
    require(client.is_own(outcome) || state.is_rejection(outcome),
            who + " passes on a rejection or an exception");
    return state.read_heap();
  }
  const State before = state;
  const Term answer = state.read_outcome(outcome);
  require(calls > kSecond && answer && run.path().resolve(answer) == second,
          who + " gives the answer of its second half");
  state.require_as(before, "`bind`");
}

Outcome BackendGoals::call_run(Run& run, Side side, Term proof) const {
  const Term function = monad_->members[side].run;
  const TermList client{computation(side, kFirst)};
  if (side != Side::Verifier) return run.attempt([&] { return run.apply(function, client); });
  const Term staged =
      monad_->purity.call(run, "the verifier's `run`, before it has a proof,", function, client);
  return run.attempt([&] { return run.apply(staged, {proof}); });
}

/// Whatever each side has done before, the first states of a run are related.
void BackendGoals::check_start(Run& run, Sides<bool> sides) {
  Sides<State> states{
      {*monad_, run, Side::Prover}, {*monad_, run, Side::Verifier}, {*monad_, run, Side::Ideal}};
  for (const Side side : kSides) {
    if (!sides[side]) continue;
    const std::string who = the(side) + "'s `run`";
    const Term proof =
        side == Side::Verifier ? run.path().fresh(monad_->streams, "proof") : run.terms().nil();
    scripts_[kFirst] = [&](std::span<const Term> arguments) -> Term {
      states[side].read_start(arguments);
      throw Started{};
    };
    states[side].enter_idle();
    const Call stamp = run.stamp;
    try {
      require_returned(run, who, call_run(run, side, proof));
      throw Violation{who + " runs the computation", {}};
    } catch (const Started&) {
      require(run.stamp.ran == stamp.ran, who + " runs the computation before anything raises");
    }
    require(run.path().equal(states[side][Layout::kProof], proof) && states[side].has_unread(proof),
            who + (side == Side::Verifier ? " starts with the whole proof" : " starts with no items"));
  }
  require_related(*monad_, run, sides, states);
}

/// However the computation ends, `run` says so, and leaves a state from which the next run can start.
void BackendGoals::check_end(Run& run, Side side) {
  Path& path = run.path();
  const std::string who = the(side) + "'s `run`";
  const Term answer = any_answer(*monad_, path, 0);
  State state(*monad_, run, side);
  Client client(*monad_, run, side, state);
  int calls = 0;
  scripts_[kFirst] = [&](std::span<const Term> arguments) {
    require(calls++ == 0, who + " runs the computation once");
    state.read_start(arguments);
    return client.compute(answer);
  };
  state.enter_idle();
  const Outcome outcome = call_run(run, side, path.fresh(monad_->streams, "proof"));
  require(calls == 1, who + " runs the computation");
  state.read_idle();
  if (client.is_own(outcome)) return;
  require(side == Side::Verifier || !client.stopped(), who + " passes on the client's exception");

  const Term items = state[Layout::kProof];
  if (side == Side::Prover) {
    const Term proof = require_proof(*monad_, run, outcome, answer);
    require(monad_->layout(side).backward || path.equal(proof, items), who + " gives the items in order");
    return;
  }
  const Term result = path.resolve(require_returned(run, who, outcome));
  if (side == Side::Ideal) return require(result == answer, who + " gives the computation's answer");
  if (client.stopped()) return require(result.constant() == 0, who + " gives None for a rejection");
  const bool may_refuse = result.constant() == 0 && !state.has_unread(run.terms().nil());
  require(may_refuse || result == run.terms().some(answer),
          who + " gives the answer, if no item is left over");
}

/// By induction on the items, these two equations say that `run` reverses them, whatever else the state
/// holds.
void BackendGoals::check_backward_items(Run& run) {
  Path& path = run.path();
  Terms& terms = run.terms();
  const Term answer = any_answer(*monad_, path, 0);
  const auto proof_for = [&](Term items) {
    State state(*monad_, run, Side::Prover);
    scripts_[kFirst] = [&](std::span<const Term> arguments) {
      state.read_start(arguments);
      const Term result = state.succeed(answer);
      path.unify(state[Layout::kProof], items);
      return result;
    };
    state.enter_idle();
    return require_proof(*monad_, run, call_run(run, Side::Prover, {}), answer);
  };
  const std::string claim = "the prover's `run` gives the items in order";
  if (path.choose(2) == 0) return require(path.equal(proof_for(terms.nil()), terms.nil()), claim);
  const Term earlier = path.fresh(monad_->streams, "items");
  const Term last = terms.cons(path.fresh(path.shapes().strings(), "item"), terms.nil());
  const Term front = proof_for(earlier);
  const Term whole = proof_for(terms.append(last, path.resolve(earlier)));
  require(path.equal(whole, terms.append(run.list(front), last)), claim);
}

}  // namespace authcheck::obligations::inline by_paths
