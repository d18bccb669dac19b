// The steps of a late backend: `auth`, the function that gives a digest, `unauth`, and the evidence for
// `auth`.
#include "obligations/backend/late.h"

namespace authcheck::obligations {

using namespace logic;
using translate::Body;
using translate::Cell;

namespace {

Term raising(Term exception) { return make({Op::Block, kRaised}, {fill(exception, {})}); }
Term just(Term value) { return make({Op::Block, kSome}, {value}); }
Term in_front(Term entry, Term list) { return cons(entry, list); }

/// Unlike an unusable value, it is equal to no other.
Term idle_writer(const Codec& codec) {
  return codec.writer(codec.format.writing.verifier, {}, [](Body& body, Args, Term) {
    return body.fail("a value is written whose digests may be yet to come");
  });
}

/// Code that a goal makes up may be called only at its turn, and not from a recursion.
struct Turns {
  explicit Turns(Body& its_owner) : owner(&its_owner), cell(new_flag(its_owner)) {}

  bool is(Body& body, Number turn) const {
    if (&body != owner) return body.fail("a recursion uses evidence"), false;
    return body.check(equal(body.load(cell)[0], body.theory().immediate(turn)));
  }
  bool pass(Body& body, Number turn) const {
    return is(body, turn) && body.store(cell, body.theory().tuple(Terms{body.theory().immediate(turn + 1)}));
  }

