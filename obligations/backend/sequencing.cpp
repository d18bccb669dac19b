// The goals for `return`, `bind` and `run`, in which the backend calls code of which nothing is known.
#include "obligations/backend/goals.h"

namespace authcheck::obligations {

using namespace logic;
using translate::Body;
using translate::Cell;

namespace {

/// Any exception. A client can raise `Not_found` and its kin, which the backend may use for ends of its own.
/// The arguments are more than a pattern asks for, or else that fails.
Term any_exception(Goal& goal, translate::Translator& translator) {
  constexpr int kArguments = 4;
  Term arguments = goal.arbitrary("arguments");
  for (int i = 0; i < kArguments; ++i)
    arguments = translator.theory().tuple(Terms{goal.arbitrary("argument"), arguments});
  const Terms parts{box(goal.arbitrary("exception", Sort::Int)), arguments};
  return make({Op::Block, kRaised}, {translator.make({translate::Opaque::Kind::Exception}, parts)});
}

/// What any computation that is in the relation does from a state.
struct Behaviour {
  /// It succeeds, or ends in `stop`. What is assumed of it counts only if it is `reached`.
  Behaviour(Goal& goal, NamedMonad& monad, Side side, Term before, Term stop, Term reached)
      : succeeds(goal.arbitrary("succeeds", Sort::Bool)),
        after(monad.any_successor(goal, side, before, true)),
        answer(goal.arbitrary("answer")) {
    goal.assume(implies(reached, ite(succeeds, monad.after(side, after), monad.is_aborted(side, after))));
    packed =
        after.theory().tuple(Terms{before, after, ite(succeeds, make({Op::Block, kSome}, {answer}), stop)});
  }

  Term succeeds, after, answer;
  Term packed;  ///< For `Client::computation`.
};

/// A rejection or an exception.
Term any_stop(Goal& goal, NamedMonad& monad, Side side, Term exception) {
  if (side != Side::Verifier) return exception;
  const Term rejects = goal.arbitrary("rejects", Sort::Bool);
  const Term rejection = returning(goal.arbitrary("rejection"));
  goal.assume(implies(rejects, monad.is_rejection(side, rejection)));
  return ite(rejects, rejection, exception);
}

/// The client's code. A cell counts its calls, and each piece fails if it is called out of its turn.
class Client {
 public:
  static constexpr Number kStopped = -1;

  Client(Body& body, NamedMonad& monad, Side side, State& state)
      : body_(body),
        monad_(monad),
        side_(side),
        layout_(monad.guess.layouts[side]),
        state_(state),
        cell(cell_of(body.translator(), body.allocate(contents(0, body.theory().immediate(0)))).value()) {}

  /// A function that gives `code` the slots which it finds, if its arguments fit `pattern`.
  Term piece(Number turn, std::size_t arity, Term pattern, std::function<Term(Term, Args)> code) {
    const auto native = [=, this, owner = &body_, code = std::move(code)](Body& body, Args given) {
      if (&body != owner) return body.fail("a recursion calls the client");
      if (!body.check(equal(calls(), body.theory().immediate(turn)))) return Term();
      const Term slots = state_.read(layout_.running, pattern, body.theory().tuple(given));
      return slots && body.store(cell, contents(turn + 1, slots)) ? code(slots, given) : Term();
    };
    return body_.translator().native({arity, native, !state_.has_continuation()});
  }

  Term computation(Number turn, std::function<Term(Term, Args)> code) {
    return state_.computation_of(
        piece(turn, layout_.arguments.size(), body_.theory().tuple(layout_.arguments), std::move(code)));
  }

  /// One with a `Behaviour`.
  Term computation(Number turn, Term packed) {
    return computation(turn, [=, this](Term slots, Args given) {
      const bool is_last = body_.is_last();
      Holes after = slots_in(layout_.running, part(1, 3, packed));
      const Term end = part(2, 3, packed);
      if (!is_given(slots, part(0, 3, packed)) || !state_.store(layout_.running, after)) return Term();
      after[hole(body_.theory(), "answer")] = field(kSome, 0, end);
      return body_.branch(
          is(kSome, end), [&] { return state_.succeed(given, after, is_last); },
          [&] { return stop(end, state_.programs && !is_last); });
    });
  }

