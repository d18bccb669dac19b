#include "checker/trusted/smt/query.h"

#include <map>

#include "model/base/sha256.h"

namespace authcheck::checker {

using namespace logic;

namespace {

/// The arguments. Those of a sum stand in the order in which their theory has met them, so here they get one
/// that is more likely to be the same in another. Any order of its products gives the same sum.
class Arguments {
 public:
  Terms of(Term term) {
    if (!term.is(Op::Sum)) return term->args;
    std::multimap<std::size_t, std::size_t> order;
    for (std::size_t i = 1; i < term->args.size(); i += 2) order.emplace(outline(term[i + 1]), i);
    Terms all{term[0]};
    for (const auto& [key, i] : order) all.insert(all.end(), {term[i], term[i + 1]});
    return all;
  }

 private:
  std::size_t outline(Term term) {
    if (const auto known = outlines_.find(term); known != outlines_.end()) return known->second;
    std::size_t key = std::hash<std::string>()(term->text) + static_cast<std::size_t>(term->number);
    for (const Term part : of(term)) key = (key ^ key >> 29U) * 1'000'003 + outline(part);
    return outlines_[term] = key * 67 + static_cast<std::size_t>(term->op);
  }

  TermMap<std::size_t> outlines_;
};

}  // namespace

// Each term has one row, and is known by the place of that. So two variables differ, and so do two texts.
std::string digest_of(const Query& query) {
  std::string rows(1, query.over_bits ? 'b' : 'u');
  const auto put = [&](auto number) { rows.append(reinterpret_cast<const char*>(&number), sizeof number); };
  std::map<std::pair<Op, Symbol>, std::uint32_t> symbols;
  TermMap<std::uint32_t> places;
  Arguments arguments;
  const auto place = [&](const auto& self, Term term) -> std::uint32_t {
    if (const auto known = places.find(term); known != places.end()) return known->second;
    const Terms args = arguments.of(term);
    for (const Term argument : args) self(self, argument);
    put(term->op), put(term->sort), put(static_cast<std::uint32_t>(args.size()));
    for (const Term argument : args) put(places.at(argument));
    if (term.is(Op::Boolean) || term.is(Op::Integer) || term.is(Op::Field)) put(term->number);
    if (term->op >= Op::Block && term->op <= Op::Field) {
      put(symbols.try_emplace({Op::Block, term.theory().layout(term->symbol)}, symbols.size()).first->second);
      put(term.theory().constructors()[term->symbol].arity);
    } else if (term->op >= Op::Hash) {
      put(symbols.try_emplace({term->op, term->symbol}, symbols.size()).first->second);
    }
    return places.emplace(term, places.size()).first->second;
  };
  std::vector<std::uint32_t> facts;
  for (const Term fact : query.facts) facts.push_back(place(place, fact));
  for (const std::uint32_t fact : facts) put(fact);
  put(facts.size());
  return sha256(rows);
}

}  // namespace authcheck::checker
