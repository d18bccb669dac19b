#include "checker/search/shapes/lattice.h"

#include <array>

#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

constexpr Symbol kFirstDraft = 1U << 30U;

bool covers(Range outer, Range inner) { return outer.low <= inner.low && inner.high <= outer.high; }
Range hull(Range a, Range b) { return {std::min(a.low, b.low), std::max(a.high, b.high)}; }

bool covers(const std::vector<Range>& outer, const std::vector<Range>& inner) {
  return std::ranges::all_of(inner, [&](Range one) {
    Number next = one.low;
    for (bool grew = true; grew && next <= one.high;) {
      grew = false;
      for (const Range range : outer) {
        if (range.low <= next && next <= range.high) next = range.high + 1, grew = true;
      }
    }
    return next > one.high;
  });
}

/// A length keeps its lower end.
Range rounded(Range range, bool is_length) {
  constexpr std::array<Number, 7> kHighs{1, 15, 63, 255, kMaxSize, power_of_two(60), kMaxInt};
  if (range.low == range.high) return range;
  const auto* high = std::ranges::lower_bound(kHighs, std::max(range.high, is_length ? kMaxSize : 0));
  if (is_length) return {std::max(range.low, Number{0}), high < kHighs.end() - 1 ? *high : Range::kUnbounded};
  if (high == kHighs.end() || range.low < kMinInt) return {};
  return range.low >= 0 ? Range{0, *high} : Range{kMinInt, kMaxInt};
}

/// The lower end falls twice at most.
Range hull_of_lengths(Range a, Range b) {
  Range both = rounded(hull(a, b), true);
  if (a.low != b.low) both.low = std::min(both.low, Number{1});
  return both;
}

/// What the constraints imply, which may be more than the bounds of its atoms do.
Range range_on(Path& path, Term integer, bool is_length) {
  const Term normal = path.value(integer);
  if (normal.is_null()) return rounded({}, is_length);
  Range range = path.arithmetic().range(Linear(normal));
  for (const Number low : {Number{0}, kMinInt}) {
    if (range.low < low && path.arithmetic().entails(Linear(normal + -low))) range.low = low;
  }
  for (const Number high : {Number{1}, Number{15}, Number{63}, Number{255}, kMaxSize, kMaxInt}) {
    if (range.high > high && path.arithmetic().entails(Linear(-1 * normal + high))) range.high = high;
  }
  return rounded(range, is_length);
}

}  // namespace

const Shape& Lattice::get(Symbol shape) const {
  return shape >= kFirstDraft ? drafts_[shape - kFirstDraft] : theory_.shapes()[shape];
}

Symbol Lattice::draft(Shape shape) {
  drafts_.push_back(std::move(shape));
  return kFirstDraft + static_cast<Symbol>(drafts_.size() - 1);
}

Symbol Lattice::sketch(Path& path, Term value) {
  if (value.is(Op::OfInt)) return draft({.integers = {range_on(path, value[0], false)}});
  if (value.is(Op::OfString)) return draft({.lengths = range_on(path, length(value[0]), true)});
  if (value.is(Op::Block)) {
    Shape::Case only{value->symbol};
    for (const Term part : value->args) only.fields.push_back(sketch(path, part));
    return draft({.cases = {only}});
  }
  if (value.is(Op::Append)) {
    const Symbol front = sketch(path, value[0]);
    const Symbol back = sketch(path, value[1]);
    if (get(front).cases.empty()) return get(front).any ? front : back;
    const Symbol first = get(front).cases[0].fields[0];
    return draft({.cases = {{kCons, {first, front}}, {kCons, {first, back}}}});
  }
  if (const auto known = path.shape_of(value)) return *known;
  for (const auto& [term, result] : std::vector(path.applications())) {
    if ((term.is(Op::Element) || term.is(Op::Lookup)) && path.resolve(result) == value)
      return item_of(term->op, of(path, term[0]));
  }
  return draft({.any = true});
}

