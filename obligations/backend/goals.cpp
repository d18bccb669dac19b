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

BackendGoals::BackendGoals(World& world, const Backend& backend, Guess guess)
    : world_(world), theory_(world.theory()), backend_(backend), monad_(world, std::move(guess)) {
  for (const Side side : kSides) {
    auth_[side] = define_auth(side);
    unauth_[side] = define_unauth(side);
    start_[side] = define_run(side, true);
  }
  goals_.push_back({"auth", properties_of(Side::Verifier), auth()});
  goals_.push_back({"unauth", {Correctness}, unauth_correctness()});
  goals_.push_back({"unauth", {Security}, unauth_security()});
  goals_.push_back({"run", properties_of(Side::Verifier), run_starts()});
  for (const Side side : kSides) {
    goals_.push_back({"unauth", properties_of(side), unauth_safety(side)});
    goals_.push_back({"return", properties_of(side), return_(side)});
    goals_.push_back({"bind", properties_of(side), bind(side)});
    goals_.push_back({"run", properties_of(side), start_up(side)});
    goals_.push_back({"run", properties_of(side), run_ends(side)});
  }
  add_laws();
}

void BackendGoals::add_laws() {
  const Format& format = monad_.guess.format;
  std::deque<Laws> all;
  for (const auto& [combinator, code] : backend_.kits.verifier.evidence) {
    const Laws& laws = all.emplace_back(monad_.codec, backend_, combinator);
    const std::string path = std::string(kEvidence) + combinator;
    const std::vector<Property> verifiers = properties_of(Side::Verifier);
    for (const Side side : kSides) goals_.push_back({path, properties_of(side), laws.writes(side)});
    goals_.push_back({path, verifiers, laws.round_trip()});
    goals_.push_back({path, {Correctness}, laws.agreement()});
    if (format.refusals) goals_.push_back({path, verifiers, laws.reads_anything()});
    for (std::size_t i = 0; format.untyped && i + 1 < all.size(); ++i)
      goals_.push_back({path, verifiers, laws.untyped(all[i])});
  }
}

/// Lawful evidence, for a type at which `value` has the encoding `bytes`. No other value of the type has it.
///
/// Without refusals, nothing is known of a reader on other strings. It then sets the cell `strayed`, and
/// raises.
Term BackendGoals::evidence(Body& body, Side side, Term value, Term bytes, Term strayed) {
  const Codec* codec = &monad_.codec;
  const bool is_lenient = codec->format.refusals && side == Side::Verifier && strayed;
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

/// The verifier's gives the digest alone.
Symbol BackendGoals::define_auth(Side side) {
  return world_.define("auth", {"value", "bytes"}, [&](Body& body, Args given) {
    const Term made = apply_purely(body, member(side, &Kit::auth),
                                   Terms{evidence(body, side, given[0], given[1]), given[0]});
    if (made.is_null() || side != Side::Verifier) return made ? kept(body.translator(), made) : made;
    Holes found;
    if (!body.check(fits(body, monad_.guess.format.auth.verifier, made, found))) return Term();
    return kept(body.translator(), fill(body.translator(), hole(theory_, "digest"), found));
  });
}

Symbol BackendGoals::define_unauth(Side side) {
  return world_.define("unauth", {"value", "bytes", "digest", "state"}, [&](Body& body, Args given) {
    const Layout& layout = monad_.guess.layouts[side];
    const Term strayed = body.allocate(theory_.tuple(Terms{theory_.immediate(0)}));
    const translate::Cell flag = cell_of(body.translator(), strayed).value();
    body.made_up_after(flag);
    const Terms arguments{evidence(body, side, given[0], given[1], strayed),
                          monad_.codec.auth(side, given[0], given[1], given[2])};
    const Term computation = apply_purely(body, member(side, &Kit::unauth), arguments);
    const Term result = State(body, layout, slots_in(layout.running, given[3])).execute(computation, {flag});
    return result ? theory_.tuple(Terms{body.load(flag)[0], result}) : result;
  });
}

/// The digest is honest: the verifier's `auth` has really computed it.
BackendGoals::Authenticated BackendGoals::authenticated(Goal& goal, bool claims_end) {
  Authenticated made{{goal.arbitrary("provers"), goal.arbitrary("verifiers"), goal.arbitrary("ideals")},
                     box(goal.arbitrary("bytes", Sort::String))};
  goal.assume(length(text_of(made.bytes)) <= kMaxSize);
  made.digest = world_.call(auth_.verifier, Terms{made.value.verifier, made.bytes});
  if (claims_end)
    goal.claim(ends(made.digest), "the verifier's `auth` ends, and uses no state",
               backend_.kits.verifier.auth.place);
  goal.assume(real(made.digest));
  if (const auto untyped = monad_.guess.format.untyped)
    goal.assume(equal(world_.call(*untyped, {&made.bytes, 1}), made.value.verifier));
  return made;
}

Term BackendGoals::opening(Side side, const Authenticated& given, Term state) {
  return world_.call(unauth_[side], Terms{given.value[side], given.bytes, given.digest, state});
}

Goal BackendGoals::auth() {
  Goal goal(theory_);
  const auto [value, bytes, digest] = authenticated(goal, true);
  goal.claim(monad_.codec.is_digest(digest), "the verifier's digests have one form",
             backend_.kits.verifier.auth.place);
  for (const Side side : {Side::Prover, Side::Ideal}) {
    const Term call = world_.call(auth_[side], Terms{value[side], bytes});
    goal.claim(ends(call) && equal(call, monad_.codec.auth(side, value[side], bytes, digest)),
               "`auth` uses no state, and holds the value and the verifier's digest",
               backend_.kits[side].auth.place);
  }
  return goal;
}

Goal BackendGoals::unauth_safety(Side side) {
  Goal goal(theory_);
  const Place& place = backend_.kits[side].unauth.place;
  const Authenticated given = authenticated(goal, false);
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
  const Authenticated given = authenticated(goal, false);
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
  const Authenticated given = authenticated(goal, false);
  const Term rest = goal.arbitrary("rest");
  goal.assume(monad_.shapes.is_held(strings_type(), rest));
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
