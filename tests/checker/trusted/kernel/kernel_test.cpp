// For each rule of the kernel, a right proof that passes and a wrong one that must not.

#include "checker/trusted/kernel/kernel.h"

#include <catch2/catch.hpp>

#include "checker/search/run/evaluator.h"
#include "model/translate/body.h"
#include "tests/model/logic/samples.h"

namespace authcheck::test {
namespace {

using namespace logic;
using checker::Instance;
using checker::Lemma;

Instance axiom(std::string_view name, Terms args) { return {&axiom_named(name), std::move(args)}; }
Instance theorem(std::size_t number, Terms args) { return {Instance::Theorem{number}, std::move(args)}; }
Instance hypothesis(std::size_t place, Terms args) { return {Instance::Hypothesis{place}, std::move(args)}; }
Term call(Symbol function, Term argument) { return make({Op::Call, function}, {argument}); }

struct Proofs {
  Theory theory;
  checker::Solver solver;
  checker::Kernel kernel{solver};
  Term n = theory.variable(Sort::Int, "n");
  Term m = theory.variable(Sort::Int, "m");
  Term no = theory.boolean(false);

  bool proves(Term claim, const std::vector<Instance>& uses) {
    obligations::Goal goal(theory);
    goal.claim(claim, "it holds");
    return kernel.prove(goal, uses).has_value();
  }
  bool holds(std::vector<Lemma> group) { return kernel.holds(kernel.propose(std::move(group))); }

