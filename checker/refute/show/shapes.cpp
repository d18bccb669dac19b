#include "checker/refute/show/shapes.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "model/base/quote.h"

namespace authcheck::checker::refuter {
namespace {

using Kind = Type::Kind;
using Texts = std::vector<std::string>;

bool is_named(const Type& type) { return type.kind == Kind::Record || !type.alternatives.empty(); }

/// Empty unless the type has no parts.
std::string_view basic_name(Kind kind) {
  constexpr std::array<std::string_view, 5> kNames{"Unit", "Bool", "Char", "Int", "String"};
  return kind <= Kind::String ? kNames.at(static_cast<std::size_t>(kind)) : "";
}

}  // namespace

std::string Shapes::name(const Type& type) {
  if (std::ranges::count(named_, &type) == 0) named_.push_back(&type);
  return fmt::format("t{}", std::ranges::find(named_, &type) - named_.begin());
}

std::string Shapes::spelling(const Type& type, std::string_view module) {
  if (is_named(type)) return std::string(module) + name(type);
  if (type.parts.empty()) {
    std::string basic(basic_name(type.kind));
    basic[0] = static_cast<char>(std::tolower(basic[0]));
    return basic;
  }
  Texts parts;
  for (const Type* part : type.parts) parts.push_back(spelling(*part, module));
  if (type.kind == Kind::Option || type.kind == Kind::List)
    return parts[0] + (type.kind == Kind::List ? " list" : " option");
  return parts.size() == 1 ? parts[0] : fmt::format("({})", fmt::join(parts, " * "));
}

std::string Shapes::typed(const std::string& literal, const Type& type) {
  return fmt::format("Stdlib.Obj.repr ({} : {})", literal, spelling(type, "Types."));
}

std::string Shapes::declaration(const Type& type) {
  Texts rows;
  for (std::size_t i = 0; i < type.labels.size(); ++i)
    rows.push_back(type.labels[i] + " : " + spelling(*type.parts[i]));
  if (type.kind == Kind::Record) return fmt::format("{{ {} }}", fmt::join(rows, "; "));
  for (const auto& alternative : type.alternatives) {
    Texts fields;
    for (const Type* field : alternative.fields) fields.push_back(spelling(*field));
    rows.push_back(
        fmt::format("{}{}{}", alternative.label, fields.empty() ? "" : " of ", fmt::join(fields, " * ")));
  }
  const std::string cases = fmt::format("{}", fmt::join(rows, " | "));
  return type.kind == Kind::Variant ? cases : "[ " + cases + " ]";
}

std::string Shapes::evidence(const Type& type) {
  const Combinator combinator = combinator_for(type).value_or(Combinator{});
  return fmt::format("Evidence ({}, {})", quote(combinator.name),
                     list_of(combinator.arguments, [&](const Type* part) { return evidence(*part); }));
}

std::string Shapes::hashing(const Type& content) {
  const auto digest = subject_.component.digests.find(&content);
  if (digest == subject_.component.digests.end()) return evidence(content);
  const std::string key = "digest " + spelling(content);
  functions_.emplace(key, digest->second);
  return "Digest_function " + quote(key);
}

std::string Shapes::shapes(const std::vector<const Type*>& types) {
  return list_of(types, [&](const Type* part) { return shape(*part); });
}

std::string Shapes::shape(const Type& type) {
  if (is_named(type)) return name(type);
  switch (type.kind) {
    case Kind::Option:
      return fmt::format(R"(Variant [ ("None", 0, []); ("Some", 0, {}) ])", shapes(type.parts));
    case Kind::List: return "List (" + shape(*type.parts[0]) + ")";
    case Kind::Tuple: return "Tuple " + shapes(type.parts);
    case Kind::Library:
      functions_.emplace("make " + type.conversion->module, type.conversion->make);
      functions_.emplace("view " + type.conversion->module, type.conversion->view);
      return fmt::format("Library ({}, {})", quote(type.conversion->module), shape(*type.parts[0]));
    case Kind::Auth:
      if (!subject_.has_monad()) return shape(*type.parts[0]);
      return fmt::format("Auth ({}, {})", hashing(*type.parts[0]), shape(*type.parts[0]));
    default: return std::string(basic_name(type.kind));
  }
}

std::string Shapes::definition(const Type& type) {
  if (type.kind == Kind::Record) {
    std::size_t i = 0;
    return "Record " + list_of(type.labels, [&](const std::string& label) {
             return fmt::format("({}, {})", quote(label), shape(*type.parts[i++]));
           });
  }
  return (type.kind == Kind::Variant ? "Variant " : "Polymorphic ") +
         list_of(type.alternatives, [&](const obligations::Alternative& one) {
           return fmt::format("({}, {}, {})", quote(one.label), one.tag, shapes(one.fields));
         });
}

std::string Shapes::declarations() {
  Texts types;
  Texts values;
  // Describing one type can name more.
  for (std::size_t i = 0; i < named_.size(); ++i) {  // NOLINT(modernize-loop-convert)
    types.push_back(fmt::format("t{} = {}", i, declaration(*named_[i])));
    values.push_back(fmt::format("t{} = Replay.({})", i, definition(*named_[i])));
  }
  if (types.empty()) return "";
  return fmt::format("module Types = struct\n  type {}\nend\n\nlet rec {}\n\n", fmt::join(types, "\n  and "),
                     fmt::join(values, "\nand "));
}

}  // namespace authcheck::checker::refuter
