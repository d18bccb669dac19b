#include "checker/cli/subjects.h"

#include <fmt/core.h>

#include <algorithm>

#include "checker/driver/driver.h"
#include "checker/trusted/spec/spec.h"
#include "model/base/stack.h"

namespace authcheck::checker {
namespace {

bool may_have(const SpecResult& spec, const std::string& subject) {
  const auto matches = [&](const Finding& finding) {
    return (finding.subject + ".").starts_with(subject + ".") ||
           (finding.subject == "backend" && subject.starts_with("backend."));
  };
  const bool is_unread = spec.error || (spec.findings.empty() && !spec.interruption.empty());
  return is_unread || std::ranges::any_of(spec.findings, matches);
}

/// With no engines, the driver lists the obligations and settles none.
SpecResult unchecked(const std::filesystem::path& path) {
  SpecResult spec;
  try {
    with_large_stack([&] {
      const obligations::SpecText text = load_spec(path);
      check_resolved(text, obligations::resolve(text), {}, {},
                     {.starting = [](const std::string&) {},
                      .found = [&](const Finding& finding) { spec.findings.push_back(finding); }});
    });
  } catch (const InputError& error) {
    spec.error = diagnostic_of(error);
  }
  return spec;
}

}  // namespace

std::optional<Diagnostic> missing_subject(const std::vector<std::string>& subjects,
                                          const std::vector<SpecResult>& checked,
                                          const std::vector<std::filesystem::path>& others) {
  for (const std::string& subject : subjects) {
    if (std::ranges::any_of(checked, [&](const SpecResult& spec) { return may_have(spec, subject); }))
      continue;
    if (std::ranges::any_of(others, [&](const auto& path) { return may_have(unchecked(path), subject); }))
      continue;
    return Diagnostic{
        .message = fmt::format("no spec has the subject `{}`", subject),
        .advice =
            "--only takes `backend`, a component, `component.operation`, a client, a proof or a property"};
  }
  return std::nullopt;
}

}  // namespace authcheck::checker
