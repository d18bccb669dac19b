// Strings, as rows of segments. An atom is split by binding it to two smaller ones.
#include <algorithm>

#include "checker/search/path/path.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

Term row(Theory& theory, Args parts) { return theory.make(Op::Concat, parts); }

Term part_of(Term string, Term start, Term count) { return named(make(Op::Sub, {string, start, count})); }

/// The first or the last byte of a segment that is no atom, and what is left of it.
std::pair<Term, Term> take_byte(Term segment, bool from_front) {
  Theory& theory = segment.theory();
  if (!segment.is(Op::Text)) return {segment, theory.text("")};
  const std::string_view text = segment->text;
  return {theory.text(text.substr(from_front ? 0 : text.size() - 1, 1)),
          theory.text(text.substr(from_front ? 1 : 0, text.size() - 1))};
}

Term code_of(Term byte) { return byte.is(Op::Byte) ? byte[0] : make(Op::Code, {byte}); }

}  // namespace

Terms segments(Term string) {
  return string.is(Op::Concat)                         ? string->args
         : string.is(Op::Text) && string->text.empty() ? Terms{}
                                                       : Terms{string};
}

/// The position is within the string. Without `may_ask`, it gives nothing and asks nothing where it is in
/// doubt.
std::optional<Path::Halves> Path::cut(Term string, Term position, bool may_ask) {
  Terms parts = segments(string);
  const Arithmetic& arithmetic = facts_.arithmetic;
  std::size_t next = 0;
  for (; next < parts.size() && position != theory_.integer(0); ++next) {
    const Term part = parts[next];
    const Term size = evaluate(length(part));
    if (size.is_null()) return std::nullopt;
    if (!arithmetic.entails(Linear(position - size))) {
      if (arithmetic.entails(Linear(-1 * position))) break;
      if (is_atom(part) && (next + 1 == parts.size() || arithmetic.entails(Linear(size - position)))) {
        const Term front = part_of(part, theory_.integer(0), position);
        const Term back = part_of(part, position, length(part) - position);
        note("cut", {part, position});
        push(equal(length(front), position) && equal(length(back), size - position) &&
             equal(part, front ^ back));
        return std::nullopt;
      }
      const bool is_inside = part.is(Op::Text) && arithmetic.entails(Linear(position + -1));
      if (!is_inside)
        return may_ask ? ask(is_atom(part) ? size <= position : position <= 0) : Term(), std::nullopt;
      const auto count = position.is(Op::Integer) ? static_cast<std::size_t>(position->number) : 1;
      parts[next] = theory_.text(part->text.substr(count));
      parts.insert(parts.begin() + static_cast<std::ptrdiff_t>(next),
                   theory_.text(part->text.substr(0, count)));
      position = position + -static_cast<Number>(count);
    } else {
      position = position - size;
    }
  }
  return Halves{row(theory_, Args(parts).first(next)), row(theory_, Args(parts).subspan(next))};
}

Term Path::substring(Term term) {
  const Term size = evaluate(length(term[0]));
  if (size.is_null()) return size;
  const auto entails = [&](Term not_negative) { return facts_.arithmetic.entails(Linear(not_negative)); };
  if (!entails(term[1]) || !entails(term[2]) || !entails(size - term[1] - term[2])) return opaque(term);
  const auto first = cut(term[0], term[1], true);
  const auto second = first ? cut(first->back, term[2], true) : first;
  if (!second) return {};
  note("middle", {term[0], term[1], term[2], first->front, second->front, second->back});
  return second->front;
}

Term Path::lacks(Term literal) {
  const Term string = literal[0];
  const Term code = literal[1];
  if (string.is(Op::Byte)) return note("byte_lacks", {string[0], code}), evaluate(!equal(string[0], code));
  if (!code.is(Op::Integer)) return ask(literal);
  const bool is_digit = code->number >= '0' && code->number <= '9';
  for (const auto& [term, value] : facts_.applications) {
    const bool is_foreign =
        !is_digit && (term.is(Op::Decimal) ? code->number != '-'
                                           : term.is(Op::Hex) && (code->number < 'a' || code->number > 'f'));
    if (!is_foreign || !mentions(resolve(value), string)) continue;
    note(term.is(Op::Decimal) ? "digits" : "hex_digits", {term[0], code});
    // This tells the solver of the pieces, if the numeral has been split.
    with_arguments(make(Op::Lacks, {named(term), code}), &Path::resolve);
    if (resolve(value) != resolve(named(term)))
      note("congruence", {make(Op::Lacks, {term, code}), resolve(value), code});
    return keep(literal, true), theory_.boolean(true);
  }
  return ask(literal);
}

Term Path::index(Term term) {
  const Term code = term[1];
  const Terms parts = segments(term[0]);
  for (std::size_t i = 0; i < parts.size() && code.is(Op::Integer); ++i) {
    const Term part = parts[i];
    const Term is_absent = evaluate(make(Op::Lacks, {part, code}));
    if (is_absent.is_null()) return is_absent;
    if (is_absent.is_true()) continue;
    const Term byte = make(Op::Byte, {code});
    if (is_atom(part)) {
      const Term place = make(Op::Index, {part, code});
      const Term front = part_of(part, theory_.integer(0), place);
      const Term back = part_of(part, place + 1, length(part) - (place + 1));
      note("index", {part, code});
      return push(make(Op::Lacks, {front, code}) && equal(part, front ^ byte ^ back)), Term();
    }
    if (!part.is(Op::Text)) break;
    const std::size_t place = part->text.find(byte->text);
    const Term front = row(theory_, Args(parts).first(i)) ^ theory_.text(part->text.substr(0, place));
    note("first", {term[0], code, front,
                   theory_.text(part->text.substr(place + 1)) ^ row(theory_, Args(parts).subspan(i + 1))});
    return evaluate(length(front));
  }
  return opaque(term);
}

