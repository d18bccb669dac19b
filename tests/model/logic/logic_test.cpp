// Each simplification keeps the value of a term, and each instance of an axiom is true. What the operators
// give on constants is held to the concrete evaluator in tests/model/translate.

#include <catch2/catch.hpp>
#include <map>

#include "checker/search/run/evaluator.h"
#include "model/logic/axioms.h"
#include "model/logic/simplify.h"
#include "tests/model/logic/samples.h"

namespace authcheck::test {
namespace {

using namespace logic;
using checker::search::Evaluator;

bool is_constant(Term term) {
  return term && ((term->op > Op::Variable && term->op <= Op::Text) ||
                  (is_built(term) && std::ranges::all_of(term->args, is_constant)));
}

/// Random terms, each with its value. That is found from constants alone, so no identity has a part in it.
class OpenTerms {
 public:
  struct Valued {
    Term term, value;
  };

  explicit OpenTerms(Samples& samples) : samples_(samples) {}

  Valued standing_for(Term value) {
    if (samples_.below(3) == 0) return {value, value};
    const auto known = std::ranges::find(values_, value);
    if (known != values_.end() && samples_.below(4) > 0) return {variables_[known - values_.begin()], value};
    values_.push_back(value);
    return {variables_.emplace_back(value.theory().variable(value->sort, "x", variables_.size())), value};
  }

  Valued term(Sort sort, int depth) {
    if (depth == 0 || samples_.below(5) == 0) return standing_for(samples_.constant(sort));
    const auto [head, sorts] = samples_.operation(sort);
    Terms terms;
    Terms values;
    for (const char one : sorts) {
      const Term factor = samples_.theory.integer(static_cast<int>(samples_.below(5)) - 2);
      const Valued part = one == '#' ? Valued{factor, factor} : term(static_cast<Sort>(one), depth - 1);
      terms.push_back(part.term);
      values.push_back(part.value);
    }
    try {
      const Term value = Evaluator().value(samples_.theory.make(head, values));
      if (is_constant(value)) return {samples_.theory.make(head, terms), value};
    } catch (const Malformed&) {
      // A product has outgrown `Number`.
    }
    return term(sort, 0);
  }

  Term value(Term open) { return Evaluator().value(open, variables_, values_); }

