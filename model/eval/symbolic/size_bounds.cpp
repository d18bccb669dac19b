#include "model/eval/symbolic/size_bounds.h"

#include <algorithm>

namespace authcheck::symbolic {
namespace {

constexpr std::size_t kDeepestResult = 7;

enum class Sort : std::uint8_t { Other, Integer, String, List };

Sort sort_of(const Shape* shape) {
  if (shape->is_range()) return Sort::Integer;
  if (shape->is_string()) return Sort::String;
  return is_sequence(shape) ? Sort::List : Sort::Other;
}

void find_sized(const Shape* shape, Position& here, std::map<Position, Sort>& found) {
  if (sort_of(shape) != Sort::Other) {
    found.emplace(here, sort_of(shape));
    return;
  }
  for (const Shape::Case& alternative : shape->cases) {
    for (std::size_t i = 0; i < alternative.parts.size() && here.size() < kDeepestResult; ++i) {
      here.push_back(i);
      find_sized(alternative.parts[i], here, found);
      here.pop_back();
    }
  }
}

/// Null if the value is not known to have such a part, or the part to have a size.
Term size_at(Path& path, Term value, const Position& at) {
  const Term part = part_at(path.resolve(value), at);
  return part ? size_of(path.terms(), part) : part;
}

/// The empty position stands for 1.
Term argument_size(Path& path, Term argument, const Position& at) {
  return at.empty() ? path.terms().integer(1) : size_at(path, argument, at);
}

/// Splits on the way to the position. Returns whether the value may have a part with a size there.
bool may_have_size(Path& path, Term value, const Position& at) {
  for (const std::size_t index : at) {
    value = path.expose(value);
    if (value.is_data_variable()) return true;
    if (!value.is(Term::Kind::Compound) || index >= value->parts.size()) return false;
    value = value[index];
  }
  if (is_list(path.resolve(value))) return true;
  value = path.expose(value);
  return !value.is(Term::Kind::Compound) || value.is_cons();
}

}  // namespace

bool SizeBounds::add(std::size_t function, const Shape* argument, const Shape* result,
                     const std::vector<Trace>& traces) {
  const auto [entry, is_new] = functions_.try_emplace(function, Function{&traces, {}});
  if (!is_new) return false;
  std::vector<Bound>& bounds = entry->second.bounds;
  std::map<Position, Sort> results;
  Position root;
  find_sized(result, root, results);
  const std::vector<Position> given = open_positions(argument);
  for (const auto& [at, sort] : results) {
    if (sort == Sort::Integer) bounds.insert(bounds.end(), {{at, {}, -1}, {at, {}, -1, 1, -1}});
    for (const Position& limit : given) {
      if (sort_of(shape_at(argument, limit)) != sort) continue;
      bounds.insert(bounds.end(), {{at, limit}, {at, limit, 1, 1, 1}, {at, limit, 1, 2, -1}});
      if (sort != Sort::Integer) continue;
      bounds.insert(bounds.end(), {{at, limit, -1}, {at, limit, -1, 1, 1}, {at, limit, 1, 1, 1, Position{}}});
      for (const Position& other : given) {
        if (other != limit && shape_at(argument, other)->is_range())
          bounds.insert(bounds.end(), {{at, limit, 1, 1, 0, other}, {at, limit, 1, 1, 1, other}});
      }
    }
  }
  return true;
}

std::optional<Constraint> SizeBounds::compare(Path& path, const Bound& bound, Term size, Term argument) {
  const Term limit = argument_size(path, argument, bound.limit);
  if (!size || !limit) return std::nullopt;
  Terms& terms = path.terms();
  return path.at_most(terms.add(terms.scale(bound.sign * bound.factor, size), bound.offset),
                      terms.scale(bound.sign, limit));
}

std::optional<Constraint> SizeBounds::premise_of(Path& path, const Bound& bound, Term argument) {
  if (!bound.premise) return Constraint{Constraint::Kind::Zero, path.terms().integer(0)};
  return compare(path, bound, argument_size(path, argument, *bound.premise), argument);
}

void SizeBounds::assume(Path& path, const Calls& calls) const {
  for (const auto& [function, argument] : calls) {
    const Term result = path.find(Call::Function::Apply, argument);
    if (!result) continue;
    for (const Bound& bound : functions_.at(function).bounds) {
      const auto premise = premise_of(path, bound, argument);
      const auto claim = compare(path, bound, size_at(path, result, bound.result), argument);
      if (premise && claim && path.entails(*premise)) path.assume(*claim);
    }
  }
}

bool SizeBounds::holds(const Bound& bound, const Trace& trace) const {
  return for_each_path(*context_, trace.facts, [&](Path& path) {
    if (!may_have_size(path, trace.result, bound.result)) return true;
    if (const auto premise = premise_of(path, bound, trace.argument)) path.assume(*premise);
    assume(path, trace.calls);
    path.check();
    const auto claim = compare(path, bound, size_at(path, trace.result, bound.result), trace.argument);
    return claim && path.entails(*claim);
  });
}

void SizeBounds::settle() {
  for (bool dropped = true; std::exchange(dropped, false);) {
    for (auto& [number, function] : functions_) {
      for (std::size_t index = function.bounds.size(); index-- > 0;) {
        const Bound bound = function.bounds[index];
        if (std::ranges::all_of(*function.traces, [&](const Trace& trace) { return holds(bound, trace); }))
          continue;
        function.bounds.erase(function.bounds.begin() + static_cast<std::ptrdiff_t>(index));
        dropped = true;
      }
    }
  }
}

}  // namespace authcheck::symbolic
