// Looking into values, and the heap. A cell is known by its number, and its contents are a block.
#include <algorithm>

#include "model/base/override.h"
#include "model/logic/simplify.h"
#include "model/translate/body.h"

namespace authcheck::translate {

using namespace logic;

Term Body::contents(Term value) {
  const Opaque* own = translator_->opaque(value);
  return own != nullptr && own->kind == Opaque::Kind::Cell ? load(own->number) : value;
}

/// Notes in the legend where the code names a cell, a parameter or a field, or a `ref` that holds one.
Term Body::mentioned(Term value, const Place& place) {
  if (!self_ || value.is_null()) return value;
  const auto note = [&](Term named) { translator_->legend_.mentions[defining_].push_back({named, place}); };
  const Opaque* own = translator_->opaque(value);
  const auto cell = own != nullptr && own->kind == Opaque::Kind::Cell ? heap_.find(own->number) : heap_.end();
  const Term held = cell != heap_.end() && cell->second->args.size() == 1 ? cell->second[0] : value;
  if (cell != heap_.end()) note(value);
  if (held.is(Op::Variable) || held.is(Op::Field)) note(held);
  return value;
}

Term Body::test(Symbol constructor, Term value) {
  return by_leaves(value, [&](Term leaf) { return known(is(constructor, contents(leaf))); });
}

Term Body::project(Symbol constructor, std::size_t index, Term value) {
  const Term part = by_leaves(value, [&](Term leaf) {
    leaf = contents(leaf);
    return known(is(constructor, leaf)).is_false() ? Term() : field(constructor, index, leaf);
  });
  return part ? part : theory_->immediate(0);
}

Terms Body::fields(Symbol constructor, Term value) {
  Terms all;
  if (value.is_null() || !check(test(constructor, value))) return all;
  for (std::size_t i = 0; i < theory_->constructors()[constructor].arity; ++i)
    all.push_back(project(constructor, i, value));
  return all;
}

Term Body::scalar(Op is_it, Op unbox, Term value) {
  if (value.is_null() || !check(by_leaves(value, [&](Term leaf) { return known(make(is_it, {leaf})); })))
    return {};
  return by_leaves(value,
                   [&](Term leaf) { return make(is_it, {leaf}).is_false() ? Term() : make(unbox, {leaf}); });
}

Term Body::integer(Term value) {
  const Term number = scalar(Op::IsInt, Op::ToInt, value);
  if (number && number.is(Op::ToInt) && !known(kMinInt <= number).is_true()) {
    suppose(is_word(number));
    learn(kMinInt <= number, true);
  }
  return number;
}

Term Body::string(Term value) { return scalar(Op::IsString, Op::ToString, value); }

Term Body::truth(Term value) {
  const Term number = scalar(Op::IsInt, Op::ToInt, value);
  return number ? by_leaves(number, [](Term leaf) { return !equal(leaf, 0); }) : number;
}

Term Body::of_truth(Term condition) {
  return condition ? box(ite(condition, theory_->integer(1), theory_->integer(0))) : condition;
}

Term Body::allocate(Term contents) {
  heap_[next_cell_] = contents;
  return translator_->make({Opaque::Kind::Cell, next_cell_++});
}

Term Body::peek(Cell cell) {
  if (const auto found = heap_.find(cell); found != heap_.end()) return found->second;
  if (cell >= 0 || self_) throw Malformed("a cell is out of reach");
  translator_->initial_reads_.insert(cell);
  return translator_->initial_contents(cell);
}

Term Body::load(Cell cell) {
  accesses_.push_back({cell, false});
  return peek(cell);
}

bool Body::store(Cell cell, Term contents) {
  if (cell < first_writable_ && std::ranges::count(shared_, cell) == 0) {
    if (cell < 0) translator_->refused_writes.insert(cell);
    return fail("the code writes to state that outlives its run"), false;
  }
  if (frozen_.contains(cell)) return fail("a cell is set that a recursion keeps in its data"), false;
  accesses_.push_back({cell, true});
  heap_[cell] = contents;
  return true;
}

Term Body::moment(const Work& work, std::vector<Cell> shared) {
  const Override first(first_writable_, next_cell_);
  const Override others(shared_, std::move(shared));
  return work();
}

/// State that outlives the run may be set by code that this body does not see.
bool Body::freeze(Cell cell) {
  frozen_.insert(cell);
  const bool lasts = std::ranges::count(shared_, cell) > 0 ||
                     (cell < 0 && (heap_.contains(cell) || translator_->forgotten_.contains(cell)));
  return !lasts || (fail("a recursion keeps state in its data"), false);
}

Term Body::frozen(Term value, Cell first) {
  return first >= next_cell_ ? value : with_copies(value, [&](Cell cell) { return cell >= first; });
}

Term Body::with_copies(Term value, const std::function<bool(Cell)>& is_copied) {
  std::vector<Cell> open;
  const auto visit = [&](const auto& self, Term whole) -> Term {
    if (!translator_->has_cell(whole)) return whole;
    return by_leaves(whole, [&](Term part) {
      const Opaque* own = translator_->opaque(part);
      if (own != nullptr && own->kind == Opaque::Kind::Cell && std::ranges::count(open, own->number) == 0 &&
          is_copied(own->number)) {
        open.push_back(own->number);
        const Term copy = self(self, load(own->number));
        open.pop_back();
        return copy;
      }
      if (own != nullptr || !part.is(Op::Block) || part->args.empty()) return part;
      Terms parts;
      for (const Term one : part->args) parts.push_back(self(self, one));
      return make(part.head(), parts);
    });
  };
  return visit(visit, value);
}

std::vector<Cell> Body::cells_of(Term value) {
  std::vector<Cell> found;
  TermMap<bool> seen;
  const auto visit = [&](const auto& self, Term part) -> void {
    if (!translator_->is_static(part) || !seen.emplace(part, true).second) return;
    const Opaque* own = translator_->opaque(part);
    if (own != nullptr && own->kind == Opaque::Kind::Cell) {
      found.push_back(own->number);
      self(self, peek(own->number));
    }
    for (const Term one : part->args) self(self, one);
  };
  visit(visit, value);
  return found;
}

}  // namespace authcheck::translate