  Body* owner;
  Cell cell;
};

/// The cell has its contents only while the computation runs, since they may change between two runs of it.
Term unfilled_cell(Body& body) {
  return body.allocate(body.translator().make({translate::Opaque::Kind::Refused}));
}

}  // namespace

Goal Late::digests_differ() const {
  Goal goal(theory_);
  const Term a = box(goal.arbitrary("bytes", Sort::String));
  const Term b = box(goal.arbitrary("other", Sort::String));
  goal.assume(of_bytes(format_.is_honest, a) && of_bytes(format_.is_honest, b));
  goal.assume(equal(of_bytes(format_.digest, a), of_bytes(format_.digest, b)));
  goal.claim(equal(a, b), "a digest determines what was hashed", kits_.verifier.auth.place);
  return goal;
}

Goal Late::provers_auth() const {
  Goal goal(theory_);
  const Term value = goal.arbitrary("value");
  const Term bytes = box(goal.arbitrary("bytes", Sort::String));
  const Term call = run("auth", {value, bytes}, [&](Body& body, Args given) {
    const Term writer = codec_.writer(format_.writing.prover, given, [](Body& own, Args held, Term written) {
      return own.check(equal(kept(own.translator(), written), held[0])) ? text_of(held[1]) : Term();
    });
    return authenticated(body, Side::Prover, codec_.evidence(Side::Prover, writer, {}), given[0]);
  });
  goal.assume(length(text_of(bytes)) <= world_.backend.longest());
  goal.claim(ends(call) && equal(call, contents(Kind::Unopened, value, of_bytes(format_.digest, bytes))),
             "`auth` gives a new cell with the value and its digest", kits_.prover.auth.place);
  return goal;
}

Goal Late::verifiers_auth() const {
  Goal goal(theory_);
  const Term call = run("auth", {goal.arbitrary("value")}, [&](Body& body, Args given) {
    return authenticated(body, Side::Verifier, codec_.evidence(Side::Verifier, {}, {}), given[0]);
  });
  goal.claim(ends(call), "`auth` gives a new cell, and does not write the value yet",
             kits_.verifier.auth.place);
  return goal;
}

/// The writer gives `bytes`, unless some cell in the value `waits`.
Goal Late::force(Kind kind) const {
  Goal goal(theory_);
  const Place& place = kits_.verifier.auth.place;
  const Term bytes = box(goal.arbitrary("bytes", Sort::String));
  const Term waits = goal.arbitrary("waits");
  const Term known = any_digest(goal);
  const auto write = [this](Body& body, Args held, Term written) {
    if (!body.check(equal(kept(body.translator(), written), held[0]))) return Term();
    return body.branch(
        is_true(held[2]), [&] { return body.raise(fill(format_.missing, {})); },
        [&] { return text_of(held[1]); });
  };
  const Term call = run("force", {goal.arbitrary("value"), bytes, waits, known}, [&](Body& body, Args given) {
    const Term evidence =
        codec_.evidence(Side::Verifier, codec_.writer(format_.writing.verifier, given.first(3), write), {});
    const Term before = verifiers_cell(body, kind, evidence, given[0], given[3]);
    if (before.is_null()) return before;
    const Term own = body.allocate(before);
    const Cell cell = cell_of(body.translator(), own).value();
    const Term outcome = body.attempt(
        [&] { return body.moment([&] { return body.apply(fill(format_.force, {}), {own}); }, {cell}); });
    if (outcome.is_null()) return outcome;
    return theory_.tuple(
        Terms{kept(body.translator(), outcome), before, kept(body.translator(), body.load(cell))});
  });
  goal.assume(length(text_of(bytes)) <= kMaxSize);
  goal.claim(ends(call), "the search for a digest ends, and misuses no value", place);
  goal.assume(real(call));
  const Term digest = kind == Kind::Deferred ? of_bytes(format_.digest, bytes) : known;
  const Term has_one = kind == Kind::Deferred ? !is_true(waits) : theory_.boolean(kind == Kind::Known);
  goal.claim(equal(part(0, 3, call), ite(has_one, returning(digest), raising(format_.missing))),
             "a cell gives its digest, and raises if that is yet to come", place);
  goal.claim(equal(part(2, 3, call), part(1, 3, call)) ||
                 (has_one && equal(part(2, 3, call), contents(Kind::Known, {}, digest))),
             "a cell changes only to keep the digest that it has given", place);
  if (kind == Kind::Deferred)
    goal.claim(implies(has_one, of_bytes(format_.is_honest, bytes) && codec_.is_digest(digest)),
               "digests have one form, and are really computed", place);
  return goal;
}

/// The value is copied once, and its copy is written only after the step.
Goal Late::provers_unauth(Kind kind) {
  Goal goal(theory_);
  const Layout& layout = monad_.guess.layouts.prover;
  const Term unit = theory_.immediate(0);
  const Terms arguments{goal.arbitrary("value"), goal.arbitrary("copy"),
                        box(goal.arbitrary("item", Sort::String)), any_digest(goal),
                        monad_.any_state(goal, Side::Prover)};
  const Term call = run("unauth", arguments, [&](Body& body, Args given) {
    translate::Translator& translator = body.translator();
    const Turns turns(body);
    const auto copy = [=, &translator](Body& own, Args held) {
      return turns.pass(own, 0) && own.check(equal(kept(translator, held[2]), held[0])) ? held[1] : Term();
    };
    const auto send = [=, &translator](Body& own, Args held, Term written) {
      return turns.is(own, 2) && own.check(equal(kept(translator, written), held[0])) ? text_of(held[1])
                                                                                      : Term();
    };
    const Term evidence =
        sending_.evidence(Side::Prover, codec_.writer(format_.writing.prover, given.subspan(1, 2), send), {},
                          {{hole(theory_, "copy"), translator.native({1, copy}, given.first(2))}});
    const Term own = unfilled_cell(body);
    const Cell cell = cell_of(translator, own).value();
    const Term computation =
        apply_purely(body, world_.member(Side::Prover, &Kit::unauth), Terms{evidence, own});
    State state(body, layout, slots_in(layout.running, given[4]));
    state.on_entry = [&] { body.store(cell, contents(kind, given[0], given[3])); };
    const Terms ended = body.fields(kSome, state.execute(computation, {turns.cell, cell}));
    if (ended.empty() || !turns.pass(body, 1)) return Term();
    const Term after = body.project(theory_.tuple_of(2), 0, ended[0]);
    const Terms items = body.fields(kCons, body.project(theory_.tuple_of(1), 0, after));
    const Term item = items.empty() ? Term() : apply_purely(body, items[0], {&unit, 1});
    if (item.is_null()) return item;
    return kept(translator, theory_.tuple(Terms{part(1, 2, ended[0]), item, items[1], body.load(cell)}));
  });
  const Terms expected{arguments[1], arguments[2], pending(Side::Prover, arguments[4]),
                       contents(Kind::Opened, arguments[0], arguments[3])};
  goal.claim(ends(call) && equal(call, theory_.tuple(expected)),
             "`unauth` marks its cell, gives a copy of the value, and puts off writing that copy",
             kits_.prover.unauth.place);
  return goal;
}

/// The next item is read once, since each reading makes cells of its own.
Goal Late::verifiers_unauth(Kind kind) {
  Goal goal(theory_);
  const Place& place = kits_.verifier.unauth.place;
  const Layout& layout = monad_.guess.layouts.verifier;
  const Term value = goal.arbitrary("value");
  const Term way = goal.arbitrary("way");
  const Term before = monad_.any_state(goal, Side::Verifier);
  const Term unread = monad_.items(Side::Verifier, before);
  const Terms arguments{value, way, field(kCons, 0, unread), goal.arbitrary("other"), any_digest(goal),
                        before};
  const Term call = run("unauth", arguments, [&](Body& body, Args given) {
    const Turns turns(body);
    const auto read = [=, this](Body& own, Args held, Term text, Term) {
      if (!turns.pass(own, 0) || !own.check(equal(text, text_of(held[2])))) return Term();
      return own.branch(
          is(kSome, held[1]), [&] { return codec_.success(held[0], {}, {}); },
          [&] { return codec_.refuse(own, held[1]); });
    };
    const Term evidence =
        codec_.evidence(Side::Verifier, idle_writer(codec_), codec_.reader(given.first(3), read));
    const Term found = authenticated(body, Side::Verifier, evidence, given[0]);
    const Term wanted = verifiers_cell(body, kind, codec_.evidence(Side::Verifier, idle_writer(codec_), {}),
                                       given[3], given[4]);
    if (found.is_null() || wanted.is_null()) return Term();
    const Term own = unfilled_cell(body);
    const Cell cell = cell_of(body.translator(), own).value();
    const Term computation =
        apply_purely(body, world_.member(Side::Verifier, &Kit::unauth), Terms{evidence, own});
    State state(body, layout, slots_in(layout.running, given[5]));
    Cell first = 0;
    state.on_entry = [&] { body.store(cell, wanted), first = new_flag(body); };
    state.stand_in = [&](Term held) { return sealed(body, held, first, own); };
    const Term ended = state.execute(computation, {turns.cell, cell});
    if (ended.is_null()) return ended;
    return theory_.tuple(
        Terms{kept(body.translator(), ended), wanted, found, kept(body.translator(), body.load(cell))});
  });
  goal.claim(ends(call), "`unauth` ends, misuses no value, and reads only the next item, once", place);
  goal.assume(real(call));
  const Term ended = part(0, 4, call);
  const Term accepts = is(kSome, ended);
  const Term checks = pending(Side::Verifier, before);
  const Term fills = theory_.boolean(kind == Kind::Awaited) && accepts;
  goal.claim(ite(is(kCons, unread) && is(kSome, way), accepts,
                 !accepts && monad_.after_rejection(ended) &&
                     equal(pending(Side::Verifier, part(1, 3, ended)), checks)),
             "`unauth` accepts an item that can be read, and else rejects", place);
  goal.claim(equal(part(3, 4, call), ite(fills, part(2, 4, call), part(1, 4, call))),
             "`unauth` gives the value to a cell that waits for it, and leaves any other cell alone", place);
  goal.assume(accepts);
  const Term after = part(0, 2, field(kSome, 0, ended));
  goal.claim(equal(part(1, 2, field(kSome, 0, ended)), value) &&
                 equal(monad_.items(Side::Verifier, after), field(kCons, 1, unread)),
             "`unauth` takes one item, and gives its value", place);
  const auto adds = [&](Term a, Term b) {
    return equal(pending(Side::Verifier, after),
                 in_front(theory_.tuple(Terms{handle(a), handle(b)}), checks));
  };
  const Term own = theory_.immediate(0);
  goal.claim(
      kind == Kind::Awaited ? equal(pending(Side::Verifier, after), checks)
                            : adds(own, part(2, 4, call)) || adds(part(2, 4, call), own),
      "`unauth` keeps the checks, and adds that of its cell against the value unless the cell was waiting",
      place);
  return goal;
}

Term Late::evidence_for_auth(Side side) const {
  const Term code = world_.value(side, kits_[side].evidence.at("auth"));
  return side == Side::Verifier ? linked(code) : code;
}

/// The outcome of the verifier's writer, on a handle with `Some` digest or with none.
Term Late::written(Term digest) const {
  return run("write", {digest}, [&](Body& body, Args given) {
    return body.attempt([&] {
      const Term text = codec_.write(body, Side::Verifier, evidence_for_auth(Side::Verifier),
                                     handle(given[0]), theory_.text(""));
      return text ? box(text) : text;
    });
  });
}

/// It gives `Some` of the value, with handles for its new cells, or else `None` for a refusal.
Term Late::read(Term text) const {
  return run("read", {text}, [&](Body& body, Args given) {
    const Cell first = new_flag(body);
    const Term outcome =
        body.attempt([&] { return codec_.read(body, evidence_for_auth(Side::Verifier), given[0], {}); });
    Holes found;
    return body.branch(
        fits(body, returning(format_.success), outcome, found),
        [&] { return just(sealed(body, fill(hole(theory_, "value"), found), first)); },
        [&] {
          return outcome && body.check(codec_.is_refusal(body, sealed(body, outcome, first)))
                     ? theory_.immediate(0)
                     : Term();
        });
  });
}

void Late::claim_read(Goal& goal, Term text, Kind kind, Term digest) const {
  goal.assume(length(text_of(text)) <= world_.backend.longest());
  const Term call = read(box(text_of(text)));
  goal.claim(ends(call) && equal(call, just(handle(contents(kind, {}, digest)))),
             kind == Kind::Known ? "the reader gives a new cell with the digest that was written"
                                 : "the reader gives a new cell that waits, where the digest was left out",
             kits_.verifier.evidence.at("auth").place);
}

Goal Late::verifiers_evidence() const {
  Goal goal(theory_);
  const Place& place = kits_.verifier.evidence.at("auth").place;
  const Term digest = any_digest(goal);
  const Term early = written(theory_.immediate(0));
  goal.claim(ends(early) && equal(early, raising(format_.missing)),
             "the writer raises if the digest is yet to come", place);
  const Term call = written(just(digest));
  goal.claim(ends(call) && returns(call), "the writer gives a string and uses no state", place);
  goal.assume(real(call));
  claim_read(goal, result(call), Kind::Known, digest);
  return goal;
}

Goal Late::reads_anything() const {
  Goal goal(theory_);
  const Term text = goal.arbitrary("bytes", Sort::String);
  goal.assume(length(text) <= kMaxSize);
  const Term call = read(box(text));
  const Term value = field(kSome, 0, call);
  Holes found;
  Body body(world_.translator());
  fits(body, format_.auth.verifier, field(handle_, 0, value), found);
  const Term digest = fill(hole(theory_, "digest"), found);
  goal.claim(
      ends(call) && implies(is(kSome, call), equal(value, handle(contents(Kind::Awaited, {}, {}))) ||
                                                 (equal(value, handle(contents(Kind::Known, {}, digest))) &&
                                                  codec_.is_digest(digest))),
      "the reader refuses a string, or gives a new cell that waits or has a digest",
      kits_.verifier.evidence.at("auth").place);
  return goal;
}

Goal Late::provers_evidence(Kind kind) const {
  Goal goal(theory_);
  const Place& place = kits_.prover.evidence.at("auth").place;
  const Terms arguments{goal.arbitrary("value"), any_digest(goal)};
  const Term call = run("write", arguments, [&](Body& body, Args given) {
    const Term evidence = evidence_for_auth(Side::Prover);
    const Term own = body.allocate(contents(kind, given[0], given[1]));
    const Term hashed = codec_.write(body, Side::Prover, evidence, own, theory_.text(""));
    const Term sent = sending_.write(body, Side::Prover, evidence, own, theory_.text(""));
    Holes parts;
    if (hashed.is_null() || sent.is_null() || !codec_.take_apart(body, Side::Prover, evidence, parts))
      return Term();
    const Cell first = new_flag(body);
    const Term copy = apply_purely(body, fill(hole(theory_, "copy"), parts), {&own, 1});
    return copy ? theory_.tuple(Terms{box(hashed), box(sent), sealed(body, copy, first)}) : copy;
  });
  goal.claim(
      ends(call) && equal(part(2, 3, call), handle(contents(Kind::Unopened, arguments[0], arguments[1]))),
      "the writers give strings, and a copy is a new cell that is not marked", place);
  const Term verifiers = written(just(arguments[1]));
  goal.assume(real(call) && real(verifiers));
  goal.claim(equal(verifiers, returning(part(0, 3, call))),
             "the prover hashes the bytes that the verifier writes", place);
  claim_read(goal, part(1, 3, call), kind == Kind::Opened ? Kind::Awaited : Kind::Known, arguments[1]);
  return goal;
}

}  // namespace authcheck::obligations
