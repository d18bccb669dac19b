// Strings as rows of segments. A variable is split by binding it to its parts, which refines every string
// that holds it. Only lengths and the codes of single bytes reach the solver.
#include <algorithm>

#include "model/path/path.h"

namespace authcheck::symbolic {

using enum Term::Kind;

namespace {

constexpr int kMaxAlignments = 300;
/// A byte is told of the gaps in its alphabet only if they are few.
constexpr std::size_t kMaxGaps = 48;

/// The code of the first or last byte of a segment that is not a variable.
Term end_byte(Terms& terms, Term segment, bool first) {
  if (segment.is(Byte)) return segment[0];
  return terms.integer(static_cast<unsigned char>(first ? segment->text.front() : segment->text.back()));
}

/// Takes the same number of bytes, as many as it can, off one end of both rows. Neither end is a variable.
/// Returns the two strings that were taken.
std::pair<Term, Term> peel(Terms& terms, TermList& a, TermList& b, bool front) {
  const auto end = [&](TermList& row) { return front ? row.begin() : row.end() - 1; };
  const auto size = [](Term segment) { return segment.is(Text) ? segment->text.size() : 1; };
  const std::size_t count = std::min(size(*end(a)), size(*end(b)));
  const auto take = [&](TermList& row) {
    const Term segment = *end(row);
    if (size(segment) == count) {
      row.erase(end(row));
      return segment;
    }
    const std::string_view bytes = segment->text;
    *end(row) = terms.text(bytes.substr(front ? count : 0, bytes.size() - count));
    return terms.text(bytes.substr(front ? 0 : bytes.size() - count, count));
  };
  const Term first = take(a);
  return {first, take(b)};
}

/// Whether the row's second segment starts with a byte that `variable` cannot hold, or there is none.
bool ends_before(const TermList& row, Term variable) {
  if (row.size() < 2) return true;
  return row[1].is(Text) && !variable->shape->alphabet.test(static_cast<unsigned char>(row[1]->text[0]));
}

}  // namespace

void Path::constrain_bytes(Term string, const Alphabet& allowed) {
  if (allowed.all()) return;
  for (const Term stale : segments(resolve(string))) {
    const Term segment = resolve(stale);
    const Alphabet own = alphabet(segment);
    if ((own & ~allowed).none()) continue;
    if (segment.is(Text) || (segment.is(Byte) && (own & allowed).none())) throw Impossible{};
    if (segment.is(Variable)) {
      bind(segment, fresh(shapes().strings(segment->shape->length, own & allowed), segment->label));
    } else if (segment.is(Byte)) {
      std::size_t low = 0;
      std::size_t high = allowed.size() - 1;
      while (!allowed.test(low)) ++low;
      while (!allowed.test(high)) --high;
      restrict(segment[0], {static_cast<Number>(low), static_cast<Number>(high)});
      if (high - low + 1 - allowed.count() > kMaxGaps) continue;
      for (std::size_t code = low; code < high; ++code) {
        if (!allowed.test(code)) restrict(negate(same(segment[0], terms().integer(code))));
      }
    }
  }
}

std::pair<Term, Term> Path::split_variable(Term variable, Term position) {
  const Shape* shape = variable->shape;
  const Interval left = bounds(position).meet({0, shape->length.high});
  if (left.empty()) throw Impossible{};
  const Number most = shape->length.high == kMaxLength ? kMaxLength : shape->length.high - left.low;
  const Term front = fresh(shapes().strings(left, shape->alphabet), variable->label);
  const Term back =
      fresh(shapes().strings({shape->length.low - left.high, most}, shape->alphabet), variable->label);
  const Term both = terms().concat(front, back);
  bind(variable, both);
  constrain(both, shape);
  restrict(same(terms().length(resolve(front)), position));
  return {front, back};
}

std::pair<Term, Term> Path::cut(Term string, Term position) {
  Term front = terms().text("");
  const auto finish = [&](Term left, Term right) {
    const Term before = terms().concat(front, left);
    settle();
    return std::pair{resolve(before), resolve(right)};
  };
  for (;;) {
    string = resolve(string);
    position = resolve(position);
    const TermList row = segments(string);
    if (row.empty() || entails(at_most(position, terms().integer(0))))
      return finish(terms().text(""), string);
    const Term first = row[0];
    const Term rest = terms().concat(std::span(row).subspan(1));
    const Term size = terms().length(first);
    // A variable is cut with no split if the position cannot lie beyond it. Its second part may be empty.
    const bool inside =
        first.is(Variable) && entails(at_most(position, size)) && !entails(at_most(size, position));
    if (!inside && test(at_most(size, position))) {
      front = terms().concat(front, first);
      position = terms().subtract(position, size);
      string = rest;
    } else if (resolve(first) != first) {
      continue;
    } else if (first.is(Variable)) {
      const auto [left, right] = split_variable(first, resolve(position));
      return finish(left, terms().concat(right, rest));
    } else {
      auto count = static_cast<std::size_t>(std::max<Number>(0, bounds(resolve(position)).low));
      while (count + 1 < first->text.size() && !test(at_most(position, terms().integer(count)))) ++count;
      restrict(same(position, terms().integer(count)));
      if (count == 0) return finish(terms().text(""), string);
      const std::string_view bytes = first->text;
      return finish(terms().text(bytes.substr(0, count)),
                    terms().concat(terms().text(bytes.substr(count)), rest));
    }
  }
}

Term Path::byte_at(Term string, Term position) {
  const Term rest = cut(string, position).second;
  const Term one = cut(rest, terms().integer(1)).first;
  for (;;) {
    const TermList row = segments(resolve(one));
    if (row.empty()) throw Impossible{};
    if (!row[0].is(Variable)) return end_byte(terms(), row[0], true);
    const Term size = terms().length(row[0]);
    assume(same(size, terms().integer(test(same(size, terms().integer(0))) ? 0 : 1)));
  }
}

Term Path::index_of(Term string, unsigned char byte) {
  Term offset = terms().integer(0);
  for (TermList row = segments(resolve(string)); !row.empty();) {
    const Term first = row[0];
    if (first.is(Text)) {
      const std::size_t at = first->text.find(static_cast<char>(byte));
      if (at != std::string::npos) return resolve(terms().add(offset, static_cast<Number>(at)));
    } else if (first.is(Byte)) {
      if (test(same(first[0], terms().integer(byte)))) return resolve(offset);
    } else if (first->shape->alphabet.test(byte)) {
      const Alphabet others = Alphabet(first->shape->alphabet).reset(byte);
      if (choose(2) == 0) {
        constrain_bytes(first, others);
        settle();
      } else {
        const Term before = fresh(shapes().strings(kLengths, others), first->label);
        const Term after = fresh(shapes().strings(kLengths, first->shape->alphabet), first->label);
        offset = terms().add(offset, terms().length(before));
        unify(first, terms().concat(TermList{before, terms().byte(terms().integer(byte)), after}));
        return resolve(offset);
      }
    }
    offset = terms().add(offset, terms().length(first));
    row = segments(resolve(terms().concat(std::span(row).subspan(1))));
  }
  return terms().integer(-1);
}

bool Path::strings_apart(Term a, Term b) {
  if (!bounds(terms().subtract(terms().length(a), terms().length(b))).contains(0)) return true;
  TermList left = segments(a);
  TermList right = segments(b);
  for (const bool front : {true, false}) {
    while (!left.empty() && !right.empty()) {
      const Term x = front ? left.front() : left.back();
      const Term y = front ? right.front() : right.back();
      if (x.is(Variable) || y.is(Variable)) {
        if (x != y) break;
        left.erase(front ? left.begin() : left.end() - 1);
        right.erase(front ? right.begin() : right.end() - 1);
        continue;
      }
      const auto [p, q] = peel(terms(), left, right, front);
      if (p.is(Text) && q.is(Text) ? p != q : (alphabet(p) & alphabet(q)).none()) return true;
    }
  }
  return false;
}

void Path::merge_strings(Term a, Term b) {
  for (int round = 0; round < kMaxAlignments; ++round) {
    TermList left = segments(resolve(a));
    TermList right = segments(resolve(b));
    std::vector<std::pair<Term, Term>> codes;
    for (const bool front : {true, false}) {
      while (!left.empty() && !right.empty()) {
        const Term x = front ? left.front() : left.back();
        const Term y = front ? right.front() : right.back();
        if (x == y) {
          left.erase(front ? left.begin() : left.end() - 1);
          right.erase(front ? right.begin() : right.end() - 1);
        } else if (x.is(Variable) || y.is(Variable)) {
          break;
        } else if (const auto [p, q] = peel(terms(), left, right, front); p != q) {
          if (p.is(Text) && q.is(Text)) throw Impossible{};
          codes.emplace_back(end_byte(terms(), p, true), end_byte(terms(), q, true));
        }
      }
    }
    a = terms().concat(left);
    b = terms().concat(right);
    for (const auto& [x, y] : codes) restrict(same(x, y));
    if (!codes.empty()) continue;
    if (left.empty() || right.empty()) return restrict(same(terms().length(a), terms().length(b)));
    if (a.is(Variable) && b.is(Variable) && a->constant < b->constant) std::swap(a, b);
    for (const auto& [variable, value] : {std::pair{a, b}, std::pair{b, a}}) {
      if (!variable.is(Variable) || value.mentions(variable)) continue;
      bind(variable, value);
      return constrain(value, variable->shape);
    }
    restrict(same(terms().length(a), terms().length(b)));
    const bool overlaps =
        std::ranges::any_of(left, [&](Term segment) { return segment.is(Variable) && b.mentions(segment); });
    if (overlaps && ++word_splits_ > kMaxWordSplits) return;
    if (resolve(a) == a && resolve(b) == b) left[0].is(Variable) ? align(left, right) : align(right, left);
  }
}

/// Makes progress on an equation between two rows, of which the first starts with a variable.
void Path::align(const TermList& a, const TermList& b) {
  const Term variable = a[0];
  const Term other = b[0];
  const Term size = terms().length(variable);
  if (other.is(Variable) && ends_before(a, other) && ends_before(b, variable)) {
    // Neither can reach over the byte that follows the other.
    return merge_strings(variable, other);
  }
  if (other.is(Text)) {
    // The variable is one of the text's prefixes that fit its alphabet, or it is longer than the text.
    const std::string_view bytes = other->text;
    std::size_t fits = 0;
    while (fits < bytes.size() && variable->shape->alphabet.test(static_cast<unsigned char>(bytes[fits])))
      ++fits;
    if (fits < bytes.size()) restrict(size, {0, static_cast<Number>(fits)});
    if (resolve(variable) != variable) return;
  }
  const Term span = terms().length(other);
  if (!test(less(size, span))) {
    if (other.is(Variable) && test(same(size, span))) return merge_strings(variable, other);
    if (resolve(variable) != variable || resolve(other) != other) return;
    return merge_strings(split_variable(variable, span).first, other);
  }
  if (resolve(variable) != variable || resolve(other) != other) return;
  merge_strings(variable, cut(other, size).first);
}

}  // namespace authcheck::symbolic
