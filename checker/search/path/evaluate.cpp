// From any term to its normal form. Null means that a question has to be settled first, or that something was
// pushed.
#include <algorithm>

#include "checker/search/path/path.h"
#include "model/base/override.h"
#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

/// Whether the solver itself knows all that simplifies it.
bool is_interpreted(Op op) {
  return op == Op::Equal || op == Op::Sum || op == Op::AtMost || (op >= Op::OfInt && op <= Op::Field);
}

}  // namespace

/// The term with the images of its arguments. If that is simplified, the solver has to be told why.
Term Path::with_arguments(Term term, Term (Path::*image)(Term)) {
  Terms args;
  for (std::size_t i = 0; i < term->args.size(); ++i) {
    const Term part = (this->*image)(term[i]);
    if (part.is_null()) return part;
    if (args.empty() && part != term[i]) args = term->args;
    if (!args.empty()) args[i] = part;
  }
  if (args.empty()) return term;
  const Term made = make(term.head(), args);
  // Left to itself, it would find two sums equal only after it has solved for all the integers.
  const bool is_on_sum = term.is(Op::Quotient) || term.is(Op::Wrap) || term.is(Op::Byte);
  if (!is_interpreted(term->op) && (made.head() != term.head() || made->args != args || is_on_sum)) {
    args.insert(args.begin(), term);
    note("congruence", std::move(args));
  }
  return made;
}

Term Path::resolve(Term term) {
  if ((term->atoms & facts_.bound) == 0) return term;
  if (const Slot& own = slot(term); own.epoch == epoch_) return own.resolved;
  const std::size_t noted = uses.size();
  Term made;
  if (is_atom(term)) {
    made = slot(term).value ? resolve(slot(term).value) : term;
  } else {
    made = with_arguments(term, &Path::resolve);
    if (made != term && term.is(Op::Append)) {
      Spine spine(made);
      if (spine.tail == theory_.immediate(0) && !spine.pieces.empty() && is_atom(spine.pieces.back())) {
        note("list", {spine.pieces.back()});
        made = joined(Args(spine.pieces).first(spine.pieces.size() - 1), spine.pieces.back());
      }
    }
  }
  // A use may be taken back, so what has needed one is worked out again.
  if (uses.size() == noted) slot(term).resolved = made, slot(term).epoch = epoch_;
  return made;
}

Term Path::value(Term term) {
  std::vector<Task> waiting = std::exchange(facts_.agenda, {});
  const Override asked(question_, Term());
  Term made;
  while (made.is_null()) {
    if (!work())
      waiting.insert(waiting.end(), facts_.agenda.begin(), facts_.agenda.end()), facts_.agenda.clear();
    if (facts_.is_closed) break;
    question_ = {};
    made = evaluate(term);
    if (facts_.agenda.empty() && question_ && !(advise && advise(question_))) break;
  }
  facts_.agenda.insert(facts_.agenda.begin(), waiting.begin(), waiting.end());
  return made;
}

Term Path::evaluate(Term term) {
  if (term->args.empty() && !is_atom(term) && term->op < Op::Call) return term;
  if (term.is(Op::Name) && term->sort == Sort::Bool) return evaluate(term[0]);
  if (is_atom(term) && term->sort != Sort::Bool) return resolve(term);
  if (const Term known = slot(term).value) return resolve(known);
  if (term.is(Op::If)) {
    if (marks_branches) note(met(term));
    const std::size_t tasks = facts_.agenda.size();
    if (const Term joined = is_joining() ? join(term) : Term(); joined || facts_.agenda.size() > tasks)
      return remember(term, joined);
    if (const Term condition = evaluate(term[0]))
      return remember(term, evaluate(term[condition.is_true() ? 1 : 2]));
    const bool is_choice =
        (term->sort == Sort::Int || term->sort == Sort::String) && question_ && facts_.agenda.size() == tasks;
    return is_choice && facts_.choices++ >= eager_choices ? remember(term, defer_choice(term)) : Term();
  }
  if (term.is(Op::Call) && in_common && slot(mark(term)).value && evaluate(about(Op::Ends, term)).is_null())
    return {};
  if (const Term packed = term.is(Op::Concat) && !context_.packings.empty() ? with_packing(term) : Term())
    return remember(term, evaluate(packed));
  const Term made = with_arguments(term, &Path::evaluate);
  return made ? remember(term, made == term ? apply(term) : evaluate(made)) : made;
}

