#include "obligations/relation/monad.h"

namespace authcheck::obligations {

using namespace logic;

Term Monad::nothing() const {
  return stream == strings_type() ? theory_.immediate(0) : box(theory_.text(""));
}

std::vector<std::string> Monad::state(Side side) const {
  return side == Side::Verifier ? std::vector<std::string>{"proof"} : std::vector<std::string>{};
}

Term Monad::execute(translate::Body& body, Side side, Term computation, Args state) {
  const Term unit = theory_.immediate(0);
  const Term given = body.apply(computation, {side == Side::Verifier ? state[0] : unit});
  if (given.is_null()) return given;
  const auto accept = [&](const Terms& pair) {
    return pair.empty() ? Term() : make({Op::Block, kSome}, {theory_.tuple(pair)});
  };
  const auto as_pair = [&](Term pair) { return accept(body.fields(theory_.tuple_of(2), pair)); };
  if (side != Side::Verifier) return side == Side::Prover ? as_pair(given) : accept({unit, given});
  return body.branch(
      body.test(kSome, given), [&] { return as_pair(body.project(kSome, 0, given)); },
      [&] { return body.check(equal(given, unit)) ? unit : Term(); });
}

Term Monad::before(Side side, Args state) {
  return side == Side::Verifier ? shapes.is_held(stream, state[0]) : theory_.boolean(true);
}

Term Monad::after(Side side, Term state) {
  return side == Side::Ideal ? theory_.boolean(true) : shapes.is_of(stream, state);
}

Terms Monad::reading(Goal& goal, Args /*provers*/, Term provers_after, Term rest) {
  goal.assume(make(Op::IsList, {provers_after}));
  return {make(Op::Append, {provers_after, rest})};
}

}  // namespace authcheck::obligations
