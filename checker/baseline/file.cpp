#include "checker/baseline/file.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <sstream>

namespace authcheck::checker::baseline {
namespace {

constexpr std::string_view kOpening =
    "# What authcheck has established. `authcheck check --baseline FILE --update-baseline` writes this "
    "file.\n"
    "format 1\n";
constexpr std::array<std::string_view, 3> kStandings{"unknown", "unknown by what it rests on", "proved"};

std::set<std::string> assumed_by_all(const Record& record) {
  if (record.obligations.empty()) return {};
  std::set<std::string> common = record.obligations.begin()->second.assumptions;
  for (const auto& obligation : record.obligations)
    std::erase_if(common,
                  [&](const std::string& one) { return !obligation.second.assumptions.contains(one); });
  return common;
}

std::string text_of(const Record& record) {
  std::string text;
  const std::set<std::string> common = assumed_by_all(record);
  for (const std::string& assumption : common) text += fmt::format("  assumes {}\n", assumption);
  for (const auto& [name, fingerprint] : record.meanings)
    text += fmt::format("  meaning {}: {}\n", name, fingerprint);
  for (const auto& [name, entry] : record.obligations) {
    text +=
        fmt::format("  obligation {}: {}\n", name, kStandings.at(static_cast<std::size_t>(entry.standing)));
    for (const std::string& assumption : entry.assumptions) {
      if (!common.contains(assumption)) text += fmt::format("    assumes {}\n", assumption);
    }
  }
  for (const std::string& name : record.uncovered) text += fmt::format("  uncovered {}\n", name);
  return text;
}

class Parser {
 public:
  explicit Parser(const Source& file) : lines_(file.text), place_{.path = file.path} {}

  Baseline run() {
    if (!advance() || keyword_ != "format") refuse("it does not start with `format 1`");
    if (rest_ != "1") refuse_format();
    while (advance() && keyword_ != "end") read_line();
    if (keyword_ != "end") refuse("it is cut short, for its last line is not `end`");
    if (!rest_.empty() || advance()) refuse("something follows `end`");
    return std::move(baseline_);
  }

 private:
  /// To the next line that says something, if there is one.
  bool advance() {
    for (std::string line; std::getline(lines_, line);) {
      ++place_.line;
      const std::string_view text = trimmed(line);
      if (text.empty() || text.starts_with('#')) continue;
      keyword_ = text.substr(0, text.find(' '));
      rest_ = trimmed(text.substr(keyword_.size()));
      return true;
    }
    return false;
  }

  void read_line() {
    if (rest_.empty()) refuse("this line is not complete");
    if (keyword_ == "spec") {
      record_ = &add(baseline_, rest_);
      entry_ = nullptr;
      common_.clear();
    } else if (record_ == nullptr) {
      refuse("expected `spec`");
    } else if (keyword_ == "assumes") {
      (entry_ != nullptr ? entry_->assumptions : common_).insert(rest_);
    } else if (keyword_ == "meaning") {
      read_meaning();
    } else if (keyword_ == "obligation") {
      read_obligation();
    } else if (keyword_ == "uncovered") {
      record_->uncovered.insert(rest_);
    } else {
      refuse("expected `spec`, `assumes`, `meaning`, `obligation`, `uncovered` or `end`");
    }
  }

  void read_meaning() {
    const auto [name, digits] = name_and_value();
    if (digits.size() != kFingerprintDigits ||
        digits.find_first_not_of("0123456789abcdef") != std::string::npos)
      refuse("expected a fingerprint after the colon");
    add(record_->meanings, name) = digits;
  }

  void read_obligation() {
    const auto [name, word] = name_and_value();
    const auto* standing = std::ranges::find(kStandings, word);
    if (standing == kStandings.end()) refuse("expected `proved` or `unknown` after the colon");
    // Each obligation gets a copy of them, so a small file could otherwise fill the memory.
    for (const std::string& assumption : common_) copied_ += assumption.size() + sizeof(common_);
    if (copied_ > kMostCopied) refuse("it has too many assumptions");
    entry_ = &add(record_->obligations, name);
    *entry_ = {static_cast<Standing>(standing - kStandings.begin()), common_};
  }

  [[nodiscard]] std::pair<std::string, std::string> name_and_value() const {
    const std::size_t colon = rest_.rfind(": ");
    if (colon == std::string::npos) refuse("expected a name, a colon and a value");
    return {rest_.substr(0, colon), rest_.substr(colon + 2)};
  }

  template <class T>
  T& add(std::map<std::string, T>& known, const std::string& name) const {
    const auto [position, is_new] = known.try_emplace(name);
    if (!is_new) refuse("this is listed twice");
    return position->second;
  }

  [[noreturn]] void refuse_format() const {
    if (rest_.empty() || rest_[0] == '0' || rest_.find_first_not_of("0123456789") != std::string::npos)
      refuse("expected the number of a format");
    throw InputError(place_, "the baseline has a later format than 1, and needs a newer authcheck");
  }

  [[noreturn]] void refuse(std::string_view cause) const {
    throw InputError(place_, fmt::format("the baseline is damaged: {}. Restore it, or delete it and write it "
                                         "anew with --update-baseline",
                                         cause));
  }

  static constexpr std::size_t kMostCopied = std::size_t{256} << 20U;

  std::istringstream lines_;
  Location place_;
  std::string keyword_, rest_;  ///< Of the present line.
  Baseline baseline_;
  Record* record_ = nullptr;
  Entry* entry_ = nullptr;
  std::set<std::string> common_;  ///< The assumptions before the spec's first obligation, which all share.
  std::size_t copied_ = 0;
};

}  // namespace

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view kBlanks = " \t\r";
  text.remove_prefix(std::min(text.find_first_not_of(kBlanks), text.size()));
  return text.substr(0, text.find_last_not_of(kBlanks) + 1);
}

std::string to_text(const Baseline& baseline) {
  std::string text(kOpening);
  for (const auto& [path, record] : baseline) text += fmt::format("\nspec {}\n{}", path, text_of(record));
  return text + "\nend\n";
}

Baseline parse(const Source& file) { return Parser(file).run(); }

}  // namespace authcheck::checker::baseline