/// The arguments are normal, and the term cannot be simplified.
Term Path::apply(Term term) {
  using enum Op;

  if (term.is(Call) && context_.operators.contains(term->symbol)) return opaque(term);
  if (term->op >= Call)
    return term.is(Ends) || term.is(Real) ? evaluate_about(term)
           : term.is(Call)                ? resolve(facts_.calls[call_of(term)].result)
                                          : opaque(term);
  if (term.is(Variable)) return ask(term);
  const bool looks_inside = term.is(Is) || term.is(Field) || term.is(IsInt) || term.is(IsString) ||
                            term.is(Belongs) || term.is(Comparable);
  if (term.is(Comparable) && advise && (term[0].is(Append) || term[1].is(Append))) return ask(term);
  if (looks_inside && term[0].is(Append)) return ask(is(kCons, term[0][0]));
  if (term->sort == Sort::Bool) return decide(term);
  switch (term->op) {
    case OfInt:
    case OfString:
    case Block:
    case Sum:
    case Concat:
    case Byte: return term;
    case Append: {
      const Term is_list = evaluate(make(IsList, {term[0]}));
      if (is_list.is_null() || is_list.is_false()) return is_list ? opaque(term) : is_list;
      return term[1] == theory_.immediate(0) ? note("list", {term[0]}), term[0] : term;
    }
    case Reverse:
      if (const Term inner = meaning(term[0]); inner.is(Reverse))
        return note("congruence", {term, inner}), evaluate(make(Reverse, {inner}));
      return opaque(term);
    case Parse:
      if (const Term numeral = meaning(term[0]); numeral.is(Decimal) && holds(is_word(numeral[0])))
        return note("numeral", numeral->args), make({Block, kSome}, {box(numeral[0])});
      return opaque(term);
    case Wrap: return wrapped(term[0]);
    case Sub: return substring(term);
    case Index: return index(term);
    case Code:
      if (term[0].is(Byte)) return note("code", {term[0][0]}), term[0][0];
      if (!is_atom(term[0])) return opaque(term);
      note("single", {term[0]});
      push(equal(term[0], make(Byte, {remember(term, named(term))})));
      push(within(0, named(term), 255));
      return {};
    default: return opaque(term);
  }
}

Term Path::decide(Term literal) {
  const Term a = literal[0];
  const Term b = literal->args.back();
  const Arithmetic& arithmetic = facts_.arithmetic;
  if (const Term condition = literal.is(Op::Equal) ? undefer(literal) : Term()) return evaluate(condition);
  if (literal.is(Op::AtMost)) {
    const auto sign = arithmetic.sign(Linear(b - a));
    return sign ? theory_.boolean(*sign) : ask(literal);
  }
  if (literal.is(Op::Equal) && a->sort == Sort::Int) {
    const Term gap = a - b;
    const Range range = arithmetic.range(Linear(gap));
    if (range.low > 0 || range.high < 0 || contains(arithmetic.not_zero(), gap) ||
        contains(arithmetic.not_zero(), -1 * gap))
      return theory_.boolean(false);
    return gap.is(Op::Integer) ? theory_.boolean(true) : ask(literal);
  }
  if (literal.is(Op::Lacks)) return lacks(literal);
  if (literal.is(Op::Has) && is_built(a)) {
    const auto is_it = [&](Term old) { return old->symbol == literal->symbol && resolve(old[0]) == a; };
    return std::ranges::any_of(facts_.taken_apart, is_it) ? theory_.boolean(true)
                                                          : evaluate(unfold_shape(literal));
  }
  // An atom with a shape is taken apart by that, so that no case is left in which it has none of its forms.
  const bool is_test = literal.is(Op::Equal)
                           ? a->atoms == 0 || b->atoms == 0 || (advise && (is_built(a) || is_built(b)))
                           : !literal.is(Op::Has) && !literal.is(Op::IsList);
  for (const Term atom : {a, b}) {
    // To take `l` apart for `l = x :: l` would never end.
    if (literal.is(Op::Equal) && is_atom(atom) && mentions(atom == a ? b : a, atom)) break;
    const auto shape = is_test && is_atom(atom) && (!literal.is(Op::Comparable) || is_built(a) || is_built(b))
                           ? shape_of(atom)
                           : std::nullopt;
    if (!shape || !takes_apart_) continue;
    const Term has = make({Op::Has, *shape}, {atom});
    std::erase_if(facts_.applications, [&](const Application& one) { return one.term == has; });
    if (recalls_shapes) facts_.taken_apart.push_back(has);
    return push(unfold_shape(has)), Term();
  }
  return ask(literal);
}

/// How deep a block is matters only to the length of a list, so it is left out.
Term Path::unfold_shape(Term has) {
  const Term formula = context_.formula(note("shape", {has}));
  const Term any = formula.is(Op::Equal) ? formula[1] : theory_.boolean(true);
  if (!theory_.shapes()[has->symbol].is_held || !is_known(has, true)) return any;
  const Term is_shallow = make(Op::Depth, {has[0]}) <= kMaxSize;
  return rewrite(any, [&](Term part) {
    return part == is_shallow ? theory_.boolean(true) : part.is(Op::If) ? Term() : part;
  });
}

