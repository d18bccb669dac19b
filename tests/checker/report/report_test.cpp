#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "checker/report/abridge.h"
#include "checker/report/escape.h"
#include "checker/report/formats.h"
#include "checker/report/scene.h"
#include "checker/report/text.h"
#include "model/base/quote.h"
#include "model/base/sha256.h"

namespace authcheck::checker {
namespace {

using Catch::Contains;
using obligations::Property;
using obligations::Side;
using Kind = Datum::Kind;

Datum auth(const std::string& constructor, const std::vector<Datum>& parts) {
  const Datum content{Kind::Constructor, constructor, parts};
  return {Kind::Auth, sha256(to_ocaml(content)), {content}};
}

RunResult refuted_run(const std::string& subject) {
  const Datum left = auth("Leaf", {{Kind::String, "a"}});
  const Datum right = auth("Leaf", {{Kind::String, "</svg>"}});
  const Counterexample fault{
      .summary = "it accepts a lie",
      .run = {.call = "get",
              .arguments = {{"tree", auth("Node", {left, right})}},
              .proof = {{{"\x01" + right.text, false}, {"b", true}}},
              .answers = {{Side::Verifier, Answer::Kind::Returned, {Kind::String, "b"}},
                          {Side::Ideal, Answer::Kind::Rejected}}},
      .walk = {sha256("no node"), left.text},
      .location = {"my code/a.ml", 7, 15, 4, "\t(* \xC3\xA9 *) let root = 1"},
      .repro = "let () = exit 1"};
  return {{{.path = "spec.yaml",
            .findings = {{.subject = subject, .verdict = Verdict::Proved, .assumptions = {"no collision"}},
                         {.subject = subject,
                          .property = Property::Security,
                          .verdict = Verdict::Refuted,
                          .counterexample = fault}}}}};
}

TEST_CASE("a fault is shown with its source line, its tree, its proof and the answers") {
  CHECK(to_text(refuted_run("log.get").specs[0], {}) == R"(refuted: security of log.get: it accepts a lie
  --> my code/a.ml:7:15
   |
 7 |  (* é *) let root = 1
   |              ^^^^
   = run: get tree
       tree          h1 = auth (Node (h2, h3))
                     ├─ h2 = auth (Leaf "a")
                     └─ h3 = auth (Leaf "</svg>")
       proof item 1  "\x01" ^ h3
       proof item 2  "b"  <- forged
       verifier      returns "b"
       ideal         rejects

spec.yaml: refuted
            safety       security
  log.get   proved       refuted
  assumes: no collision

)");
}

TEST_CASE("runs and digests are written as OCaml, in values and in sentences") {
  Abridger abridger;
  const std::string digest = sha256("a");
  abridger.know(digest);
  CHECK(abridger.string("p" + std::string(65535, '\'') + digest + digest) ==
        R"("p" ^ String.make 65535 '\'' ^ h1 ^ h1)");
  CHECK(abridger.literals_in("a and " + quote("\"\\" + digest) + " end \"")
            .ends_with(R"( and ("\"\\" ^ h1) end ")"));
  Datum list{Kind::List, "", std::vector<Datum>(300, {.text = "`L"})};
  list.parts.push_back({.text = "`R"});
  CHECK(to_ocaml(abridger.value(list)) == "(List.init 300 (fun _ -> `L) @ [`R])");
}

TEST_CASE("a fault of any size fits a review, and keeps its answers") {
  RunResult run = refuted_run("log.get");
  Counterexample& fault = *run.specs[0].findings[1].counterexample;
  std::string noise;
  for (int i = 0; i < 200; ++i) {
    noise += sha256(std::to_string(i)) + "[{";
    Datum& tree = fault.run.arguments[0].value;
    tree = auth("Node", {{Kind::Auth, sha256(noise)}, tree});
    fault.run.proof->push_back({noise, true});
    fault.notes.push_back(quote(noise));
  }
  fault.earlier_runs.assign(3, fault.run);
  const std::string text = to_text(run.specs[0], {});
  CHECK(text.size() < 4000);
  CHECK_THAT(text,
             Contains("returns \"b\"") && Contains("<- forged") && Contains("--json show what is left out"));
  const auto results = nlohmann::json::parse(to_sarif(run))["runs"][0]["results"];
  CHECK(results[0]["message"]["text"].get<std::string>().size() < 4000);
  CHECK_THAT(to_text(run.specs[0], {.explain = true}), Contains(quote(noise)));
}

TEST_CASE("every format carries the assumptions") {
  const RunResult run = refuted_run("log.get");
  for (const std::string& report :
       {to_json(run), to_sarif(run), to_junit(run), to_html(run), to_markdown(run)})
    CHECK_THAT(report, Contains("no collision"));
}

TEST_CASE("the user's names stay text in a summary") {
  RunResult run = refuted_run("```");
  run.specs[0].path = "</summary>";
  run.baseline = {.weaker = {{"[a](b) <i>\n# c"}}};
  CHECK_THAT(to_markdown(run), Contains(R"(\[a\](b) \<i\>\\x0a\# c)") && Contains("&#60;/summary&#62;") &&
                                   Contains("``````text\n"));
}

TEST_CASE("an open goal is shown once, with what is known and how far the search went") {
  const Finding open{.subject = "log.get",
                     .open = {{"it ends", {"n > 0"}, {}, "try this", "ends (f n)", "let f_ends n =\n  ()"}},
                     .searched = "9 inputs"};
  const RunResult run{.specs = {{.findings = {open, open}}}};
  CHECK_THAT(to_text(run.specs[0], {}),
             Catch::StartsWith(R"(unknown: safety of log.get (and 1 more): could not show that it ends
   = known:
       n > 0
   = needed: ends (f n)
   = help: try this
   = hint: fill in this lemma, and pass its file to --hints (see docs/hints.md)
       let f_ends n =
         ()
   = no fault in: 9 inputs
)"));
  for (const std::string& report :
       {to_json(run), to_sarif(run), to_junit(run), to_html(run), to_markdown(run)})
    CHECK_THAT(report, Contains("let f_ends n =") && Contains("ends (f n)"));
  CHECK_THAT(to_text(Finding{.subject = "log.get", .open = {stopped("the steps are used up")}}, {}),
             Catch::StartsWith("unknown: safety of log.get: the steps are used up\n"));
}

TEST_CASE("the JSON has the verdict of the run, of each spec and of each obligation") {
  const auto json = nlohmann::json::parse(to_json(refuted_run("log.get")));
  CHECK(json["format"] == 1);
  CHECK(json["verdict"] == "refuted");
  CHECK(json["specs"][0]["path"] == "spec.yaml");
  const auto& fault = json["specs"][0]["obligations"][1];
  CHECK(fault["subject"] == "log.get");
  CHECK(fault["property"] == "security");
  CHECK(fault["verdict"] == "refuted");
  CHECK(fault["counterexample"]["runs"][0]["proof"][1]["hex"] == "62");
}

TEST_CASE("SARIF and JUnit report what is not proved") {
  const auto results = nlohmann::json::parse(to_sarif(refuted_run("log.get")))["runs"][0]["results"];
  REQUIRE(results.size() == 1);
  const auto& place = results[0]["locations"][0]["physicalLocation"];
  CHECK(place["artifactLocation"]["uri"] == "my%20code/a.ml");
  CHECK(place["region"] == nlohmann::json{{"startLine", 7}, {"startColumn", 14}, {"endColumn", 18}});
  CHECK_THAT(to_junit(refuted_run("log.get")), Contains(R"(tests="2" failures="1" errors="0")"));
}

TEST_CASE("every format lists an obligation that the time limit cut off") {
  const RunResult run{.specs = {{.path = "spec.yaml",
                                 .findings = {{.subject = "log.get", .out_of_time = true}},
                                 .interruption = "late"}}};
  CHECK_THAT(to_text(run.specs[0], {}), Contains("log.get   unknown\n  unknown: late"));
  for (const std::string& report : {to_json(run), to_sarif(run), to_junit(run), to_html(run)})
    CHECK_THAT(report, Contains("log.get") && Contains("the time limit came before it was settled"));
}

TEST_CASE("a report is known by its opening") {
  const RunResult run = refuted_run("log.get");
  for (const std::string& report : {to_sarif(run), to_junit(run), to_html(run)})
    CHECK(is_report(report.substr(0, kReportOpeningBytes)));
  CHECK_FALSE(is_report("{\n  \"format\": 1"));
}

TEST_CASE("the user's names stay text in every format") {
  const std::string reversal{'\xE2', '\x80', '\xAE'};
  const RunResult run = refuted_run("<script>\x1b[2J\xff/../\"" + reversal);
  for (const std::string& report : {to_text(run.specs[0], {}), to_html(run), to_junit(run)}) {
    CHECK_THAT(report, Contains("\\x1b[2J") && !Contains("\x1b") && !Contains("\xff") && !Contains(reversal));
  }
  CHECK_THAT(to_html(run),
             !Contains("<script") && Contains("&#60;/svg&#62;") && Contains("<rect class=\"sent\""));
  CHECK_THAT(to_junit(run), !Contains("<script"));
  CHECK(nlohmann::json::accept(to_json(run)));
  CHECK(nlohmann::json::accept(to_sarif(run)));
  CHECK_THAT(repro_files(run).at(0).name, Catch::Matches("[a-z0-9_]+\\.ml"));
  CHECK(printable("caf\xC3\xA9 \xC0\x80 \xC2\x9B") == "caf\xC3\xA9 \\xc0\\x80 \\xc2\\x9b");
}

TEST_CASE("the walk numbers the nodes whose digests the verifier computed") {
  const Scene scene = stage(*refuted_run("log.get").specs[0].findings[1].counterexample);
  const Scene::Tree& root = scene.acts.at(0).rows.at(0).trees.at(0);
  CHECK(root.step == 0);
  CHECK(root.children.at(0).step == 1);
  CHECK(root.children.at(1).step == 0);
}

TEST_CASE("no two repro files share a name") {
  RunResult run = refuted_run("log.get");
  run.specs.push_back(run.specs[0]);
  CHECK(repro_files(run).at(0).name == "repro_spec_log_get_security.ml");
  CHECK(repro_files(run).at(1).name == "repro_spec_log_get_security_2.ml");
}

}  // namespace
}  // namespace authcheck::checker
