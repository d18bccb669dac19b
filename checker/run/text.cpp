// Performances for the terminal, and for scripts.

#include <fmt/format.h>

#include <span>

#include "checker/report/abridge.h"
#include "checker/report/json.h"
#include "checker/run/run.h"
#include "model/base/sha256.h"

namespace authcheck::checker {
namespace {

constexpr std::size_t kItemsAtEachEnd = 6;
constexpr std::size_t kLineWidth = 160;

/// What a proof costs.
struct Size {
  std::size_t items = 0;
  std::size_t bytes = 0;
  std::size_t digests = 0;

  [[nodiscard]] std::string text() const {
    return fmt::format("{}, {}, {}", counted(items, "item"), counted(bytes, "byte"),
                       counted(digests, "digest"));
  }
};

Abridger abridger_for(const Performance& performance) {
  Abridger abridger;
  for (const std::string& digest : performance.digests) abridger.know(digest);
  return abridger;
}

Size size_of(std::span<const std::string> items, Abridger abridger) {
  Size size{.items = items.size()};
  for (const std::string& item : items) {
    size.bytes += item.size();
    abridger.string(item);
  }
  size.digests = abridger.met();
  return size;
}

Size size_of(const Performance& performance) { return size_of(performance.proof, abridger_for(performance)); }

bool has_proof(const Performance& performance) {
  return performance.answers.at(0).kind == Answer::Kind::Returned;
}

/// Two proofs are worth comparing only if they show the same.
bool agree(const Performance& first, const Performance& second) {
  return to_ocaml(first.answers.back().value) == to_ocaml(second.answers.back().value);
}

bool are_comparable(std::span<const Performance> all) {
  return all.size() == 2 && all[0].accepted() && all[1].accepted();
}

std::string text_of(const Answer& answer, Abridger& abridger) {
  switch (answer.kind) {
    case Answer::Kind::Returned: return "returns " + to_ocaml(abridger.value(answer.value));
    case Answer::Kind::Rejected: return "rejects";
    case Answer::Kind::Raised: return "raises " + answer.value.text;
    default: return "misuses a value: " + answer.value.text;
  }
}

std::string proof_text(const Performance& performance, Abridger& abridger) {
  const std::span<const std::string> items = performance.proof;
  std::string text = fmt::format("proof     {}\n", size_of(performance).text());
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (i == kItemsAtEachEnd && items.size() > 3 * kItemsAtEachEnd) {
      const auto between = items.subspan(i, items.size() - 2 * kItemsAtEachEnd);
      text += fmt::format("  {:>11}  {}\n", "...", size_of(between, abridger_for(performance)).text());
      i += between.size();
    }
    text += fmt::format("  {:>11}  {}\n", counted(items[i].size(), "byte"),
                        clipped(abridger.string(items[i]), kLineWidth));
  }
  return text;
}

std::string comparison_text(const Performance& first, const Performance& second) {
  const std::size_t before = size_of(first).bytes;
  const std::size_t after = size_of(second).bytes;
  const std::size_t change = std::max(before, after) - std::min(before, after);
  std::string text = "the proofs have the same size";
  if (change > 0) {
    text = fmt::format("the second proof is {} {}", counted(change, "byte"),
                       after < before ? "smaller" : "larger");
    if (before > 0)
      text += fmt::format(", by {:.0f}%", 100.0 * static_cast<double>(change) / static_cast<double>(before));
  }
  return text + (agree(first, second) ? "\n" : "; but the results differ\n");
}

Json performance_json(const Performance& performance) {
  Json json{{"accepted", performance.accepted()}};
  if (has_proof(performance)) {
    const Size size = size_of(performance);
    json["size"] = {{"items", size.items}, {"bytes", size.bytes}, {"digests", size.digests}};
    json["proof"] = array_of(performance.proof, hex);
  }
  json["answers"] = array_of(performance.answers, answer_json);
  return json;
}

}  // namespace

std::string to_text(const Performance& performance) {
  Abridger abridger = abridger_for(performance);
  std::string text = has_proof(performance) ? proof_text(performance, abridger) : "";
  for (const Answer& answer : performance.answers)
    text += fmt::format("{:<10}{}\n", name(answer.side), clipped(text_of(answer, abridger), kLineWidth));
  return text;
}

std::string to_text(const std::vector<Performance>& all) {
  std::string text;
  for (const Performance& performance : all) text += (text.empty() ? "" : "\n") + to_text(performance);
  return are_comparable(all) ? text + "\n" + comparison_text(all[0], all[1]) : text;
}

std::string to_json(const std::vector<Performance>& all) {
  Json json{{"format", 1}, {"runs", array_of(all, performance_json)}};
  if (are_comparable(all)) {
    const auto bytes = [&](std::size_t i) { return static_cast<std::int64_t>(size_of(all[i]).bytes); };
    json["comparison"] = {{"saved_bytes", bytes(0) - bytes(1)}, {"same_result", agree(all[0], all[1])}};
  }
  return dump(json);
}

}  // namespace authcheck::checker
