// The reports that are whole files: for scripts, for code scanning, for test dashboards and for a browser.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "checker/trusted/ledger/finding.h"

namespace authcheck::checker {

std::string to_json(const RunResult& run);

/// SARIF 2.1.0, with one result for each error and each obligation that is not proved.
std::string to_sarif(const RunResult& run);

/// JUnit XML, with one suite for each spec and one case for each obligation.
std::string to_junit(const RunResult& run);

/// One page that needs no other file, and has no script.
std::string to_html(const RunResult& run);

/// GitHub's Markdown: the change against the baseline, and each spec's verdicts and assumptions.
std::string to_markdown(const RunResult& run);

/// So many of a file's first bytes tell whether it is SARIF, JUnit XML, HTML or Markdown.
inline constexpr std::size_t kReportOpeningBytes = 64;
bool is_report(std::string_view opening);

struct ReproFile {
  std::string name;  ///< Unique, and that of a valid OCaml module.
  std::string text;
};

/// One for each refuted obligation.
std::vector<ReproFile> repro_files(const RunResult& run);

/// Whether a repro file of the spec could get this name.
bool may_name_repro(std::string_view name, const std::filesystem::path& spec);

}  // namespace authcheck::checker
