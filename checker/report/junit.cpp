#include <fmt/core.h>

#include "checker/report/escape.h"
#include "checker/report/formats.h"
#include "checker/report/outline.h"
#include "checker/report/text.h"

namespace authcheck::checker {
namespace {

/// An `unknown` fails unless the baseline lists it, as in the exit status.
class Suite {
 public:
  explicit Suite(const std::string& name) : name_(markup(name)) {}

  void add(const std::string& name, Verdict verdict, const std::string& reason, const std::string& details) {
    if (verdict == Verdict::Proved) return add_case(name, "");
    const bool is_error = verdict == Verdict::Error;
    ++(is_error ? errors_ : failures_);
    add_case(name, fmt::format(R"(<{0} type="{1}" message="{2}">{3}</{0}>)", is_error ? "error" : "failure",
                               checker::name(verdict), markup(reason), markup(details)));
  }

  void skip(const std::string& name, const std::string& reason) {
    ++skipped_;
    add_case(name, fmt::format(R"(<skipped message="unknown, as in the baseline: {}"/>)", markup(reason)));
  }

  void add(const std::optional<Diagnostic>& error) {
    if (error) add("input", Verdict::Error, error->message, to_text(*error, {}));
  }

  void add(const Remark& remark) { output_ += markup(remark.kind + ": " + remark.text) + "\n"; }

  [[nodiscard]] std::string xml(double seconds) const {
    return fmt::format(
        "  <testsuite name=\"{}\" tests=\"{}\" failures=\"{}\" errors=\"{}\" skipped=\"{}\" "
        "time=\"{:.3f}\">\n{}{}  </testsuite>\n",
        name_, tests_, failures_, errors_, skipped_, seconds, cases_,
        output_.empty() ? "" : "    <system-out>" + output_ + "</system-out>\n");
  }

 private:
  void add_case(const std::string& name, const std::string& outcome) {
    ++tests_;
    cases_ += fmt::format("    <testcase classname=\"{}\" name=\"{}\">{}</testcase>\n", name_, markup(name),
                          outcome);
  }

  std::string name_;
  std::string cases_;
  std::string output_;
  int tests_ = 0;
  int failures_ = 0;
  int errors_ = 0;
  int skipped_ = 0;
};

}  // namespace

std::string to_junit(const RunResult& run) {
  std::string xml = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"authcheck\">\n";
  for (const SpecResult& spec : run.specs) {
    Suite suite(spec.path);
    suite.add(spec.error);
    for (const Finding& finding : spec.findings) {
      if (run.baseline && run.baseline->listed.contains({spec.path, title(finding)})) {
        suite.skip(title(finding), reason_for(finding));
      } else {
        suite.add(title(finding), finding.verdict, reason_for(finding), to_text(finding, {}));
      }
    }
    // Against a baseline, a time limit counts only by what it has cost.
    if (!spec.interruption.empty() && !run.baseline)
      suite.add("time limit", Verdict::Unknown, spec.interruption, "");
    for (const Remark& remark : remarks_on(spec)) suite.add(remark);
    xml += suite.xml(spec.time.count());
  }
  if (const std::vector<Diagnostic> losses = losses_of(run); !losses.empty()) {
    Suite suite("baseline");
    for (const Diagnostic& loss : losses)
      suite.add(loss.message, Verdict::Refuted, tally(*run.baseline), to_text(loss.location));
    xml += suite.xml(0);
  }
  if (run.error) {
    Suite suite("authcheck");
    suite.add(run.error);
    xml += suite.xml(0);
  }
  return xml + "</testsuites>\n";
}

}  // namespace authcheck::checker
