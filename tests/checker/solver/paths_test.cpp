// The symbolic evaluator, with the solver, against the concrete one: every concrete run must lie on some
// path.

#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <random>

#include "checker/solver/z3_oracle.h"
#include "model/base/stack.h"
#include "model/concrete/show.h"
#include "model/eval/symbolic/run.h"
#include "tests/random_ocaml.h"
#include "tests/real_ocaml.h"

namespace authcheck::checker {
namespace {

using namespace symbolic;
using concrete::Value;

constexpr std::int64_t kMostPaths = 3000;

/// Two integers, a string and a list, at the edges of each.
std::vector<std::vector<Value>> edge_inputs(concrete::Heap& heap, std::size_t count) {
  constexpr std::array<std::int64_t, 17> kIntegers{0,
                                                   1,
                                                   2,
                                                   0,
                                                   1,
                                                   3,
                                                   -1,
                                                   -7,
                                                   63,
                                                   97,
                                                   255,
                                                   256,
                                                   -256,
                                                   integer::kMin,
                                                   integer::kMin + 1,
                                                   integer::kMax,
                                                   std::int64_t{1} << 32};
  constexpr std::array kStrings{
      "", "a", "b", "a:b", ":", "0x1f", "1_0", "-0", "12", "\xff\x01", "4611686018427387904"};
  std::mt19937 random(1);
  const auto number = [&] { return Value::of(kIntegers[random() % kIntegers.size()]); };
  std::vector<std::vector<Value>> inputs;
  for (std::size_t i = 0; i < count; ++i) {
    std::vector<Value> items(random() % 3);
    std::ranges::generate(items, number);
    inputs.push_back({Value::of(kIntegers[i % kIntegers.size()]), number(),
                      heap.string(kStrings[i % kStrings.size()]), heap.list(items)});
  }
  return inputs;
}

/// All the paths of one function on unknown arguments.
class Paths {
 public:
  Paths(Oracle& oracle, const concrete::Machine& machine, Value function)
      : engine_(oracle), machine_(machine) {
    engine_.max_paths = kMostPaths;
    const Term code = engine_.import(machine, function);
    Shapes& shapes = engine_.shapes;
    const Shape* list = shapes.list_of(engine_.terms, shapes.integers());
    for_each_path(engine_, {}, [&](Path& path) {
      unknowns_ = {path.fresh(shapes.integers()), path.fresh(shapes.integers()), path.fresh(shapes.strings()),
                   path.fresh(list)};
      Run run(engine_, path);
      run.right_to_left = true;
      const Outcome outcome = run.attempt([&] { return run.apply(code, unknowns_); });
      ends_.emplace_back(path.facts(), outcome);
      return true;
    });
    engine_.max_paths = std::numeric_limits<std::int64_t>::max();
  }

  /// Whether some path allows these arguments together with this outcome.
  bool cover(const std::vector<Value>& arguments, const concrete::Outcome& real) {
    return std::ranges::any_of(ends_, [&](const auto& end) {
      const Outcome& outcome = end.second;
      if (outcome.ending != (real.returned() ? Ending::Returned : Ending::Raised)) return false;
      return !for_each_path(engine_, end.first, [&](Path& path) {
        for (std::size_t i = 0; i < arguments.size(); ++i)
          path.unify(unknowns_[i], engine_.import(machine_, arguments[i]));
        path.unify(outcome.value, engine_.import(machine_, real.value));
        path.check();
        return false;
      });
    });
  }

 private:
  Engine engine_;
  const concrete::Machine& machine_;
  TermList unknowns_;
  std::vector<std::pair<Facts, Outcome>> ends_;
};

struct Tally {
  std::size_t checked = 0;
  std::size_t given_up = 0;
  std::vector<std::string> uncovered;
};

void check_function(Oracle& oracle, concrete::Machine& machine, Value function, const std::string& name,
                    Tally& tally) {
  try {
    Paths paths(oracle, machine, function);
    for (const std::vector<Value>& arguments : edge_inputs(machine.heap(), 40)) {
      const concrete::Outcome real = machine.apply(function, arguments);
      if (paths.cover(arguments, real)) continue;
      tally.uncovered.push_back(fmt::format(
          "{} on {} {}", name, show(machine.heap().block(core::Constructor::Kind::Plain, 0, arguments)),
          describe(real)));
      break;
    }
    ++tally.checked;
  } catch (const Stuck&) {
    ++tally.given_up;
  } catch (const Exhausted&) {
    ++tally.given_up;
  }
}

void check_functions(const SourcePtr& file, Tally& tally) {
  with_large_stack([&] {
    Loader loader;
    loader.add_file(test::read_source("tests/model/concrete/programs/check.ml"));
    const core::Symbol symbol = loader.find(loader.add_file(file), "cases").value();
    concrete::Machine machine(loader.program());
    Z3Oracle oracle;
    std::size_t number = 0;
    for (Value cases = machine.lookup(symbol); !cases.is_integer(); cases = cases.field(1)) {
      check_function(oracle, machine, cases.field(0), fmt::format("{}, case {}", file->path, ++number),
                     tally);
    }
  });
}

TEST_CASE("the paths of each primitive cover its concrete meaning at the edges") {
  Tally tally;
  check_functions(test::read_source("tests/checker/solver/open_functions.ml"), tally);
  CHECK(tally.uncovered == std::vector<std::string>{});
  CHECK(tally.given_up == 0);
}

TEST_CASE("the paths of generated functions cover their concrete runs") {
  Tally tally;
  check_functions(test::generated_functions(0, 100), tally);
  CHECK(tally.uncovered == std::vector<std::string>{});
  CHECK(tally.given_up < tally.checked / 10);
}

TEST_CASE("the paths of 10,000 generated functions cover their concrete runs", "[.long]") {
  Tally tally;
  for (std::uint32_t seed = 1; seed <= 100; ++seed)
    check_functions(test::generated_functions(seed, 100), tally);
  CHECK(tally.uncovered == std::vector<std::string>{});
  WARN(tally.checked << " were checked, and the evaluator gave up on " << tally.given_up);
}

}  // namespace
}  // namespace authcheck::checker
