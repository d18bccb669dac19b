#include "model/logic/theory.h"

#include <algorithm>
#include <array>

#include "model/base/override.h"
#include "model/logic/simplify.h"

namespace authcheck::logic {
namespace {

struct Signature {
  std::string_view name, sorts;
};

constexpr std::array kSignatures{
#define AUTHCHECK_ROW(op, sorts) Signature{#op, sorts},
    AUTHCHECK_OPERATORS(AUTHCHECK_ROW)
#undef AUTHCHECK_ROW
};

void require(bool holds, const char* otherwise) {
  if (!holds) throw Malformed(otherwise);
}

template <class T>
Symbol number_of(std::deque<T>& table, const T& entry) {
  const auto index = static_cast<Symbol>(std::ranges::find(table, entry) - table.begin());
  if (index == table.size()) table.push_back(entry);
  return index;
}

/// That the calls of `self` end, which the evaluation of the term makes.
Term calls_end(Term term, Symbol self, TermMap<Term>& done) {
  if (const auto known = done.find(term); known != done.end()) return known->second;
  const auto part = [&](std::size_t i) { return calls_end(term[i], self, done); };
  if (term.is(Op::If)) return done[term] = part(0) && ite(term[0], part(1), part(2));
  Term all = term.theory().boolean(true);
  for (std::size_t i = 0; i < term->args.size(); ++i) all = all && part(i);
  return done[term] = term.is(Op::Call) && term->symbol == self ? all && about(Op::Ends, term) : all;
}

}  // namespace

std::string_view name(Op op) { return kSignatures.at(static_cast<std::size_t>(op)).name; }

std::optional<Op> op_named(std::string_view name) {
  const auto* found = std::ranges::find(kSignatures, name, &Signature::name);
  return found == kSignatures.end() ? std::nullopt
                                    : std::optional(static_cast<Op>(found - kSignatures.begin()));
}

void require_variables(const Terms& variables) {
  for (const Term one : variables)
    require(one.is(Op::Variable) && std::ranges::count(variables, one) == 1, "distinct variables are needed");
}

Term spell_out(Symbol constructor, Term value) {
  Terms fields;
  for (std::size_t i = 0; i < value.theory().constructors().at(constructor).arity; ++i)
    fields.push_back(field(constructor, i, value));
  return value.theory().make({Op::Block, constructor}, fields);
}

Theory::Theory()
    : table_(1U << 12U), true_(intern({Op::Boolean, 0, 1}, {})), false_(intern(Op::Boolean, {})) {
  using enum Constructor::Family;
  add({Plain, 0, 2, "::"});
  add({Plain, 0, 1, "Some"});
  add({Opaque, -1, 1, "returns"});
  add({Opaque, -2, 1, "raises"});
  add({Opaque, -3, 0, "empty"});
  add({Opaque, -4, 3, "with"});
}

Term Theory::variable(Sort sort, std::string_view name, Number number) {
  return intern({Op::Variable, static_cast<Symbol>(sort), number}, {}, name);
}

Term Theory::tuple(Args fields) { return make({Op::Block, tuple_of(fields.size())}, fields); }

Term Theory::make(Head head, Args args) {
  require(head.op > Op::Text && (head.number == 0 || head.op == Op::Field), "an operator is needed");
  require((work_left_ -= 1 + std::ssize(args)) >= 0, "the terms grow too large");
  (void)sort_of(head, args);
  Terms normal;
  if (const Term simpler = simplify(*this, head, args, normal)) return simpler;
  return intern(head, normal.empty() ? args : normal);
}

Sort Theory::sort_of(Head head, Args args) const {
  using enum Op;
  const auto all = [&](Sort sort) {
    return std::ranges::all_of(args, [&](Term a) { return a->sort == sort; });
  };
  const std::string_view sorts = kSignatures.at(static_cast<std::size_t>(head.op)).sorts;
  const std::size_t symbols = head.op >= Call                          ? functions_.size()
                              : head.op >= Block && head.op <= Field   ? constructors_.size()
                              : head.op == Hash || head.op == Preimage ? hashes_.size()
                              : head.op == Has                         ? shapes_.size()
                              : head.op == Belongs                     ? domains_.size()
                                                                       : 1;
  if (head.op == Variable) return static_cast<Sort>(head.symbol);
  bool fits =
      head.symbol < symbols && std::ranges::all_of(args, [&](Term a) { return a && a->theory == this; });
  require(fits, "a symbol or an argument is unknown");
  if (head.op >= Call) {
    fits = std::ranges::equal(args, functions_[head.symbol].parameters,
                              [](Term a, Term b) { return a->sort == b->sort; });
  } else if (head.op == Block) {
    fits = args.size() == constructors_[head.symbol].arity && all(Sort::Value);
  } else if (head.op == Concat) {
    fits = all(Sort::String);
  } else if (head.op == Sum) {
    fits = args.size() % 2 == 1 && all(Sort::Int) && args[0].is(Integer);
    for (std::size_t i = 1; i < args.size(); i += 2) fits = fits && args[i].is(Integer);
  } else {
    fits = args.size() == sorts.size() - 2 &&
           (head.op != Field || (head.number >= 0 && head.number < constructors_[head.symbol].arity));
    for (std::size_t i = 0; fits && i < args.size(); ++i)
      fits = args[i]->sort == (sorts[i] == 'a' ? args.back()->sort : static_cast<Sort>(sorts[i]));
  }
  require(fits, "a term is ill-sorted");
  if (head.op == Call) return functions_[head.symbol].sort;
  return sorts.back() == 'a' ? args.back()->sort : static_cast<Sort>(sorts.back());
}

Term Theory::intern(Head head, Args args, std::string_view text) {
  constexpr std::size_t kMix = 0x9e3779b97f4a7c15;
  require((work_left_ -= std::ssize(args) + std::ssize(text) / 16) >= 0, "the terms grow too large");
  std::size_t key = text.empty() ? 0 : std::hash<std::string_view>()(text);
  const auto mix = [&](std::size_t part) { key = (key ^ key >> 29U ^ part) * kMix; };
  mix(static_cast<std::size_t>(head.op) << 32U | head.symbol);
  mix(static_cast<std::size_t>(head.number));
  for (const Term argument : args) mix(argument->id);
  const auto slot_for = [&](std::size_t wanted, const auto& is_it) -> auto& {
    std::size_t i = wanted >> 32U;
    for (;; ++i) {
      auto& slot = table_[i & (table_.size() - 1)];
      if (slot.second == nullptr || (slot.first == wanted && is_it(*slot.second))) return slot;
    }
  };
  auto& slot = slot_for(key, [&](const Node& node) {
    return head == node && node.text == text && std::ranges::equal(node.args, args);
  });
  if (slot.second != nullptr) return Term(slot.second);

  const auto id = static_cast<std::uint32_t>(nodes_.size());
  std::uint64_t atoms = 0;
  for (const Term argument : args) atoms |= argument->atoms;
  if (head.op == Op::Variable || head.op == Op::Name) atoms = std::uint64_t{1} << id % 64;
  nodes_.push_back(
      {head, sort_of(head, args), std::string(text), Terms(args.begin(), args.end()), this, id, atoms});
  slot = {key, &nodes_.back()};
  if (2 * nodes_.size() > table_.size()) {
    for (const auto& old : std::exchange(table_, decltype(table_)(2 * table_.size()))) {
      if (old.second != nullptr) slot_for(old.first, [](const Node&) { return false; }) = old;
    }
  }
  return Term(&nodes_.back());
}

Symbol Theory::add(Constructor constructor) {
  constructor.layout = static_cast<Symbol>(constructors_.size());
  for (Symbol i = 0; i < constructors_.size(); ++i) {
    const Constructor& old = constructors_[i];
    if (old.tag != constructor.tag || old.family != constructor.family || old.arity != constructor.arity)
      continue;
    if (old.label == constructor.label) return i;
    constructor.layout = old.layout;
  }
  constructors_.push_back(std::move(constructor));
  return static_cast<Symbol>(constructors_.size() - 1);
}

Symbol Theory::add(const Domain& domain) {
  require(domain.constructor.value_or(0) < constructors_.size(), "a constructor is unknown");
  return number_of(domains_, domain);
}

Symbol Theory::add(const HashFunction& hash) {
  require(hash.width >= 0, "a width is negative");
  return number_of(hashes_, hash);
}

Symbol Theory::add(const std::vector<Shape>& shapes) {
  const auto first = static_cast<Symbol>(shapes_.size());
  for (const Shape& shape : shapes) {
    for (const auto& [constructor, fields] : shape.cases) {
      require(constructor < constructors_.size() && fields.size() == constructors_[constructor].arity &&
                  std::ranges::all_of(fields, [&](Symbol one) { return one < first + shapes.size(); }),
              "a shape is not well formed");
    }
  }
  shapes_.insert(shapes_.end(), shapes.begin(), shapes.end());
  return first;
}

/// A definition that asked whether it ends, or that another could ask, might have no model.
void Theory::require_closed(Term term, const Terms& variables, Symbol self) const {
  require_variables(variables);
  require(term && term->theory == this, "a definition is missing");
  walk({&term, 1}, [&](Term part) {
    require(!part.is(Op::Variable) || std::ranges::count(variables, part) == 1, "a variable is free");
    require(part->op < Op::Call || part->symbol < self || (part.is(Op::Call) && part->symbol == self),
            "a definition speaks of itself");
  });
}

Symbol Theory::define(std::string name, Terms parameters, Sort sort,
                      const std::function<Term(Symbol)>& body) {
  require(!is_defining_, "definitions are nested");
  const Override defining(is_defining_, true);
  const auto self = static_cast<Symbol>(functions_.size());
  Function& function = functions_.emplace_back(Function{std::move(name), std::move(parameters), sort});
  const Term value = body(self);
  require_closed(value, function.parameters, self);
  require(value->sort == sort, "a definition is ill-sorted");
  TermMap<Term> done;
  function.ends = calls_end(value, self, done);
  function.value = value;
  return self;
}

Symbol Theory::choose(const Terms& parameters, Terms chosen, Term property) {
  require(!is_defining_, "definitions are nested");
  const auto first = static_cast<Symbol>(functions_.size());
  Terms variables = parameters;
  variables.insert(variables.end(), chosen.begin(), chosen.end());
  require_closed(property, variables, first);
  require(property->sort == Sort::Bool && !chosen.empty(), "a choice is not well formed");
  const Function::Choice choice{std::move(chosen), property, first};
  for (const Term one : choice.chosen)
    functions_.push_back({.name = one->text, .parameters = parameters, .sort = one->sort, .choice = choice});
  return first;
}

}  // namespace authcheck::logic
