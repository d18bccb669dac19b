#include "model/term/shape_builder.h"

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "model/term/depth.h"

namespace authcheck::symbolic {

using enum Term::Kind;

namespace {

constexpr std::size_t kMaxPlaces = 20'000;
constexpr std::size_t kMaxConstants = 64;

Interval widen(Interval before, Interval now) {
  constexpr std::array<Number, 4> kFloors{1, 0, -1, kIntegers.low};
  constexpr std::array<Number, 5> kCeilings{1, 255, kMaxLength, kMaxDepthCount, kIntegers.high};
  now = now.meet(kIntegers);
  if (before.empty()) return now;
  if (now.low < before.low) now.low = *std::ranges::find_if(kFloors, [&](Number n) { return n <= now.low; });
  if (now.high > before.high)
    now.high = *std::ranges::find_if(kCeilings, [&](Number n) { return n >= now.high; });
  return now;
}

}  // namespace

std::size_t ShapeBuilder::find(std::size_t place) {
  while (places_[place].merged_into != 0) place = places_[place].merged_into - 1;
  return place;
}

std::vector<std::size_t> ShapeBuilder::parts(std::size_t place, Head head, std::size_t arity,
                                             std::string_view label) {
  place = find(place);
  for (const Case& known : places_[place].cases) {
    if (known.head == head && known.parts.size() == arity) return known.parts;
  }
  if (places_.size() > kMaxPlaces) throw Stuck("the values that a recursion passes on are too large");
  std::vector<std::size_t> fresh(arity);
  for (std::size_t& part : fresh) {
    part = places_.size();
    places_.emplace_back();
  }
  places_[place].cases.push_back({head, fresh, label});
  return fresh;
}

void ShapeBuilder::absorb(std::size_t place, Term term, const Bounds& known) {
  const bool whole = term.is(Text) || (term.constant() && !term->label.empty()) ||
                     (term.is(Compound) && term.is_ground() && !term->head.is_data());
  if (whole) {
    absorb_leaves(place, {.constants = {term}});
  } else if (term.is_integer()) {
    absorb_leaves(place, {.range = known(term)});
  } else if (term.is_string()) {
    absorb_leaves(place, {.length = known(terms_->length(term)).meet(kLengths), .alphabet = alphabet(term)});
  } else if (term.is(Variable)) {
    Copies ancestors;
    absorb(place, term->shape, ancestors);
  } else if (term.is(Append)) {
    merge(place, parts(place, {}, 2, "::")[1]);
    for (const Term part : term->parts) absorb(place, part, known);
  } else {
    const auto below = parts(place, term->head, term->parts.size(), term->label);
    for (std::size_t i = 0; i < below.size(); ++i) absorb(below[i], term[i], known);
  }
}

void ShapeBuilder::absorb(std::size_t place, const Shape* shape, Copies& ancestors) {
  if (const auto own = origins_.find(shape); own != origins_.end()) return merge(place, own->second);
  if (const auto above = ancestors.find(shape); above != ancestors.end()) return merge(place, above->second);
  absorb_leaves(place, *shape);
  ancestors.emplace(shape, place);
  for (const Shape::Case& alternative : shape->cases) {
    const auto below = parts(place, alternative.head, alternative.parts.size(), alternative.label);
    for (std::size_t i = 0; i < below.size(); ++i) absorb(below[i], alternative.parts[i], ancestors);
  }
  ancestors.erase(shape);
}

void ShapeBuilder::absorb_leaves(std::size_t place, const Shape& shape) {
  Shape& leaves = places_[find(place)].leaves;
  leaves.any = leaves.any || shape.any;
  leaves.range = leaves.range.join(shape.range);
  leaves.length = leaves.length.join(shape.length);
  leaves.alphabet |= shape.alphabet;
  for (const Term constant : shape.constants) {
    if (!leaves.has_constant(constant)) leaves.constants.push_back(constant);
  }
}

void ShapeBuilder::merge(std::size_t a, std::size_t b) {
  a = find(a);
  b = find(b);
  if (a == b) return;
  if (a > b) std::swap(a, b);
  const Spot gone = std::exchange(places_[b], {.merged_into = a + 1});
  absorb_leaves(a, gone.leaves);
  places_[a].built_range = places_[a].built_range.join(gone.built_range);
  places_[a].built_length = places_[a].built_length.join(gone.built_length);
  for (const Case& alternative : gone.cases) {
    auto& cases = places_[find(a)].cases;
    const auto twin = std::ranges::find_if(cases, [&](const Case& c) {
      return c.head == alternative.head && c.parts.size() == alternative.parts.size();
    });
    if (twin == cases.end()) {
      cases.push_back(alternative);
      continue;
    }
    const auto below = twin->parts;
    for (std::size_t i = 0; i < below.size(); ++i) merge(below[i], alternative.parts[i]);
  }
}

/// Folds constants into the alternatives that they belong with.
void ShapeBuilder::tidy(std::size_t place) {
  Spot& position = places_[place];
  Shape& leaves = position.leaves;
  const bool numeric = !leaves.range.empty() || leaves.constants.size() > kMaxConstants;
  const bool textual = !leaves.length.empty() ||
                       std::ranges::count_if(leaves.constants, [](Term t) { return t.is(Text); }) > 1;
  for (const Term constant : leaves.constants) {
    if (const auto value = constant.constant(); value && numeric)
      leaves.range = leaves.range.join({*value, *value});
    if (constant.is(Text) && textual) {
      leaves.length = leaves.length.join(bounds(terms_->length(constant)));
      leaves.alphabet |= alphabet(constant);
    }
  }
  std::erase_if(leaves.constants, [&](Term t) { return t.is(Text) ? textual : t.constant() && numeric; });
  position.built_range = leaves.range = widen(position.built_range, leaves.range);
  position.built_length = leaves.length = widen(position.built_length, leaves.length).meet(kLengths);
}

const Shape* ShapeBuilder::build(std::size_t place, std::map<std::size_t, Shape*>& done) {
  place = find(place);
  if (const auto known = done.find(place); known != done.end()) return known->second;
  tidy(place);
  const Spot& position = places_[place];
  if (position.leaves.any) return shapes_->any();
  if (position.cases.empty() && position.leaves.is_range()) return shapes_->integers(position.leaves.range);
  if (position.cases.empty() && position.leaves.is_string()) {
    return shapes_->strings(position.leaves.length, position.leaves.alphabet);
  }
  Shape* shape = done[place] = shapes_->blank();
  *shape = position.leaves;
  if (!position.cases.empty()) origins_.emplace(shape, place);
  for (const Case& alternative : position.cases) {
    Shape::Case made{.head = alternative.head, .label = alternative.label};
    for (const std::size_t part : alternative.parts) made.parts.push_back(build(part, done));
    shape->cases.push_back(std::move(made));
  }
  return shape;
}

const Shape* ShapeBuilder::build() {
  // A list that may be of any length gets one shape for all its tails, so that it can be cut and joined.
  const auto tail_of = [&](std::size_t place) {
    const auto cons = std::ranges::find(places_[place].cases, "::", &Case::label);
    return cons == places_[place].cases.end() ? std::nullopt : std::optional(find(cons->parts[1]));
  };
  const auto keeps_growing = [&](std::size_t place) {
    constexpr int kMostLengths = 4;
    int lengths = 0;
    std::set<std::size_t> seen;
    for (std::optional<std::size_t> at = place; at && seen.insert(*at).second; at = tail_of(*at))
      lengths += places_[*at].leaves.has_nil() ? 1 : 0;
    return lengths > kMostLengths;
  };
  for (bool merged = true; std::exchange(merged, false);) {
    for (std::size_t place = 0; place < places_.size(); ++place) {
      const auto tail = tail_of(place);
      if (!tail || *tail == place || (tail_of(*tail) != tail && !keeps_growing(place))) continue;
      merge(place, *tail);
      merged = true;
    }
  }

  std::map<std::size_t, Shape*> done;
  const Shape* root = build(0, done);
  const auto holds_cell = [](const Shape& shape) {
    return std::ranges::any_of(shape.constants, [](Term t) { return t->has_cell; }) ||
           std::ranges::any_of(shape.cases, [](const Shape::Case& c) {
             return c.head.kind == Head::Kind::Cell || std::ranges::any_of(c.parts, &Shape::has_cell);
           });
  };
  for (bool changed = true; std::exchange(changed, false);) {
    for (auto& [place, shape] : done) {
      if (!shape->has_cell && holds_cell(*shape)) changed = shape->has_cell = true;
    }
  }
  return root;
}

}  // namespace authcheck::symbolic
