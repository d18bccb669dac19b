#include "model/core/primitive.h"

#include <array>

namespace authcheck::core {
namespace {

struct Row {
  Primitive primitive;
  std::string_view name;
  std::size_t arity;
};

#define AUTHCHECK_ROW(constant, name, arity) Row{Primitive::constant, name, arity},
constexpr std::array kRows{AUTHCHECK_PRIMITIVES(AUTHCHECK_ROW)};
#undef AUTHCHECK_ROW

}  // namespace

std::string_view name(Primitive primitive) { return kRows.at(static_cast<std::size_t>(primitive)).name; }

std::size_t arity(Primitive primitive) { return kRows.at(static_cast<std::size_t>(primitive)).arity; }

std::optional<Primitive> primitive_named(std::string_view name) {
  if (name.empty()) return std::nullopt;
  for (const Row& row : kRows) {
    if (row.name == name) return row.primitive;
  }
  return std::nullopt;
}

}  // namespace authcheck::core
