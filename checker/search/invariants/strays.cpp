#include "checker/search/invariants/strays.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

Term first_byte(Term string) {
  return make(Op::Sub, {string, string.theory().integer(0), string.theory().integer(1)});
}
Term later_bytes(Term string) {
  return make(Op::Sub, {string, string.theory().integer(1), length(string) + -1});
}

}  // namespace

Strays::Strays(Context& context) : context_(context) {
  Theory& theory = context.theory;
  const Term string = theory.variable(Sort::String, "text");
  const Term code = make(Op::Code, {first_byte(string)});
  function_ = theory.define("strays", {string}, Sort::Int, [&](Symbol self) {
    const Term others = make({Op::Call, self}, {later_bytes(string)});
    return ite(length(string) <= 0, theory.integer(0),
               ite(within('0', code, '9') || within('a', code, 'f'), others, others + 1));
  });
  Uses step{context.axiom("cut", {string, theory.integer(1)}), context.axiom("length", {string}),
            context.axiom("returns", {of(string)})};
  Uses uses = step;
  uses.insert(uses.end(), {context.axiom("ends", {of(string)}),
                           context.use({Instance::Hypothesis{0}, {later_bytes(string)}})});
  total_ = context.propose({string}, named(about(Op::Ends, of(string)) && 0 <= of(string)), {length(string)},
                           uses);
  step.push_back(context.use({Instance::Theorem{total_}, {string}}));
  prove_laws(string, step);
}

/// Both by induction on the length of the string, of which `step` takes off the first byte.
void Strays::prove_laws(Term string, const Uses& step) {
  Theory& theory = context_.theory;
  const auto prove = [&](Terms parameters, Term claim, Terms next, Uses uses) {
    uses.insert(uses.end(), step.begin(), step.end());
    uses.push_back(context_.use({Instance::Hypothesis{0}, std::move(next)}));
    return context_.propose(std::move(parameters), named(claim), {length(string)}, uses);
  };
  const Term head = first_byte(string);
  const Term tail = later_bytes(string);
  const Term empty = theory.text("");
  const Term one = theory.integer(1);
  const Term other = theory.variable(Sort::String, "other");
  const Term both = string ^ other;
  of_two_ = prove({string, other}, equal(of(both), of(string) + of(other)), {tail, other},
                  {context_.axiom("length", {other}), context_.use({Instance::Theorem{total_}, {both}}),
                   context_.axiom("returns", {of(both)}), context_.axiom("congruence", {both, empty, other}),
                   context_.axiom("congruence", {both, head ^ tail, other}),
                   context_.axiom("middle", {both, theory.integer(0), one, empty, head, tail ^ other}),
                   context_.axiom("middle", {both, one, length(both) + -1, head, tail ^ other, empty})});

  const Term bytes = theory.variable(Sort::String, "bytes");
  const Term hex = make(Op::Hex, {bytes});
  const Term code = make(Op::Code, {head});
  of_hex_ = prove({bytes, other, string}, implies(equal(hex, other ^ string), equal(of(string), 0)),
                  {bytes, other ^ head, tail},
                  {context_.axiom("single", {head}), context_.axiom("hex_digits", {bytes, code}),
                   context_.axiom("byte_lacks", {code, code}),
                   context_.axiom("congruence", {make(Op::Lacks, {hex, code}),
                                                 other ^ make(Op::Byte, {code}) ^ tail, code})});
}

void Strays::add_laws(Path& path, Term string) const {
  if (string.is(Op::Concat)) {
    const Term rest = make(Op::Concat, Args(string->args).subspan(1));
    path.note(context_.use({Instance::Theorem{of_two_}, {string[0], rest}}));
    path.push(equal(of(string), of(string[0]) + of(rest)));
  } else if (const Term made = path.meaning(string); made.is(Op::Hex)) {
    path.note(context_.use({Instance::Theorem{of_hex_}, {made[0], context_.theory.text(""), made}}));
    path.push(equal(of(string), 0));
  }
}

}  // namespace authcheck::checker::search