  /// Checks the slots that a piece has found, on the heap alone or in its arguments too.
  bool is_given(Term slots, Term expected, bool has_arguments = true) {
    return body_.check(monad_.is_as(side_, slots, expected,
                                    has_arguments ? NamedMonad::Among::Given : NamedMonad::Among::Heap));
  }

  /// A graft runs the client's code ahead of the interpreter. So a handler of an exception that
  /// `may_be_early` could find the run's cells in any state.
  Term stop(Term outcome, bool may_be_early = false) {
    if (!body_.store(cell, contents(kStopped, body_.load(cell)[1]))) return {};
    return body_.branch(
        returns(outcome), [&] { return result(outcome); },
        [&] {
          const Term unusable = body_.translator().make({translate::Opaque::Kind::Refused});
          for (Cell later = may_be_early ? new_flag(body_) : cell; later > cell; --later)
            body_.store(later, unusable);
          return body_.raise(field(kRaised, 0, outcome));
        });
  }

  Term calls() { return body_.load(cell)[0]; }
  /// The slots that the last piece has found.
  Term found() { return body_.load(cell)[1]; }

 private:
  static Term contents(Number calls, Term slots) {
    return slots.theory().tuple(Terms{slots.theory().immediate(calls), slots});
  }

  Body& body_;
  NamedMonad& monad_;
  Side side_;
  const Layout& layout_;
  State& state_;

