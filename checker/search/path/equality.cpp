// Learning that two terms are equal, or differ. An atom is replaced by what it equals.
#include <algorithm>

#include "checker/search/path/path.h"
#include "model/base/reversed.h"
#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;

Spine::Spine(Term list) : tail(list) {
  for (; is_a(kCons, tail) || tail.is(Op::Append); tail = tail[1])
    pieces.push_back(tail.is(Op::Append) ? tail[0] : cons(tail[0], tail.theory().immediate(0)));
}

Term joined(Args pieces, Term tail) {
  for (const Term piece : reversed(pieces))
    tail = tail == tail.theory().immediate(0) ? piece : make(Op::Append, {piece, tail});
  return tail;
}

void Path::constrain(Term not_negative) {
  Linear row(not_negative);
  if (const auto sign = facts_.arithmetic.sign(row)) return *sign ? void() : close();
  const Number factor = row.common_factor();
  if (factor > 1) {
    row.constant = quotient(row.constant, factor);
    for (auto& part : row.parts) part.second /= factor;
    not_negative = row.term(theory_);
  }
  const bool has_unit =
      std::ranges::any_of(row.parts, [](const auto& part) { return part.second == 1 || part.second == -1; });
  if (has_unit && facts_.arithmetic.entails(Linear(-1 * not_negative))) return equate_integers(not_negative);
  facts_.arithmetic.add_not_negative(not_negative);
  for (const Term other : facts_.arithmetic.remove_disequalities(not_negative)) push(equal(other, 0), false);
  // How often a sum has wrapped round is soon known, and then it is a plain sum again.
  for (const Term atom : facts_.arithmetic.not_negative().empty()
                             ? Terms{}
                             : facts_.arithmetic.component(atoms_of({&not_negative, 1}))) {
    if (!atom.is(Op::Name) || !atom[0].is(Op::Quotient) || atom[0][1] != theory_.integer(power_of_two(63)))
      continue;
    if (facts_.arithmetic.entails(Linear(atom)) && facts_.arithmetic.entails(Linear(-1 * atom)))
      push(equal(atom, 0));
  }
}

void Path::equate_integers(Term zero) {
  Linear row(zero);
  if (row.parts.empty()) return row.constant == 0 ? void() : close();
  const Number factor = row.common_factor();
  if (row.constant % factor != 0) return close();
  row.constant /= factor;
  for (auto& part : row.parts) part.second /= factor;
  zero = row.term(theory_);
  for (const auto& [atom, multiple] : reversed(row.parts)) {
    if (multiple == 1 || multiple == -1) return bind(atom, atom - multiple * zero);
  }
  push(0 <= zero && zero <= 0);
}

void Path::distinguish_integers(Term not_zero) {
  const Linear row(not_zero);
  if (row.parts.empty()) return row.constant == 0 ? close() : void();
  if (row.constant % row.common_factor() != 0) return;
  if (facts_.arithmetic.entails(row)) return constrain(not_zero + -1);
  if (facts_.arithmetic.entails(Linear(-1 * not_zero))) return constrain(-1 * not_zero + -1);
  facts_.arithmetic.add_not_zero(not_zero);
}

/// Answers false if it has to wait.
bool Path::unify(Term a, Term b) {
  if (a->sort == Sort::Bool) {
    if (a.is(Op::Boolean) || b.is(Op::Boolean)) push(a.is(Op::Boolean) ? b : a, a.is_true() || b.is_true());
    return true;
  }
  if (is_atom(b) && (!is_atom(a) || b->id > a->id)) std::swap(a, b);
  if (is_atom(a) && !mentions(b, a)) return bind(a, b), true;
  // No value is a part of itself.
  for (Term whole = b; is_atom(a) && whole.is(Op::Block);) {
    note("depth", {whole});
    whole = *std::ranges::find_if(whole->args, [&](Term part) { return mentions(part, a); });
    if (whole == a) return close(), true;
  }
  return a->sort == Sort::String ? unify_strings(a, b) : unify_lists(a, b);
}

void Path::distinguish(Term a, Term b) {
  keep(equal(a, b), false);
  remember(equal(b, a), theory_.boolean(false));
  if (a->atoms == 0) std::swap(a, b);
  if (b == theory_.text("")) note("length", {a}), push(1 <= length(a));
  if (b == theory_.immediate(0) && is_known(make(Op::IsList, {a}), true))
    note("list", {a}), push(is(kCons, a));
}

