// The driver's rules, with engines whose answers each test chooses.

#include "checker/driver/driver.h"

#include <catch2/catch.hpp>

#include "checker/trusted/spec/spec.h"
#include "model/base/stack.h"

namespace authcheck::checker {
namespace {

using namespace obligations;
using Verdicts = std::map<std::string, Verdict>;

Engines agreeable(const Resolved& resolved) {
  Engines engines;
  engines.prove_operation = [](const auto&, const auto&, const Claim&) { return Attempt{.proved = true}; };
  engines.link = [](const auto&, Finding& finding) { finding.verdict = Verdict::Proved; };
  engines.prove_backend = [&] {
    std::vector<std::string> members{"return", "bind", "auth", "unauth", "run"};
    for (const auto& [name, symbol] : resolved.backend.kits.verifier.evidence)
      members.push_back("Authenticatable." + name);
    std::vector<MemberAttempt> attempts;
    for (const std::string& member : members) {
      for (const Property property : {Property::Safety, Property::Security, Property::Correctness})
        attempts.push_back({member, property, {.proved = true}});
    }
    return attempts;
  };
  return engines;
}

Verdicts check(const std::function<void(Engines&)>& change, const CheckOptions& options = {},
               const std::string& path = "tests/checker/linked.yaml") {
  Verdicts verdicts;
  with_large_stack([&] {
    const SpecText text = load_spec(path);
    const Resolved resolved = resolve(text);
    Engines engines = agreeable(resolved);
    change(engines);
    check_resolved(
        text, resolved, engines, options,
        {[](const auto&) {}, [&](const Finding& finding) { verdicts[title(finding)] = finding.verdict; }});
  });
  return verdicts;
}

std::size_t count(const Verdicts& verdicts, Verdict wanted) {
  return std::ranges::count(verdicts, wanted, &Verdicts::value_type::second);
}

template <class Subject = TargetOperation>
auto refuting(Property property, Effort when) {
  return [=](const Target& target, const std::set<Property>& asked, Effort effort, const Listener&) {
    const bool finds = std::holds_alternative<Subject>(target) && effort == when && asked.contains(property);
    return finds ? Search{{{.property = property}}} : Search{};
  };
}

auto unsafe(Side side) {
  return [=](const auto&, const auto&, const Claim& claim) {
    return Attempt{.proved = claim.property != Property::Safety || claim.side != side};
  };
}

TEST_CASE("each obligation is listed, and none is proved without an engine") {
  CHECK(count(check([](Engines&) {}), Verdict::Proved) == 15 * 3 + 3 + 1);
  CHECK(count(check([](Engines& engines) { engines = {}; }), Verdict::Unknown) == 15 * 3 + 3 + 1);
}

TEST_CASE("nothing is proved on a backend with one obligation open or left out") {
  const bool left_out = GENERATE(false, true);
  const Verdicts verdicts = check([&](Engines& engines) {
    engines.prove_backend = [left_out, all = engines.prove_backend] {
      std::vector<MemberAttempt> attempts = all();
      attempts.back().attempt.proved = false;
      if (left_out) attempts.pop_back();
      return attempts;
    };
  });
  CHECK(count(verdicts, Verdict::Unknown) == 1 + 3 + 1);
  CHECK(verdicts.at("linking of merkle") == Verdict::Unknown);
}

TEST_CASE("nothing is proved on a refuted backend") {
  const Verdicts verdicts = check(
      [](Engines& engines) { engines.refute = refuting<TargetBackend>(Property::Security, Effort::Quick); });
  CHECK(verdicts.at("security of backend") == Verdict::Refuted);
  CHECK(count(verdicts, Verdict::Proved) == 0);
}

TEST_CASE("a refuted backend is searched on for its other properties") {
  const Verdicts verdicts = check([](Engines& engines) {
    engines.refute = [](const Target& target, const auto& asked, Effort effort, const Listener& listener) {
      const Property property = effort == Effort::Quick ? Property::Correctness : Property::Security;
      return refuting<TargetBackend>(property, effort)(target, asked, effort, listener);
    };
  });
  CHECK(verdicts.at("correctness of backend") == Verdict::Refuted);
  CHECK(verdicts.at("security of backend") == Verdict::Refuted);
}

TEST_CASE("each obligation of a scheme or a property stands alone") {
  const std::string path = "tests/checker/refute/faults/open_end.yaml";
  CHECK(count(check([](Engines&) {}, {}, path), Verdict::Unknown) == 4 + 1);
  const auto change = [](Engines& engines) {
    engines.refute = refuting<const Scheme*>(Property::Binding, Effort::Deep);
    engines.prove_standalone = [](Standalone, const Claim& claim) {
      const Property property = claim.property;
      return Attempt{.proved = property == Property::Security || property == Property::Holds};
    };
  };
  CHECK(check(change, {}, path) == Verdicts{{"safety of entry", Verdict::Unknown},
                                            {"security of entry", Verdict::Proved},
                                            {"correctness of entry", Verdict::Unknown},
                                            {"binding of entry", Verdict::Refuted},
                                            {"holds of short", Verdict::Proved}});
  CHECK(check(change, {.only = {"short"}}, path).size() == 1);
}

TEST_CASE("a relation rests on the safety of the sides that it relates") {
  const Side side = GENERATE(Side::Prover, Side::Verifier, Side::Ideal);
  const Verdicts verdicts = check([&](Engines& engines) { engines.prove_operation = unsafe(side); });
  CHECK(verdicts.at("safety of fast_retrieve.retrieve") == Verdict::Unknown);
  CHECK(verdicts.at("security of fast_retrieve.retrieve") ==
        (side == Side::Prover ? Verdict::Proved : Verdict::Unknown));
  CHECK(verdicts.at("correctness of fast_retrieve.retrieve") == Verdict::Unknown);
  CHECK(verdicts.at("linking of merkle") == Verdict::Unknown);
}

TEST_CASE("a quick search comes before the proof, and a deep one after a failed proof") {
  CHECK(check([](Engines& engines) {
          engines.refute = refuting(Property::Safety, Effort::Quick);
        }).at("safety of fast_retrieve.retrieve") == Verdict::Refuted);
  CHECK(check([](Engines& engines) {
          engines.prove_operation = unsafe(Side::Ideal);
          engines.refute = refuting(Property::Security, Effort::Deep);
        }).at("security of fast_retrieve.retrieve") == Verdict::Refuted);
}

TEST_CASE("a long proof stops for a search, and is dropped if that finds a fault") {
  const Verdicts verdicts = check([](Engines& engines) {
    engines.refute = refuting(Property::Security, Effort::Brief);
    engines.prove_operation = [](const auto&, const auto&, const Claim& claim) {
      for (int i = 0; i < 100 && claim.property != Property::Safety; ++i) {
        if (claim.give_up()) return Attempt{};
      }
      return Attempt{.proved = true};
    };
  });
  CHECK(verdicts.at("safety of fast_retrieve.retrieve") == Verdict::Proved);
  CHECK(verdicts.at("security of fast_retrieve.retrieve") == Verdict::Refuted);
  CHECK(verdicts.at("correctness of fast_retrieve.retrieve") == Verdict::Unknown);
}

TEST_CASE("the deep search does not wait for the end of a proof, and is made once") {
  int deep_searches = 0;
  int pauses = 0;
  const Property broken = GENERATE(Property::Security, Property::Holds);
  const Verdicts verdicts = check([&](Engines& engines) {
    engines.refute = [&](const Target& target, const auto& asked, Effort effort, const Listener& listener) {
      deep_searches += effort == Effort::Deep && std::holds_alternative<TargetOperation>(target) ? 1 : 0;
      return refuting(broken, Effort::Deep)(target, asked, effort, listener);
    };
    engines.prove_operation = [&](const auto&, const auto&, const Claim& claim) {
      for (int i = 0; i < 120 && claim.property != Property::Safety && !claim.give_up(); ++i) ++pauses;
      return Attempt{.proved = claim.property == Property::Safety};
    };
  });
  const bool is_found = broken == Property::Security;
  CHECK(verdicts.at("security of fast_retrieve.retrieve") ==
        (is_found ? Verdict::Refuted : Verdict::Unknown));
  CHECK(deep_searches == 1);
  // With no fault, the second proof gets less than the first has lost.
  CHECK(pauses == (is_found ? 29 : 145));
}

TEST_CASE("a long proof of correctness gets a search of its own") {
  const Verdicts verdicts = check([](Engines& engines) {
    engines.refute = [](const auto&, const std::set<Property>& asked, Effort effort, const Listener&) {
      const bool finds = effort == Effort::Brief && asked == std::set{Property::Correctness};
      return finds ? Search{{{.property = Property::Correctness}}} : Search{};
    };
    engines.prove_operation = [](const auto&, const auto&, const Claim& claim) {
      for (int i = 0; i < 20; ++i) {
        if (claim.give_up()) break;
      }
      return Attempt{.proved = claim.property != Property::Correctness};
    };
  });
  CHECK(verdicts.at("security of fast_retrieve.retrieve") == Verdict::Proved);
  CHECK(verdicts.at("correctness of fast_retrieve.retrieve") == Verdict::Refuted);
}

TEST_CASE("a fault is told at once, though the search that found it is cut short") {
  struct CutShort {};
  const bool in_backend = GENERATE(false, true);
  const auto search = [](const Listener& listener) -> Search {
    listener.on_fault({.property = Property::Safety, .side = Side::Verifier});
    throw CutShort();
  };
  std::vector<Finding> told;
  const auto run = [&] {
    const SpecText text = load_spec("tests/checker/linked.yaml");
    const Resolved resolved = resolve(text);
    Engines engines = agreeable(resolved);
    engines.refute = [&](const Target& target, const auto&, Effort, const Listener& listener) {
      return std::holds_alternative<TargetBackend>(target) == in_backend ? search(listener) : Search{};
    };
    check_resolved(text, resolved, engines, {},
                   {.starting = [](const auto&) {},
                    .found = [](const Finding&) {},
                    .drafted =
                        [&](const Finding& finding) {
                          if (finding.verdict == Verdict::Refuted) told.push_back(finding);
                        }});
  };
  CHECK_THROWS_AS(with_large_stack(run), CutShort);
  REQUIRE(told.size() == 1);
  CHECK(title(told[0]) == (in_backend ? "safety of backend" : "safety of fast_retrieve.retrieve"));
  CHECK(told[0].verdict == Verdict::Refuted);
  CHECK(told[0].counterexample.has_value());
}

TEST_CASE("a check that is cut short has told of every obligation, and of each proof so far") {
  struct CutShort {};
  Verdicts told;
  const auto run = [&] {
    const SpecText text = load_spec("tests/checker/linked.yaml");
    const Resolved resolved = resolve(text);
    Engines engines = agreeable(resolved);
    engines.prove_operation = [](const auto&, const auto&, const Claim& claim) {
      if (claim.property == Property::Correctness) throw CutShort();
      return Attempt{.proved = true};
    };
    check_resolved(text, resolved, engines, {},
                   {.starting = [](const auto&) {},
                    .found = [](const Finding&) {},
                    .drafted = [&](const Finding& finding) { told[title(finding)] = finding.verdict; }});
  };
  CHECK_THROWS_AS(with_large_stack(run), CutShort);
  CHECK(told.size() == check([](Engines&) {}).size());
  CHECK(count(told, Verdict::Unknown) == 2);
  CHECK(told.at("correctness of fast_retrieve.retrieve") == Verdict::Unknown);
  CHECK(told.at("linking of merkle") == Verdict::Unknown);
}

TEST_CASE("a fault in what was proved is authcheck's own") {
  const auto disagree = [](Engines& engines) { engines.refute = refuting(Property::Security, Effort::Deep); };
  CHECK_THROWS_AS(check(disagree, {.double_check = true}), std::logic_error);
}

TEST_CASE("the rules hold on several threads") {
  const auto change = [](Engines& engines) { engines.prove_operation = unsafe(Side::Prover); };
  CHECK(check(change, {.threads = 4}) == check(change));
}

TEST_CASE("a chosen subject brings what it rests on") {
  const auto only = [](const std::string& subject) {
    return check([](Engines&) {}, {.only = {subject}}).size();
  };
  CHECK(only("backend") == 45);
  CHECK(only("fast_retrieve.retrieve") == 48);
  CHECK(only("merkle") == 49);
  CHECK(only("other") == 0);
}

TEST_CASE("a run that checked nothing is an error, and one that was cut short is not proved") {
  CHECK(verdict_of(RunResult{}) == Verdict::Error);
  CHECK(verdict_of(SpecResult{}) == Verdict::Error);
  CHECK(verdict_of(SpecResult{.findings = {{.verdict = Verdict::Proved}}, .interruption = "late"}) ==
        Verdict::Unknown);
}

}  // namespace
}  // namespace authcheck::checker