  /// All that the axioms say of a call.
  static std::vector<Instance> unfolded(Term call, std::vector<Instance> more = {}) {
    for (const char* name : {"ends", "returns", "rank"}) more.push_back(axiom(name, {call}));
    return more;
  }
};

TEST_CASE_METHOD(Proofs, "a lemma is proved by induction, and used") {
  const Symbol twice = theory.define("twice", {n}, Sort::Int, [&](Symbol self) {
    return ite(n <= 0, theory.integer(0), call(self, n + -1) + 2);
  });
  const auto lemma = [&](Number factor) {
    const Term own = call(twice, n);
    return Lemma{{n},
                 implies(0 <= n, about(Op::Ends, own) && equal(own, factor * n)),
                 {n},
                 unfolded(own, {hypothesis(0, {n + -1})})};
  };
  const Term goal = implies(0 <= m, m <= call(twice, m));
  CHECK_FALSE(proves(goal, {}));
  CHECK(proves(goal, {theorem(kernel.propose({lemma(2)}), {m})}));
  CHECK_FALSE(proves(goal, {theorem(kernel.propose({lemma(3)}), {m})}));
}

TEST_CASE_METHOD(Proofs, "a hypothesis gives nothing where its measure is not smaller") {
  CHECK_FALSE(holds({{{n}, no, {}, {hypothesis(0, {n})}}}));
  CHECK_FALSE(holds({{{n}, no, {n}, {hypothesis(0, {n})}}}));
  CHECK_FALSE(holds({{{n}, no, {n}, {hypothesis(0, {n + -1})}}}));
  CHECK_FALSE(holds({{{n}, n <= 0, {-1 * n}, {hypothesis(0, {n + 1})}}}));
  // Each step lowers one part, and raises the other.
  const Term both = n <= -1 || m <= -1 || n + m <= 0;
  CHECK_FALSE(
      holds({{{n, m}, both, {n, m}, {hypothesis(0, {n + -1, m + 1}), hypothesis(0, {n + 1, m + -1})}}}));
  CHECK_FALSE(holds({{{}, no, {theory.integer(0)}, {hypothesis(1, {})}},
                     {{}, no, {theory.integer(0)}, {hypothesis(0, {})}}}));
}

TEST_CASE_METHOD(Proofs, "a group holds only if each of its lemmas does") {
  const Lemma leaning{{}, no, {theory.integer(1)}, {hypothesis(1, {})}};
  const std::size_t first = kernel.propose({leaning, {{}, no, {theory.integer(0)}}});
  CHECK_FALSE(kernel.holds(first));
  CHECK_FALSE(proves(no, {theorem(first, {})}));
  CHECK_FALSE(proves(no, {theorem(first + 1, {})}));
}

TEST_CASE_METHOD(Proofs, "a false lemma spoils all that rest on it, however far below") {
  std::size_t lemma = kernel.propose({{{}, n <= n}, {{}, no}}) + 1;
  for (int i = 0; i < 3; ++i) {
    const std::size_t truth = kernel.propose({{{n}, n < n + 1}});
    lemma = kernel.propose({{{}, no, {}, {theorem(truth, {m}), theorem(lemma, {})}}});
    CHECK(kernel.holds(truth));
  }
  for (int i = 0; i < 2; ++i) CHECK_FALSE(proves(no, {theorem(lemma, {})}));
  CHECK_FALSE(kernel.holds(lemma));
}

TEST_CASE_METHOD(Proofs, "a lemma cannot cite itself, a later one, or one of another group as a hypothesis") {
  CHECK_FALSE(holds({{{}, no, {}, {theorem(0, {})}}}));
  const std::size_t early = kernel.propose({{{}, no, {theory.integer(1)}, {theorem(2, {})}}});
  kernel.propose({{{}, no, {theory.integer(0)}, {theorem(early, {})}}});
  CHECK_FALSE(kernel.holds(early));
  for (const std::size_t place : {std::size_t{1}, SIZE_MAX}) {
    const std::size_t first = kernel.propose({{{}, no, {theory.integer(1)}, {hypothesis(place, {})}}});
    kernel.propose({{{}, no, {theory.integer(0)}}});
    CHECK_FALSE(kernel.holds(first));
    CHECK_FALSE(proves(no, {hypothesis(place - 1, {})}));
  }
}

TEST_CASE_METHOD(Proofs, "a lemma that is not well formed is refused") {
  CHECK_THROWS_AS(kernel.propose({{{n}, n <= m}}), Malformed);
  CHECK_THROWS_AS(kernel.propose({{{n}, n <= 0, {m}}}), Malformed);
  CHECK_THROWS_AS(kernel.propose({{{n, n}, n <= 0}}), Malformed);
  CHECK_THROWS_AS(kernel.propose({{{n}, n}}), Malformed);
  CHECK_THROWS_AS(kernel.propose({{{n}, no, {no}}}), Malformed);
  CHECK_THROWS_AS(kernel.propose({{{n}, no, {n}}, {{n}, no, {n, n}}}), Malformed);
}

TEST_CASE_METHOD(Proofs, "an instance that does not fit proves nothing") {
  const Term truth = n < n + 1;
  const std::size_t lemma = kernel.propose({{{n}, truth}});
  Theory other;
  const Axiom forged{"wrap", "I", [](Args a) { return a[0].theory().boolean(false); }};
  CHECK(proves(truth, {theorem(lemma, {m})}));
  for (const Instance& use :
       {theorem(lemma, {no}), theorem(lemma, {}), axiom("wrap", {no}), axiom("returns", {n}),
        axiom("shape", {no}), axiom("digest", {theory.text("")}), axiom("assumption", {no}),
        axiom("congruence", {n + 1, n}), axiom("wrap", {other.variable(Sort::Int, "n")})})
    CHECK_FALSE(proves(truth, {use}));
  CHECK_FALSE(proves(no, {{&forged, {n}}}));
}

TEST_CASE_METHOD(Proofs, "a definition that does not end gives no contradiction") {
  const Symbol liar = theory.define("liar", {n}, Sort::Bool, [&](Symbol self) { return !call(self, n); });
  const Symbol climb =
      theory.define("climb", {n}, Sort::Int, [&](Symbol self) { return call(self, n + 1) + 1; });
  CHECK_FALSE(proves(no, unfolded(call(liar, n))));
  CHECK(proves(!about(Op::Ends, call(liar, n)), unfolded(call(liar, n))));
  const Term own = call(climb, n);
  CHECK_FALSE(
      holds({{{n}, about(Op::Ends, own), {about(Op::Rank, own)}, unfolded(own, {hypothesis(0, {n + 1})})}}));
  CHECK(
      holds({{{n}, !about(Op::Ends, own), {about(Op::Rank, own)}, unfolded(own, {hypothesis(0, {n + 1})})}}));
}

TEST_CASE_METHOD(Proofs, "a choice has its property only where something has") {
  const Term above = call(theory.choose({n}, {m}, n < m), n);
  CHECK(proves(n < above, {axiom("choice", {above, n + 1})}));
  const Term never = call(theory.choose({n}, {m}, n < m && m < n), n);
  CHECK_FALSE(proves(no, {axiom("choice", {never, never})}));
  CHECK_FALSE(proves(no, {axiom("returns", {never})}));
}

/// A function of the code that applies a primitive to its argument.
Symbol code(translate::Translator& translator, core::Primitive primitive, Terms first) {
  const Symbol function = translator.declare("code", {"x"});
  translator.define(function, [&](translate::Body& body, Args given) {
    first.push_back(given[0]);
    return body.operate(primitive, first);
  });
  return function;
}

TEST_CASE_METHOD(Proofs, "only what a real run hashes is free of collisions") {
  translate::Translator translator(theory);
  const Symbol hash =
      code(translator, core::Primitive::Hash, {box(theory.text("sha256")), theory.immediate(32)});
  const Term a = call(hash, theory.variable(Sort::Value, "a"));
  const Term b = call(hash, theory.variable(Sort::Value, "b"));
  const auto uses =
      unfolded(a, unfolded(b, {axiom("real", {a}), axiom("real", {b}), axiom("real_ends", {b})}));
  const Term injective = implies(equal(a, b), equal(a[0], b[0]));
  CHECK(proves(implies(about(Op::Real, a) && about(Op::Real, b), injective), uses));
  CHECK_FALSE(proves(implies(about(Op::Real, a) && about(Op::Ends, b), injective), uses));
}

TEST_CASE_METHOD(Proofs, "only what a real run holds is bounded in length") {
  translate::Translator translator(theory);
  const Term grown = make(Op::Repeat, {theory.integer(2 * kMaxSize), n});
  const Term measured = call(code(translator, core::Primitive::StringLength, {}), box(grown));
  const auto uses = unfolded(measured, {axiom("real", {measured}), axiom("repeat", grown->args)});
  CHECK(proves(about(Op::Ends, measured) && !about(Op::Real, measured), uses));
  CHECK_FALSE(proves(no, uses));
}

TEST_CASE_METHOD(Proofs, "a lemma by bits holds of 63 bits alone") {
  const auto by_bits = [&](Term claim) {
    return Lemma{.parameters = {n, m}, .claim = claim, .by_bits = true};
  };
  CHECK(holds({by_bits(equal(equal(make(Op::BitXor, {n, m}), 0), equal(n, m)))}));
  CHECK_FALSE(holds({by_bits(n < make(Op::Wrap, {n + 1}))}));
  CHECK_FALSE(holds({by_bits(n + m <= kMaxInt)}));
  CHECK_FALSE(holds({by_bits(equal(make(Op::Quotient, {n, theory.integer(0)}), -1) || n <= -1)}));
  const std::size_t bounded = kernel.propose({by_bits(n <= kMaxInt)});
  CHECK(kernel.holds(bounded));
  CHECK_FALSE(proves(no, {theorem(bounded, {theory.integer(kMaxInt + 1), m})}));
}

TEST_CASE_METHOD(Proofs, "the solver knows the laws of constructors, and no more") {
  const Term v = theory.variable(Sort::Value, "v");
  const Term w = theory.variable(Sort::Value, "w");
  const Symbol pair = theory.tuple_of(2);
  CHECK(proves(!(is(kSome, v) && make(Op::IsInt, {v})), {}));
  CHECK(proves(equal(is(kCons, v), is(pair, v)), {}));
  CHECK(proves(
      implies(is(kSome, v) && is(kSome, w) && equal(field(kSome, 0, v), field(kSome, 0, w)), equal(v, w)),
      {}));
  CHECK_FALSE(proves(implies(equal(field(kSome, 0, v), field(kSome, 0, w)), equal(v, w)), {}));
  CHECK_FALSE(proves(!(is(kCons, v) && is(pair, v)), {}));
  CHECK_FALSE(proves(make(Op::IsInt, {v}) || make(Op::IsString, {v}) || is(kSome, v), {}));
  // These are spelt alike in a query.
  CHECK_FALSE(proves(equal(theory.variable(Sort::String, "a-"), theory.text("a+")), {}));
  CHECK_FALSE(proves(equal(n, theory.variable(Sort::Int, "n", 1)), {}));
}

TEST_CASE("over bit-vectors, each operator has the value that it has on constants") {
  Samples samples(5);
  Theory& theory = samples.theory;
  checker::Solver solver;
  const Terms variables{theory.variable(Sort::Int, "a"), theory.variable(Sort::Int, "b")};
  const auto term = [&](const auto& self, int depth) -> Term {
    if (depth == 0) return samples.below(4) == 0 ? theory.integer(samples.word()) : samples.one_of(variables);
    const Term a = self(self, depth - 1);
    const Term b = self(self, 0);
    const Term divisor = theory.integer(samples.one_of<Number>({2, 3, 10, 256, kMaxInt, power_of_two(63)}));
    return samples.one_of<Term>({a - b, make(Op::Wrap, {3 * a + b}), make(Op::BitAnd, {a, b}),
                                 make(Op::BitOr, {a, b}), make(Op::BitXor, {a, b}),
                                 make(Op::Quotient, {a, divisor}), make(Op::Power, {a}),
                                 make(Op::Quotient, {a, make(Op::Power, {b})}), ite(a <= b, a, b),
                                 make(Op::Times, {make(Op::Wrap, {a}), make(Op::Power, {b})}),
                                 make(Op::Times, {variables[0], variables[1]})});
  };
  int checked = 0;
  for (int i = 0; i < 100; ++i) {
    try {
      const Terms values{theory.integer(samples.word()), theory.integer(samples.word())};
      const Term open = term(term, 1 + i % 2);
      const Term value = checker::search::Evaluator().value(open, variables, values);
      if (value.is_null()) continue;
      const Term there = equal(variables[0], values[0]) && equal(variables[1], values[1]);
      INFO(spelt(implies(there, equal(open, value))));
      CHECK(solver.are_unsatisfiable({{{there && !equal(open, value)}, true}}));
      ++checked;
    } catch (const Malformed&) {
      // A product has outgrown `Number`.
    }
  }
  CHECK(checked > 80);
}

}  // namespace
}  // namespace authcheck::test