/// The subset construction. A list has one shape for all of its tails, and so has a map.
Symbol Lattice::unite(Set members, bool is_coarse, std::map<Set, Symbol>& done) {
  if (members.size() == 1 && *members.begin() < kFirstDraft &&
      (!copies_ || get(*members.begin()).is_held || get(*members.begin()).cases.empty()))
    return *members.begin();
  for (std::vector<Symbol> left(members.begin(), members.end()); !left.empty();) {
    const Shape& one = get(left.back());
    left.pop_back();
    for (const auto& [constructor, fields] : one.cases) {
      if ((constructor == kCons || constructor == kMapWith) && members.insert(fields.back()).second)
        left.push_back(fields.back());
    }
  }
  if (const auto known = done.find(members); known != done.end()) return known->second;
  const Symbol symbol = done[members] = draft({});
  Shape all{.is_held = true};
  std::map<Symbol, std::pair<Symbol, std::vector<Set>>> blocks;
  for (const Symbol member : members) {
    const Shape& one = get(member);
    if (one.any) return drafts_[symbol - kFirstDraft] = one, symbol;
    if (covers(one.integers, all.integers)) all.integers.clear();
    for (const Range range : one.integers) {
      if (!covers(all.integers, {range})) all.integers.push_back(range);
    }
    if (one.lengths) all.lengths = all.lengths ? hull_of_lengths(*all.lengths, *one.lengths) : one.lengths;
    all.is_held = all.is_held && (one.is_held || one.cases.empty());
    for (const auto& [constructor, fields] : one.cases) {
      auto& parts =
          blocks.try_emplace(theory_.layout(constructor), constructor, fields.size()).first->second.second;
      for (std::size_t i = 0; i < fields.size(); ++i) parts[i].insert(fields[i]);
    }
  }
  const auto has_all = [&](Symbol member) { return covers(get(member).integers, all.integers); };
  const bool has_span = std::ranges::any_of(all.integers, [](Range one) { return one.low != one.high; });
  if (all.integers.size() > 1 && blocks.empty() && (is_coarse || has_span) &&
      std::ranges::none_of(members, has_all)) {
    for (const Range range : all.integers) all.integers[0] = hull(all.integers[0], range);
    all.integers = {rounded(all.integers[0], false)};
  }
  all.is_held = all.is_held && !blocks.empty();
  for (const auto& [layout, block] : blocks) {
    Shape::Case one{block.first};
    const bool is_chain = block.first == kCons || block.first == kMapWith;
    for (const Set& part : block.second)
      one.fields.push_back(is_chain && &part == &block.second.back() ? symbol : unite(part, is_coarse, done));
    all.cases.push_back(std::move(one));
  }
  drafts_[symbol - kFirstDraft] = std::move(all);
  return symbol;
}

/// A tree that has grown is taken to go on so: a part that one of the shapes above it includes becomes that
/// shape.
void Lattice::fold(Symbol shape, std::vector<Symbol>& above, Set& seen) {
  if (shape < kFirstDraft || !seen.insert(shape).second) return;
  above.push_back(shape);
  for (Shape::Case& one : drafts_[shape - kFirstDraft].cases) {
    for (Symbol& part : one.fields) {
      const auto outer = std::ranges::find_if(above, [&](Symbol other) {
        Pairs assumed;
        return !get(part).cases.empty() && get(other).cases.size() + get(other).integers.size() > 1 &&
               includes(other, part, assumed);
      });
      outer != above.end() ? void(part = *outer) : fold(part, above, seen);
    }
  }
  above.pop_back();
}

Symbol Lattice::finish(const Set& members, bool is_coarse, bool folds) {
  std::map<Set, Symbol> done;
  copies_ = folds;
  const Symbol root = unite(members, is_coarse, done);
  std::vector<Symbol> above;
  Set seen;
  if (folds) fold(root, above, seen);

  const auto first = static_cast<Symbol>(theory_.shapes().size());
  std::vector<Shape> batch;
  std::map<Symbol, Symbol> numbers;
  const auto is_same = [&](Symbol a, Symbol b) {
    Pairs there;
    Pairs back;
    return get(a).cases.size() == get(b).cases.size() && get(a).lengths == get(b).lengths &&
           includes(a, b, there) && includes(b, a, back);
  };
  const auto number = [&](const auto& self, Symbol shape) -> Symbol {
    if (shape < kFirstDraft) return shape;
    for (const auto& [other, known] : numbers) {
      if (other == shape || is_same(shape, other)) return known;
    }
    for (Symbol old = 0; old < first; ++old) {
      if (is_same(shape, old)) return numbers[shape] = old;
    }
    const std::size_t place = batch.size();
    Shape own = batch.emplace_back(get(shape));
    numbers[shape] = first + static_cast<Symbol>(place);
    for (Shape::Case& one : own.cases) {
      for (Symbol& part : one.fields) part = self(self, part);
    }
    batch[place] = std::move(own);
    return numbers[shape];
  };
  const Symbol made = number(number, root);
  theory_.add(batch);
  return made;
}

