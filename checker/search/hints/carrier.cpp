#include "checker/search/hints/carrier.h"

#include "checker/search/hints/hint.h"

namespace authcheck::checker::search {

using namespace logic;

Term Carrier::carry(Term term) {
  if (const auto known = terms_.find(term); known != terms_.end()) return known->second;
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
  const Theory& from = term.theory();
  const Symbol symbol = term->symbol;
  if (term->op >= Op::Call) return is_ghost(symbol) ? define(from, symbol) : symbol;
  if (term->op >= Op::Block && term->op <= Op::Field) return theory_.add(from.constructors()[symbol]);
  if (term.is(Op::Hash) || term.is(Op::Preimage)) return theory_.add(from.hashes()[symbol]);
  if (!term.is(Op::Belongs)) return symbol;
  Domain domain = from.domains()[symbol];
  if (domain.constructor) domain.constructor = theory_.add(from.constructors()[*domain.constructor]);
  return theory_.add(domain);
}

Symbol Carrier::define(const Theory& from, Symbol ghost) {
  const Function& function = from.functions()[ghost];
  if (const auto [entry, is_new] = ghosts_.try_emplace(ghost); !is_new) {
    if (const std::optional<Symbol> own = entry->second) return *own;
    throw Malformed("`" + function.name + "` is called back by a loop or a recursion inside it");
  }
  if (function.value.is_null()) throw Malformed("`" + function.name + "` is beyond translation");
  const auto is_other = [&](Term part) { return part->op >= Op::Call && part->symbol != ghost; };
  walk({&function.value, 1}, [&](Term part) {
    if (is_other(part)) symbol_of(part);
  });
  // It asks first whether its callees end, so that a search for its contract turns to theirs.
  const Term others_end = of_each_part(function.value, [&](Term part) {
    return part.is(Op::Call) && is_other(part) ? about(Op::Ends, part) : Term();
  });
  Terms parameters;
  for (const Term parameter : function.parameters) parameters.push_back(carry(parameter));
  return theory_.define(function.name, parameters, Sort::Value, [&](Symbol self) {
    ghosts_[ghost] = self;
    return ite(carry(others_end), carry(function.value), theory_.immediate(0));
  });
}

}  // namespace authcheck::checker::search
