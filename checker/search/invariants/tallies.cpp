// What the tallies count.
#include "checker/search/invariants/tallies.h"

#include <fmt/format.h>

#include "model/core/models.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

bool is_array(const Theory& theory, Symbol constructor) {
  return core::models_arrays(theory.constructors()[constructor].label);
}

bool makes_hex(const Function& function) {
  return function.value && has_part(function.value, [](Term part) { return part.is(Op::Hex); });
}

}  // namespace

Tallies::Tallies(Context& context, Lattice& lattice, ShapeLaws& laws)
    : context_(context),
      lattice_(lattice),
      laws_(laws),
      rule_(context.theory.variable(Sort::Int, "rule")),
      value_(context.theory.variable(Sort::Value, "v")) {}

/// Whether it is true of the shape of a part, however deep.
bool Tallies::has_part(Symbol shape, const std::function<bool(Symbol)>& is_it) const {
  std::set<Symbol> seen;
  for (std::vector<Symbol> left{shape}; !left.empty();) {
    const Shape& own = context_.theory.shapes()[left.back()];
    left.pop_back();
    for (const Shape::Case& one : own.cases)
      std::ranges::copy_if(one.fields, std::back_inserter(left),
                           [&](Symbol part) { return seen.insert(part).second; });
  }
  return std::ranges::any_of(seen, is_it);
}

bool Tallies::may_have(const Flaw& flaw, Symbol shape) const {
  const auto is_it = [&](Symbol one) {
    return context_.theory.shapes()[one].any || flaw.may_have(context_.theory.shapes()[one]);
  };
  return is_it(shape) || has_part(shape, is_it);
}

/// The tally of any block, given that of its fields.
Term Tallies::sum_over_fields(Symbol self, const std::function<Term(Symbol, Term)>& of_block) {
  Theory& theory = context_.theory;
  Term all = theory.integer(0);
  for (Symbol constructor = 0; constructor < theory.constructors().size(); ++constructor) {
    if (theory.layout(constructor) != constructor) continue;
    Term fields = theory.integer(0);
    for (const Term part : spell_out(constructor, value_)->args)
      fields = fields + make({Op::Call, self}, {theory.integer(0), part});
    all = ite(is(constructor, value_), of_block(constructor, fields), all);
  }
  return all;
}

void Tallies::define_flaws() {
  Theory& theory = context_.theory;
  const Symbol misfits = define("misfits", [&](Symbol self) {
    return sum_over_fields(self, [&](Symbol constructor, Term fields) {
      if (!is_array(theory, constructor)) return fields;
      const Term array = spell_out(constructor, value_);
      return ite(equal(array[0], box(make(Op::Count, {array[1]}))), fields, fields + 1);
    });
  });
  flaws_ = {{misfits, [&theory](const Shape& shape) {
               return std::ranges::any_of(shape.cases,
                                          [&](const auto& one) { return is_array(theory, one.constructor); });
             }}};
  if (std::ranges::none_of(theory.functions(), makes_hex)) return;
  strays_.emplace(context_);
  add_total(strays_->function(), strays_->total());
  const Symbol undecodable = define("undecodable", [&](Symbol self) {
    const Term text = make(Op::ToString, {value_});
    const Term odd = length(text) - 2 * make(Op::Quotient, {length(text), theory.integer(2)});
    return ite(make(Op::IsString, {value_}), strays_->of(text) + odd,
               sum_over_fields(self, [](Symbol, Term fields) { return fields; }));
  });
  flaws_->push_back({undecodable, [](const Shape& shape) { return shape.lengths.has_value(); }});
}

Terms Tallies::flaws(Symbol shape, Term value) {
  if (!flaws_) define_flaws();
  // The bounds say how long a string is.
  if (const Shape& own = context_.theory.shapes()[shape]; own.cases.empty())
    return strays_ && own.lengths && own.integers.empty() ? Terms{strays_->of(make(Op::ToString, {value}))}
                                                          : Terms{};
  Terms all;
  for (const Flaw& flaw : *flaws_) {
    if (may_have(flaw, shape))
      all.push_back(make({Op::Call, flaw.function}, {context_.theory.integer(0), value}));
  }
  return all;
}