std::optional<Symbol> Path::shape_of(Term atom) const {
  for (const auto& [term, value] : facts_.applications) {
    if (term.is(Op::Has) && term[0] == atom && value.is_true()) return term->symbol;
  }
  return std::nullopt;
}

Term Path::wrapped(Term sum) {
  // Earlier laps make no difference, so that a sum wraps alike however it is grouped.
  if (Linear row(sum);
      std::erase_if(row.parts, [](const auto& part) { return part.second % power_of_two(63) == 0; }) > 0) {
    const Term plain = row.term(theory_);
    Linear laps(sum - plain);
    for (auto& part : laps.parts) part.second /= power_of_two(63);
    note("whole_laps", {plain, laps.term(theory_)});
    return evaluate(make(Op::Wrap, {plain}));
  }
  const Arithmetic& arithmetic = facts_.arithmetic;
  if (arithmetic.entails(Linear(sum + -kMinInt)) && arithmetic.entails(Linear(-1 * sum + kMaxInt)))
    return note("wrap", {sum}), sum;
  if (defers_wraps) {
    const Term atom = defer(make(Op::Wrap, {sum}));
    return note("wrap", {sum}), add(is_word(atom)), resolve(atom);
  }
  return consults({sum}) ? Term() : evaluate(context_.formula(note("laps", {sum}))[1]);
}

Term Path::opaque(Term term) {
  const std::size_t tasks = facts_.agenda.size();
  const Term atom = resolve(named(term));
  facts_.applications.push_back({term, remember(term, atom)});
  if (bounds_bits && term->op >= Op::BitAnd && term->op <= Op::Power) defer(term);
  push_axioms_of(term);
  if (context_.observe) context_.observe(*this, term);
  return facts_.agenda.size() == tasks ? atom : Term();
}

void Path::push_axioms_of(Term term) {
  switch (term->op) {
    case Op::Length: return note("length", term->args), push(0 <= term);
    case Op::Count:
      if (const auto shape = shape_of(term[0]); shape && theory_.shapes()[*shape].is_held) {
        note("shape", {make({Op::Has, *shape}, term->args)});
        note("depth", term->args);
        push(term <= kMaxSize);
      }
      return note("count", term->args), push(0 <= term);
    case Op::Reverse:
      for (const Op op : {Op::IsList, Op::Count}) {
        const Term own = make(op, {named(term)});
        note("congruence", {own, term});
        push(op == Op::IsList ? own : equal(own, make(op, {term})));
      }
      return;
    case Op::Quotient:
      if (!term[1].is(Op::Integer) && holds(0 <= term[0] && 1 <= term[1]))
        note("product", {term, term[1]}), push(0 <= term && term <= term[0]);
      return push_axiom("quotient", term->args);
    case Op::Power: return push_axiom("power", term->args);
    case Op::BitAnd:
    case Op::BitOr:
    case Op::BitXor:
      if (holds(is_word(term[0]) && is_word(term[1]))) note("bits", term->args), push(is_word(term));
      return;
    case Op::Repeat: return push_axiom("repeat", term->args);
    case Op::Decimal:
      note("numeral", term->args);
      push(1 <= length(term));
      if (const Term parsed = make(Op::Parse, {resolve(named(term))});
          holds(is_word(term[0])) && slot(parsed).value.is_null()) {
        facts_.applications.push_back({parsed, remember(parsed, make({Op::Block, kSome}, {box(term[0])}))});
        push(length(term) <= 20);
      } else if (asks_about_numerals) {
        push_axiom("numeral", term->args);
      }
      return;
    case Op::Parse: return push_axiom("parse", term->args);
    case Op::Hex: return push_axiom("hex", term->args);
    case Op::Call: return push_packing(term);
    case Op::Hash: return push_axiom("digest", {term});
    case Op::Order:
      note("order", term->args);
      return push(within(-1, term, 1) && equal(make(Op::Order, {term[1], term[0]}), -1 * term));
    case Op::Depth:
      if (!measures_depth) return;
      note("depth", term->args);
      for (const Term part : term[0].is(Op::Block) ? term[0]->args : Terms{})
        push(make(Op::Depth, {part}) < term);
      return push(0 <= term);
    default: return;
  }
}

Term Path::meaning(Term atom) {
  for (const auto& [made, value] : facts_.applications) {
    if ((made.is(Op::Hash) || made.is(Op::Hex) || made.is(Op::Decimal) || made.is(Op::Reverse) ||
         (made.is(Op::Call) && made->sort == Sort::String)) &&
        resolve(value) == atom)
      return made;
  }
  return atom;
}

}  // namespace authcheck::checker::search
