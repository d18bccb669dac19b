#include "checker/search/hints/carrier.h"

#include <algorithm>
#include <numeric>

#include "checker/search/hints/hint.h"

namespace authcheck::checker::search {

using namespace logic;

Term Carrier::with_twins(Term term) {
  TermMap<Term> done;
  walk({&term, 1}, [&](Term part) {
    Terms args;
    for (const Term argument : part->args) args.push_back(done.at(argument));
    Head head = part.head();
    if (const std::optional<Twin> twin = part->op >= Op::Call ? twin_of(part->symbol) : std::nullopt) {
      head.symbol = twin->function;
      for (std::size_t i = 0; i < args.size(); ++i) args[i] = done.at(part[twin->places[i]]);
    }
    done[part] = args.empty() ? part : from_.make(head, args);
  });
  return done.at(term);
}

/// Of two that are written alike, the translator has dropped the earlier.
const std::optional<Carrier::Twin>& Carrier::twin_of(Symbol function) {
  constexpr std::size_t kMostParameters = 6;
  const auto [entry, is_new] = twins_.try_emplace(function);
  std::optional<Twin>& twin = entry->second;
  const Function& own = from_.functions()[function];
  if (!is_new || function < shared_ || own.value.is_null() || own.parameters.size() > kMostParameters)
    return twin;
  const auto size = [](Term term) {
    int count = 0;
    return walk({&term, 1}, [&](Term) { ++count; }), count;
  };
  const int own_size = size(with_twins(own.value));
  for (auto other = static_cast<Symbol>(shared_); other-- > 0;) {
    const Function& old = from_.functions()[other];
    if (old.value.is_null() || old.parameters.size() != own.parameters.size() || size(old.value) != own_size)
      continue;
    twin = {other, std::vector<std::size_t>(own.parameters.size())};
    std::iota(twin->places.begin(), twin->places.end(), 0);
    do {
      Terms renamed;
      for (const std::size_t place : twin->places) renamed.push_back(own.parameters[place]);
      if (substitute(with_twins(own.value), renamed, old.parameters) == old.value) return twin;
    } while (std::ranges::next_permutation(twin->places).found);
  }
  return twin = std::nullopt;
}

Term Carrier::carry(Term term) {
  if (const auto known = terms_.find(term); known != terms_.end()) return known->second;
  if (term->op >= Op::Call && twin_of(term->symbol)) return carry(with_twins(term));
  switch (term->op) {
    case Op::Variable: return theory_.variable(term->sort, term->text, term->number);
    case Op::Boolean: return theory_.boolean(term.is_true());
    case Op::Integer: return theory_.integer(term->number);
    case Op::Text: return theory_.text(term->text);
    default: break;
  }
  Terms args;
  for (const Term argument : term->args) args.push_back(carry(argument));
  const Term made = theory_.make({term->op, symbol_of(term), term->number}, args);
  return terms_[term] = made;
}

Symbol Carrier::symbol_of(Term term) {
  const Symbol symbol = term->symbol;
  if (term->op >= Op::Call) return is_ghost(symbol) ? define(symbol) : symbol;
  if (term->op >= Op::Block && term->op <= Op::Field) return theory_.add(from_.constructors()[symbol]);
  if (term.is(Op::Hash) || term.is(Op::Preimage)) return theory_.add(from_.hashes()[symbol]);
  if (!term.is(Op::Belongs)) return symbol;
  Domain domain = from_.domains()[symbol];
  if (domain.constructor) domain.constructor = theory_.add(from_.constructors()[*domain.constructor]);
  return theory_.add(domain);
}

Symbol Carrier::define(Symbol ghost) {
  const Function& function = from_.functions()[ghost];
  if (const auto [entry, is_new] = ghosts_.try_emplace(ghost); !is_new) {
    if (const std::optional<Symbol> own = entry->second) return *own;
    throw Malformed("`" + function.name + "` is called back by a loop or a recursion inside it");
  }
  if (function.value.is_null()) throw Malformed("`" + function.name + "` is beyond translation");
  const auto is_other = [&](Term part) { return part->op >= Op::Call && part->symbol != ghost; };
  walk({&function.value, 1}, [&](Term part) {
    if (is_other(part) && is_ghost(part->symbol)) define(part->symbol);
  });
  // Like any code, it ends only if its callees do.
  const Term others_end = of_each_part(function.value, [&](Term part) {
    return part.is(Op::Call) && is_other(part) ? about(Op::Ends, part) : Term();
  });
  Terms parameters;
  for (const Term parameter : function.parameters) parameters.push_back(carry(parameter));
  return theory_.define(function.name, parameters, Sort::Value, [&](Symbol self) {
    ghosts_[ghost] = self;
    return ite(carry(others_end), carry(function.value), theory_.make({Op::Call, self}, parameters));
  });
}

}  // namespace authcheck::checker::search
