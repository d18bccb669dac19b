// The list of the goals, and those for `auth` and `unauth`.
#include "obligations/backend/goals.h"

namespace authcheck::obligations {

using namespace logic;
using translate::Body;
using enum Property;

namespace {

/// The properties that speak of a side.
std::vector<Property> properties_of(Side side) {
  if (side == Side::Prover) return {Safety, Correctness};
  return {Safety, Security, Correctness};
}

/// What a call of `unauth` has given.
struct Opened {
  explicit Opened(Term call)
      : has_strayed(is_true(part(0, 2, call))),
        given(part(1, 2, call)),
        accepts(is(kSome, given)),
        state(part(0, 2, field(kSome, 0, given))),
        answer(part(1, 2, field(kSome, 0, given))) {}

  Term has_strayed, given, accepts, state, answer;
};

}  // namespace

BackendGoals::BackendGoals(NamedMonad& monad)
    : monad_(monad), world_(monad.world), theory_(world_.theory()), backend_(world_.backend) {
  if (monad.guess.format.is_late) late_.emplace(monad);
  for (const Side side : kSides) {
    if (!is_late(side)) auth_[side] = define_auth(side, true), unauth_[side] = define_unauth(side);
    start_[side] = define_run(side, true);
    run_[side] = define_run(side, false);
  }
  for (const Side side : kSides) {
    if (is_late(side)) continue;
    for (const bool is_running : {false, true})
      goals_.push_back({"auth", properties_of(side), auth(side, is_running)});
  }
  if (late_) {
    late_->add_goals([&](std::string member, Side side, Goal goal) {
      goals_.push_back({std::move(member), properties_of(side), std::move(goal)});
    });
  } else {
    goals_.push_back({"auth", {Correctness}, auth_correctness()});
    goals_.push_back({"unauth", {Correctness}, unauth_correctness()});
    goals_.push_back({"unauth", {Security}, unauth_security()});
  }
  for (const Side side : kSides) {
    if (!is_late(side)) goals_.push_back({"unauth", properties_of(side), unauth_safety(side)});
    goals_.push_back({"return", properties_of(side), return_(side)});
    goals_.push_back({"bind", properties_of(side), bind(side, backend_.kits[side].bind, {})});
    if (monad.guess.layouts[side].interpreter.exists)
      goals_.push_back({"bind", properties_of(side), grafts(side)});
    goals_.push_back({"run", properties_of(side), start_up(side)});
    goals_.push_back({"run", properties_of(side), run(side)});
  }
  goals_.push_back({"run", {Correctness}, run_correctness()});
  add_laws();
}

void BackendGoals::add_laws() {
  const Format& format = monad_.guess.format;
  std::deque<Laws> all;
  for (const auto& [combinator, code] : backend_.kits.verifier.evidence) {
    const Laws& laws = all.emplace_back(monad_.codec, backend_, combinator);
    const std::string path = std::string(kEvidence) + combinator;
    const std::vector<Property> verifiers = properties_of(Side::Verifier);
    for (const Side side : kSides) {
      if (!is_late(side) || combinator != "auth")
        goals_.push_back({path, properties_of(side), laws.writes(side)});
    }
    if (late_ && combinator == "auth") continue;
    goals_.push_back({path, verifiers, laws.round_trip()});
    goals_.push_back({path, {Correctness}, laws.agreement()});
    if (!format.refusals.empty()) goals_.push_back({path, verifiers, laws.reads_anything()});
    for (std::size_t i = 0; format.is_untyped && i + 1 < all.size(); ++i)
      goals_.push_back({path, verifiers, laws.untyped(all[i])});
  }
}

/// Lawful evidence, for a type at which `value` has the encoding `bytes`. No other value of the type has it.
///
/// Without refusals, nothing is known of a reader on other strings. It then sets the cell `strayed`, and
/// raises.
Term BackendGoals::evidence(Body& body, Side side, Term value, Term bytes, Term strayed) {
  const Codec* codec = &monad_.codec;
  const bool is_lenient = !codec->format.refusals.empty() && side == Side::Verifier && strayed;
  const Symbol is_of_type = codec->arbitrary("is_of_type");
  const Symbol encode = codec->arbitrary("encode");
  const Symbol decode = codec->arbitrary("decode");
  const Symbol on_rubbish = codec->arbitrary("on_rubbish");
  const auto write = [=](Body& own, Args held, Term given) {
    given = kept(own.translator(), given);
    if (!is_lenient) return own.check(equal(given, held[0])) ? text_of(held[1]) : Term();
    return own.branch(
        equal(given, held[0]), [&] { return text_of(held[1]); },
        [&] {
          const Term other = text_of(make({Op::Call, encode}, {given}));
          own.suppose(!equal(other, text_of(held[1])));
          return own.check(is_true(make({Op::Call, is_of_type}, {given}))) ? other : Term();
        });
  };
  const auto read = [=, owner = &body](Body& own, Args held, Term text, Term offset) {
    const Term honest = text_of(held[1]);
    return own.branch(
        codec->finds(text, offset, honest),
        [&] { return codec->success(held[0], text, offset + length(honest)); },
        [&] {
          const Term other = make({Op::Call, decode}, {box(text)});
          if (is_lenient)
            return own.branch(
                is_true(make({Op::Call, is_of_type}, {other})), [&] { return codec->success(other, {}, {}); },
                [&] {
                  return codec->refuse(own, make({Op::Call, on_rubbish}, {box(text)}));
                });
          if (&own != owner || strayed.is_null())
            return own.fail("a reader is given bytes that may be no encoding");
          const Term one = own.theory().immediate(1);
          const Term exception = own.translator().make({translate::Opaque::Kind::Exception},
                                                       Terms{own.theory().immediate(-1), one});
          return own.store(cell_of(own.translator(), strayed).value(), own.theory().tuple({&one, 1}))
                     ? own.raise(exception)
                     : Term();
        });
  };
  const Terms held{value, bytes};
  return codec->evidence(side, codec->writer(codec->format.writing[side], held, write),
                         codec->reader(held, read));
}

/// It gives the outcome, and the state after it.
Symbol BackendGoals::define_auth(Side side, bool is_running) {
  const Layout& layout = monad_.guess.layouts[side];
  const Form& form = is_running ? layout.running : layout.idle;
  return world_.define("auth", {"value", "bytes", "state"}, [&](Body& body, Args given) {
    const Holes slots = slots_in(form, given[2]);
    State state(body, layout, slots);
    const Term staged =
        apply_purely(body, world_.member(side, &Kit::auth), Terms{evidence(body, side, given[0], given[1])});
    if (is_running) state.enter();
    if (staged.is_null() || !state.store(form, slots)) return Term();
    const Term outcome =
        body.attempt([&] { return state.step(form, {}, [&] { return body.apply(staged, {given[0]}); }); });
    const Term after = state.read(form, hole(theory_, "answer"), outcome);
    return after ? theory_.tuple(Terms{kept(body.translator(), outcome), after}) : after;
  });
}

Symbol BackendGoals::define_unauth(Side side) {
  return world_.define("unauth", {"value", "bytes", "digest", "state"}, [&](Body& body, Args given) {
    const Layout& layout = monad_.guess.layouts[side];
    const translate::Cell flag = new_flag(body);
    const Term strayed = body.translator().make({translate::Opaque::Kind::Cell, flag});
    body.made_up_after(flag);
    const Terms arguments{evidence(body, side, given[0], given[1], strayed),
                          monad_.codec.auth(side, given[0], given[1], given[2])};
    const Term computation = apply_purely(body, world_.member(side, &Kit::unauth), arguments);
    const Term result = State(body, layout, slots_in(layout.running, given[3])).execute(computation, {flag});
    return result ? theory_.tuple(Terms{body.load(flag)[0], result}) : result;
  });
}

BackendGoals::Authenticated BackendGoals::authenticated(Goal& goal) {
  const Format& format = monad_.guess.format;
  Authenticated made{{goal.arbitrary("provers"), goal.arbitrary("verifiers"), goal.arbitrary("ideals")},
                     box(goal.arbitrary("bytes", Sort::String))};
  const Holes bytes{{hole(theory_, "bytes"), made.bytes}};
  made.digest = fill(format.digest, bytes);
  made.is_honest = fill(format.is_honest, bytes);
  goal.assume(length(text_of(made.bytes)) <= backend_.longest());
  if (format.is_untyped)
    goal.assume(equal(world_.call(world_.untyped, {&made.bytes, 1}), made.value.verifier));
  return made;
}

Term BackendGoals::opening(Side side, const Authenticated& given, Term state) {
  return world_.call(unauth_[side], Terms{given.value[side], given.bytes, given.digest, state});
}

/// A client may call it at any time. It gives the same value each time and in each process, and leaves the
/// proof alone.
Goal BackendGoals::auth(Side side, bool is_running) {
  Goal goal(theory_);
  const Place& place = backend_.kits[side].auth.place;
  const auto [value, bytes, digest, is_honest] = authenticated(goal);
  const Term before = is_running ? monad_.any_state(goal, side) : monad_.any_idle_state(goal, side);
  const Term call =
      world_.call(is_running ? auth_[side] : define_auth(side, false), Terms{value[side], bytes, before});
  const Term after = part(1, 2, call);
  goal.claim(ends(call), "`auth` ends, and misuses no value", place);
  goal.assume(real(call));
  goal.claim(equal(part(0, 2, call), returning(monad_.codec.auth(side, value[side], bytes, digest))),
             "`auth` depends on its arguments alone, and holds the digest that the other sides expect",
             place);
  goal.claim(is_running ? monad_.after(side, after) : monad_.is_idle(side, after),
             "`auth` keeps the invariant", place);
  if (side == Side::Ideal) return goal;
  goal.claim(is_honest && monad_.codec.is_digest(digest), "digests have one form, and are really computed",
             place);
  if (is_running)
    goal.claim(equal(monad_.items(side, after), monad_.items(side, before)), "`auth` leaves the proof alone",
               place);
  return goal;
}

Goal BackendGoals::auth_correctness() {
  Goal goal(theory_);
  const Authenticated given = authenticated(goal);
  Sides<Term> before;
  Sides<Term> after;
  for (const Side side : {Side::Prover, Side::Verifier}) {
    before[side] = monad_.any_state(goal, side);
    const Term call = world_.call(auth_[side], Terms{given.value[side], given.bytes, before[side]});
    goal.assume(real(call));
    after[side] = part(1, 2, call);
  }
  goal.assume(monad_.is_joint(before.prover, before.verifier));
  goal.claim(monad_.is_joint(after.prover, after.verifier),
             "`auth` keeps the prover and the verifier in step", backend_.kits.prover.auth.place);
  return goal;
}

/// By the laws and by induction on the type, two values of one type have the same encoding just if they are
/// equal for the ideal.
Goal BackendGoals::derived(Side side, const std::string& path) {
  const core::Symbol& member = backend_.kits[side].further.at(path);
  const Derived& kind = backend_.derived.at(path);
  if (!kind.is_equality) return bind(side, member, kind);
  monad_.require_plain_auths();
  Goal goal(theory_);
  const Authenticated a = authenticated(goal);
  const Authenticated b = authenticated(goal);
  const Term are_equal = equal(a.bytes, b.bytes);
  const auto [x, y] = std::pair(a.value.ideal, b.value.ideal);
  goal.assume(side != Side::Ideal ? a.is_honest && b.is_honest
                                  : ite(equal(x, y), are_equal, !are_equal) && make(Op::Comparable, {x, y}) &&
                                        make(Op::Comparable, {y, x}));
  Terms auths;
  for (const Authenticated& one : {a, b})
    auths.push_back(monad_.codec.auth(side, one.value[side], one.bytes, one.digest));
  claim_returns(goal, side, member, auths, ite(are_equal, theory_.immediate(1), theory_.immediate(0)),
                kind.is_monadic, "it gives whether the two values are equal");
  return goal;
}

Goal BackendGoals::unauth_safety(Side side) {
  Goal goal(theory_);
  const Place& place = backend_.kits[side].unauth.place;
  const Authenticated given = authenticated(goal);
  if (side != Side::Ideal) goal.assume(given.is_honest);
  const Term call = opening(side, given, monad_.any_state(goal, side));
  goal.claim(ends(call), "`unauth` ends, and misuses no value", place);
  goal.assume(real(call));
  const Opened opened(call);
  goal.claim(!opened.has_strayed, "the reader is given encodings only", place);
  goal.claim(
      opened.accepts || (theory_.boolean(side == Side::Verifier) && monad_.after_rejection(opened.given)),
      "`unauth` gives a result, or else the verifier rejects and leaves a good state", place);
  goal.assume(opened.accepts);
  goal.claim(monad_.after(side, opened.state), "`unauth` keeps the invariant", place);
  if (side != Side::Verifier)
    goal.claim(equal(opened.answer, given.value[side]), "`unauth` gives the value that was authenticated",
               place);
  return goal;
}

Goal BackendGoals::unauth_security() {
  Goal goal(theory_);
  const Authenticated given = authenticated(goal);
  goal.assume(given.is_honest);
  const Term call = opening(Side::Verifier, given, monad_.any_state(goal, Side::Verifier));
  const Opened opened(call);
  goal.assume(real(call) && opened.accepts);
  goal.claim(equal(opened.answer, given.value.verifier), "`unauth` gives the value that was authenticated",
             backend_.kits.verifier.unauth.place);
  return goal;
}

Goal BackendGoals::unauth_correctness() {
  Goal goal(theory_);
  const Place& place = backend_.kits.verifier.unauth.place;
  const Authenticated given = authenticated(goal);
  goal.assume(given.is_honest);
  const Term rest = goal.arbitrary("rest");
  goal.assume(monad_.shapes.is_held(monad_.stream, rest));
  const Term state = monad_.any_state(goal, Side::Prover);
  const Term proving = opening(Side::Prover, given, state);
  const Opened prover(proving);
  goal.assume(real(proving) && prover.accepts);
  const Term verifying =
      opening(Side::Verifier, given, theory_.tuple(monad_.reading(goal, state->args, prover.state, rest)));
  const Opened verifier(verifying);
  goal.assume(real(verifying));
  goal.claim(verifier.accepts, "the verifier accepts the prover's items", place);
  goal.claim(monad_.in_step(prover.state, verifier.state, rest),
             "the verifier reads exactly the prover's items, and keeps in step", place);
  return goal;
}

}  // namespace authcheck::obligations
