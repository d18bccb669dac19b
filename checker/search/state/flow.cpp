#include "checker/search/state/flow.h"

#include <set>

#include "model/logic/simplify.h"
#include "obligations/codec/pattern.h"

namespace authcheck::checker::search {

using namespace logic;
using obligations::part;

namespace {

/// The arms of its choices, and with `opens_maps` the maps that those update.
Terms arms_of(Term term, bool opens_maps) {
  Terms found;
  std::set<std::uint32_t> seen;
  for (Terms left{term}; !left.empty();) {
    const Term one = left.back();
    left.pop_back();
    if (!seen.insert(one->id).second) continue;
    if (one.is(Op::If)) {
      left.insert(left.end(), {one[1], one[2]});
    } else {
      opens_maps&& is_a(kMapWith, one) ? left.push_back(one[2]) : found.push_back(one);
    }
  }
  return found;
}

}  // namespace

Flow::Flow(Theory& theory, const std::vector<Symbol>& runs, std::size_t slots) : theory_(theory) {
  for (const Symbol run : runs) {
    const Term call = own_call(run);
    for (std::size_t slot = 0; slot < slots; ++slot) {
      passings_[run].given[call->args.size() - slots + slot] = slot;
      passings_[run].left[slot] = part(slot, slots, part(1, 2, call));
    }
  }
  for (bool has_grown = true; std::exchange(has_grown, false);) {
    for (const Term call : functions()) has_grown = follow(call->symbol) || has_grown;
  }
}

Term Flow::own_call(Symbol function) const {
  return theory_.make({Op::Call, function}, theory_.functions()[function].parameters);
}

Terms Flow::functions() const {
  Terms all;
  for (const auto& [function, passing] : passings_) all.push_back(own_call(function));
  return all;
}

std::vector<Version> Flow::given(Term call) const {
  std::vector<Version> all;
  if (!passings_.contains(call->symbol)) return all;
  for (const auto& [place, slot] : passings_.at(call->symbol).given) all.push_back({call[place], slot});
  return all;
}

std::vector<Version> Flow::left(Term call) const {
  std::vector<Version> all;
  if (!passings_.contains(call->symbol)) return all;
  for (const auto& [slot, own] : passings_.at(call->symbol).left)
    all.push_back({substitute(own, own_call(call->symbol)->args, call->args), slot});
  return all;
}

std::vector<Version> Flow::sources(Symbol function, Term term) const {
  std::vector<Version> all;
  for (const Term arm : arms_of(term, true)) {
    const bool is_left = arm.is(Op::Field) && arm[0].is(Op::Call);
    std::ranges::copy_if(is_left ? left(arm[0]) : given(own_call(function)), std::back_inserter(all),
                         [&](const Version& one) { return one.term == arm; });
  }
  return all;
}

/// The translator names the contents of cells `cell`, and puts those that are set after the outcome.
bool Flow::follow(Symbol function) {
  const Function& own = theory_.functions()[function];
  bool has_grown = false;
  walk({&own.ends, 1}, [&](Term call) {
    for (std::size_t i = 0; call.is(Op::Ends) && i < call->args.size(); ++i) {
      if (theory_.functions()[call->symbol].parameters[i]->text != "cell") continue;
      for (const Version& one : sources(function, call[i]))
        has_grown = passings_[call->symbol].given.emplace(i, one.slot).second || has_grown;
    }
  });
  for (const Term arm : arms_of(own.value, false)) {
    const bool is_tuple = arm.is(Op::Block) && arm->symbol == theory_.tuple_of(arm->args.size());
    for (std::size_t i = 1; is_tuple && i < arm->args.size(); ++i) {
      for (const Version& one : sources(function, arm[i]))
        has_grown =
            passings_[function].left.emplace(one.slot, field(arm->symbol, i, own_call(function))).second ||
            has_grown;
    }
  }
  return has_grown;
}

}  // namespace authcheck::checker::search
