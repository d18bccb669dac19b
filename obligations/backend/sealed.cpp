#include "obligations/backend/sealed.h"

namespace authcheck::obligations {

using namespace logic;
using translate::Body;

namespace {

Term pair_of(Term a, Term b) { return a ? a.theory().tuple(Terms{a, b}) : a; }
Term some(Term value) { return make({Op::Block, kSome}, {value}); }

}  // namespace

Goal Role::goal(NamedMonad& monad) const {
  BackendWorld& world = monad.world;
  Theory& theory = world.theory();
  const Layout& layout = monad.guess.layouts[side()];
  const Symbol function = world.define(path, {"item", "state"}, [&](Body& body, Args given) {
    const Term computation =
        apply_purely(body, world.further[side()].at(path), given.first(kind == Kind::Emit ? 1 : 0));
    return State(body, layout, slots_in(layout.running, given[1])).execute(computation);
  });
  Goal goal(theory);
  const Term item = goal.arbitrary("item");
  goal.assume(monad.shapes.is_held(strings_type()->parts[0], item));
  Sides<Term> state{monad.any_state(goal, Side::Prover)};
  state.verifier = monad.any_state(goal, Side::Verifier);
  Sides<Term> after = state;
  const Term items = monad.items(side(), state[side()]);
  if (kind != Kind::Emit)
    goal.claim(monad.shapes.is_held(strings_type(), items), "its items are a list of strings");
  const Term call = world.call(function, Terms{item, state[side()]});
  goal.claim(ends(call), "it ends, and misuses no value");
  goal.assume(real(call));
  const Term succeeds = kind == Kind::Next ? is(kCons, items) : theory.boolean(kind == Kind::Emit);
  goal.claim(ite(succeeds, is(kSome, call), !is(kSome, call) && monad.after_rejection(call)),
             "it rejects just where the plain one does");
  goal.assume(succeeds);
  const Term unit = theory.immediate(0);
  after[side()] = part(0, 2, field(kSome, 0, call));
  const Term plain = kind == Kind::Emit ? pair_of(make(Op::Append, {items, cons(item, unit)}), unit)
                                        : pair_of(field(kCons, 1, items), field(kCons, 0, items));
  goal.claim(equal(pair_of(monad.items(side(), after[side()]), part(1, 2, field(kSome, 0, call))), plain),
             "it leaves the items and gives the answer that the plain one does");
  goal.claim(monad.after(side(), after[side()]), "it keeps the invariant");
  goal.assume(monad.is_joint(state.prover, state.verifier));
  goal.claim(monad.is_joint(after.prover, after.verifier), "it keeps the prover and the verifier in step");
  return goal;
}

SealedMonad::SealedMonad(NamedMonad& named, const std::vector<Role>& roles)
    : Monad(named.world.theory()), named_(named), translator_(named.world.translator()) {
  if (!named.state(Side::Ideal).empty() || named.guess.is_text)
    throw Malformed("the backend is not like the plain one");
  translator_.key = translator_.native({1, [](Body&, Args given) { return given[0]; }});
  for (const Side side : {Side::Prover, Side::Verifier}) {
    members_[side][named.world.member(side, &Kit::return_)] = member(1, [=, this](Body&, Args given) {
      return side == Side::Prover ? pair_of(nothing(), given[0]) : some(pair_of(given[1], given[0]));
    });
    members_[side][named.world.member(side, &Kit::bind)] = bind(side);
  }
  for (const Role& role : roles)
    members_[role.side()][named.world.further[role.side()].at(role.path)] = plain(role.kind);
}

/// It takes so many arguments, and gives a locked computation. `step` is given them, and then the state.
Term SealedMonad::member(std::size_t arity, Code step, Code on_arguments) {
  const translate::Opaque code = *translator_.opaque(translator_.native({1, std::move(step)}));
  const auto locked = [=, this](Args given) {
    return translator_.make(*translator_.opaque(translator_.key), Terms{translator_.make(code, given)});
  };
  if (arity == 0) return locked({});
  return translator_.native({arity, [=, look = std::move(on_arguments)](Body& body, Args given) {
                               return look && look(body, given).is_null() ? Term() : locked(given);
                             }});
}

/// A computation may be built and never run. So unless the backend's `bind` only holds on to its arguments,
/// the first must be seen at once to be a computation.
Term SealedMonad::bind(Side side) {
  const Term key = translator_.key;
  const Symbol holding = named_.world.define("bind", {"unit"}, [&](Body& body, Args given) {
    const Terms unusable(2, translator_.make({translate::Opaque::Kind::Refused}));
    return apply_purely(body, named_.world.member(side, &Kit::bind), unusable).is_null() ? Term() : given[0];
  });
  const Code unlock = [=](Body& body, Args given) { return body.apply(given[0], {key}); };
  const auto step = [=, this](Body& body, Args given) {
    const bool is_last = body.is_last();
    const auto go_on = [&](Term pair) {
      const Terms first = body.fields(theory_.tuple_of(2), pair);
      if (first.empty()) return Term();
      if (side == Side::Verifier) return body.apply_last(given[1], {first[1], key, first[0]}, is_last);
      const Terms second = body.fields(theory_.tuple_of(2), body.apply(given[1], {first[1], key, nothing()}));
      return second.empty()
                 ? Term()
                 : pair_of(body.operate(core::Primitive::ListAppend, Terms{first[0], second[0]}), second[1]);
    };
    const Term ran = body.apply(given[0], {key, side == Side::Prover ? nothing() : given[2]});
    if (side == Side::Prover || ran.is_null()) return go_on(ran);
    return body.branch(
        body.test(kSome, ran), [&] { return go_on(body.project(kSome, 0, ran)); },
        [&] { return body.check(equal(ran, nothing())) ? nothing() : Term(); });
  };
  return member(2, step, theory_.functions()[holding].ends.is_true() ? Code() : unlock);
}

Term SealedMonad::plain(Role::Kind kind) {
  const Term nil = nothing();
  if (kind == Role::Kind::Reject) return member(0, [=](Body&, Args) { return nil; });
  if (kind == Role::Kind::Emit)
    return member(
        1, [=](Body&, Args given) { return pair_of(cons(given[0], nil), nil); },
        [](Body& body, Args given) { return body.string(given[0]); });
  return member(0, [=](Body& body, Args given) {
    return body.branch(
        body.test(kCons, given[0]),
        [&] { return some(pair_of(body.project(kCons, 1, given[0]), body.project(kCons, 0, given[0]))); },
        [&] { return body.check(equal(given[0], nil)) ? nil : Term(); });
  });
}

/// Values that are one term behave alike, so a member is found wherever the operation holds it.
Term SealedMonad::linked(Side side, Term code) {
  return rewrite(code,
                 [&](Term part) { return members_[side].contains(part) ? members_[side][part] : Term(); });
}

Term SealedMonad::execute(Body& body, Side side, Term computation, Args state) {
  if (side == Side::Ideal) return named_.execute(body, side, computation, state);
  const auto unlocked = [&](Body& own, Args given) {
    return own.apply(computation, {translator_.key, given[0]});
  };
  return Monad::execute(body, side, translator_.native({1, unlocked}), state);
}

}  // namespace authcheck::obligations
