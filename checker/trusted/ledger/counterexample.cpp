#include "checker/trusted/ledger/counterexample.h"

#include <fmt/format.h>

#include "model/base/quote.h"

namespace authcheck::checker {
namespace {

std::string joined(const Datum& datum, std::string_view separator) {
  std::string text;
  for (std::size_t i = 0; i < datum.parts.size(); ++i) {
    if (i > 0) text += separator;
    if (i < datum.labels.size()) text += datum.labels[i] + " = ";
    text += to_ocaml(datum.parts[i]);
  }
  return text;
}

bool needs_parentheses(const Datum& datum) {
  if (datum.kind == Datum::Kind::Atom) return datum.text.starts_with('-');
  return (datum.kind == Datum::Kind::Constructor || datum.kind == Datum::Kind::Auth) && !datum.parts.empty();
}

std::string applied(std::string_view head, const Datum& datum) {
  if (datum.parts.empty()) return std::string(head);
  const bool bare = datum.parts.size() == 1 && !needs_parentheses(datum.parts[0]);
  return bare ? fmt::format("{} {}", head, joined(datum, ""))
              : fmt::format("{} ({})", head, joined(datum, ", "));
}

}  // namespace

std::string to_ocaml(const Datum& datum) {
  switch (datum.kind) {
    case Datum::Kind::Atom: return datum.text;
    case Datum::Kind::String: return quote(datum.text);
    case Datum::Kind::Tuple: return "(" + joined(datum, ", ") + ")";
    case Datum::Kind::List: return "[" + joined(datum, "; ") + "]";
    case Datum::Kind::Record: return "{ " + joined(datum, "; ") + " }";
    case Datum::Kind::Constructor: return applied(datum.text, datum);
    case Datum::Kind::Auth: return datum.parts.empty() ? quote(datum.text) : applied("auth", datum);
  }
  return {};
}

Datum without_auth(Datum datum) {
  if (datum.kind == Datum::Kind::Auth) return without_auth(std::move(datum.parts[0]));
  for (Datum& part : datum.parts) part = without_auth(std::move(part));
  return datum;
}

}  // namespace authcheck::checker
