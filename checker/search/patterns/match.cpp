#include "checker/search/patterns/pattern.h"
#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;

Terms pieces_of(Term sequence) {
  constexpr std::size_t kShort = 16;
  Theory& theory = sequence.theory();
  if (sequence->sort == Sort::Value) {
    Spine spine(sequence);
    if (spine.tail != theory.immediate(0)) spine.pieces.push_back(spine.tail);
    return spine.pieces;
  }
  Terms pieces;
  for (const Term part : segments(sequence)) {
    if (!part.is(Op::Text) || part->text.size() > kShort) pieces.push_back(part);
    for (std::size_t i = 0; part.is(Op::Text) && part->text.size() <= kShort && i < part->text.size(); ++i)
      pieces.push_back(theory.text(part->text.substr(i, 1)));
  }
  return pieces;
}

Term of_pieces(Theory& theory, Sort sort, Args pieces) {
  return sort == Sort::String ? theory.make(Op::Concat, pieces) : joined(pieces, theory.immediate(0));
}

bool tells_of_items(const Theory& theory, Symbol shape, int depth) {
  const Shape& own = theory.shapes()[shape];
  const auto in_fields = [&](const Shape::Case& one) {
    return std::ranges::any_of(one.fields,
                               [&](Symbol part) { return tells_of_items(theory, part, depth + 1); });
  };
  const auto is_hash = [](Range one) { return one.low == one.high && (one.low < 0 || one.low > 1); };
  return (std::ranges::any_of(own.integers, is_hash) && own.integers[0].low != 0) ||
         (own.lengths && own.lengths->low == own.lengths->high) ||
         (depth < 2 && std::ranges::any_of(own.cases, in_fields));
}

bool is_tuple(Term term) {
  return term.is(Op::Block) && term.theory().constructors()[term->symbol].label.empty();
}

bool is_outcome(Term term) {
  if (!term.is(Op::Block)) return false;
  const std::string& label = term.theory().constructors()[term->symbol].label;
  return term->symbol == kSome || term->symbol == kReturned || term->symbol == kRaised || label == "Ok" ||
         label == "Error";
}

Term& Matcher::value_of(Term variable) {
  return values_[std::ranges::find(pattern_->variables, variable) - pattern_->variables.begin()];
}

bool Matcher::add(Term pattern, Term term) {
  if (pattern.is(Op::Variable)) {
    Term& value = value_of(pattern);
    if (value.is_null()) return value = term, true;
    if (value == term) return true;
    // Integers may be equal by the constraints.
    if (term->sort != Sort::Int && (!term.is(Op::OfInt) || !value.is(Op::OfInt))) return false;
    return equations_.push_back(equal(value, term)), true;
  }
  if (pattern->sort == Sort::Int || pattern.is(Op::Reverse))
    return computed_.emplace_back(pattern, term), !equal(pattern, term).is_false() || pattern->atoms != 0;
  if (pattern.is(Op::Concat) || pattern.is(Op::Append)) {
    const std::optional<bool> fits = add_sequence(pattern, term);
    if (!fits) waiting_.emplace_back(pattern, term);
    return fits.value_or(true);
  }
  if (pattern.is(Op::Byte) && term.is(Op::Text))
    return term->text.size() == 1 && add(pattern[0], make(Op::Code, {term}));
  if (pattern->sort == Sort::String && is_atom(term)) term = path_->meaning(term);
  if (pattern.is(Op::Block) ? !is_a(pattern->symbol, term) : pattern.head() != term.head()) return false;
  return pattern->args.empty()
             ? pattern == term
             : std::ranges::equal(pattern->args, term->args, [&](Term a, Term b) { return add(a, b); });
}

/// Works inward from both ends. Nothing if two variables are left.
std::optional<bool> Matcher::add_sequence(Term pattern, Term term) {
  const Terms all_wanted = pieces_of(pattern);
  const Terms all_given = pieces_of(term);
  Args wanted = all_wanted;
  Args given = all_given;
  const auto is_open = [&](Term piece) { return piece.is(Op::Variable) && value_of(piece).is_null(); };
  const auto has_to_wait = [&](Term piece) { return piece.is(Op::Reverse) && is_open(piece[0]); };
  if (std::ranges::count_if(wanted, is_open) > 1 || std::ranges::any_of(wanted, has_to_wait))
    return std::nullopt;
  for (const bool at_front : {true, false}) {
    while (!wanted.empty() && !is_open(at_front ? wanted.front() : wanted.back())) {
      const Term piece = at_front ? wanted.front() : wanted.back();
      const Term spelt = piece.is(Op::Variable)  ? value_of(piece)
                         : piece.is(Op::Reverse) ? path_->value(make(Op::Reverse, {value_of(piece[0])}))
                                                 : Term();
      const Terms known = spelt ? pieces_of(spelt) : Terms{piece};
      if (known.size() > given.size()) return false;
      const Args taken = at_front ? given.first(known.size()) : given.last(known.size());
      if (spelt ? !std::ranges::equal(known, taken) : !add(piece, taken[0])) return false;
      wanted = wanted.subspan(at_front ? 1 : 0, wanted.size() - 1);
      given = given.subspan(at_front ? known.size() : 0, given.size() - known.size());
    }
  }
  return wanted.empty() ? given.empty() : add(wanted[0], of_pieces(path_->theory(), term->sort, given));
}

std::optional<Terms> Matcher::finish(Term formula) {
  for (std::size_t before = 0; !waiting_.empty();) {
    if (std::exchange(before, waiting_.size()) == waiting_.size()) {
      // Nothing else tells where the variables part, so the last gets one piece.
      const Terms wanted = pieces_of(waiting_[0].first);
      const Terms given = pieces_of(waiting_[0].second);
      if (given.empty() || !wanted.back().is(Op::Variable) || !value_of(wanted.back()).is_null())
        return std::nullopt;
      value_of(wanted.back()) = given.back();
    }
    for (const auto& [pattern, term] : std::exchange(waiting_, {})) {
      if (!add(pattern, term)) return std::nullopt;
    }
  }
  if (contains(values_, Term())) return std::nullopt;
  path_->context().spend(std::ssize(pattern_->facts));
  for (const auto& [pattern, term] : computed_)
    equations_.push_back(equal(substitute(pattern, pattern_->variables, values_), term));
  equations_.push_back(
      substitute(formula ? formula : all_of(path_->theory(), pattern_->facts), pattern_->variables, values_));

  return path_->holds(all_of(path_->theory(), equations_)) ? std::optional(values_) : std::nullopt;
}

std::optional<Terms> match(Path& path, const Pattern& pattern, const Terms& sample, Term formula) {
  Matcher matcher(path, pattern);
  const bool fits =
      std::ranges::equal(pattern.values, sample, [&](Term a, Term b) { return matcher.add(a, b); });
  return fits ? matcher.finish(formula) : std::nullopt;
}

}  // namespace authcheck::checker::search