void Path::bind(Term atom, Term value) {
  remember(atom, value);
  facts_.bound |= atom->atoms;
  epoch_ = ++epochs_;
  if (atom->sort == Sort::Int) {
    for (const Term constraint : facts_.arithmetic.remove(atom)) push(constraint);
    follow_constants();
  }
  refresh_calls(atom);
  revisit(atom);
}

/// Looks again at each application that has the atom among its arguments.
void Path::revisit(Term atom) {
  auto& all = facts_.applications;
  for (std::size_t i = all.size(); i-- > 0;) {
    const auto [term, value] = all[i];
    if (term.is(Op::Reverse) && !mentions(term, atom) && !is_atom(resolve(value))) {
      // What is learnt of a reversed list is learnt of the list.
      all.erase(all.begin() + static_cast<std::ptrdiff_t>(i));
      note("congruence", {make(Op::Reverse, {value}), term});
      push(equal(make(Op::Reverse, {term}), make(Op::Reverse, {value})));
      continue;
    }
    if (!mentions(term, atom)) continue;
    const Term now = with_arguments(term, &Path::resolve);
    const bool is_special = term.is(Op::Sub) || term.is(Op::Index) || term.is(Op::Code) ||
                            term.is(Op::Append) || term.is(Op::Depth) || term.is(Op::Call);
    if (term->sort != Sort::Bool && !is_special && now.head() == term.head() && slot(now).value.is_null()) {
      all[i].term = now;
      remember(now, value);
      continue;
    }
    all.erase(all.begin() + static_cast<std::ptrdiff_t>(i));
    term->sort == Sort::Bool ? push(now, value.is_true()) : push(equal(value, now));
  }
}

/// What has no length is empty, what has some is not, and values in no order are equal.
void Path::follow_constants() {
  for (const auto& [term, value] : facts_.applications) {
    if (!term.is(Op::Length) && !term.is(Op::Count) && !term.is(Op::Order)) continue;
    if (resolve(value) != theory_.integer(0)) continue;
    if (term.is(Op::Order)) note("order", term->args), push(equal(term[0], term[1]));
    if (term.is(Op::Length)) note("length", term->args), push(equal(term[0], theory_.text("")));
    if (term.is(Op::Count)) note("count", term->args), push(is(kCons, term[0]), false);
  }
}

/// One is an `Append`, or holds the other.
bool Path::unify_lists(Term a, Term b) {
  const auto count = [](Term list) { return make(Op::Count, {list}); };
  const Term same_count = equal(count(a), count(b));
  const Term counts_agree = evaluate(same_count);
  if (counts_agree.is_null() && question_ && question_.is(Op::Equal))
    return note("same_count", {a, b}), push(same_count), false;
  if (counts_agree.is_null() || counts_agree.is_false())
    return counts_agree && (note("same_count", {a, b}), close(), true);

  const Spine left(a);
  const Spine right(b);
  const Term nil = theory_.immediate(0);
  for (std::size_t i = 1; i <= left.pieces.size(); ++i) {
    for (std::size_t j = 1; j <= right.pieces.size(); ++j) {
      const Term front = joined(Args(left.pieces).first(i), nil);
      const Term other = joined(Args(right.pieces).first(j), nil);
      const Term rest = joined(Args(left.pieces).subspan(i), left.tail);
      const Term others = joined(Args(right.pieces).subspan(j), right.tail);
      if ((rest == nil && others == nil) || !holds(equal(count(front), count(other)))) continue;
      note("cancel_lists", {front, rest, other, others});
      push(equal(rest, others));
      push(equal(front, other));
      return true;
    }
  }
  for (const auto& [one, two] : {std::pair(&left, &right), std::pair(&right, &left)}) {
    if (one->pieces.empty() || !is_atom(one->pieces[0])) continue;
    if (two->pieces.empty() || !is_atom(two->pieces[0])) {
      constexpr int kMostSplits = 6;
      if (is_atom(two->tail) && two->pieces.empty()) break;
      if (facts_.word_splits++ < kMostSplits) return ask(is(kCons, one->pieces[0])), false;
    }
  }
  return keep(equal(a, b), true), remember(equal(b, a), theory_.boolean(true)), true;
}

}  // namespace authcheck::checker::search
