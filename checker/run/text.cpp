// A performance for the terminal.

#include <fmt/format.h>

#include <unordered_map>

#include "checker/run/run.h"
#include "model/base/quote.h"

namespace authcheck::checker {
namespace {

constexpr std::size_t kDigestSize = 32;

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

/// Writes strings with `h1`, `h2` and so on for the digests in them, numbered as they first appear.
class Abridger {
 public:
  explicit Abridger(const std::vector<std::string>& digests) {
    for (const std::string& digest : digests) numbers_[digest] = 0;
  }

  std::string text(std::string_view bytes) {
    std::vector<std::string> pieces;
    std::size_t plain = 0;
    while (plain + kDigestSize <= bytes.size()) {
      const auto digest = numbers_.find(bytes.substr(plain, kDigestSize));
      if (digest == numbers_.end()) {
        ++plain;
        continue;
      }
      if (plain > 0) pieces.push_back(quote(bytes.substr(0, plain)));
      if (digest->second == 0) digest->second = ++named_;
      pieces.push_back(fmt::format("h{}", digest->second));
      ++met_;
      bytes.remove_prefix(plain + kDigestSize);
      plain = 0;
    }
    if (!bytes.empty() || pieces.empty()) pieces.push_back(quote(bytes));
    return fmt::format("{}", fmt::join(pieces, " ^ "));
  }

  Datum abridged(Datum datum) {
    if (datum.kind == Datum::Kind::String) {
      const std::size_t before = met_;
      const std::string shown = text(datum.text);
      return {.text = met_ == before || datum.text.size() == kDigestSize ? shown : "(" + shown + ")"};
    }
    for (Datum& part : datum.parts) part = abridged(std::move(part));
    return datum;
  }

  /// How many digests it has written, with repetitions.
  [[nodiscard]] std::size_t met() const { return met_; }

 private:
  std::unordered_map<std::string_view, std::size_t> numbers_;
  std::size_t named_ = 0;
  std::size_t met_ = 0;
};

std::string text_of(const Answer& answer, Abridger& abridger) {
  switch (answer.kind) {
    case Answer::Kind::Returned: return "returns " + to_ocaml(abridger.abridged(answer.value));
    case Answer::Kind::Rejected: return "rejects";
    case Answer::Kind::Raised: return "raises " + answer.value.text;
    default: return "misuses a value: " + answer.value.text;
  }
}

}  // namespace

std::string to_text(const Performance& performance) {
  Abridger abridger(performance.digests);
  std::string text;
  if (performance.answers.at(0).kind == Answer::Kind::Returned) {
    std::size_t bytes = 0;
    for (const std::string& item : performance.proof) {
      text += fmt::format("  {:>11}  {}\n", counted(item.size(), "byte"), abridger.text(item));
      bytes += item.size();
    }
    text = fmt::format("proof     {}, {}, {}\n{}", counted(performance.proof.size(), "item"),
                       counted(bytes, "byte"), counted(abridger.met(), "digest"), text);
  }
  for (const Answer& answer : performance.answers)
    text += fmt::format("{:<10}{}\n", name(answer.side), text_of(answer, abridger));
  return text;
}

}  // namespace authcheck::checker
