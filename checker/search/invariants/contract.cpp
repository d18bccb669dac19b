#include "checker/search/invariants/contract.h"

#include "checker/search/invariants/ranks.h"
#include "checker/search/invariants/surroundings.h"
#include "checker/search/summaries/summary.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

bool is_of_arguments(Term term) {
  return !term.is(Op::Field) && !term.is(Op::If) && term->op < Op::Call &&
         std::ranges::all_of(term->args, is_of_arguments);
}

Terms conditions_of(const Function& function) {
  constexpr std::size_t kMost = 3;
  Terms found;
  walk({&function.value, 1}, [&](Term part) {
    const bool compares = part.is(Op::AtMost) || (part.is(Op::Equal) && part[0]->sort == Sort::Int);
    if (compares && found.size() < kMost && is_of_arguments(part)) found.push_back(part);
  });
  return found;
}

/// Tells an empty list from others, `true` from `false`, and with `opens_all` one constructor from another.
void add_fine_forms(Path& path, Term value, bool opens_all, std::vector<Number>& forms) {
  if (is_grouping(value) || (opens_all && value.is(Op::Block) && !is_spelt_list(value))) {
    forms.push_back(value.theory().layout(value->symbol));
    if (value->symbol == kRaised) return;
    for (const Term part : value->args) add_fine_forms(path, part, opens_all, forms);
    return;
  }
  const Term has_items = path.value(1 <= make(Op::Count, {value}));
  forms.push_back(value == value.theory().immediate(0)          ? -1
                  : !has_items.is_null() && has_items.is_true() ? -2
                                                                : -3);
}

}  // namespace

Contract::Contract(Path& path, Term first_call, Describer describer) : describer_(std::move(describer)) {
  const Function& function = path.context().function(first_call->symbol);
  call_ = path.theory().make(first_call.head(), function.parameters);
  describer_.vocabulary = Vocabulary(function);
  if (describer_.is_fine) {
    companions_ = companions_of({path, call_->args, first_call->args}, call_->symbol);
    conditions_ = conditions_of(function);
    describer_.opens_all = path.context().is_reader(call_->symbol);
  }
  widen_premise(path, first_call);
  if (describer_.flaws == nullptr) return;
  Terms fixed = premise_.quantities;
  for (std::size_t i = 0; i < call_->args.size(); ++i) {
    if (path.context().changes(call_->symbol, i))
      std::erase_if(fixed, [&](Term one) { return mentions(one, call_[i]); });
  }
  if (const auto sample = fit(path, first_call)) surroundings_ = surroundings(*sample, fixed);
}

Term Contract::premise() const {
  Term all = premise_.formula;
  for (const Companion& one : companions_) all = all && one.formula();
  return all && all_of(all.theory(), surroundings_);
}

Term Contract::conclusion() const {
  Terms formulas;
  for (const auto& [key, one] : cases_) formulas.push_back(one.formula);
  return about(Op::Ends, call_) && one_of(call_.theory(), formulas);
}

Terms Contract::sizes(Context& context, bool has_others) const {
  Terms own;
  for (const Description::Leaf& leaf : premise_.leaves) {
    if (!has_others && leaf.root < call_->args.size() && !context.changes(call_->symbol, leaf.root)) continue;
    if (describer_.weights != nullptr)
      std::ranges::copy(describer_.weights->weights(leaf.shape, leaf.place), std::back_inserter(own));
    std::ranges::copy(sizes_of(leaf, describer_.lattice), std::back_inserter(own));
  }
  // The last is tried first.
  constexpr std::size_t kMostToAdd = 8;
  Terms all{context.theory.integer(0)};
  for (std::size_t i = 0; describer_.is_fine && !has_others && i < std::min(own.size(), kMostToAdd); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      all.push_back(own[i] + own[j]);
      // A function of two siblings goes on with the children of either.
      if (own[i].is(Op::Depth) && own[j].is(Op::Depth)) all.push_back(ite(own[i] <= own[j], own[j], own[i]));
    }
  }
  for (const Term number : describer_.is_fine ? premise_.quantities : Terms{}) {
    if (!number.is(Op::ToInt)) continue;
    // It is without its sign that `lsr` lowers an integer, and that an index rises to where it wraps round.
    all.push_back(ite(0 <= number, number, number + power_of_two(63)));
    if (describer_.weights != nullptr)
      all.push_back(ite(0 <= number, -1 * number + power_of_two(63), -1 * number));
  }
  all.insert(all.end(), own.rbegin(), own.rend());
  return all;
}

std::optional<Terms> Contract::fixed_sizes(Context& context) const {
  if (!may_chase(context, call_->symbol)) return std::nullopt;
  Terms fixed{context.theory.integer(0)};
  for (const Description::Leaf& leaf : premise_.leaves) {
    if (leaf.root < call_->args.size() && !context.changes(call_->symbol, leaf.root))
      std::ranges::copy(sizes_of(leaf, describer_.lattice), std::back_inserter(fixed));
  }
  return fixed;
}

std::optional<Sample> Contract::fit(Path& path, Term other_call) const {
  Sample sample{path, call_->args, other_call->args};
  const bool fits =
      std::ranges::all_of(companions_, [&](const Companion& one) { return one.extend(sample); });
  return fits && path.holds(sample.at(premise())) ? std::optional(sample) : std::nullopt;
}

std::optional<Contract> Contract::stretched(Path& path, Term other_call) const {
  if (describer_.is_fine || !path.holds(substitute(premise_.outline, call_->args, other_call->args)))
    return std::nullopt;
  Contract wider = *this;
  wider.forget_results();
  wider.widen_premise(path, other_call);
  return wider;
}

void Contract::widen_premise(Path& path, Term other_call) {
  Sample sample{path, call_->args, other_call->args};
  std::vector<Companion> kept;
  std::ranges::copy_if(companions_, std::back_inserter(kept),
                       [&](const Companion& one) { return one.extend(sample); });
  companions_ = std::move(kept);
  if (sample.variables != parameters_) surroundings_.clear();
  std::erase_if(surroundings_, [&](Term fact) { return !path.holds(sample.at(fact)); });
  parameters_ = sample.variables;
  describer_.widen(premise_, parameters_, sample);
}

Contract::Key Contract::key(Path& path, bool is_fine) const {
  Key made{is_fine ? 1 : 0};
  const Term result = path.value(call_);
  is_fine ? add_fine_forms(path, result, describer_.opens_all, made) : add_forms(result, made);
  for (const Term condition : is_fine ? conditions_ : Terms{}) {
    const Term known = path.value(condition);
    made.push_back(known ? known->number : -1);
  }
  return made;
}

Contract::Key Contract::key(Path& path) const {
  constexpr std::size_t kMostFineCases = 8;
  const Key own = key(path, describer_.is_fine);
  return cases_.contains(own) || cases_.size() < kMostFineCases ? own : key(path, false);
}

bool Contract::covers_result(Path& path) const {
  const auto own = cases_.find(key(path));
  return own != cases_.end() && path.holds(own->second.formula);
}

void Contract::widen_result(Path& path) { describer_.widen(cases_[key(path)], {call_}, {path}, &premise_); }

}  // namespace authcheck::checker::search
