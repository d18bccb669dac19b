#include "checker/certificate/certificate.h"

#include <catch2/catch.hpp>
#include <regex>
#include <set>

#include "checker/certificate/proof.h"
#include "tests/checker/certificate/example.h"
#include "tests/scratch.h"

namespace authcheck::test {
namespace {

using namespace logic;
using checker::Certificate;
using checker::Instance;
using checker::certificate::replay;

constexpr const char* kStored = "tests/checker/certificate/example.certificate";

/// It has a line of each kind, though it needs few of them.
std::string proof_of(Example& example) {
  Theory& theory = example.theory;
  const Term n = example.n;
  const Term m = theory.variable(Sort::Int, "m\xff");
  const auto axiom = [](std::string_view name, Terms args) {
    return Instance{&axiom_named(name), std::move(args)};
  };
  example.kernel.propose({{.claim = theory.boolean(false)}});
  const Symbol above = theory.choose({n}, {m, theory.variable(Sort::String, "s")}, n < m);
  const Symbol ghost = theory.define("a ghost", {n}, Sort::Int, [&](Symbol self) {
    return ite(n <= 0, make({Op::Call, above}, {n}), make({Op::Call, self}, {n + -1}));
  });
  const auto lists = static_cast<Symbol>(theory.shapes().size());
  theory.add(std::vector<Shape>{
      {.lengths = Range{1, 2}, .cases = {{kCons, {example.is_natural->symbol, lists}}}, .is_held = true}});
  const Term x = example.is_natural[0];
  const Term belongs = make({Op::Belongs, theory.add(Domain{{0}, {0, -5}, false, kSome})}, {x});
  const Term own = make({Op::Call, example.twice}, {n});
  const std::size_t bits = example.kernel.propose(
      {{.parameters = {n}, .claim = equal(make(Op::BitXor, {n, n}), 0), .by_bits = true}});
  const std::size_t doubles =
      example.kernel.propose({{{n},
                               implies(0 <= n, about(Op::Ends, own) && equal(own, 2 * n)),
                               {n},
                               {axiom("ends", {own}),
                                axiom("returns", {own}),
                                {Instance::Hypothesis{0}, {n + -1}},
                                {Instance::Theorem{bits}, {n}}}}});
  return checker::certificate::write_proof(
      example.goal, example.kernel,
      {axiom("shape", {example.is_natural}),
       {Instance::Theorem{doubles}, {make(Op::ToInt, {x})}},
       axiom("returns", {make({Op::Call, ghost}, {n})}),
       axiom("shape", {make({Op::Has, lists}, {x})}),
       axiom("congruence", {belongs, x}),
       axiom("digest",
             {make({Op::Hash, theory.add(HashFunction{"md5", 16})}, {theory.text("%\nproof '")})})});
}

bool proves(const std::string& proof, int factor) {
  Example fresh(factor);
  return replay(proof, fresh.goal, fresh.kernel).has_value();
}

std::optional<std::string> proof_in(const std::string& text) {
  Certificate certificate(true);
  certificate.read(text);
  return certificate.find("example");
}

TEST_CASE("a proof that is written proves its goal in a new theory, and no other") {
  Example example(2);
  Certificate certificate(false);
  certificate.put("example", proof_of(example));
  certificate.put("another goal", "goal 0\n");
  const std::string proof = proof_in(certificate.text()).value();
  CHECK(proves(proof, 2));
  CHECK_FALSE(proves(proof, 3));
}

TEST_CASE("a stored certificate still proves its goal, also with CRLF line ends and a byte order mark") {
  const std::string text = read_file(kStored);
  CHECK(proves(proof_in(text).value(), 2));
  const Scratch folder;
  Certificate saved(true);
  saved.load(folder.write("saved", "\xEF\xBB\xBF" + std::regex_replace(text, std::regex("\n"), "\r\n")));
  CHECK(proves(saved.find("example").value(), 2));
}

TEST_CASE("a certificate that cannot be used says why") {
  Certificate certificate(true);
  certificate.load("tests/checker/certificate/none");
  CHECK_THAT(certificate.why_missing(), Catch::Contains("there is no such file"));
  certificate.read("authcheck certificate 10\n\nproof example\ngoal 0\n");
  CHECK_FALSE(certificate.find("example"));
  CHECK_THAT(certificate.why_missing(), Catch::Contains("another release"));
  CHECK(proof_in("authcheck certificate 1\n\nproof ") == std::nullopt);
}

TEST_CASE("a proof that is cut short, or not well formed, is refused") {
  const std::string proof = proof_in(read_file(kStored)).value();
  for (std::size_t size = 0; size < proof.rfind(' '); size += 7)
    CHECK_THROWS_AS(proves(proof.substr(0, size), 2), Malformed);
  const std::string lines =
      GENERATE("Wrap 0 0 1 0", "Variable X 'n 0", "Text '%4", "Integer 1e3", "given_function 1",
               "Integer 999999999999999999999999999999999999999999", "shapes 99999999999",
               "Boolean 0 ghost 'f B 0 ghost 'g B 0 body 0 body 0", "ghost 'f B 0 Ends 0 0 0 body 0",
               "Variable B 'b 0 ghost 'f B 0 body 0");
  CHECK_THROWS_AS(proves(lines + " goal 0", 2), Malformed);
}

TEST_CASE("a proof whose terms double is refused, and the theory goes on") {
  std::string proof = "Text 'a";
  for (int i = 0; i < 60; ++i) proof += " Concat 0 0 2 " + std::to_string(i) + ' ' + std::to_string(i);
  Example example(2);
  CHECK_THROWS_WITH(replay(proof + " goal 0", example.goal, example.kernel), "the terms grow too large");
  CHECK(replay(proof_in(read_file(kStored)).value(), example.goal, example.kernel));
}

TEST_CASE("each path of a spec has its own file, in the folder itself") {
  const std::string deep(300, 'a');
  std::set<std::filesystem::path> files;
  const std::vector<std::string> paths{"a.yaml",  "b/a.yaml",  "b%2fa.yaml", "../a.yaml",
                                       "/a.yaml", "b/" + deep, "c/" + deep};
  for (const std::string& path : paths) {
    const auto file = *files.insert(checker::certificate_file("out", path)).first;
    CHECK(file.parent_path() == "out");
    CHECK(file.filename().string().size() < 240);
  }
  CHECK(files.size() == paths.size());
  CHECK(checker::certificate_file("out", "./a.yaml") == "out/a.yaml.certificate");
}

}  // namespace
}  // namespace authcheck::test
