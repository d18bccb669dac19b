#include "checker/search/invariants/description.h"

#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

/// One side is what the old description allows, and the other is the sample.
class Widening {
 public:
  Widening(const Describer& describer, const Description& old, const Sample& sample, const Description* given)
      : describer_(describer),
        old_(old),
        given_(given),
        sample_(sample),
        theory_(sample.path.theory()),
        shapes_before_(sample.path.context()),
        before_(sample.path.context()),
        is_first_(old.formula.is_null()),
        paths_{is_first_ ? &sample.path : &before_, &sample.path},
        known_(given != nullptr ? given->numbers : theory_.boolean(true)),
        compared_(given != nullptr ? given->quantities : Terms{}) {
    if (!is_first_) shapes_before_.add(old.shapes), before_.add(known_ && old.numbers);
    made_.joins = is_first_ ? 0 : old.joins + 1;
  }

  Description of(const Terms& roots) {
    for (std::size_t i = 0; i < roots.size(); ++i)
      add(roots[i], is_first_ ? on(1, roots[i]) : shapes_before_.value(roots[i]), on(1, roots[i]), i);
    made_.bounds = bounds();
    made_.outline = all_of(theory_, facts_);
    made_.formula = made_.outline && made_.bounds.formula(theory_);
    if (describer_.flaws != nullptr) add_flaws();
    made_.shapes = all_of(theory_, shapes_);
    made_.numbers = all_of(theory_, forms_) && made_.bounds.formula(theory_);
    return std::move(made_);
  }

 private:
  Term on(std::size_t side, Term general) {
    return paths_[side]->value(side == 1 || is_first_ ? sample_.at(general) : general);
  }

  void add(Term place, Term a, Term b, std::size_t root) {
    if (a.is_null() || b.is_null()) return;
    if (Path& path = sample_.path; is_atom(b) && !path.shape_of(b)) {
      // The path has not yet needed the shape of an item of a list or a map.
      const Term has = make({Op::Has, describer_.lattice.of(path, b)}, {b});
      if (path.holds(has)) path.add(has);
      b = path.resolve(b);
      if (is_first_) a = b;
    }
    const bool opens = is_grouping(a) || (describer_.opens_all && a.is(Op::Block) && !is_spelt_list(a));
    if (!opens || !is_a(a->symbol, b)) return add_leaf({place, shape_of(a, b), root});
    for (Terms* all : {&facts_, &shapes_, &forms_}) all->push_back(is(a->symbol, place));
    const bool raises = describer_.is_brief && is_tuple(a) && is_a(kRaised, a[0]);
    for (std::size_t i = 0; i < (raises ? 1 : a->args.size()); ++i)
      add(field(a->symbol, i, place), a[i], b[i], root);
  }

  Symbol shape_of(Term a, Term b) {
    constexpr int kPreciseJoins = 2;
    Lattice& lattice = describer_.lattice;
    const Symbol own = lattice.of(sample_.path, b);
    return is_first_ ? own : lattice.join(lattice.of(shapes_before_, a), own, old_.joins >= kPreciseJoins);
  }

  /// The bounds say more than a shape does of a string, or of an integer in one range.
  void add_leaf(Description::Leaf leaf) {
    const Shape& shape = theory_.shapes()[leaf.shape];
    const bool is_flat = !shape.any && shape.cases.empty();
    Term fact = make({Op::Has, leaf.shape}, {leaf.place});
    shapes_.push_back(fact);
    if (is_flat && !shape.lengths) {
      if (shape.integers.size() == 1) fact = make(Op::IsInt, {leaf.place});
      made_.quantities.push_back(make(Op::ToInt, {leaf.place}));
    } else if (is_flat && shape.integers.empty()) {
      fact = make(Op::IsString, {leaf.place});
      made_.quantities.push_back(length(make(Op::ToString, {leaf.place})));
    } else if (describer_.lattice.is_list(leaf.shape)) {
      made_.quantities.push_back(make(Op::Count, {leaf.place}));
    }
    if (describer_.is_fine && describer_.lattice.has_trees(leaf.shape))
      made_.quantities.push_back(make(Op::Depth, {leaf.place}));
    if (describer_.weights != nullptr)
      std::ranges::copy(describer_.weights->weights(leaf.shape, leaf.place),
                        std::back_inserter(made_.quantities));
    facts_.push_back(fact);
    if (!fact.is(Op::Has)) forms_.push_back(fact);
    made_.leaves.push_back(leaf);
  }

  /// What a function finds of the bytes from an index on is about the rest of the string.
  void add_flaws_of_rests(const Description::Leaf& leaf) {
    const Term text = make(Op::ToString, {leaf.place});
    for (const Term index : contains(made_.quantities, length(text)) ? made_.quantities : Terms{}) {
      if (!index.is(Op::ToInt) || !sample_.path.holds(sample_.at(0 <= index && index <= length(text))))
        continue;
      for (const Term flaw :
           describer_.flaws->flaws(leaf.shape, box(make(Op::Sub, {text, index, length(text) - index})))) {
        if (is_first_ || contains(old_.flaws, flaw)) made_.flaws.push_back(flaw);
      }
    }
  }

