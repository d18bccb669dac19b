#include "checker/baseline/snapshot.h"

#include <algorithm>
#include <cctype>
#include <tuple>

#include "checker/report/escape.h"
#include "checker/report/outline.h"

namespace authcheck::checker::baseline {
namespace {

namespace fs = std::filesystem;

std::string as_line(std::string_view text) { return std::string(trimmed(printable(text))); }

/// A build system may put a link in the place of each file, so only the folder's links are followed.
fs::path real_folder_of(const fs::path& file) {
  std::error_code ignored;
  return fs::weakly_canonical(fs::absolute(file).parent_path(), ignored);
}

/// "the code (a.ml:3, b.ml:7) ends" without its places, which any comment moves.
std::string without_places(std::string clause) {
  const std::size_t open = clause.find(" (");
  const std::size_t close = clause.rfind(')');
  const std::size_t colon = clause.rfind(':', close);
  const bool has_places = close != std::string::npos && colon != std::string::npos && open < colon &&
                          std::isdigit(static_cast<unsigned char>(clause[colon + 1])) != 0;
  return has_places ? clause.erase(open, close + 1 - open) : clause;
}

std::string steady(const std::string& clause, const Inventory& inventory) {
  for (const auto& [written, plain] : inventory.spellings) {
    if (clause.ends_with(" " + written))
      return as_line(clause.substr(0, clause.size() - written.size()) + plain);
  }
  return as_line(without_places(clause));
}

std::string name_of(const Finding& finding) {
  return as_line(finding.subject + " " + std::string(name(finding.property)));
}

Standing standing_of(const Finding& finding) {
  return finding.verdict == Verdict::Proved ? Standing::Proved
         : only_waits(finding)              ? Standing::Waiting
                                            : Standing::Unknown;
}

/// An open obligation has what its proof would assume, so that to prove it adds no assumption.
Entry entry_of(const Finding& finding, const Inventory& inventory) {
  Entry entry{standing_of(finding)};
  for (const auto* clauses : {&finding.assumptions, &inventory.provisos}) {
    for (const std::string& clause : *clauses) entry.assumptions.insert(steady(clause, inventory));
  }
  if (finding.theorem.starts_with("security holds"))
    entry.assumptions.insert("security alone is wanted of it");
  return entry;
}

/// The same for a function in each spec that names its module.
using ExportKey = std::tuple<std::string, fs::path, std::uint32_t>;

ExportKey key_of(const Inventory::Export& function) {
  const fs::path file = function.location.path;
  return {function.name, real_folder_of(file) / file.filename(), function.location.line};
}

std::set<ExportKey> covered_in(const Inventories& inventories) {
  std::set<ExportKey> covered;
  for (const auto& [path, inventory] : inventories) {
    for (const Inventory::Export& function : inventory.exports) {
      if (function.is_covered) covered.insert(key_of(function));
    }
  }
  return covered;
}

}  // namespace

std::string name_in(const fs::path& file, const fs::path& spec) {
  return as_line((real_folder_of(spec) / spec.filename()).lexically_relative(real_folder_of(file)).string());
}

Snapshot snapshot_of(const RunResult& run, const Inventories& inventories, const fs::path& file) {
  const std::set<ExportKey> covered = covered_in(inventories);
  Snapshot snapshot;
  for (const SpecResult& spec : run.specs) {
    if (spec.error) continue;
    const std::string spec_name = name_in(file, spec.path);
    Record& record = snapshot.records[spec_name];
    auto& places = snapshot.places[spec_name] = {{"", {.path = spec.path}}};
    const auto placed = [&](const std::string& name, const Location& location) {
      return places.emplace(as_line(name), location).first->first;
    };
    // If time ran out before its inventory was taken, nothing is established of it.
    if (!inventories.contains(spec.path)) continue;
    const Inventory& inventory = inventories.at(spec.path);
    for (const Finding& finding : spec.findings)
      record.obligations[placed(name_of(finding), place_of(finding))] = entry_of(finding, inventory);
    for (const auto& [name, definition] : inventory.meanings)
      record.meanings[placed(name, definition.location)] = definition.fingerprint;
    for (const Inventory::Export& function : inventory.exports) {
      if (!covered.contains(key_of(function)) &&
          std::ranges::count(spec.findings, function.subject, &Finding::subject) == 0)
        record.uncovered.insert(placed(function.name, function.location));
    }
  }
  return snapshot;
}

std::set<std::pair<std::string, std::string>> listed_in(const Baseline& allowed, const RunResult& run,
                                                        const fs::path& file) {
  std::set<std::pair<std::string, std::string>> listed;
  for (const SpecResult& spec : run.specs) {
    const auto record = allowed.find(name_in(file, spec.path));
    if (record == allowed.end()) continue;
    for (const Finding& finding : spec.findings) {
      const auto entry = record->second.obligations.find(name_of(finding));
      if (finding.verdict == Verdict::Unknown && entry != record->second.obligations.end() &&
          entry->second.standing <= standing_of(finding))
        listed.emplace(spec.path, title(finding));
    }
  }
  return listed;
}

}  // namespace authcheck::checker::baseline