 public:
  const Cell cell;
};

/// What a call of `define_run`'s function has given.
struct Ran {
  explicit Ran(Term its_call) : call(its_call) {}
  Term call, calls = part(0, 4, call), first = part(1, 4, call), outcome = part(2, 4, call),
             idle = part(3, 4, call);
};

Term was_called(Term calls, Number times) { return equal(calls, calls.theory().immediate(times)); }

/// That `execute` has given this answer, in a good state which is as `expected`.
Term ends_as(NamedMonad& monad, Side side, Term given, Term expected, Term answer) {
  const Term state = part(0, 2, field(kSome, 0, given));
  return is(kSome, given) && equal(part(1, 2, field(kSome, 0, given)), answer) &&
         monad.is_as(side, state, expected, NamedMonad::Among::Passed) && monad.after(side, state);
}

}  // namespace

void BackendGoals::claim_returns(Goal& goal, Side side, const core::Symbol& member, const Terms& arguments,
                                 Term answer, bool is_monadic, std::string words) {
  const Layout& layout = monad_.guess.layouts[side];
  const Symbol function =
      world_.define(member.member_text, {"arguments", "state"}, [&](Body& body, Args given) {
        const Term made = apply_purely(body, world_.value(side, member),
                                       spell_out(theory_.tuple_of(arguments.size()), given[0])->args);
        return is_monadic ? State(body, layout, slots_in(layout.running, given[1])).execute(made) : made;
      });
  const Term state = monad_.any_state(goal, side);
  const Term call = world_.call(function, Terms{theory_.tuple(arguments), state});
  goal.claim(ends(call) && (is_monadic ? ends_as(monad_, side, call, state, answer) : equal(call, answer)),
             std::move(words), member.place);
}

Goal BackendGoals::return_(Side side) {
  Goal goal(theory_);
  const Term answer = goal.arbitrary("answer");
  claim_returns(goal, side, backend_.kits[side].return_, {answer}, answer, true,
                "`return` gives its argument, and passes on the state");
  return goal;
}

/// A `map` must do what `bind` does with a continuation that only returns.
Goal BackendGoals::bind(Side side, const core::Symbol& member, const Derived& kind) {
  Goal goal(theory_);
  const Layout& layout = monad_.guess.layouts[side];
  const Place& place = member.place;
  const Symbol function = world_.define("bind", {"first", "between", "second"}, [&](Body& body, Args given) {
    State state(body, layout, slots_in(layout.running, part(0, 3, given[0])));
    Client client(body, monad_, side, state);
    const Term continuation = client.piece(1, 1, hole(theory_, "answer"), [&](Term slots, Args answer) {
      const Term expected = field(kSome, 0, part(2, 3, given[0]));
      if (!client.is_given(slots, part(1, 3, given[0]), false) || !body.check(equal(answer[0], expected)) ||
          !state.store(layout.running, slots_in(layout.running, part(0, 3, given[2]))))
        return Term();
      return body.branch(
          is(kRaised, given[1]), [&] { return client.stop(given[1]); },
          [&] {
            return kind.is_monadic ? client.computation(2, given[2]) : field(kSome, 0, part(2, 3, given[2]));
          });
    });
    Terms arguments{client.computation(0, given[0]), continuation};
    if (kind.is_flipped) std::ranges::reverse(arguments);
    const Term whole = apply_purely(body, world_.value(side, member), arguments);
    const Term result = state.execute(whole, {client.cell});
    return result ? theory_.tuple(Terms{client.calls(), result}) : result;
  });

  const Term exception = any_exception(goal, world_.translator());
  const Term stop = any_stop(goal, monad_, side, exception);
  const Behaviour first(goal, monad_, side, monad_.any_state(goal, side), stop, theory_.boolean(true));
  const Term goes_on = goal.arbitrary("goes_on", Sort::Bool);
  const Term between = monad_.any_successor(goal, side, first.after, false);
  goal.assume(implies(first.succeeds, monad_.after(side, between)));
  const Behaviour second(goal, monad_, side, between, stop,
                         theory_.boolean(kind.is_monadic) && first.succeeds && goes_on);
  if (!kind.is_monadic) goal.assume(second.succeeds);
  const Term call = world_.call(
      function, Terms{first.packed, ite(goes_on, theory_.immediate(0), exception), second.packed});
  goal.claim(ends(call),
             "`bind` runs the computation, then the continuation on its answer, then what that gives, each "
             "once and with the state that the last has left",
             place);

  const Term calls = part(0, 2, call);
  const Term given = part(1, 2, call);
  const Term outcome = part(0, 3, given);
  // The verifier may take the client's exception for a rejection: the prover then has no proof either.
  const Term passes_on =
      equal(outcome, ite(first.succeeds && !goes_on, exception, stop)) || monad_.is_rejection(side, outcome);
  goal.claim(
      ite(first.succeeds && goes_on && second.succeeds,
          was_called(calls, kind.is_monadic ? 3 : 2) &&
              ends_as(monad_, side, given, kind.is_monadic ? second.after : between, second.answer),
          was_called(calls, Client::kStopped) && !is(kSome, given) && passes_on &&
              monad_.is_aborted(side, part(1, 3, given))),
      "`bind` gives the answer and the state of its second half, or passes on a rejection or an exception",
      place);
  if (is_late(side)) {
    const auto leaves = [&](Term state) {
      return monad_.is_as(side, part(1, 3, given), state, NamedMonad::Among::Heap);
    };
    goal.claim(is(kSome, given) || ite(first.succeeds, ite(goes_on, leaves(second.after), leaves(between)),
                                       leaves(first.after)),
               "`bind` leaves the state as it is once the client has stopped", place);
  }
  return goal;
}

Goal BackendGoals::grafts(Side side) {
  Goal goal(theory_);
  const Symbol any = monad_.codec.arbitrary("any");
  const Symbol function = world_.define("graft", {"unit"}, [&](Body& body, Args given) {
    State state(body, monad_.guess.layouts[side], {});
    return state.programs && state.programs->check_grafts(any) ? given[0] : body.fail("a command is changed");
  });
  goal.claim(ends(world_.call(function, Terms{theory_.immediate(0)})),
             "`bind` keeps each command, and goes on with what follows it", backend_.kits[side].bind.place);
  return goal;
}

Goal BackendGoals::start_up(Side side) {
  Goal goal(theory_);
  const Layout& layout = monad_.guess.layouts[side];
  const Term call = world_.call(
      world_.define("start_up", {"unit"},
                    [&](Body& body, Args given) {
                      for (const Form::Contents& one : layout.idle.heap) {
                        const Cell cell = cell_of(body.translator(), one.cell).value();
                        body.store(cell, body.translator().imported_contents(cell));
                      }
                      return State(body, layout, {}).read(layout.idle, hole(theory_, "answer"), given[0]);
                    }),
      Terms{theory_.immediate(0)});
  goal.claim(ends(call) && monad_.is_idle(side, call), "start-up leaves a state from which a run can start",
             backend_.kits[side].run.place);
  return goal;
}

/// It gives the number of calls, the state that the computation was given, the outcome, and the state after
/// it. A rejection is `None`. If it `is_cut_short`, the computation only ends in `client`, which is an
/// exception.
Symbol BackendGoals::define_run(Side side, bool is_cut_short) {
  const Layout& layout = monad_.guess.layouts[side];
  return world_.define("run", {"idle", "proof", "client"}, [&](Body& body, Args given) {
    State state(body, layout, {});
    Client client(body, monad_, side, state);
    if (is_cut_short) body.made_up_after(client.cell);
    Terms arguments{is_cut_short ? client.computation(0, [&](Term, Args) { return client.stop(given[2]); })
                                 : client.computation(0, given[2])};
    if (side == Side::Verifier) arguments.push_back(given[1]);
    const Term code = world_.member(side, &Kit::run);
    const Term staged = apply_purely(body, late_ && side == Side::Verifier ? late_->linked(code) : code,
                                     Args(arguments).first(arguments.size() - 1));
    if (staged.is_null() || !state.store(layout.idle, slots_in(layout.idle, given[0]))) return Term();
    const bool is_verifier = side == Side::Verifier;
    const Term outcome =
        world_.attempt(body, is_verifier ? backend_.rejects_with : std::vector<core::Symbol>{}, [&] {
          const Term answer =
              state.step(layout.idle, {client.cell}, [&] { return body.apply(staged, {arguments.back()}); });
          return answer && !backend_.kits[side].gives_option ? make({Op::Block, kSome}, {answer}) : answer;
        });
    const Term idle = state.read(layout.idle, hole(theory_, "answer"), outcome);
    return idle ? theory_.tuple(Terms{client.calls(), client.found(), kept(body.translator(), outcome), idle})
                : idle;
  });
}

/// The call that shows the first state of a run.
Term BackendGoals::start(Goal& goal, Side side, Term idle, Term proof) {
  return world_.call(start_[side], Terms{idle, proof, any_exception(goal, world_.translator())});
}

/// Whatever the side has done before, and on any proof, the computation starts in a good state. However it
/// ends, `run` says so, and leaves a state from which the next run can start.
Goal BackendGoals::run(Side side) {
  Goal goal(theory_);
  const Place& place = backend_.kits[side].run.place;
  const Term proof = goal.arbitrary("proof");
  if (side == Side::Verifier) goal.assume(monad_.shapes.is_held(backend_.proof, proof));
  const auto refuses = [&](const Ran& ran) {
    return theory_.boolean(side == Side::Verifier) && equal(ran.outcome, returning(theory_.immediate(0)));
  };
  const Term earlier = monad_.any_idle_state(goal, side);
  const Ran started(start(goal, side, earlier, proof));
  const Term starts = was_called(started.calls, Client::kStopped);
  goal.claim(ends(started.call) &&
                 ite(starts, monad_.after(side, started.first),
                     was_called(started.calls, 0) && refuses(started) && monad_.is_idle(side, started.idle)),
             "`run` starts the computation in a good state, or else refuses the proof", place);
  if (side == Side::Prover)
    goal.claim(equal(monad_.items(side, started.first), monad_.nothing()), "the prover starts with no items",
               place);
  goal.assume(starts);
  if (is_late(side))
    goal.claim(equal(late_->pending(side, started.first), monad_.nothing()),
               "a run starts with nothing put off", place);

  const Term stop = any_stop(goal, monad_, side, any_exception(goal, world_.translator()));
  const Behaviour client(goal, monad_, side, started.first, stop, theory_.boolean(true));
  if (is_late(side)) goal.assume(late_->is_well_formed(side, client.after));
  const Ran ran(world_.call(run_[side], Terms{earlier, proof, client.packed}));
  goal.claim(ends(ran.call) &&
                 ite(client.succeeds, was_called(ran.calls, 1), was_called(ran.calls, Client::kStopped)),
             "`run` runs the computation once", place);
  goal.claim(monad_.is_idle(side, ran.idle), "`run` leaves a state from which the next can start", place);
  if (late_ && side == Side::Verifier) {
    goal.claim(late_->all_agree(client.after) || refuses(ran),
               "`run` lets out no result and no exception unless each check that was put off succeeds",
               place);
    goal.assume(late_->all_agree(client.after));
  }
  const auto gives = [&](Term value) { return equal(ran.outcome, returning(value)); };
  const Term answers = side == Side::Ideal ? gives(client.answer)
                       : side == Side::Prover
                           ? gives(theory_.tuple(Terms{part(0, 2, result(ran.outcome)), client.answer}))
                           : gives(make({Op::Block, kSome}, {client.answer})) ||
                                 (refuses(ran) && !equal(monad_.items(side, client.after), monad_.nothing()));
  goal.claim(ite(client.succeeds, answers,
                 refuses(ran) || (!monad_.is_rejection(side, stop) && equal(ran.outcome, stop))),
             "`run` gives the answer; or it refuses, for a rejection or for items left over; or it gives the "
             "client's exception",
             place);
  return goal;
}

/// However the proof is packed, the verifier starts with the items with which the prover has ended.
Goal BackendGoals::run_correctness() {
  Goal goal(theory_);
  const Place& place = backend_.kits.verifier.run.place;
  TypeShapes honest(theory_, backend_.longest());
  const Term unit = theory_.immediate(0);
  const Term earlier = monad_.any_idle_state(goal, Side::Prover);
  const Ran started(start(goal, Side::Prover, earlier, unit));
  goal.assume(ends(started.call));
  const Behaviour client(goal, monad_, Side::Prover, started.first, unit, theory_.boolean(true));
  if (late_) goal.assume(late_->is_well_formed(Side::Prover, client.after));
  const Term items = late_ ? late_->items(client.after) : monad_.items(Side::Prover, client.after);
  const Ran prover(world_.call(run_.prover, Terms{earlier, unit, client.packed}));
  goal.assume(client.succeeds && honest.is_held(monad_.stream, items) && real(prover.call));
  goal.assume(returns(prover.outcome));  // The prover's own goal for `run` shows that.
  const Term proof = part(0, 2, result(prover.outcome));
  goal.claim(honest.is_of(backend_.proof, proof), "the prover's `run` gives a proof of its type",
             backend_.kits.prover.run.place);
  goal.assume(honest.is_held(backend_.proof, proof));
  const Ran verifier(start(goal, Side::Verifier, monad_.any_idle_state(goal, Side::Verifier), proof));
  goal.assume(real(verifier.call));
  goal.claim(was_called(verifier.calls, Client::kStopped) &&
                 equal(monad_.items(Side::Verifier, verifier.first), items),
             "the verifier starts with all the prover's items, in order", place);
  goal.claim(monad_.is_joint(started.first, verifier.first), "the prover and the verifier start in step",
             place);
  return goal;
}

}  // namespace authcheck::obligations