void Path::cancel(Halves a, Halves b) {
  note("cancel", {a.front, a.back, b.front, b.back});
  for (const auto& [x, y] : {std::pair(a.back, b.back), std::pair(a.front, b.front)}) push(equal(x, y));
}

/// Takes off what plainly stands at the same end of both. Answers whether there was any.
bool Path::strip(Term a, Term b) {
  const Terms left = segments(a);
  const Terms right = segments(b);
  if (left.empty() || right.empty()) return false;
  for (const bool at_front : {true, false}) {
    const auto end = [&](const Terms& parts) { return at_front ? parts.front() : parts.back(); };
    const auto others = [&](const Terms& parts) {
      return row(theory_, Args(parts).subspan(at_front ? 1 : 0, parts.size() - 1));
    };
    std::pair x(end(left), theory_.text(""));
    std::pair y(end(right), theory_.text(""));
    if (x.first != y.first && (is_atom(x.first) || is_atom(y.first))) continue;
    if (x.first.is(Op::Text) && y.first.is(Op::Text)) {
      const std::size_t size = std::min(x.first->text.size(), y.first->text.size());
      for (auto* side : {&x, &y}) {
        const std::string_view text = side->first->text;
        *side = {theory_.text(text.substr(at_front ? 0 : text.size() - size, size)),
                 theory_.text(text.substr(at_front ? size : 0, text.size() - size))};
      }
    } else if (x.first != y.first) {
      x = take_byte(x.first, at_front);
      y = take_byte(y.first, at_front);
      if (x.first == a && y.first == b) {
        for (const Term byte : {a, b}) {
          if (byte.is(Op::Byte))
            note("code", {byte[0]}), note("congruence", {make(Op::Code, {byte}), byte == a ? b : a});
        }
        return push(equal(code_of(a), code_of(b))), true;
      }
    }
    if (at_front) cancel({x.first, x.second ^ others(left)}, {y.first, y.second ^ others(right)});
    if (!at_front) cancel({others(left) ^ x.second, x.first}, {others(right) ^ y.second, y.first});
    return true;
  }
  return false;
}

bool Path::unify_strings(Term a, Term b) {
  if (strip(a, b)) return true;
  const Term size = evaluate(length(a));
  const Term other = size ? evaluate(length(b)) : size;
  if (other.is_null()) return false;
  if (size != other && !is_known(equal(size, other), true))
    return note("same_length", {a, b}), push(equal(size, other)), false;
  if (segments(a).empty() || segments(b).empty()) return keep(equal(a, b), true), true;

  // A numeral ends where a byte stands that is no digit.
  const std::size_t tasks = facts_.agenda.size();
  for (const Terms& parts : {segments(a), segments(b)}) {
    if (parts.size() < 2 || !is_atom(parts[0]) || !parts[1].is(Op::Text)) continue;
    const std::size_t mark = parts[1]->text.find_first_not_of("-0123456789");
    const Term code = code_of(theory_.text(parts[1]->text.substr(mark == std::string::npos ? 0 : mark, 1)));
    const auto first_place = [&](Term string) {
      for (const Term part : segments(string)) {
        const Term is_absent = evaluate(make(Op::Lacks, {part, code}));
        if (is_absent.is_null() || is_absent.is_false())
          return is_absent && part.is(Op::Text) ? evaluate(make(Op::Index, {string, code})) : Term();
      }
      return Term();
    };
    const Term here = first_place(a);
    const Term there = here ? first_place(b) : here;
    question_ = {};
    if (there.is_null() || here == there || is_known(equal(here, there), true)) continue;
    if (const Term one = a.is(Op::Text) ? b : a; a.is(Op::Text) || b.is(Op::Text))
      note("congruence", {make(Op::Index, {one, code}), one == a ? b : a, code});
    return push(equal(here, there)), false;
  }

  constexpr int kMostSplits = 8;
  for (const bool may_ask : {false, true}) {
    if (may_ask && consults({a, b})) return false;
    if (may_ask && facts_.word_splits++ >= kMostSplits) break;
    for (const bool at_front : {true, false}) {
      for (const auto& [one, two] : {std::pair(a, b), std::pair(b, a)}) {
        const Terms parts = segments(one);
        if (!is_atom(at_front ? parts.front() : parts.back()) || parts.size() == 1) continue;
        const std::size_t count = at_front ? 1 : parts.size() - 1;
        const Halves own{row(theory_, Args(parts).first(count)), row(theory_, Args(parts).subspan(count))};
        if (const auto halves = cut(two, evaluate(length(own.front)), may_ask)) {
          if (halves->front == own.front && halves->back == own.back) continue;
          return cancel(own, *halves), true;
        }
        if (question_ || facts_.agenda.size() > tasks) return false;
      }
    }
  }
  return keep(equal(a, b), true), true;
}

}  // namespace authcheck::checker::search
