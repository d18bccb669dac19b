#include "obligations/backend/world.h"

#include "model/base/overloaded.h"
#include "model/core/inspect.h"
#include "obligations/codec/pattern.h"

namespace authcheck::obligations {

using namespace logic;

namespace {

/// An interpreter may be local to `run`, and hold other functions that are.
void add_local_closures(translate::Translator& translator, Term run) {
  const auto add = [&](const core::Expr& expr) {
    const auto* lambda = std::get_if<core::Lambda>(&expr.node);
    const auto* recursive = std::get_if<core::LetRec>(&expr.node);
    const core::Group* group = lambda != nullptr      ? lambda->group.get()
                               : recursive != nullptr ? recursive->group.get()
                                                      : nullptr;
    for (std::int64_t i = 0; group != nullptr && i < std::ssize(group->functions); ++i)
      translator.make({translate::Opaque::Kind::Closure, i, group}, Terms(group->captures.size(), run));
  };
  if (const translate::Opaque* own = translator.opaque(run); own != nullptr && own->group != nullptr)
    core::walk(*own->group->functions[static_cast<std::size_t>(own->number)].body, add);
}

}  // namespace

BackendWorld::BackendWorld(const core::Program& program, const Sides<std::vector<core::Symbol>>& symbols,
                           const Backend& its_backend)
    : World(program, symbols),
      backend(its_backend),
      shapes(theory()),
      untyped(translator().declare("untyped", {"x"})) {
  const Term unit = theory().immediate(0);
  translator().make({translate::Opaque::Kind::Exception}, Terms{unit, unit});
  shapes.is_of(strings_type(), unit), shapes.is_held(strings_type(), unit);
  for (const Side side : kSides) {
    for (const auto which : {&Kit::return_, &Kit::bind, &Kit::auth, &Kit::unauth, &Kit::run})
      member(side, which);
    add_local_closures(translator(), member(side, &Kit::run));
    for (const auto& [name, combinator] : backend.kits[side].evidence) value(side, combinator);
    for (const auto& [path, symbol] : backend.kits[side].further) {
      try {
        further[side].emplace(path, value(side, symbol));
      } catch (const InputError&) {
        // It is an error only for code that uses it.
      }
    }
  }
  constructors_ = theory().constructors().size();
  shapes_ = theory().shapes().size();
}

Guess BackendWorld::adopt(Guess guess) {
  guess.for_each_part(
      Overloaded{[&](Term& term) { term = term ? copy(term) : hole(theory(), ""); }, [](auto&) {}});
  return guess;
}

Term BackendWorld::copy(Term term) {
  if (const auto known = copies_.find(term); known != copies_.end()) return known->second;
  if (term.is(Op::Variable)) return theory().variable(term->sort, term->text, term->number);
  if (term.is(Op::Boolean)) return theory().boolean(term.is_true());
  if (term.is(Op::Integer)) return theory().integer(term->number);
  if (term.is(Op::Text)) return theory().text(term->text);
  Terms args;
  for (const Term argument : term->args) args.push_back(copy(argument));
  const Term made = theory().make({term->op, copy_symbol(term), term->number}, args);
  return copies_[term] = made;
}

Symbol BackendWorld::copy_symbol(Term term) {
  const Theory& from = term.theory();
  if (term->op >= Op::Call) return copy_function(from, term->symbol);
  if (term.is(Op::Hash) || term.is(Op::Preimage)) return theory().add(from.hashes()[term->symbol]);
  if (term->op >= Op::Block && term->op <= Op::Field) {
    const Constructor& own = from.constructors()[term->symbol];
    const Symbol same = theory().add(own);
    if (own.family != Constructor::Family::Opaque || same < constructors_) return same;
  } else if (!term.is(Op::Belongs) && term->symbol < shapes_) {
    return term->symbol;
  }
  throw Malformed("a guess speaks of what the backend does not start with");
}

Symbol BackendWorld::copy_function(const Theory& from, Symbol symbol) {
  if (functions_.contains(symbol)) return functions_[symbol];
  const Function& own = from.functions()[symbol];
  if (own.value.is_null() && !own.choice) return untyped;
  if (own.real) throw Malformed("a guess calls the code");
  Terms parameters;
  for (const Term parameter : own.parameters) parameters.push_back(copy(parameter));
  if (own.choice)
    return functions_[symbol] =
               theory().choose(parameters, {copy(own.choice->chosen[0])}, copy(own.choice->property));
  // Definitions do not nest.
  walk({&own.value, 1}, [&](Term part) {
    if (part->op >= Op::Call && part->symbol != symbol) copy_function(from, part->symbol);
  });
  return theory().define(own.name, parameters, own.sort, [&](Symbol self) {
    functions_[symbol] = self;
    return copy(own.value);
  });
}

}  // namespace authcheck::obligations
