// Looking into values, and the heap.
#include <algorithm>

#include "model/eval/symbolic/run.h"

namespace authcheck::symbolic {
namespace {

/// How deep the search for cells goes into data that is not known.
constexpr int kMaxOpenings = 4;

}  // namespace

Term Run::inspect(Term value) {
  value = path_->expose(value);
  if (value.is_data_variable() || value.is(Head::Kind::Abstract))
    stuck("a value of an abstract type is looked into");
  if (value.is(Head::Kind::Refused)) fail(std::string(value->label));
  return value;
}

Term Run::integer(Term value) {
  value = inspect(value);
  if (!value.is_integer()) fail("a value that is not an integer is used as one");
  return value;
}

Term Run::string(Term value) {
  value = inspect(value);
  if (!value.is_string()) fail("a value that is not a string is used as one");
  return value;
}

Term Run::list(Term value) {
  value = path_->resolve(value);
  if (!is_list(value)) stuck("a value that may not be a list is used as one");
  return value;
}

bool Run::truth(Term value) { return path_->test({Constraint::Kind::NotZero, integer(value)}); }

Term Run::block(Term value) {
  value = inspect(value);
  if (value.is(Head::Kind::Cell)) value = inspect(load(value));
  if (!value.is(Head::Kind::Block) && !value.is(Head::Kind::Variant))
    fail("a value that is not a block is used as one");
  return value;
}

Term Run::block(Term value, std::string_view label) {
  value = block(value);
  if (core::model_of(value->label) != core::model_of(label))
    stuck("a value of the library is cast to a record, or the reverse");
  return value;
}

Term Run::allocate(Term contents) {
  const std::int64_t number = kFirstFreshCell + effects_.allocations++;
  heap_[number] = contents;
  return terms().compound({Head::Kind::Cell, number}, {});
}

Term Run::peek(Term cell) {
  const auto written = heap_.find(cell->head.tag);
  if (written != heap_.end()) return path_->resolve(written->second);
  if (cell->head.tag < kFirstInitialCell || cell->head.tag >= kFirstFreshCell)
    stuck("a cell is out of reach");
  return engine_->initial_contents(cell);
}

Term Run::load(Term cell) {
  effects_.accesses.push_back({cell->head.tag, false});
  return peek(cell);
}

void Run::store(Term cell, Term contents) {
  effects_.accesses.push_back({cell->head.tag, true});
  heap_[cell->head.tag] = contents;
}

TermList Run::cells_of(Term value) {
  TermList found;
  find_cells(value, found, 0);
  return found;
}

void Run::find_cells(Term term, TermList& found, int depth) {
  term = path_->resolve(term);
  if (!term->has_cell) return;
  if (term.is(Head::Kind::Cell)) {
    if (std::ranges::find(found, term) != found.end()) return;
    found.push_back(term);
    return find_cells(peek(term), found, depth);
  }
  if (!term.is(Term::Kind::Compound)) {
    if (depth == kMaxOpenings) stuck("a recursion passes on a structure of cells");
    return find_cells(path_->expose(term), found, depth + 1);
  }
  for (const Term part : term->parts) find_cells(part, found, depth);
}

Term Run::rename_cells(Term term, const std::function<Term(Term)>& image, int depth) {
  term = path_->resolve(term);
  if (!term->has_cell) return term;
  if (term.is(Head::Kind::Cell)) return image(term);
  if (!term.is(Term::Kind::Compound)) {
    if (depth == kMaxOpenings) stuck("a recursion passes on a structure of cells");
    return rename_cells(path_->expose(term), image, depth + 1);
  }
  TermList parts = term->parts;
  for (Term& part : parts) part = rename_cells(part, image, depth);
  return terms().rebuild(term, std::move(parts));
}

}  // namespace authcheck::symbolic