  void add_flaws() {
    for (const Description::Leaf& leaf : made_.leaves) {
      std::ranges::copy(describer_.flaws->flaws(leaf.shape, leaf.place), std::back_inserter(made_.flaws));
      if (given_ == nullptr && describer_.vocabulary.reads_bytes) add_flaws_of_rests(leaf);
    }
    Terms all = made_.flaws;
    if (given_ != nullptr)
      std::ranges::copy_if(given_->flaws, std::back_inserter(all),
                           [&](Term one) { return !contains(given_->flawless, one); });
    const auto was_none = [&](Term flaw) {
      if (is_first_ || contains(old_.flawless, flaw)) return true;
      Path path(sample_.path.context());
      return path.assume(given_ != nullptr ? given_->formula && old_.formula : old_.formula,
                         [&] { return path.holds(equal(flaw, 0)); });
    };
    for (const Term flaw : all) {
      if (!sample_.path.holds(equal(sample_.at(flaw), 0)) || !was_none(flaw)) continue;
      made_.flawless.push_back(flaw);
      made_.formula = made_.formula && equal(flaw, 0);
    }
  }

  /// A result that counts how often an argument is doubled or halved stands for a power of two.
  void add_powers() {
    constexpr Number kMostDoublings = 63;
    for (const Term general : Terms(made_.quantities)) {
      const Term power = make(Op::Power, {general});
      const Term sample = on(1, general);
      if (!general.is(Op::ToInt) || sample.is_null() || (!is_first_ && !contains(old_.quantities, power)) ||
          !sample_.path.holds(within(0, sample, kMostDoublings)))
        continue;
      made_.quantities.push_back(power);
      if (!sample.is(Op::Integer)) on(1, power), sample_.path.add_bit_bounds(make(Op::Power, {sample}));
    }
  }

  std::vector<Quantity> quantities() {
    if (describer_.is_fine && describer_.vocabulary.doubles && !compared_.empty()) add_powers();
    std::ranges::copy(made_.quantities, std::back_inserter(compared_));
    std::vector<Quantity> all;
    for (const Term general : compared_) {
      const Quantity one{.general = general, .sides = {on(0, general), on(1, general)}};
      if (!one.sides[0].is_null() && !one.sides[1].is_null()) all.push_back(one);
    }
    for (Quantity& one : all)
      one.sides = {paths_[0]->resolve(one.sides[0]), paths_[1]->resolve(one.sides[1])};
    return all;
  }

  Bounds bounds() {
    BoundsFinder finder(quantities(), paths_, known_ && all_of(theory_, forms_));
    finder.add_equations();
    if (describer_.is_fine) finder.add_remainders(describer_.vocabulary);
    finder.add_limits(describer_.is_fine ? describer_.vocabulary : Vocabulary(), made_.joins <= 1);
    finder.add_pairs(describer_.vocabulary);
    if (describer_.is_fine) finder.add_triples();
    // What no template gives may survive, and so may one half of an equation.
    Terms sums = old_.bounds.not_negative;
    for (const Term sum : old_.bounds.zero) sums.insert(sums.end(), {sum, -1 * sum});
    for (const Term sum : sums) {
      const auto is_compared = [&](const auto& part) { return contains(compared_, part.first); };
      const Term now = std::ranges::all_of(Linear(sum).parts, is_compared) ? on(1, sum) : Term();
      if (now && sample_.path.arithmetic().entails(Linear(now))) finder.add(sum);
    }
    return finder.found();
  }

  const Describer& describer_;
  const Description& old_;
  const Description* given_;
  const Sample& sample_;
  Theory& theory_;
  Path shapes_before_, before_;
  bool is_first_;
  std::array<Path*, 2> paths_;
  Term known_;
  Terms compared_, facts_, shapes_, forms_;
  Description made_;
};

}  // namespace

bool is_grouping(Term value) {
  return is_tuple(value) || is_outcome(value) ||
         (value.is(Op::Block) &&
          value.theory().constructors()[value->symbol].family == Constructor::Family::Model);
}

Term Describer::of_cases(Path& path, Term value, Term cases) const {
  int left = 8;
  Description made;
  const auto take = [&] {
    const Term own = path.resolve(value);
    if (left-- == 0 || is_a(kReturned, own) || is_a(kRaised, own)) return false;
    return widen(made, {value}, {path}), true;
  };
  const std::size_t noted = path.uses.size();
  if (!path.assume(cases, take) || made.formula.is_null()) return {};
  path.uses.resize(noted);
  return path.assume(cases, [&] { return path.holds(made.formula); }) ? made.formula : Term();
}

void Describer::widen(Description& description, const Terms& roots, const Sample& sample,
                      const Description* given) const {
  description = Widening(*this, description, sample, is_brief ? nullptr : given).of(roots);
}

}  // namespace authcheck::checker::search
