#include "obligations/relation/monad.h"

namespace authcheck::obligations {

using namespace logic;
using translate::Body;

namespace {

/// The prover is `unit -> string list * 'a`, the verifier `string list -> (string list * 'a) option`, and the
/// ideal `unit -> 'a`.
class BuiltinMonad final : public Monad {
 public:
  explicit BuiltinMonad(Theory& theory) : theory_(theory), shapes_(theory) {}

  [[nodiscard]] std::vector<std::string> state(Side side) const override {
    return side == Side::Verifier ? std::vector<std::string>{"proof"} : std::vector<std::string>{};
  }

  Term execute(Body& body, Side side, Term computation, Args state) override {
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

  Term before(Side side, Args state) override {
    return side == Side::Verifier ? shapes_.is_held(strings_type(), state[0]) : theory_.boolean(true);
  }

  Term after(Side side, Term state) override {
    return side == Side::Ideal ? theory_.boolean(true) : shapes_.is_of(strings_type(), state);
  }

  Terms reading(Goal& goal, Args /*provers*/, Term items, Term rest) override {
    goal.assume(make(Op::IsList, {items}));
    return {make(Op::Append, {items, rest})};
  }

  Term in_step(Term /*provers_after*/, Term unread, Term rest) override { return equal(unread, rest); }
  Term prover_auth(Term value, Term digest) override { return theory_.tuple(Terms{value, digest}); }

 private:
  Theory& theory_;
  TypeShapes shapes_;
};

}  // namespace

std::unique_ptr<Monad> builtin_monad(Theory& theory) { return std::make_unique<BuiltinMonad>(theory); }

}  // namespace authcheck::obligations