Symbol Lattice::of(Path& path, Term value) {
  const std::size_t before = drafts_.size();
  const Symbol made = finish({sketch(path, path.resolve(value))}, false, false);
  drafts_.resize(before);
  return made;
}

Symbol Lattice::join(Symbol a, Symbol b, bool is_coarse) {
  if (includes(a, b)) return a;
  if (includes(b, a) && theory_.shapes()[b].cases.empty()) return b;
  const std::size_t before = drafts_.size();
  const Symbol made = finish({a, b}, is_coarse, true);
  drafts_.resize(before);
  return made;
}

Symbol Lattice::item_of(Op op, Symbol shape) {
  const bool is_map = op == Op::Lookup;
  const std::size_t before = drafts_.size();
  Set parts{draft(is_map ? Shape{.integers = {{0, 0}}} : Shape{})};
  Set seen;
  for (std::vector<Symbol> left{shape}; !left.empty();) {
    const Symbol next = left.back();
    left.pop_back();
    if (get(next).any) parts.insert(next);
    for (const Shape::Case& one : get(next).cases) {
      if (theory_.layout(one.constructor) != (is_map ? kMapWith : kCons)) continue;
      parts.insert(one.fields[is_map ? 1 : 0]);
      if (seen.insert(one.fields.back()).second) left.push_back(one.fields.back());
    }
  }
  const Symbol made = finish(parts, false, false);
  drafts_.resize(before);
  return made;
}

bool Lattice::includes(Symbol outer, Symbol inner) {
  const auto [entry, is_new] = inclusions_.try_emplace({outer, inner});
  Pairs assumed;
  if (is_new) entry->second = includes(outer, inner, assumed);
  return entry->second;
}

bool Lattice::includes(Symbol outer, Symbol inner, Pairs& assumed) {
  const Shape& a = get(outer);
  const Shape& b = get(inner);
  if (outer == inner || a.any) return true;
  if (b.any || (b.lengths && !(a.lengths && covers(*a.lengths, *b.lengths))) ||
      !covers(a.integers, b.integers))
    return false;
  if (b.cases.empty() || !assumed.emplace(outer, inner).second) return true;
  return (!a.is_held || b.is_held) && std::ranges::all_of(b.cases, [&](const Shape::Case& own) {
           return std::ranges::any_of(a.cases, [&](const Shape::Case& other) {
             return theory_.layout(own.constructor) == theory_.layout(other.constructor) &&
                    std::ranges::equal(other.fields, own.fields,
                                       [&](Symbol x, Symbol y) { return includes(x, y, assumed); });
           });
         });
}

bool Lattice::has_trees(Symbol shape) {
  Set above;
  Set flat;
  const auto visit = [&](const auto& self, Symbol one) -> bool {
    if (flat.contains(one)) return false;
    if (!above.insert(one).second) return true;
    for (const auto& [constructor, fields] : get(one).cases) {
      const bool is_chain = constructor == kCons || constructor == kMapWith;
      for (const Symbol part : std::span(fields).first(fields.size() - (is_chain ? 1 : 0))) {
        if (self(self, part)) return true;
      }
    }
    return flat.insert(one), false;
  };
  return visit(visit, shape);
}

bool Lattice::is_list(Symbol shape) {
  for (Set seen; seen.insert(shape).second;) {
    const Shape& own = get(shape);
    if (own.any || own.lengths || !covers({{0, 0}}, own.integers) || own.cases.size() > 1) return false;
    if (own.cases.empty()) break;
    if (theory_.layout(own.cases[0].constructor) != kCons) return false;
    shape = own.cases[0].fields[1];
  }
  return true;
}

}  // namespace authcheck::checker::search
