#include "checker/search/hints/signatures.h"

#include "checker/search/hints/rule.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

constexpr Range kWords{kMinInt, kMaxInt};
constexpr Range kAnyLength{0, Range::kUnbounded};

}  // namespace

Symbol Signatures::shape(const Shape& own) {
  if (const auto known = std::ranges::find(made_, own, &std::pair<Shape, Symbol>::first);
      known != made_.end())
    return known->second;
  const auto& all = theory_.shapes();
  auto symbol = static_cast<Symbol>(std::ranges::find(all, own) - all.begin());
  if (symbol == all.size()) theory_.add(std::vector{own});
  if (!own.cases.empty()) symbol = join(shape({}), symbol);
  return made_.emplace_back(own, symbol).second;
}

Symbol Signatures::plain(Symbol shape, bool is_of_lemma) {
  if (const auto known = plain_.find({shape, is_of_lemma}); known != plain_.end()) return known->second;
  const auto first = static_cast<Symbol>(theory_.shapes().size());
  std::vector<Symbol> olds{shape};
  std::vector<Shape> batch;
  while (batch.size() < olds.size()) {
    Shape own = theory_.shapes()[olds[batch.size()]];
    own.is_held = false;
    if (is_of_lemma && own == Shape{.integers = {{0, 0}}}) own = {.any = true};
    if (own.lengths && own.lengths->low != own.lengths->high) own.lengths = kAnyLength;
    for (Shape::Case& one : own.cases) {
      for (Symbol& part : one.fields) {
        if (std::ranges::count(olds, part) == 0) olds.push_back(part);
        part = first + static_cast<Symbol>(std::ranges::find(olds, part) - olds.begin());
      }
    }
    batch.push_back(std::move(own));
  }
  return plain_[{shape, is_of_lemma}] =
             batch[0].cases.empty() ? this->shape(batch[0]) : join(this->shape({}), theory_.add(batch));
}

Symbol Signatures::of(Term value, Known& known) {
  if (const auto found = known.find(value); found != known.end()) return found->second;
  const Symbol own = infer(value, known);
  return known[value] = own;
}

/// Of an integer or a string, it is the shape of its box.
Symbol Signatures::infer(Term value, Known& known) {
  const auto part = [&](std::size_t i) { return of(value[i], known); };
  if (value.is(Op::If) && value[0].is(Op::Is) && value[0][0] == value[2]) {
    // What has failed a test is handed on, as in `function x :: l -> ... | other -> other`.
    Shape rest = theory_.shapes()[part(2)];
    std::erase_if(rest.cases, [&](const Shape::Case& one) {
      return theory_.layout(one.constructor) == theory_.layout(value[0]->symbol);
    });
    return join(part(1), shape(rest));
  }
  if (value.is(Op::If)) return join(part(1), part(2));
  if (value->sort == Sort::Int) return of_integer(value, known);
  if (value->sort == Sort::String) return of_string(value, known);
  switch (value->op) {
    case Op::OfInt:
    case Op::OfString: return part(0);
    case Op::Block: {
      Shape::Case only{value->symbol};
      for (std::size_t i = 0; i < value->args.size(); ++i) only.fields.push_back(part(i));
      return std::ranges::count(only.fields, shape({})) > 0 ? shape({}) : shape({.cases = {only}});
    }
    case Op::Field:
      for (const auto& [constructor, fields] : theory_.shapes()[part(0)].cases) {
        if (theory_.layout(constructor) == theory_.layout(value->symbol))
          return fields[static_cast<std::size_t>(value->number)];
      }
      return shape({.any = theory_.shapes()[part(0)].any});
    case Op::Append: return join(part(0), part(1));
    case Op::Element:
    case Op::Lookup: return lattice.item_of(value->op, part(0));
    case Op::Parse: return shape({.integers = {{0, 0}}, .cases = {{kSome, {shape({.integers = {kWords}})}}}});
    case Op::Call: return of_call(value, known).result;
    default: return shape({.any = true});
  }
}

