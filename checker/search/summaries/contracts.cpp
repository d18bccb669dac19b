#include "checker/search/summaries/contracts.h"

#include "checker/search/certify/debug.h"  // DEBUG
#include "model/base/override.h"
#include "model/base/reversed.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

void apply_contract(Path& path, const Summary& summary, Term call, const Terms& values) {
  path.note(summary.use(values));
  path.push(summary.at(about(Op::Ends, call) && summary.conclusion(), values));
}

Term is_lower(Args sizes, Args old_sizes) {
  const Term lower = 0 <= sizes[0] && sizes[0] < old_sizes[0];
  return sizes.size() == 1
             ? lower
             : lower || (equal(sizes[0], old_sizes[0]) && is_lower(sizes.subspan(1), old_sizes.subspan(1)));
}

}  // namespace

bool Contracts::advise(Path& path, Term question) {
  if (!question.is(Op::Ends)) return laws_.advise(path, question);
  if (hinted && hinted(path, question)) return true;
  const Symbol function = question->symbol;
  if (context_.function(function).ends.is_null()) return false;
  const Terms& sample = question->args;
  if (const auto own = std::ranges::find(under_way_, function, &Contract::function);
      own != under_way_.end()) {
    Contract& contract = **own;
    if (&contract != under_way_.back() || contract.wider) return false;
    if (const auto values = match(path, contract.summary.premise, sample)) {
      return descends(path, contract, *values) &&
             (apply_contract(path, contract.summary, contract.call, *values), true);
    }
    contract.wider = widened(&contract.summary.premise, path, sample, {&lattice_});
    return false;
  }
  for (const Contract& contract : reversed(finished_)) {
    const auto values = contract.function == function && contract.summary.lemma
                            ? match(path, contract.summary.premise, sample)
                            : std::nullopt;
    if (values) return apply_contract(path, contract.summary, contract.call, *values), true;
  }
  Contract contract = start(function, widened(nullptr, path, sample, {&lattice_}));
  std::vector<Contract*> more = under_way_;
  more.push_back(&contract);
  {
    const Override proving(under_way_, more);
    if (!infer(contract)) return false;
  }
  const Contract& done = finished_.emplace_back(std::move(contract));
  const auto values = match(path, done.summary.premise, sample);
  return values && (apply_contract(path, done.summary, done.call, *values), true);
}

void Contracts::add_sizes(Term value, Symbol symbol, int depth, Terms& sizes) const {
  const Shape& shape = context_.theory.shapes()[symbol];
  const Term zero = context_.theory.integer(0);
  if (shape.any) return;
  if (shape.cases.empty()) {
    if (shape.lengths && shape.integers.empty()) sizes.push_back(length(make(Op::ToString, {value})));
    // OCaml's integers end, so one that only rises gives a measure as well as one that only falls.
    if (!shape.lengths)
      sizes.insert(sizes.end(),
                   {make(Op::ToInt, {value}) + -kMinInt, -1 * make(Op::ToInt, {value}) + kMaxInt});
    return;
  }
  if (lattice_.is_list(symbol)) return sizes.push_back(make(Op::Count, {value}));
  if (depth == 0) sizes.push_back(make(Op::Depth, {value}));
  if (depth > 1 || shape.cases.size() > 1) return;
  const auto& [constructor, fields] = shape.cases[0];
  Terms inner;
  for (std::size_t i = 0; i < fields.size(); ++i)
    add_sizes(field(constructor, i, value), fields[i], depth + 1, inner);
  for (const Term size : inner) sizes.push_back(ite(is(constructor, value), size + 1, zero));
}

Contracts::Contract Contracts::start(Symbol function, Pattern premise) {
  const Term call = context_.theory.make({Op::Call, function}, premise.values);
  Terms sizes;
  for (std::size_t i = 0; i < premise.values.size(); ++i) {
    for (const Term fact : context_.changes(function, i) ? premise.facts : Terms{}) {
      if (fact.is(Op::Has) && mentions(premise.values[i], fact[0]))
        add_sizes(fact[0], fact->symbol, 0, sizes);
    }
  }
  std::vector<Terms> measures;
  for (const Term first : reversed(sizes)) {
    for (const Term second : reversed(sizes)) {
      if (first != second) measures.push_back({first, second});
    }
  }
  for (const Term size : reversed(sizes)) measures.push_back({size});
  Terms subjects = premise.variables;
  subjects.push_back(call);
  return {function, Summary(context_, std::move(premise), std::move(subjects)), call, std::move(measures)};
}

/// Drops measures until one is lower at these values.
bool Contracts::descends(Path& path, Contract& contract, const Terms& values) {
  for (; !contract.measures.empty(); contract.measures.pop_back(), contract.has_changed = true) {
    Terms sizes;
    for (const Term size : contract.measures.back()) sizes.push_back(contract.summary.at(size, values));
    if (path.holds(is_lower(sizes, contract.measures.back()))) return true;
  }
  failure = {contract.function, true};
  return false;
}

bool Contracts::infer(Contract& contract) {
  constexpr int kMostPasses = 40;
  failure.reset();
  for (int passes = 0; passes < kMostPasses; ++passes) {
    Path path(context_);
    path.advise = [&](Term question) { return advise(path, question); };
    path.measures_depth = true;
    path.opens_readers = false;
    contract.has_changed = false;
    const bool holds = pass(contract, path);
    if (contract.wider) {
      contract = start(contract.function, Pattern(*contract.wider));
    } else if (!holds) {
      break;
    } else if (!contract.has_changed) {
      TRACE("CONTRACT " + show(contract.call) + " if " + show(contract.summary.premise.facts) + " THEN " +
            show(contract.summary.conclusion()));
      const Terms measure = contract.measures.empty() ? Terms{} : contract.measures.back();
      return contract.summary.propose(about(Op::Ends, contract.call), measure, path.uses), true;
    }
  }
  if (!failure) failure = {contract.function, false};
  return false;
}

bool Contracts::pass(Contract& contract, Path& path) {
  const Function& function = context_.function(contract.function);
  const Term call = contract.call;
  const Term fails = context_.theory.variable(Sort::Bool, "fails");
  Summary& summary = contract.summary;
  path.note("ends", {call});
  path.note("returns", {call});
  const Term step =
      ite(context_.at(call, function.ends), !fails && equal(call, context_.at(call, function.value)), fails);
  return path.assume(all_of(context_.theory, summary.premise.facts) && step, [&] {
    if (contract.wider || path.holds(fails))
      return TRACE(contract.wider ? "wider" : "FAILS " + show(path)), false;
    const Terms sample = summary.sample(path);
    if (std::ranges::any_of(summary.cases,
                            [&](const Summary::Case& one) { return summary.covers(path, one, sample); }))
      return true;
    Summary::Key key;
    add_forms(sample.back(), key.forms);
    contract.has_changed = true;
    TRACE("contract sample " + show(sample));
    return summary.widen(path, key, sample,
                         {.lattice = &lattice_, .is_rich = true, .inputs = sample.size() - 1});
  });
}

}  // namespace authcheck::checker::search
