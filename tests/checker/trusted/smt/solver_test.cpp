// An answer of Z3 serves again only for the same question.

#include "checker/trusted/smt/solver.h"

#include <catch2/catch.hpp>

namespace authcheck::test {
namespace {

using namespace logic;
using checker::Query;

struct Asker {
  bool is_valid(Term claim, bool over_bits = false) {
    return solver.are_unsatisfiable({{{!claim}, over_bits}});
  }

  Theory theory;
  int proofs = 0;
  checker::Solver solver{0, [this](const std::string&) { ++proofs; }};
  Term n = theory.variable(Sort::Int, "n"), m = theory.variable(Sort::Int, "m");
  Term v = theory.variable(Sort::Value, "v"), w = theory.variable(Sort::Value, "w");
  Term s = theory.variable(Sort::String, "s");
};

TEST_CASE_METHOD(Asker, "a true claim does not answer for a false one that looks like it") {
  const auto twins = [&](Term right, Term wrong) { return is_valid(right) && !is_valid(wrong); };
  CHECK(twins(implies(n <= 1, n <= 2), implies(n <= 1, m <= 2)));
  CHECK(twins(implies(n <= 1, n <= 2), implies(n <= 1, n <= 0)));
  CHECK(twins(implies(n <= 1, n <= power_of_two(64)), implies(n <= 1, n <= -power_of_two(64))));
  CHECK(twins(implies(0 <= n && equal(m, -1 * n), 0 <= 2 * n + m),
              implies(0 <= n && equal(m, -1 * n), 0 <= n + 2 * m)));
  const Term text = theory.text("t");
  CHECK(twins(!(equal(s, theory.text("u")) && equal(s, text)),
              !(equal(s, theory.variable(Sort::String, "u")) && equal(s, text))));
  const auto same = [&](auto of, auto other) { return implies(equal(v, w), equal(of(v), other(w))); };
  const auto part = [](std::size_t index) { return [=](Term value) { return field(kCons, index, value); }; };
  CHECK(twins(same(part(0), part(0)), same(part(0), part(1))));
  CHECK(twins(!(is(kSome, v) && is(kReturned, v)), !(is(kSome, v) && is(theory.tuple_of(1), v))));
  const auto has_one_part = [&](Symbol constructor) {
    return implies(
        is(constructor, v) && is(constructor, w) && equal(field(constructor, 0, v), field(constructor, 0, w)),
        equal(v, w));
  };
  CHECK(twins(has_one_part(kSome), has_one_part(kCons)));

  const auto agree = [&](Head one, Head other, Term a, Term b) {
    return implies(equal(a, b), equal(make(one, {a}), make(other, {b})));
  };
  const Head f{Op::Call, theory.define("f", {n}, Sort::Int, [&](Symbol) { return n; })};
  const Head g{Op::Call, theory.define("f", {n}, Sort::Int, [&](Symbol) { return n + 1; })};
  CHECK(twins(agree(f, f, n, m), agree(f, g, n, m)));
  const Head sha{Op::Hash, theory.add(HashFunction{"sha256", 32})};
  const Head other{Op::Hash, theory.add(HashFunction{"other", 32})};
  CHECK(twins(agree(sha, sha, s, text), agree(sha, other, s, text)));

  CHECK(is_valid(n <= kMaxInt, true));
  CHECK_FALSE(is_valid(n <= kMaxInt));
}

TEST_CASE_METHOD(Asker, "no fact of one query is left for the next") {
  for (const bool over_bits : {false, true}) {
    CHECK(solver.are_unsatisfiable({{{n <= 0, 1 <= n}, over_bits}}));
    CHECK_FALSE(solver.are_unsatisfiable({{{n <= 0}, over_bits}}));
    CHECK_FALSE(solver.are_unsatisfiable({{{1 <= n}, over_bits}}));
  }
  CHECK_THROWS_AS(solver.are_unsatisfiable({{{n <= 0, 1 <= n, is(kSome, v)}, true}}), Malformed);
  CHECK_FALSE(solver.are_unsatisfiable({{{2 <= n}, true}}));
}

TEST_CASE_METHOD(Asker, "a small query with vast laws is refused") {
  Query query{{n <= 0, 1 <= n}};
  for (int i = 0; i < 10'000; ++i)
    query.facts.push_back(is(theory.tuple_of(10'000), theory.variable(Sort::Value, "v", i)));
  CHECK_THROWS_AS(solver.are_unsatisfiable({query}), Malformed);
}

TEST_CASE_METHOD(Asker, "a query of another theory is not put to Z3 again") {
  Theory other;
  const Term later = other.variable(Sort::Int, "m");
  const Term earlier = other.variable(Sort::Int, "n");
  CHECK(is_valid(implies(0 <= n && 0 <= m, 0 <= n + 2 * m)));
  CHECK(is_valid(implies(0 <= earlier && 0 <= later, 0 <= earlier + 2 * later)));
  CHECK(proofs == 1);
}

TEST_CASE_METHOD(Asker, "each query is answered, however they are spread") {
  const Query impossible{{n <= 0, 1 <= n}};
  const Query possible{{n <= 0}};
  for (const int times : {0, 1, 2}) {
    checker::Solver spread(0, {}, nullptr, [&](std::size_t, const auto& ask) {
      for (int i = 0; i < times; ++i) ask(0);
    });
    CHECK(spread.are_unsatisfiable({impossible, impossible}));
    CHECK_FALSE(spread.are_unsatisfiable({impossible, possible}));
    CHECK_FALSE(spread.are_unsatisfiable({possible, impossible}));
  }
}

}  // namespace
}  // namespace authcheck::test
