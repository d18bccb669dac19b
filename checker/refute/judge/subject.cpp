#include "checker/refute/judge/subject.h"

#include <algorithm>

namespace authcheck::checker::refuter {

Subject::Subject(const core::Program& code, const obligations::Backend& kits, const Target& target)
    : program(code), backend(kits) {
  std::visit([this](const auto& one) { take(one); }, target);
}

void Subject::take(const TargetOperation& target) {
  kind = Kind::Operation;
  component = *target.component;
  operation = &*std::ranges::find(component.operations, target.operation->name, &Operation::name);
}

void Subject::take(const obligations::Scheme* target) {
  kind = Kind::Scheme;
  scheme = target;
  component = {.name = scheme->name, .types = scheme->types};
  const auto add = [&](Operation made) {
    made.result = types.make(Type::Kind::Unit);
    made.monadic = true;
    component.operations.push_back(std::move(made));
  };
  if (scheme->commit) {
    add({.name = "claim",
         .parameters = {types.as_structure(*scheme->data), scheme->query},
         .parameter_names = {"data", "query"},
         .code = {scheme->prove, scheme->verify, scheme->claim},
         .precondition = scheme->precondition});
  }
  if (scheme->conflict) {
    add({.name = "conflict",
         .parameters = {scheme->root, scheme->query, scheme->query},
         .parameter_names = {"root", "query", "query'"},
         .code = {std::nullopt, scheme->verify, scheme->conflict}});
    equivocation = &component.operations.back();
  }
  operation = component.operations.data();
}

void Subject::take(const obligations::Assertion* target) {
  kind = Kind::Assertion;
  component = {.name = target->name, .types = target->types};
  Operation& made = component.operations.emplace_back(Operation{.name = target->name,
                                                                .parameter_names = target->parameter_names,
                                                                .result = types.make(Type::Kind::Unit)});
  made.code.ideal = target->code;
  for (const Type* type : target->parameters)
    made.parameters.push_back(grows(*type) ? types.as_structure(*type) : type);
  operation = &made;
}

Sample Subject::empty_proof() const {
  constexpr std::size_t kDeepest = 40;
  const auto least = [&](const auto& self, const Type& type, std::size_t depth) -> Sample {
    if (depth > kDeepest)
      throw InputError(backend.kits.prover.run.place, "the type of the proof has no small value");
    // Alternatives take turns, so that one is met which does not recur.
    Sample made{.type = &type,
                .number = static_cast<std::int64_t>(
                    type.alternatives.empty() ? 0 : depth % type.alternatives.size())};
    const bool is_product = type.kind == Type::Kind::Tuple || type.kind == Type::Kind::Record;
    if (!is_product && type.alternatives.empty()) return made;
    for (const Type* part :
         is_product ? type.parts : type.alternatives[depth % type.alternatives.size()].fields)
      made.parts.push_back(self(self, *part, depth + 1));
    return made;
  };
  return least(least, proof_type({}), 0);
}

const Type& Subject::proof_type(const Round& round) const {
  if (scheme == nullptr) return has_monad() && !has_items() ? *backend.proof : string_list_type();
  return equivocates(round) ? *types.make(Type::Kind::Tuple, {scheme->proof, scheme->proof}) : *scheme->proof;
}

}  // namespace authcheck::checker::refuter
