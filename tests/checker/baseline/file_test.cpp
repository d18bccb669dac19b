#include <catch2/catch.hpp>

#include "checker/baseline/compare.h"
#include "tests/scratch.h"

namespace authcheck::checker::baseline {
namespace {

using Catch::Contains;

constexpr const char* kLog = "my specs/log: old.yaml";

std::string sample() { return test::read_file("tests/checker/baseline/sample.baseline"); }

std::string sample_with(const std::string& old, const std::string& text) {
  return sample().replace(sample().find(old), old.size(), text);
}

TEST_CASE("a baseline is written as it was read, however an editor has saved it") {
  const Baseline read = parse({"b", sample()});
  CHECK(read.at(kLog).obligations.at("log.get correctness") ==
        Entry{Standing::Waiting, {"no collision", "the arguments of get meet Log.present"}});
  CHECK(to_text(read) == sample());
  std::string saved;
  for (const char c : sample()) saved += c == '\n' ? " \r\n" : std::string{c};
  CHECK(parse({"b", saved}) == read);
}

TEST_CASE("a baseline that is cut short anywhere is refused") {
  const std::string whole = sample();
  for (std::size_t size = 0; size + 1 < whole.size(); ++size)
    CHECK_THROWS_AS(parse({"b", whole.substr(0, size)}), InputError);
}

TEST_CASE("a damaged or later baseline is refused with its cause") {
  const auto [old, text, cause] = GENERATE(table<std::string, std::string, std::string>({
      {"format 1", "format 2", "needs a newer authcheck"},
      {"format 1", "format one", "the number of a format"},
      {"spec tree", "<<<<<<< HEAD\nspec tree", "expected `spec`, "},
      {"safety: unknown", "safety: refuted", "expected `proved` or `unknown`"},
      {"get safety: unknown", "get security: unknown", "listed twice"},
      {"0123", "", "expected a fingerprint"},
      {"\nend", "\nend\nspec a", "something follows"},
  }));
  CHECK_THROWS_WITH(parse({"b", sample_with(old, text)}), Contains(cause));
}

std::string losses_after(const std::string& old, const std::string& text,
                         std::vector<std::string> only = {}) {
  const Snapshot now{parse({"b", sample_with(old, text)})};
  Extent extent{.only = std::move(only)};
  for (const auto& [spec, record] : now.records) extent.named.insert(spec);
  std::string all;
  for (const Diagnostic& loss : compare(parse({"b", sample()}), now, extent, "b").weaker)
    all += loss.message.substr(loss.message.find("yaml: ") + 6) + ";";
  return all;
}

TEST_CASE("each way to be weaker is named, and nothing else is") {
  const std::string tree = "  obligation tree.get safety: proved\n";
  const std::string put = tree + "obligation tree.put safety: ";
  const auto [old, text, losses] = GENERATE_COPY(table<std::string, std::string, std::string>({
      {"spec tree.yaml\n" + tree, "", "this spec is gone;"},
      {tree, "", "gone: safety of tree.get;"},
      {"security: proved", "security: unknown", "no longer proved: security of log.get;"},
      {tree, put + "unknown\n", "new, and not proved: safety of tree.put;"},
      {tree, tree + "spec late.yaml\n", "this spec is new, and not proved;"},
      {" by what it rests on", "",
       "only waited for an unknown, and now has an open goal of its own: correctness of log.get;"},
      {tree, tree + "assumes no collision\n", "a new assumption for safety of tree.get: no collision;"},
      {tree, put + "proved\nassumes {}\n", "a new assumption for safety of tree.put: {};"},
      {"0123", "3210", "the meaning may have changed: ideal of log.get;"},
      {"peek", "poke", "no spec covers the new function Log.Verifier.poke;"},
      {tree, put + "proved\nassumes no collision\n", ""},
      {"safety: unknown", "safety: proved", ""},
      {"  assumes no collision\n", "", ""},
      {"  uncovered Log.Verifier.peek\n", "", ""},
  }));
  CHECK(losses_after(old, text) == losses);
}

TEST_CASE("with --only, an obligation is gone only if it was asked for") {
  const std::string tree = "obligation tree.get safety: proved";
  CHECK(losses_after(tree, "", {"log", "tree.g"}).empty());
  CHECK(losses_after(tree, "", {"tree"}) == "gone: safety of tree.get;");
}

}  // namespace
}  // namespace authcheck::checker::baseline
