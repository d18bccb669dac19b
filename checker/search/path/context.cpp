#include "checker/search/path/context.h"

#include <algorithm>
#include <set>

#include "model/base/reversed.h"
#include "model/translate/translator.h"

namespace authcheck::checker::search {

using namespace logic;

std::size_t Context::Hash::operator()(const Instance& instance) const {
  const auto* axiom = std::get_if<const Axiom*>(&instance.of);
  std::size_t key =
      axiom != nullptr ? static_cast<std::size_t>(*axiom - axioms().data()) : instance.of.index();
  for (const Term argument : instance.args) key = key * 1'000'003 + argument->id;
  return key;
}

Use Context::use(Instance instance) {
  const auto [entry, is_new] = numbers_.try_emplace(std::move(instance), static_cast<Use>(instances_.size()));
  if (is_new) instances_.emplace_back(&entry->first, Term());
  return entry->second;
}

Term Context::formula(Use use) {
  auto& [instance, formula] = instances_[use];
  if (formula.is_null()) formula = instantiate(*std::get<const Axiom*>(instance->of), instance->args);
  return formula;
}

std::vector<Instance> Context::instances(Uses uses) const {
  std::ranges::sort(uses);
  uses.erase(std::unique(uses.begin(), uses.end()), uses.end());
  std::vector<Instance> all;
  for (const Use one : uses) all.push_back(*instances_[one].first);
  return all;
}

std::size_t Context::propose(Terms parameters, Term claim, Terms measure, const Uses& uses) {
  return kernel.propose({{std::move(parameters), claim, std::move(measure), instances(uses)}});
}

bool Context::reaches(Symbol symbol, Symbol target, const std::function<bool(Symbol)>& may_pass) const {
  std::set<Symbol> reached;
  for (std::vector<Symbol> left{symbol}; !left.empty();) {
    const Term ends = function(left.back()).ends;
    left.pop_back();
    if (ends.is_null()) continue;
    walk({&ends, 1}, [&](Term part) {
      if (part.is(Op::Ends) && reached.insert(part->symbol).second && may_pass(part->symbol))
        left.push_back(part->symbol);
    });
  }
  return reached.contains(target);
}

Context::Recursion Context::recursion(Symbol symbol) {
  if (const auto known = recursions_.find(symbol); known != recursions_.end()) return known->second;
  const bool is_first =
      reaches(symbol, symbol, [&](Symbol other) { return other > symbol && own_calls(other).empty(); });
  return recursions_[symbol] = is_first || is_nested(symbol) ? Recursion::Own
                               : reaches(symbol, symbol)     ? Recursion::Passed
                                                             : Recursion::None;
}

bool Context::is_nested(Symbol symbol) {
  const auto [entry, is_new] = are_nested_.try_emplace(symbol);
  if (const Function& own = function(symbol);
      is_new && own.parameters.size() == 1 && own_calls(symbol).empty() && own.value) {
    entry->second = (is_view(symbol) || hashes(symbol)) && reaches(symbol, symbol) &&
                    !reaches(symbol, symbol, [&](Symbol other) { return own_calls(other).empty(); });
  }
  return entry->second;
}

const Terms& Context::own_calls(Symbol symbol) {
  const auto [entry, is_new] = own_calls_.try_emplace(symbol);
  if (const Term ends = function(symbol).ends; is_new && ends) {
    walk({&ends, 1}, [&, &calls = entry->second](Term part) {
      if (part.is(Op::Ends) && part->symbol == symbol) calls.push_back(part);
    });
  }
  return entry->second;
}

bool Context::changes(Symbol symbol, std::size_t position) {
  const Term parameter = function(symbol).parameters[position];
  const auto is_other = [&](Term call) {
    const Term argument = call[position];
    return argument != parameter &&
           !((argument.is(Op::OfInt) || argument.is(Op::OfString)) && argument[0]->args == Terms{parameter} &&
             (argument[0].is(Op::ToInt) || argument[0].is(Op::ToString)));
  };
  return own_calls(symbol).empty() || std::ranges::any_of(own_calls(symbol), is_other);
}

bool Context::is_entry(Term call) {
  for (std::size_t i = 0; i < call->args.size(); ++i) {
    const auto is_given = [&](Term next) {
      return next[i].is(Op::Block) && next[i]->symbol == kSome && next[i][0].is(Op::OfInt);
    };
    if (call[i] == theory.immediate(0) && !own_calls(call->symbol).empty() &&
        std::ranges::all_of(own_calls(call->symbol), is_given))
      return true;
  }
  return false;
}

bool Context::is_digest(Symbol symbol) {
  const auto [entry, is_new] = are_digests_.try_emplace(symbol);
  if (const Function& own = function(symbol); is_new && own.parameters.size() == 1 && is_recursive(symbol)) {
    const auto goes_down = [](Term call) { return call[0].is(Op::Field); };
    entry->second =
        (is_nested(symbol) || !own_calls(symbol).empty()) &&
        std::ranges::all_of(own_calls(symbol), goes_down) && hashes(symbol) &&
        !has_part(own.value, [](Term part) { return part.is(Op::Block) && part->symbol == kCons; });
  }
  return entry->second;
}

bool Context::hashes(Symbol symbol) const {
  return has_part(function(symbol).value, [](Term part) { return part.is(Op::Hash); });
}

bool Context::is_test(Symbol symbol) const {
  const auto is_constant = [&](const auto& self, Term part) -> bool {
    if (part.is(Op::If)) return self(self, part[1]) && self(self, part[2]);
    return part.is(Op::OfInt) || part.is(Op::ToInt) ? self(self, part[0])
                                                    : part.is(Op::Call) || part.is(Op::Integer);
  };
  return !function(symbol).value.is_null() && is_constant(is_constant, function(symbol).value);
}

bool Context::is_reader(Symbol symbol) {
  constexpr int kManyConstructors = 16;
  const auto [entry, is_new] = readers_.try_emplace(symbol);
  const Function& own = function(symbol);
  if (!is_new || own.value.is_null() || own.parameters.size() != 1 || recursion(symbol) != Recursion::None)
    return entry->second;
  int tests = 0;
  walk({&own.value, 1}, [&](Term part) { tests += part.is(Op::Is) && part[0] == own.parameters[0] ? 1 : 0; });
  return entry->second = own.parameters[0] == theory.variable(Sort::Value, "text", translate::kReaders) ||
                         (own.value.is(Op::OfString) && tests > kManyConstructors);
}

bool Context::is_idle(Symbol symbol) const { return function(symbol).value == theory.immediate(0); }

Term Context::at(Term call, Term definition) {
  const auto [entry, is_new] = bodies_.try_emplace({call->id, definition->id});
  if (is_new) {
    const std::size_t before = theory.size();
    entry->second = substitute(definition, function(call->symbol).parameters, call->args);
    steps += static_cast<std::int64_t>(theory.size() - before) / 4;
  }
  return entry->second;
}

bool Context::within(std::int64_t most, const std::function<bool()>& work) {
  const std::int64_t outer = limit_;
  set_limit(std::min(outer, steps + most));
  bool is_done = false;
  try {
    is_done = most > 0 && work();
  } catch (const Exhausted&) {
    if (steps > outer || steps <= limit_) throw;
  }
  set_limit(outer);
  return is_done;
}

void Context::check_budget() {
  constexpr std::int64_t kStepsBetweenQuestions = 100'000;
  if (steps > limit_) throw Exhausted{};
  if (steps > next_question_) {
    next_question_ = steps + kStepsBetweenQuestions;
    if (interrupted && interrupted()) throw Exhausted{};
  }
  next_check_ = std::min(limit_, next_question_);
}

void collect_atoms(Term term, Terms& found) {
  if (term->atoms == 0) return;
  if (!is_atom(term)) {
    for (const Term part : term->args) collect_atoms(part, found);
  } else if (!contains(found, term)) {
    found.push_back(term);
  }
}

Terms atoms_of(Args terms) {
  Terms found;
  for (const Term term : terms) collect_atoms(term, found);
  return found;
}

bool mentions(Term term, Term atom) {
  if ((term->atoms & atom->atoms) == 0) return false;
  return is_atom(term) ? term == atom
                       : std::ranges::any_of(term->args, [&](Term part) { return mentions(part, atom); });
}

bool has_part(Term term, const std::function<bool(Term)>& is_it) {
  bool found = false;
  walk({&term, 1}, [&](Term part) { found = found || is_it(part); });
  return found;
}

Term translated(Term term, const TermMap<Term>& images) {
  const auto has_image = [&](Term atom) { return images.contains(atom) && !images.at(atom).is_null(); };
  if (!std::ranges::all_of(atoms_of({&term, 1}), has_image)) return {};
  return rewrite(term, [&](Term part) { return is_atom(part) ? images.at(part) : Term(); });
}

Term all_of(Theory& theory, Args formulas) {
  Term all = theory.boolean(true);
  for (const Term one : reversed(formulas)) all = one && all;
  return all;
}

Term one_of(Theory& theory, Args formulas) {
  if (formulas.size() == 1) return formulas[0];
  Term any = theory.boolean(false);
  for (const Term one : reversed(formulas)) any = named(one) || any;
  return any;
}

}  // namespace authcheck::checker::search
