#include "checker/search/shapes/laws.h"

#include "model/base/override.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

Term has_shape(Symbol shape, Term value) { return make({Op::Has, shape}, {value}); }

}  // namespace

ShapeLaws::ShapeLaws(Context& context, Lattice& lattice)
    : context_(context),
      lattice_(lattice),
      x_(context.fresh(Sort::Value, "x")),
      y_(context.fresh(Sort::Value, "y")),
      i_(context.fresh(Sort::Int, "i")) {}

bool ShapeLaws::advise(Path& path, Term question) {
  if (question->args.empty() || question->op >= Op::Call) return false;
  const Term a = question[0];
  const Term b = question->args.back();
  const Term yes = context_.theory.boolean(true);
  const Term zero = context_.theory.integer(0);
  if (question.is(Op::Has) && a.is(Op::Append)) {
    const Symbol list = question->symbol;
    if (!lattice_.is_list(list) || context_.theory.shapes()[list].is_held ||
        !path.holds(has_shape(list, a[0]) && has_shape(list, a[1])))
      return false;
    return use(path, {list, has_shape(list, y_), has_shape(list, make(Op::Append, {x_, y_}))},
               {a[0], a[1], zero});
  }
  if (question.is(Op::Comparable) && (a.is(Op::Append) || b.is(Op::Append))) {
    const Symbol empty = lattice_.of(path, context_.theory.immediate(0));
    const Symbol own = lattice_.join(lattice_.of(path, a), empty, false);
    const Symbol other = lattice_.join(lattice_.of(path, b), empty, false);
    return path.holds(has_shape(own, a) && has_shape(other, b)) &&
           use(path, {own, has_shape(other, y_), make(Op::Comparable, {x_, y_})}, {a, b, zero});
  }
  if (a->sort != Sort::Value) return false;
  if (advise_on_item(path, a) || advise_on_item(path, b)) return true;
  const auto shape = path.shape_of(a);
  if (!shape) return false;
  if (question.is(Op::Has) && lattice_.includes(question->symbol, *shape))
    return use(path, {*shape, yes, has_shape(question->symbol, x_)}, {a, a, zero});
  if (question.is(Op::IsList) && lattice_.is_list(*shape))
    return use(path, {*shape, yes, make(Op::IsList, {x_})}, {a, a, zero});
  const auto other = question.is(Op::Comparable) ? path.shape_of(b) : std::nullopt;
  return other && use(path, {*shape, has_shape(*other, y_), make(Op::Comparable, {x_, y_})}, {a, b, zero});
}

/// The atom may be what a list has at an index, or a map at a key.
bool ShapeLaws::advise_on_item(Path& path, Term atom) {
  if (!is_atom(atom) || atom->sort != Sort::Value) return false;
  for (std::size_t i = 0; i < path.applications().size(); ++i) {
    const auto [term, value] = path.applications()[i];
    if ((!term.is(Op::Element) && !term.is(Op::Lookup)) || path.resolve(value) != atom || path.shape_of(atom))
      continue;
    const auto whole = path.shape_of(term[0]);
    if (!whole || !path.first_time(named(make(Op::Depth, {term})))) continue;
    if (term.is(Op::Lookup)) {
      const Term found = has_shape(lattice_.item_of(Op::Lookup, *whole), make(Op::Lookup, {x_, y_}));
      return use(path, {*whole, context_.theory.boolean(true), found},
                 {term[0], term[1], context_.theory.integer(0)});
    }
    const Term in_range = 0 <= i_ && i_ < make(Op::Count, {x_});
    const Term element = make(Op::Element, {x_, i_});
    Term item = has_shape(lattice_.item_of(Op::Element, *whole), element);
    if (path.measures_depth && lattice_.has_trees(*whole))
      item = item && make(Op::Depth, {element}) < make(Op::Depth, {x_});
    const Terms args{term[0], term[0], term[1]};
    return path.holds(substitute(in_range, Terms{x_, y_, i_}, args)) &&
           use(path, {*whole, in_range, item}, args);
  }
  return false;
}

bool ShapeLaws::use(Path& path, const Law& law, Terms args) {
  const auto is_it = [&](const Law& one) {
    return one.shape == law.shape && one.premise == law.premise && one.conclusion == law.conclusion;
  };
  const auto number = static_cast<std::size_t>(std::ranges::find_if(laws_, is_it) - laws_.begin());
  if (number == laws_.size()) {
    laws_.push_back(law);
    if (!group_) prove_from(number);
  }
  if (group_ && number >= *group_) {
    const Terms own{path.resolve(x_), path.resolve(y_)};
    walk(own, [&](Term part) {
      if (part.is(Op::Block)) path.note("depth", {part});
    });
    path.note(context_.use({Instance::Hypothesis{number - *group_}, args}));
  } else if (laws_[number].lemma) {
    path.note(context_.use({Instance::Theorem{*laws_[number].lemma}, args}));
  } else {
    return false;
  }
  path.push(substitute(law.conclusion, Terms{x_, y_, i_}, args));
  return true;
}

Terms ShapeLaws::measure(const Law& law) const {
  const Term depth = make(Op::Depth, {x_});
  return {law.conclusion.is(Op::Comparable) ? depth + make(Op::Depth, {y_}) : depth};
}

/// Each law that a proof needs of a part joins the group.
void ShapeLaws::prove_from(std::size_t first) {
  const Override<std::optional<std::size_t>> proving(group_, first);
  std::vector<Lemma> group;
  for (std::size_t i = first; i < laws_.size(); ++i) {
    const Law& law = laws_[i];
    Path path(context_);
    path.advise = [&](Term question) { return advise(path, question); };
    path.measures_depth = has_part(law.conclusion, [](Term part) { return part.is(Op::Depth); });
    const Term has = has_shape(law.shape, x_);
    const Term forms = has.is(Op::Has) ? context_.formula(path.note("shape", {has})) : Term();
    if (forms.is_null() || !forms.is(Op::Equal) ||
        !path.assume(forms[1] && law.premise && !law.conclusion, [] { return false; }))
      return;
    group.push_back({{x_, y_, i_},
                     implies(has && law.premise, law.conclusion),
                     measure(law),
                     context_.instances(path.uses)});
  }
  const std::size_t number = context_.kernel.propose(std::move(group));
  for (std::size_t i = first; i < laws_.size(); ++i) laws_[i].lemma = number + i - first;
}

}  // namespace authcheck::checker::search
