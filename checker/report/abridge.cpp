#include "checker/report/abridge.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <optional>
#include <utility>

#include "model/base/quote.h"

namespace authcheck::checker {
namespace {

/// Fewer equal bytes or items are shorter as they are.
constexpr std::size_t kLongRun = 24;

std::string character(char byte) {
  const std::string text = byte == '\'' ? "\"\\'\"" : quote({&byte, 1});
  return "'" + text.substr(1, text.size() - 2) + "'";
}

/// Takes from `text` the literal that `quote` has written at its start, if there is one.
std::optional<std::string> take_literal(std::string_view& text) {
  std::string bytes;
  for (std::size_t i = 1; i < text.size(); ++i) {
    unsigned code = static_cast<unsigned char>(text[i]);
    if (code == '"') {
      if (quote(bytes) != text.substr(0, i + 1)) break;
      text.remove_prefix(i + 1);
      return bytes;
    }
    if (text.substr(i, 2) == "\\x" && i + 3 < text.size()) {
      std::from_chars(&text[i + 2], &text[i + 3] + 1, code, 16);
      i += 3;
    } else if (code == '\\' && i + 1 < text.size()) {
      code = static_cast<unsigned char>(text[++i]);
    }
    bytes += static_cast<char>(code);
  }
  return std::nullopt;
}

/// Its items are atoms. Such as ``(List.init 300 (fun _ -> `L) @ [`R])``.
std::string list_with_runs(const std::vector<Datum>& items) {
  std::vector<std::string> parts;
  Datum plain{.kind = Datum::Kind::List};
  for (auto first = items.begin(); first != items.end();) {
    const auto last =
        std::find_if(first, items.end(), [&](const Datum& item) { return item.text != first->text; });
    if (std::cmp_less(last - first, kLongRun)) {
      plain.parts.insert(plain.parts.end(), first, last);
    } else {
      if (!plain.parts.empty()) parts.push_back(to_ocaml(plain));
      plain.parts.clear();
      parts.push_back(fmt::format("List.init {} (fun _ -> {})", last - first, first->text));
    }
    first = last;
  }
  if (parts.empty()) return to_ocaml(plain);
  if (!plain.parts.empty()) parts.push_back(to_ocaml(plain));
  return fmt::format("({})", fmt::join(parts, " @ "));
}

}  // namespace

void Abridger::know(const std::string& digest) {
  if (digest.size() >= kShortestNamedDigest) known_.emplace(digest.substr(0, kShortestNamedDigest), digest);
}

const std::string& Abridger::name(const std::string& digest) {
  const auto [entry, is_new] = names_.emplace(digest, fmt::format("h{}", names_.size() + 1));
  if (is_new) named_.push_back(digest);
  return entry->second;
}

std::vector<std::string> Abridger::pieces(std::string_view bytes) {
  std::vector<std::string> all;
  std::string plain;
  const auto add = [&](std::string piece, std::size_t size) {
    if (!plain.empty()) all.push_back(quote(std::exchange(plain, "")));
    all.push_back(std::move(piece));
    bytes.remove_prefix(size);
  };
  while (!bytes.empty()) {
    const auto [first, last] = known_.equal_range(bytes.substr(0, kShortestNamedDigest));
    const auto digest =
        std::find_if(first, last, [&](const auto& one) { return bytes.starts_with(one.second); });
    if (digest != last) {
      ++met_;
      add(name(digest->second), digest->second.size());
    } else if (const std::size_t run = std::min(bytes.find_first_not_of(bytes[0]), bytes.size());
               run >= kLongRun) {
      add(fmt::format("String.make {} {}", run, character(bytes[0])), run);
    } else {
      plain += bytes[0];
      bytes.remove_prefix(1);
    }
  }
  if (!plain.empty() || all.empty()) all.push_back(quote(plain));
  return all;
}

std::string Abridger::string(std::string_view bytes) {
  return fmt::format("{}", fmt::join(pieces(bytes), " ^ "));
}

std::string Abridger::operand(std::string_view bytes) {
  const std::vector<std::string> parts = pieces(bytes);
  const bool is_closed = parts.size() == 1 && !parts[0].starts_with("String");
  return is_closed ? parts[0] : fmt::format("({})", fmt::join(parts, " ^ "));
}

Datum Abridger::value(const Datum& datum) {
  if (datum.kind == Datum::Kind::String) return {.text = operand(datum.text)};
  Datum copy{datum.kind, datum.text, {}, datum.labels};
  for (const Datum& part : datum.parts) copy.parts.push_back(value(part));
  if (datum.kind == Datum::Kind::Atom) copy.text = literals_in(datum.text);
  if (datum.kind != Datum::Kind::List) return copy;
  for (Datum& item : copy.parts) item = {.text = to_ocaml(item)};
  return {.text = list_with_runs(copy.parts)};
}

std::string Abridger::literals_in(std::string_view text) {
  std::string written;
  while (!text.empty()) {
    if (const auto bytes = text[0] == '"' ? take_literal(text) : std::nullopt) {
      written += operand(*bytes);
    } else {
      written += text[0];
      text.remove_prefix(1);
    }
  }
  return written;
}

std::string clipped(std::string_view text, std::size_t width) {
  constexpr std::size_t kWorthIt = 24;
  if (text.size() <= kWorthIt || text.size() - kWorthIt <= width) return std::string(text);
  const std::size_t end = width / 3;
  return fmt::format("{} <{} more characters> {}", text.substr(0, width - end), text.size() - width,
                     text.substr(text.size() - end));
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace authcheck::checker
