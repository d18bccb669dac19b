#include "checker/refute/constants.h"

#include <set>

#include "model/concrete/heap.h"
#include "model/core/inspect.h"

namespace authcheck::checker::refuter {
namespace {

using concrete::Value;

constexpr std::size_t kLongestConstant = 4096;

struct Mine {
  std::set<std::int64_t> integers{0, 1, 2};
  std::set<std::string> strings{""};

  void add(std::string_view bytes) {
    if (bytes.size() <= kLongestConstant) strings.emplace(bytes);
  }

  template <class Node>
  void look_at(const Node& node) {
    if (const auto* text = std::get_if<core::String>(&node)) add(text->bytes);
    const auto* integer = std::get_if<core::Integer>(&node);
    if (integer == nullptr) return;
    if (integer->label.empty()) integers.insert(integer->value);
    if (integer->label.starts_with('\'')) add(std::string(1, static_cast<char>(integer->value)));
  }

  void look_at(Value value) {
    if (value.is(Value::Kind::String)) add(value.string());
    if (!value.is(Value::Kind::Closure)) return;
    for (const core::Function& function : value.group().functions) {
      if (function.place.source == nullptr || function.place.source->builtin) return;
      core::walk(
          *function.body, [&](const core::Expr& expr) { look_at(expr.node); },
          [&](const core::Pattern& pattern) { look_at(pattern.node); });
    }
    for (const Value capture : value.captures()) {
      if (capture.is_integer()) integers.insert(capture.integer());
    }
  }
};

}  // namespace

Constants mine_constants(std::span<const Value> roots) {
  Mine mine;
  concrete::all_reachable(roots, [&](Value value) {
    mine.look_at(value);
    return true;
  });
  return {{mine.integers.begin(), mine.integers.end()}, {mine.strings.begin(), mine.strings.end()}};
}

}  // namespace authcheck::checker::refuter