 private:
  Samples& samples_;
  Terms variables_, values_;
};

TEST_CASE("a simplified term has the value that it has on constants") {
  constexpr int kTerms = 20'000;
  Samples samples(1);
  int undecided = 0;
  for (int i = 0; i < kTerms; ++i) {
    OpenTerms terms(samples);
    const auto [term, expected] = terms.term(static_cast<Sort>("BISV"[i % 4]), 3);
    const Term actual = terms.value(term);
    undecided += actual.is_null() ? 1 : 0;
    if (actual && actual != expected)
      FAIL(spelt(term) << " is " << spelt(actual) << ", not " << spelt(expected));
  }
  CHECK(undecided < kTerms / 100);
}

/// Some premises are too rare to wait for.
void meet_premise(std::string_view axiom, Terms& a) {
  if (axiom == "middle") a[0] = a[3] ^ a[4] ^ a[5], a[1] = length(a[3]), a[2] = length(a[4]);
  if (axiom == "first") a[0] = a[2] ^ make(Op::Byte, {a[1]}) ^ a[3];
  if (axiom == "cancel") a[2] = a[0] ^ a[1], a[3] = a[0].theory().text("");
  if (axiom == "cancel_lists")
    a[2] = make(Op::Append, {a[0], a[2]}), a[1] = make(Op::Append, {a[3], a[3]}), a[3] = a[1];
}

/// Whether the instance could be evaluated. It must then be true.
bool check_instance(const Axiom& axiom, const Terms& args, OpenTerms& terms) try {
  const Term instance = instantiate(axiom, args);
  const Term truth = terms.value(instance);
  if (truth && truth.is_false()) FAIL(axiom.name << " is false: " << spelt(instance));
  return truth && truth.is_true();
} catch (const Malformed&) {
  return false;
}

TEST_CASE("the axioms of the operators are true") {
  constexpr int kInstances = 600;
  Samples samples(2);
  for (const Axiom& axiom : axioms()) {
    if (axiom.sorts == "*" || axiom.name == "assumption") continue;
    int confirmed = 0;
    for (int i = 0; i < kInstances; ++i) {
      OpenTerms terms(samples);
      Terms args;
      for (const char sort : axiom.sorts) args.push_back(terms.term(static_cast<Sort>(sort), i % 3).term);
      if (i % 2 == 0) meet_premise(axiom.name, args);
      confirmed += check_instance(axiom, args, terms) ? 1 : 0;
    }
    INFO(axiom.name);
    CHECK(confirmed > kInstances * 4 / 5);
  }
}

TEST_CASE("the axioms that take a term apart are true") {
  Samples samples(3);
  std::map<std::string, int> confirmed;
  for (int i = 0; i < 3'000; ++i) {
    OpenTerms terms(samples);
    const auto check = [&](const std::string& axiom, const Terms& args) {
      confirmed[axiom] += check_instance(axiom_named(axiom), args, terms) ? 1 : 0;
    };
    check("shape", {make({Op::Has, static_cast<Symbol>(1 + i % 2)}, {terms.term(Sort::Value, 1).term})});
    check("digest", {make(Op::Hash, {terms.term(Sort::String, 1).term})});
    Terms args{terms.term(static_cast<Sort>("BISV"[i % 4]), 2).term};
    for (const Term part : Terms(args[0]->args)) {
      const Term value = terms.value(part);
      args.push_back(
          terms.standing_for(is_constant(value) && i % 5 > 0 ? value : samples.constant(part->sort)).term);
    }
    check("congruence", args);
  }
  for (const auto& [axiom, count] : confirmed) {
    INFO(axiom);
    CHECK(count > 1'000);
  }
}

TEST_CASE("the axioms of a ghost function are true, and it ends only where its evaluation does") {
  Samples samples(4);
  Theory& theory = samples.theory;
  const Term n = theory.variable(Sort::Int, "n");
  const auto call = [&](Symbol function, Term argument) { return make({Op::Call, function}, {argument}); };
  // It ends on all but the negative numbers.
  const Symbol nested = theory.define("nested", {n}, Sort::Int, [&](Symbol self) {
    return ite(n <= -1, call(self, n), ite(11 <= n, n + -2, call(self, call(self, n + 3))));
  });
  for (int i = 0; i < 15; ++i) {
    OpenTerms terms(samples);
    for (const char* axiom : {"ends", "returns", "rank"})
      CHECK(check_instance(axiom_named(axiom), {call(nested, terms.standing_for(theory.integer(i)).term)},
                           terms));
  }
  CHECK(Evaluator().value(call(nested, theory.integer(0))) == theory.integer(9));
  CHECK(Evaluator(1'000).value(about(Op::Ends, call(nested, theory.integer(-1)))).is_null());
}

TEST_CASE("what is not conservative cannot be added to a theory") {
  Theory theory;
  const Term n = theory.variable(Sort::Int, "n");
  const Term m = theory.variable(Sort::Int, "m");
  const auto define = [&](const Terms& parameters, Sort sort, const std::function<Term(Term)>& body) {
    theory.define("f", parameters, sort, [&](Symbol self) {
      return body(theory.make({Op::Call, self}, parameters));
    });
  };
  CHECK_NOTHROW(define({n}, Sort::Bool, [](Term self) { return !self; }));
  for (const Op op : {Op::Ends, Op::Real})
    CHECK_THROWS_AS(define({n}, Sort::Bool, [&](Term self) { return ite(about(op, self), self, !self); }),
                    Malformed);
  CHECK_THROWS_AS(define({n}, Sort::Int, [](Term self) { return about(Op::Rank, self); }), Malformed);
  CHECK_THROWS_AS(define({n}, Sort::Int, [&](Term) { return m; }), Malformed);
  CHECK_THROWS_AS(define({n}, Sort::Int, [&](Term) { return make(Op::Name, {m}); }), Malformed);
  CHECK_THROWS_AS(define({n, n}, Sort::Int, [&](Term) { return n; }), Malformed);
  CHECK_THROWS_AS(define({n + 1}, Sort::Int, [&](Term) { return theory.integer(0); }), Malformed);
  CHECK_THROWS_AS(define({n}, Sort::Bool, [&](Term) { return n; }), Malformed);
  CHECK_THROWS_AS(
      define({n}, Sort::Int,
             [&](Term self) { return define({n}, Sort::Int, [&](Term) { return self + 1; }), n; }),
      Malformed);
  CHECK_THROWS_AS(define({n}, Sort::Int, [&](Term self) { return theory.choose({n}, {m}, self < m), n; }),
                  Malformed);
  CHECK_THROWS_AS(theory.choose({}, {m}, n < m), Malformed);
  CHECK_THROWS_AS(theory.choose({n}, {n}, n <= 0), Malformed);
  CHECK_THROWS_AS(theory.add(std::vector<Shape>{{.cases = {{kSome, {1}}}}}), Malformed);
  CHECK_THROWS_AS(theory.add(std::vector<Shape>{{.cases = {{kCons, {0}}}}}), Malformed);
  CHECK_THROWS_AS(theory.add(HashFunction{"h", -1}), Malformed);
}

TEST_CASE("an ill-sorted term is refused") {
  Theory theory;
  Theory other;
  const Term n = theory.variable(Sort::Int, "n");
  const Term v = theory.variable(Sort::Value, "v");
  CHECK_THROWS_AS(equal(n, v), Malformed);
  CHECK_THROWS_AS(ite(n <= 0, n, v), Malformed);
  CHECK_THROWS_AS(make(Op::Sum, {n, n, n}), Malformed);
  CHECK_THROWS_AS(make({Op::Block, kCons}, {v}), Malformed);
  CHECK_THROWS_AS(field(kSome, 1, v), Malformed);
  CHECK_THROWS_AS(make({Op::Wrap, 1}, {n}), Malformed);
  CHECK_THROWS_AS(make({Op::Wrap, 0, 1}, {n}), Malformed);
  CHECK_THROWS_AS(make(Op::Call, {n}), Malformed);
  CHECK_THROWS_AS(equal(n, other.integer(0)), Malformed);
}

TEST_CASE("terms that double stop at the limit on work") {
  Theory theory;
  for (Term string : {theory.text("a"), theory.variable(Sort::String, "s")}) {
    theory.limit_work(100'000);
    const auto grow = [&] {
      for (int i = 0; i < 60; ++i) string = string ^ string;
    };
    CHECK_THROWS_AS(grow(), Malformed);
  }
}

}  // namespace
}  // namespace authcheck::test
