#include "checker/refute/sample.h"

#include <fmt/format.h>

#include <algorithm>

namespace authcheck::checker::refuter {
namespace {

using Kind = Type::Kind;

Datum atom(std::string text) { return {.kind = Datum::Kind::Atom, .text = std::move(text)}; }

std::string character(std::int64_t code) {
  const bool plain = code >= ' ' && code <= '~' && code != '\'' && code != '\\';
  return plain ? fmt::format("'{}'", static_cast<char>(code)) : fmt::format("'\\x{:02x}'", code);
}

}  // namespace

void add_nodes(Sample& sample, std::vector<Sample*>& nodes) {
  each_node(sample, [&](Sample& node) { nodes.push_back(&node); });
}

std::vector<Sample*> nodes_of(Sample& sample) {
  std::vector<Sample*> nodes;
  add_nodes(sample, nodes);
  return nodes;
}

bool is_whole(const Sample& sample) {
  return !(sample.is(Kind::Auth) && sample.parts.empty()) && std::ranges::all_of(sample.parts, is_whole);
}

std::size_t count_nodes(const Sample& sample) {
  std::size_t count = 0;
  each_node(sample, [&](const Sample&) { ++count; });
  return count;
}

std::size_t count_leaves(const Sample& sample) {
  std::size_t below = 0;
  for (const Sample& part : sample.parts) below += count_leaves(part);
  return below == 0 && sample.is(Kind::Auth) ? 1 : below;
}

std::size_t height(const Sample& sample) {
  std::size_t below = 0;
  for (const Sample& part : sample.parts) below = std::max(below, height(part));
  return below + (sample.is(Kind::Auth) ? 1 : 0);
}

const Type& part_type(const Sample& sample, std::size_t index) {
  const Type& type = *sample.type;
  if (!type.alternatives.empty()) return *type.alternatives[sample.number].fields[index];
  return *type.parts[type.kind == Kind::List ? 0 : index];
}

Datum to_datum(const Sample& sample) {
  Datum datum;
  for (const Sample& part : sample.parts) datum.parts.push_back(to_datum(part));
  const auto as = [&](Datum::Kind kind, std::string text = {}) {
    datum.kind = kind;
    datum.text = std::move(text);
    return datum;
  };
  const auto constructor = [&](std::string label) {
    return as(sample.parts.empty() ? Datum::Kind::Atom : Datum::Kind::Constructor, std::move(label));
  };
  switch (sample.type->kind) {
    case Kind::Unit: return atom("()");
    case Kind::Bool: return atom(sample.number != 0 ? "true" : "false");
    case Kind::Char: return atom(character(sample.number));
    case Kind::Int: return atom(std::to_string(sample.number));
    case Kind::String: return as(Datum::Kind::String, sample.bytes);
    case Kind::Tuple: return as(Datum::Kind::Tuple);
    case Kind::Record: datum.labels = sample.type->labels; return as(Datum::Kind::Record);
    case Kind::Option: return constructor(sample.parts.empty() ? "None" : "Some");
    case Kind::List: return as(Datum::Kind::List);
    case Kind::Variant:
    case Kind::PolymorphicVariant: return constructor(sample.type->alternatives[sample.number].label);
    case Kind::Auth:
      return sample.bytes.empty() && sample.parts.empty() ? atom("<auth>")
                                                          : as(Datum::Kind::Auth, sample.bytes);
    case Kind::Library: return std::move(datum.parts[0]);
    case Kind::Function:
    case Kind::Monad: break;
  }
  return atom("<fun>");
}

const Type& string_type() {
  static const Type type{.kind = Kind::String};
  return type;
}

const Type& string_auth_type() {
  static const Type type{.kind = Kind::Auth, .parts = {&string_type()}};
  return type;
}

const Type& string_list_type() {
  static const Type type{.kind = Kind::List, .parts = {&string_type()}};
  return type;
}

Sample string_sample(std::string bytes) { return {.type = &string_type(), .bytes = std::move(bytes)}; }

}  // namespace authcheck::checker::refuter
