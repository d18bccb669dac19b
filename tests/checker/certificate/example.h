// A small goal, which `example.certificate` proves where the factor is 2. With any other it is false.
#pragma once

#include "checker/trusted/kernel/kernel.h"

namespace authcheck::test {

struct Example {
  explicit Example(int factor) {
    using namespace logic;
    twice = theory.define("twice", {n}, Sort::Int, [&](Symbol self) {
      return ite(n <= 0, theory.integer(0), make({Op::Call, self}, {n + -1}) + 2);
    });
    const Symbol natural = theory.add(std::vector<Shape>{{.integers = {{0, Range::kUnbounded}}}});
    is_natural = make({Op::Has, natural}, {goal.arbitrary("x")});
    const Term number = make(Op::ToInt, {is_natural[0]});
    goal.assume(is_natural);
    goal.claim(equal(make({Op::Call, twice}, {number}), factor * number), "it multiplies");
  }

  logic::Theory theory;
  logic::Term n = theory.variable(logic::Sort::Int, "n");
  logic::Symbol twice = 0;
  logic::Term is_natural;
  obligations::Goal goal{theory};
  checker::Solver solver;
  checker::Kernel kernel{solver};
};

}  // namespace authcheck::test