/// That of its items, if it is a list. A node of two fields may look like one, and so may a list of such.
std::optional<Symbol> Tallies::item_in(Symbol shape) {
  const auto item_of = [&](Symbol list) -> std::optional<Symbol> {
    const auto& cases = context_.theory.shapes()[list].cases;
    if (!lattice_.is_list(list) || cases.empty() || cases[0].fields[1] != list) return std::nullopt;
    return cases[0].fields[0];
  };
  std::set<Symbol> seen;
  for (std::optional<Symbol> next = shape; next; next = item_of(*next)) {
    if (!seen.insert(*next).second) return std::nullopt;
  }
  return item_of(shape);
}

/// The same for shapes that hold the same trees in the same places, so that they share a tally.
std::string Tallies::outline(Symbol shape) {
  if (!lattice_.has_trees(shape)) return "";
  if (const auto item = item_in(shape)) return '[' + outline(*item) + ']';
  if (has_part(shape, [&](Symbol part) { return part == shape; })) return std::to_string(shape);
  std::string text;
  for (const auto& [constructor, fields] : context_.theory.shapes()[shape].cases) {
    text += fmt::format("({}", context_.theory.layout(constructor));
    for (const Symbol part : fields) text += ',' + outline(part);
    text += ')';
  }
  return text;
}

/// A node and a cell of a list may have one layout, so this tally has a rule for each shape.
Term Tallies::nodes(Symbol shape, Term value) {
  Theory& theory = context_.theory;
  std::vector<Symbol> rules;
  const auto of = [&](Symbol self, Symbol own, Term part) {
    if (!lattice_.has_trees(own)) return theory.integer(0);
    const auto [entry, is_new] = nodes_.try_emplace(outline(own));
    if (is_new)
      entry->second = make({Op::Call, self}, {theory.integer(rules.size()), value_}), rules.push_back(own);
    return make(entry->second.head(), {entry->second[0], part});
  };
  const auto rule = [&](Symbol self, Symbol own) {
    if (const auto item = item_in(own)) {
      const Term cell = spell_out(kCons, value_);
      return ite(is(kCons, value_), of(self, *item, cell[0]) + of(self, own, cell[1]), theory.integer(0));
    }
    const Term itself = theory.integer(has_part(own, [&](Symbol part) { return part == own; }) ? 1 : 0);
    Term all = itself;
    for (const auto& [constructor, fields] : theory.shapes()[own].cases) {
      Term sum = itself;
      for (std::size_t i = 0; i < fields.size(); ++i)
        sum = sum + of(self, fields[i], field(constructor, i, value_));
      all = ite(is(constructor, value_), sum, all);
    }
    return all;
  };
  if (!nodes_.contains(outline(shape))) {
    define("nodes", [&](Symbol self) {
      Term all = theory.integer(0);
      of(self, shape, value_);
      for (std::size_t i = 0; i < rules.size(); ++i) all = ite(equal(rule_, i), rule(self, rules[i]), all);
      return all;
    });
  }
  return of(0, shape, value);
}

Terms Tallies::weights(Symbol shape, Term list) {
  Theory& theory = context_.theory;
  if (!lattice_.is_list(shape)) return {};
  if (lattice_.has_trees(shape)) return {nodes(shape, list)};
  const auto has_span = [&](Symbol part) {
    return std::ranges::any_of(theory.shapes()[part].integers, [](Range one) { return one.low < one.high; });
  };
  if (!has_part(shape, has_span)) return {};
  if (!numbers_) {
    numbers_ = define("numbers", [&](Symbol self) {
      const Term number = make(Op::ToInt, {value_});
      return ite(make(Op::IsInt, {value_}), ite(0 <= number, number, theory.integer(0)),
                 sum_over_fields(self, [](Symbol, Term fields) { return fields; }));
    });
  }
  return {make({Op::Call, *numbers_}, {theory.integer(0), list})};
}

}  // namespace authcheck::checker::search