Symbol Signatures::of_integer(Term integer, Known& known) {
  if (integer.is(Op::Integer)) return shape({.integers = {{integer->number, integer->number}}});
  if (integer.is(Op::Code)) return shape({.integers = {{0, 255}}});
  if (!integer.is(Op::ToInt)) return shape({.integers = {is_unbounded(integer, known) ? Range{} : kWords}});
  const Shape& boxed = theory_.shapes()[of(integer[0], known)];
  return shape({.integers = boxed.any ? std::vector{Range{}} : boxed.integers});
}

/// OCaml's sums wrap. One that does not is a remainder, or else is made by a library of large integers.
bool Signatures::is_unbounded(Term integer, Known& known) {
  const auto divides = [](Term part) { return part.is(Op::Quotient); };
  if ((integer.is(Op::Sum) || integer.is(Op::Times)) && !has_part(integer, divides)) return true;
  const auto grows = [&](const auto& self, Term part) -> bool {
    if (part.is(Op::ToInt)) return !lattice.includes(shape({.integers = {kWords}}), of(part, known));
    return part.is(Op::Count) || part.is(Op::Length) ||
           (part->sort == Sort::Int && !part.is(Op::Wrap) &&
            std::ranges::any_of(part->args, [&](Term one) { return self(self, one); }));
  };
  return grows(grows, integer);
}

Symbol Signatures::of_string(Term string, Known& known) {
  if (string.is(Op::Hash)) {
    const Number width = theory_.hashes()[string->symbol].width;
    return shape({.lengths = Range{width, width}});
  }
  const Shape& boxed =
      theory_.shapes()[string.is(Op::ToString) ? of(string[0], known) : shape({.any = true})];
  return shape({.lengths = boxed.any ? kAnyLength : boxed.lengths});
}

bool Signatures::is_loose(std::vector<Symbol> shapes) const {
  for (std::set<Symbol> seen; !shapes.empty();) {
    const Symbol next = shapes.back();
    shapes.pop_back();
    if (theory_.shapes()[next].any) return true;
    if (!seen.insert(next).second) continue;
    for (const Shape::Case& one : theory_.shapes()[next].cases)
      shapes.insert(shapes.end(), one.fields.begin(), one.fields.end());
  }
  return false;
}

/// Each signature costs a proof, so an old one serves where it can.
const CallShape& Signatures::of_call(Term call, Known& known) {
  std::vector<Symbol> given;
  for (const Term argument : call->args) given.push_back(of(argument, known));
  if (const auto own = under_way_.find(call->symbol); own != under_way_.end()) {
    std::vector<Symbol>& parameters = own->second->parameters;
    std::ranges::transform(parameters, given, parameters.begin(), std::bind_front(&Signatures::join, this));
    return *own->second;
  }
  const CallShape*& chosen = chosen_[{call->symbol, given}];
  if (chosen != nullptr) return *chosen;
  const CallShape own = fixed_point(call->symbol, {given, shape({})});
  const auto includes = [&](Symbol outer, Symbol inner) { return lattice.includes(outer, inner); };
  for (const CallShape& old : found_[call->symbol]) {
    if (std::ranges::equal(old.parameters, given, includes) &&
        (includes(own.result, old.result) || !is_loose({old.result})))
      return *(chosen = &old);
  }
  return *(chosen = &found_[call->symbol].emplace_front(own));
}

CallShape Signatures::fixed_point(Symbol function, CallShape own) {
  constexpr int kMostRounds = 12;
  const Function& code = theory_.functions()[function];
  under_way_[function] = &own;
  CallShape before;
  for (int round = 0; code.value && round < kMostRounds && std::exchange(before, own) != own; ++round) {
    Known known;
    for (std::size_t i = 0; i < own.parameters.size(); ++i) known[code.parameters[i]] = own.parameters[i];
    walk({&code.ends, 1}, [&](Term part) {
      if (part.is(Op::Ends) && part->symbol == function) of(call_under(part), known);
    });
    own.result = join(own.result, of(code.value, known));
  }
  under_way_.erase(function);
  if (before != own) own.result = shape({.any = true});
  return own;
}

}  // namespace authcheck::checker::search
