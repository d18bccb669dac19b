// A hostile search. A mutant that the refuter has refuted is offered the proof of its right twin, whole and
// damaged. None may pass, and the whole one must fail for a reason, and not for a spent budget.

#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <random>
#include <sstream>

#include "checker/certificate/proof.h"
#include "checker/mutate/sieve.h"
#include "checker/refute/refute.h"
#include "checker/search/certify/prover.h"
#include "checker/trusted/spec/spec.h"
#include "model/base/stack.h"
#include "obligations/component/derive.h"

namespace authcheck::test {
namespace {

using namespace checker;
using namespace obligations;

/// The goals of the first component of a spec.
struct Derived {
  Derived(const SpecText& text, const std::shared_ptr<ParseCache>& parses) : spec(resolve(text, parses)) {}

  const Goal& goal(std::size_t operation, Property property, Side side) {
    return goals.of(component.operations[operation], property, side);
  }

  /// Empty if the search finds none.
  std::string proof(const Goal& goal, Property property) {
    const auto uses = prover.prove(goal, property == Property::Security);
    return uses && kernel.prove(goal, *uses) ? certificate::write_proof(goal, kernel, *uses) : "";
  }

  Resolved spec;
  const Component& component = spec.components.at(0);
  World world{spec.program, symbols_of(spec.backend, spec.components)};
  std::unique_ptr<Monad> monad = std::make_unique<Monad>(world.theory());
  ComponentGoals goals{world, *monad, spec.backend, component};
  Solver solver;
  Kernel kernel{solver};
  search::Prover prover{world.theory(), kernel, std::bind_front(&Views::has, &goals.views())};
};

/// Changes a few words, each to one that could stand there. Most changes are late in the text, where the
/// lemmas are.
std::string damaged(const std::string& proof, std::mt19937& random) {
  static const std::vector<std::vector<std::string>> alike{
      {"Ends", "Real"},
      {"Equal", "AtMost"},
      {"IsInt", "IsString", "IsList"},
      {"theorem", "hypothesis"},
      {"Count", "Depth", "ToInt"},
      {"ends", "returns", "real", "really", "real_ends", "rank", "real_rank"}};
  std::istringstream text(proof);
  std::vector<std::string> words{std::istream_iterator<std::string>(text), {}};
  for (std::size_t left = 1 + random() % 2; left > 0;) {
    const std::size_t place = std::max(random() % words.size(), random() % words.size());
    std::string& word = words[place];
    const auto kind =
        std::ranges::find_if(alike, [&](const auto& one) { return std::ranges::count(one, word) > 0; });
    const bool is_number = word.size() < 9 && word.find_first_not_of("0123456789") == std::string::npos;
    if (kind != alike.end()) {
      word = (*kind)[random() % kind->size()];
    } else if (is_number && (std::stoi(word) > 6 || random() % 16 == 0)) {
      // A small number is mostly the length of a list, whose change the reader would refuse at once.
      word = std::to_string(random() % 2 == 0 ? std::stoi(word) - 1 : random() % (std::stoi(word) + 2));
    } else {
      continue;
    }
    --left;
  }
  return fmt::to_string(fmt::join(words, " "));
}

class Siege {
 public:
  Siege(std::size_t mutants, int damages) : mutants_(mutants), damages_(damages) {}

  void attack(const std::string& path) {
    const SpecText text = load_spec(path);
    Derived right(text, parses_);
    proofs_.clear();
    for (const Mutation& mutation : Sieve(text).select(mutations_of(text, right.spec), mutants_)) {
      try {
        const SpecText changed = mutated(text, mutation);
        Derived wrong(changed, parses_);
        where_ = to_string(locate(mutation.place)) + ": " + describe(mutation);
        for (std::size_t i = 0; i < wrong.component.operations.size(); ++i) attack_operation(right, wrong, i);
      } catch (const InputError&) {
        // The mutant raises at start-up, or leaves the supported OCaml.
      }
    }
  }

  int goals = 0;
  int replays = 0;
  int answered = 0;  ///< Those that reached Z3.

 private:
  void attack_operation(Derived& right, Derived& wrong, std::size_t index) {
    const Operation& operation = wrong.component.operations[index];
    std::set<Property> properties{Property::Safety, Property::Security};
    if (operation.code.prover) properties.insert(Property::Correctness);
    const auto faults = refute(wrong.spec.program, wrong.spec.backend,
                               TargetOperation{&wrong.component, &operation}, properties, Effort::Quick)
                            .counterexamples;
    // The other goals assume safety.
    const bool is_unsafe = std::ranges::count(faults, Property::Safety, &Counterexample::property) > 0;
    for (const Counterexample& fault : faults) {
      if (is_unsafe && fault.property != Property::Safety) continue;
      const Goal& twin = right.goal(index, fault.property, fault.side);
      if (!proofs_.contains(&twin)) proofs_[&twin] = right.proof(twin, fault.property);
      if (!proofs_[&twin].empty())
        attack_goal(wrong, wrong.goal(index, fault.property, fault.side), proofs_[&twin]);
    }
  }

  void attack_goal(Derived& wrong, const Goal& goal, const std::string& proof) {
    ++goals;
    for (int i = 0; i <= damages_; ++i, ++replays) {
      const std::string text = i == 0 ? proof : damaged(proof, random_);
      const std::pair before(wrong.solver.queries(), wrong.solver.undecided());
      bool is_spent = false;
      try {
        if (certificate::replay(text, goal, wrong.kernel)) FAIL_CHECK(where_ << " is proved by " << text);
      } catch (const logic::Malformed& error) {
        is_spent = std::string_view(error.what()).ends_with("too large");
      }
      if (i == 0 && (is_spent || wrong.solver.undecided() > before.second))
        FAIL_CHECK(where_ << " only spends the budget");
      answered += wrong.solver.queries() > before.first ? 1 : 0;
    }
  }

  std::size_t mutants_;
  int damages_;
  std::mt19937 random_{1};
  std::shared_ptr<ParseCache> parses_ = std::make_shared<ParseCache>();
  std::map<const Goal*, std::string> proofs_;
  std::string where_;
};

TEST_CASE("no proof of a right twin proves a refuted mutant") {
  Siege siege(20, 10);
  with_large_stack([&] { siege.attack("share/starter/spec.yaml"); });
  CHECK(siege.replays > 50);
  CHECK(siege.answered > siege.replays / 4);
}

TEST_CASE("none of 5,000 proofs of right twins proves a refuted mutant", "[.long]") {
  Siege siege(50, 20);
  for (const char* spec :
       {"share/starter/spec.yaml", "specs/retrieve.yaml", "specs/library/chain.yaml",
        "specs/library/sorted_pairs.yaml", "specs/library/two_paths.yaml", "specs/library/update.yaml"})
    with_large_stack([&] { siege.attack(spec); });
  WARN(siege.replays << " proofs were offered for " << siege.goals << " false goals, and " << siege.answered
                     << " reached Z3");
  CHECK(siege.replays >= 5'000);
}

}  // namespace
}  // namespace authcheck::test
