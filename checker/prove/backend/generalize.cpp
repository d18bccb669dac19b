#include "checker/prove/backend/generalize.h"

#include <fmt/format.h>

#include <algorithm>

#include "model/term/print.h"

namespace authcheck::checker::guess {

using namespace symbolic;

namespace {

bool is_cons(Term term) { return term.is_cons() && term->label == "::"; }
bool same_form(Term a, Term b) {
  return a.is(Term::Kind::Compound) && b.is(Term::Kind::Compound) && a->head == b->head &&
         a->parts.size() == b->parts.size();
}

TermList column(const TermList& examples, std::size_t index) {
  TermList parts;
  for (const Term example : examples) parts.push_back(example[index]);
  return parts;
}

Term generalize_at(Terms& terms, const TermList& examples, const HoleMaker& make_hole, Position& here) {
  const Term first = examples.at(0);
  if (std::ranges::count(examples, first) == std::ssize(examples)) return first;
  const bool alike = !is_cons(first) && !first.is_map() &&
                     std::ranges::all_of(examples, [&](Term example) { return same_form(first, example); });
  if (const Term hole = make_hole(examples, here, !alike)) return hole;
  TermList parts;
  for (std::size_t i = 0; i < first->parts.size(); ++i) {
    here.push_back(i);
    parts.push_back(generalize_at(terms, column(examples, i), make_hole, here));
    here.pop_back();
  }
  return terms.rebuild(first, std::move(parts));
}

/// One alternative for each constructor among the examples.
Shape* by_constructor(Context& context, const TermList& examples,
                      const std::function<const Shape*(const TermList&)>& of_parts) {
  Shape* shape = context.shapes.blank();
  for (const Term example : examples) {
    if (example.is_string()) {
      shape->length = kLengths;
      shape->alphabet.set();
    } else if (!example.is(Term::Kind::Compound)) {
      if (example.constant() && !shape->has_constant(example)) shape->constants.push_back(example);
    } else if (shape->find(example->head, example->parts.size()) == nullptr) {
      TermList alike;
      std::ranges::copy_if(examples, std::back_inserter(alike),
                           [&](Term t) { return same_form(example, t); });
      Shape::Case& alternative = shape->cases.emplace_back(Shape::Case{example->head, {}, example->label});
      for (std::size_t i = 0; i < example->parts.size(); ++i)
        alternative.parts.push_back(of_parts(column(alike, i)));
    }
  }
  return shape;
}

void collect(Term term, const std::function<bool(Term)>& wanted, Position& here,
             std::vector<Position>& found) {
  if (wanted(term)) return found.push_back(here);
  if (!term.is(Head::Kind::Block) && !term.is(Head::Kind::Variant)) return;
  for (std::size_t i = 0; i < term->parts.size(); ++i) {
    here.push_back(i);
    collect(term[i], wanted, here, found);
    here.pop_back();
  }
}

}  // namespace

Term generalize(Terms& terms, const TermList& examples, const HoleMaker& make_hole) {
  Position here;
  return generalize_at(terms, examples, make_hole, here);
}

const Shape* widen(Context& context, const TermList& examples, const TermList& opaque) {
  Shapes& shapes = context.shapes;
  const auto is_opaque = [&](Term term) {
    const bool is_plain =
        term.is(Head::Kind::Block) || term.is(Head::Kind::Variant) || term.is(Head::Kind::Exception);
    return (!is_plain && !term.is_integer() && !term.is_string()) || std::ranges::count(opaque, term) > 0;
  };
  if (examples.empty()) return shapes.blank();
  if (std::ranges::all_of(examples,
                          [&](Term t) { return t.is_data_variable() && t->shape == examples[0]->shape; }))
    return examples[0]->shape;
  if (std::ranges::any_of(examples, is_opaque)) return shapes.any();
  if (std::ranges::all_of(examples, &Term::is_string)) return shapes.strings();
  if (std::ranges::all_of(examples, &Term::is_integer)) {
    const auto labelled = [&](auto test) {
      return std::ranges::any_of(examples, [&](Term t) { return t.is_ground() && test(t->label); });
    };
    if (labelled([](std::string_view label) { return label == "true" || label == "false"; }))
      return shapes.integers({0, 1});
    if (!labelled([](std::string_view label) { return !label.empty(); })) return shapes.integers();
  }
  if (std::ranges::any_of(examples, is_cons)) {
    TermList all;
    for (const Term list : examples)
      std::ranges::copy(elements(list).value_or(TermList{}), std::back_inserter(all));
    return shapes.list_of(context.terms, all.empty() ? shapes.any() : widen(context, all, opaque));
  }
  return by_constructor(context, examples,
                        [&](const TermList& parts) { return widen(context, parts, opaque); });
}

const Shape* widen_to_constructors(Context& context, const TermList& examples) {
  return by_constructor(context, examples, [&](const TermList&) { return context.shapes.any(); });
}

bool contains(Term whole, Term part) {
  return whole == part ||
         std::ranges::any_of(whole->parts, [&](Term inner) { return contains(inner, part); });
}

std::optional<TermList> elements(Term list) {
  TermList found;
  for (; list.is_cons(); list = list[1]) found.push_back(list[0]);
  return list.constant() == 0 ? std::optional(found) : std::nullopt;
}

std::vector<Position> positions(Term term, const std::function<bool(Term)>& wanted) {
  Position here;
  std::vector<Position> found;
  collect(term, wanted, here, found);
  return found;
}

bool is_function(Term term) { return term.is(Term::Kind::Compound) && term->head.is_function(); }

void on_examples(Engine& engine, const std::string& what, const std::function<void(Run&)>& work) {
  Trail trail;
  Path path(engine, {}, trail);
  Run run(engine, path);
  try {
    path.splits_forbidden = true;
    work(run);
  } catch (const Raised& raised) {
    throw Stuck(fmt::format("{} raises {} on an example", what, Printer()(raised.exception)), raised.place);
  } catch (const Failed& failed) {
    throw Stuck(fmt::format("{} fails on an example: {}", what, failed.cause), failed.place);
  } catch (const WouldSplit&) {
    throw Stuck(what + " cannot be run on an example");
  } catch (const Impossible&) {
    throw Stuck(what + " cannot be run on an example");
  }
}

}  // namespace authcheck::checker::guess
