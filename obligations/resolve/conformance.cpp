#include "obligations/resolve/conformance.h"

#include <fmt/format.h>

#include <algorithm>

namespace authcheck::obligations {

using Kind = typing::Type::Kind;

std::optional<std::string> Conformance::difference(typing::Type* formal, typing::Type* actual) {
  innermost_.reset();
  fits(formal, actual);
  return innermost_;
}

bool Conformance::fits(typing::Type* formal, typing::Type* actual) {
  const typing::Type& a = *types_.expand(formal);
  const typing::Type& b = *types_.expand(actual);
  if (a.declaration == abstract_.auth || a.declaration == abstract_.m || a.kind == Kind::Variable)
    return true;
  const bool sealed = b.kind == Kind::Named && b.declaration->kind == typing::Declaration::Kind::Abstract &&
                      b.declaration->place.source != nullptr;
  if (sealed || b.kind == Kind::Variable || b.kind == Kind::Unknown || !assumed_.emplace(&a, &b).second)
    return true;

  const auto part_fits = [&](typing::Type* x, typing::Type* y) { return fits(x, y); };
  const bool result = a.kind == b.kind && a.label == b.label &&
                      (a.kind == Kind::Row     ? fits_row(a, b)
                       : a.kind == Kind::Named ? fits_named(a, b)
                                               : std::ranges::equal(a.parts, b.parts, part_fits));
  if (result || innermost_) return result;
  const std::string has = typing::Printer()(actual);
  const std::string wanted = typing::Printer()(formal);
  const bool both_defined = a.kind == Kind::Named && b.kind == Kind::Named &&
                            a.declaration->place.source != nullptr && b.declaration->place.source != nullptr;
  innermost_ =
      both_defined
          ? fmt::format("{} must have the constructors and fields of the interface's {}, in the same order",
                        has, wanted)
          : fmt::format("it has {} where the interface has {}", has, wanted);
  return false;
}

/// A row that can grow or shrink may do so, as far as its bounds allow.
bool Conformance::fits_row(const typing::Type& formal, const typing::Type& actual) {
  for (std::size_t i = 0; i < formal.tags.size(); ++i) {
    const int j = typing::find_tag(actual, formal.tags[i].name);
    if (j < 0 && actual.closed) return false;
    if (j < 0) continue;
    if (formal.tags[i].has_argument != actual.tags[j].has_argument || !fits(formal.parts[i], actual.parts[j]))
      return false;
  }
  return !actual.closed || std::ranges::all_of(actual.tags, [&](const typing::Tag& tag) {
    return !tag.required || typing::find_tag(formal, tag.name) >= 0;
  });
}

bool Conformance::fits_named(const typing::Type& formal, const typing::Type& actual) {
  const typing::Declaration& mine = *formal.declaration;
  const typing::Declaration& theirs = *actual.declaration;
  if (&mine == &theirs) {
    return std::ranges::equal(formal.parts, actual.parts,
                              [&](typing::Type* x, typing::Type* y) { return fits(x, y); });
  }
  if (mine.kind != theirs.kind || mine.kind == typing::Declaration::Kind::Abstract ||
      !theirs.unsupported.empty())
    return false;
  if (!assumed_.emplace(&mine, &theirs).second) return true;
  const auto part_fits = [&](typing::Type* x, typing::Type* y) {
    return fits(types_.apply(formal, x), types_.apply(actual, y));
  };
  const auto field_fits = [&](const typing::Field& x, const typing::Field& y) {
    return x.name == y.name && x.is_mutable == y.is_mutable && part_fits(x.type, y.type);
  };
  const auto constructor_fits = [&](const typing::Constructor& x, const typing::Constructor& y) {
    return x.name == y.name && x.inline_record == y.inline_record &&
           std::ranges::equal(x.arguments, y.arguments, part_fits);
  };
  return std::ranges::equal(mine.fields, theirs.fields, field_fits) &&
         std::ranges::equal(mine.constructors, theirs.constructors, constructor_fits);
}

}  // namespace authcheck::obligations
