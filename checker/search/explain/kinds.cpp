#include "checker/search/explain/kinds.h"

#include <fmt/format.h>

namespace authcheck::checker::search {

using namespace logic;

Kinds::Kind Kinds::unknown() { return classes_.emplace_back(Class{classes_.size()}).parent; }

Kinds::Class& Kinds::find(Kind kind) {
  while (classes_[kind].parent != kind) kind = classes_[kind].parent = classes_[classes_[kind].parent].parent;
  return classes_[kind];
}

void Kinds::unify(Kind a, Kind b) {
  Class& kept = find(a);
  Class& gone = find(b);
  if (&kept == &gone) return;
  gone.parent = kept.parent;
  kept.labels.merge(gone.labels);
  kept.variables.insert(kept.variables.end(), gone.variables.begin(), gone.variables.end());
  kept.is_string = kept.is_string || gone.is_string;
  kept.is_chosen = kept.is_chosen || gone.is_chosen;
  kept.is_number = kept.is_number || gone.is_number;
  for (const auto& [key, kind] : std::exchange(gone.fields, {}))
    unify(find(a).fields.try_emplace(key, kind).first->second, kind);
}

Kinds::Kind Kinds::of_field(Kind block, Symbol constructor, std::size_t index) {
  Class& own = find(block);
  if (constructor == kCons || constructor == kSome)
    own.labels.emplace(0, constructor == kCons ? "[]" : "None");
  if (constructor == kCons && index == 1) return block;
  const auto [entry, is_new] = own.fields.try_emplace({constructor, index});
  if (is_new) entry->second = unknown();
  return entry->second;
}

Kinds::Kind Kinds::of_parameter(Term call, std::size_t position) {
  return of(call.theory().functions()[call->symbol].parameters[position], call->symbol);
}

Kinds::Kind Kinds::of_result(const Theory& theory, Symbol function) {
  if (results_.contains(function)) return results_.at(function);
  const Kind kind = results_[function] = unknown();
  const Function& own = theory.functions()[function];
  if (own.value) unify(kind, of(own.value, function)), of(own.ends, function);
  if (const auto found = legend_.mentions.find(function); found != legend_.mentions.end()) {
    for (const auto& mention : found->second) {
      Class& named = find(of(mention.value, function));
      if (!mention.label.empty()) named.labels.emplace(mention.constant, mention.label);
      if (mention.place.source != nullptr && !mention.place.source->builtin)
        named.variables.push_back(mention.place);
    }
  }
  return kind;
}

Kinds::Kind Kinds::of(Term term, Symbol function) {
  if (term.is(Op::Name) || term.is(Op::OfInt) || term.is(Op::ToInt)) return of(term[0], function);
  if (term.is(Op::Integer)) return unknown();
  const auto [entry, is_new] = terms_.try_emplace({function, term->id});
  if (is_new) learn(term, function, entry->second = unknown());
  return entry->second;
}

void Kinds::learn_shape(const Theory& theory, Symbol shape, Kind kind, int depth) {
  const Shape& own = theory.shapes()[shape];
  find(kind).is_string = find(kind).is_string || own.lengths;
  find(kind).is_chosen = find(kind).is_chosen || own.integers == std::vector<Range>{{0, 1}};
  for (const auto& [constructor, fields] : own.cases) {
    for (std::size_t i = 0; i < fields.size() && depth > 0; ++i)
      learn_shape(theory, fields[i], of_field(kind, constructor, i), depth - 1);
  }
}

void Kinds::learn(Term term, Symbol function, Kind own) {
  std::vector<Kind> parts;
  for (const Term argument : term->args) parts.push_back(of(argument, function));
  if (term->op >= Op::Call) {
    const Kind result = of_result(term.theory(), term->symbol);
    for (std::size_t i = 0; i < parts.size(); ++i) unify(parts[i], of_parameter(term, i));
    if (term.is(Op::Call)) unify(own, result);
    return;
  }
  switch (term->op) {
    case Op::If:
      for (const Term arm : {term[1], term[2]})
        find(own).is_chosen = find(own).is_chosen || (arm.is(Op::OfInt) ? arm[0] : arm).is(Op::Integer);
      return unify(own, parts[1]), unify(own, parts[2]);
    case Op::Equal: return unify(parts[0], parts[1]);
    case Op::Block:
      for (std::size_t i = 0; i < parts.size(); ++i) unify(of_field(own, term->symbol, i), parts[i]);
      return;
    case Op::Is: return void(of_field(parts[0], term->symbol, 0));
    case Op::Field:
      return unify(own, of_field(parts[0], term->symbol, static_cast<std::size_t>(term->number)));
    case Op::Has: return learn_shape(term.theory(), term->symbol, parts[0], 3);
    case Op::ToString: find(parts[0]).is_string = true; return;
    case Op::OfString: find(own).is_string = true; return;
    case Op::Element: return unify(own, of_field(parts[0], kCons, 0));
    case Op::Parse: return void(of_field(own, kSome, 0));
    case Op::Append: unify(own, parts[1]); [[fallthrough]];
    case Op::Reverse: unify(own, parts[0]); [[fallthrough]];
    case Op::IsList:
    case Op::Count: of_field(parts[0], kCons, 0); [[fallthrough]];
    default: find(own).is_number = find(own).is_number || term->sort == Sort::Int;
  }
}

std::string Kinds::label(Kind kind, Number value) {
  const Class& own = find(kind);
  if (own.labels.contains(value)) return own.labels.at(value);
  const bool is_test = own.is_chosen && !own.is_number && own.labels.empty();
  if (is_test && (value == 0 || value == 1)) return value == 0 ? "false" : "true";
  return value == kMaxInt ? "max_int" : value == kMinInt ? "min_int" : fmt::to_string(value);
}

bool Kinds::is_list(Kind kind) { return label(kind, 0) == "[]"; }

}  // namespace authcheck::checker::search
