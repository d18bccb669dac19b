#include "obligations/component/standalone.h"

#include <algorithm>

#include "model/core/inspect.h"

namespace authcheck::obligations {

using namespace logic;
using translate::Body;

namespace {

void reach_conversions(const Type* type, std::vector<const Type*>& seen, std::vector<core::Symbol>& symbols) {
  if (type == nullptr || std::ranges::count(seen, type) > 0) return;
  seen.push_back(type);
  if (type->conversion) symbols.push_back(type->conversion->make);
  for (const Type* part : type->parts) reach_conversions(part, seen, symbols);
  for (const Alternative& one : type->alternatives) {
    for (const Type* field : one.fields) reach_conversions(field, seen, symbols);
  }
}

/// Whether the sources ask where a `Cstruct.t` lies in its buffer.
bool reads_offset(const core::Program& program) {
  constexpr std::string_view kCstruct = "%len";
  constexpr std::uint32_t kOffset = 1;
  bool found = false;
  const auto in_expression = [&](const core::Expr& expr) {
    const auto* get = std::get_if<core::GetField>(&expr.node);
    found |= get != nullptr && get->label == kCstruct && get->index == kOffset &&
             expr.place.source != nullptr && !expr.place.source->builtin;
  };
  const auto in_pattern = [&](const core::Pattern& pattern) {
    const auto* block = std::get_if<core::Destructure>(&pattern.node);
    found |= block != nullptr && block->constructor.label == kCstruct &&
             !std::holds_alternative<core::Wildcard>(block->fields.at(kOffset)->node);
  };
  for (const core::Unit& unit : program.units) core::walk(*unit.body, in_expression, in_pattern);
  return found;
}

Sides<std::vector<core::Symbol>> loaded(const core::Program& program, std::vector<core::Symbol> symbols,
                                        const std::vector<const Type*>& types) {
  std::vector<const Type*> seen;
  for (const Type* type : types) reach_conversions(type, seen, symbols);
  const auto is_cstruct = [](const Type* type) {
    return type->conversion && type->conversion->module == "Cstruct";
  };
  if (std::ranges::any_of(seen, is_cstruct) && reads_offset(program))
    throw Malformed("a `Cstruct.t` ranges over its bytes alone, and the sources read its `off`");
  return {.verifier = std::move(symbols)};
}

/// Each partial application is a moment, so it may be used any number of times.
Term apply_in_turn(Body& body, Term function, Args arguments) {
  for (const Term argument : arguments)
    function = body.moment([&] { return body.apply(function, {argument}); });
  return function;
}

/// The result of a call that the run makes. Safety claims that there is one, and the other goals rest on
/// that.
Term made(Goal& goal, Term call, bool is_safety, const std::string& what, const Place& place) {
  if (is_safety) goal.claim(ends(call), what + " ends, and misuses no value", place);
  goal.assume(real(call));
  is_safety ? goal.claim(returns(call), what + " does not raise", place) : goal.assume(returns(call));
  return result(call);
}

}  // namespace

Term StandaloneGoals::arbitrary(Goal& goal, const Type* type, const std::string& name, bool is_safety) {
  const Term meaning = goal.arbitrary(name.empty() ? "x" : name);
  const Term value = views_.of(Side::Verifier, type, meaning);
  goal.assume(views_.shapes().is_held(type, meaning));
  if (is_safety) goal.claim(ends(value), "`" + name + "` can be built");
  goal.assume(ends(value));
  return value;
}

StandaloneGoals::StandaloneGoals(const core::Program& program, const Assertion& assertion)
    : world_(program, loaded(program, {assertion.code}, assertion.parameters)) {
  std::vector<std::string> names = assertion.parameter_names;
  names.resize(assertion.parameters.size());
  const Symbol code = world_.define(assertion.code.member_text, names, [&](Body& body, Args given) {
    return body.attempt(
        [&] { return apply_in_turn(body, world_.value(Side::Verifier, assertion.code), given); });
  });
  for (const Property property : {Property::Safety, Property::Holds}) {
    Goal& goal = property == Property::Safety ? safety_.emplace_back(world_.theory())
                                              : goals_.emplace(property, world_.theory()).first->second;
    Terms given;
    for (std::size_t i = 0; i < names.size(); ++i)
      given.push_back(arbitrary(goal, assertion.parameters[i], names[i], property == Property::Safety));
    const Term answer =
        made(goal, world_.call(code, given), property == Property::Safety, "it", assertion.code.place);
    if (property == Property::Holds) goal.claim(is_true(answer), "it gives `true`", assertion.code.place);
  }
}

/// An exception under `rejects_with` counts as `false`.
Symbol StandaloneGoals::define_verify(const Scheme& scheme) {
  return world_.define("verify", {"root", "query", "proof"}, [&](Body& body, Args given) {
    return world_.attempt(body, scheme.rejects_with, [&] {
      return apply_in_turn(body, world_.value(Side::Verifier, scheme.verify), given);
    });
  });
}

/// With `is_safety`, the goal is that the run of which the property speaks is safe.
Goal StandaloneGoals::goal_of(const Scheme& scheme, Property property, bool is_safety) {
  Goal goal(world_.theory());
  const auto any = [&](const Type* type, const std::string& name) {
    return arbitrary(goal, type, name, is_safety);
  };
  const auto call = [&](const core::Symbol& code, const std::string& what, const Terms& args) {
    const auto [entry, is_new] = functions_.try_emplace(&code);
    if (is_new)
      entry->second = world_.define_call(Side::Verifier, code, std::vector<std::string>(args.size(), "x"));
    return made(goal, world_.call(entry->second, args), is_safety, "`" + what + "`", code.place);
  };
  const auto test = [&](const core::Symbol& code, const std::string& what, const Terms& args) {
    const Term answer = call(code, what, args);
    is_safety ? goal.claim(is_boolean(answer), "`" + what + "` gives a Boolean", code.place)
              : goal.assume(is_boolean(answer));
    return is_true(answer);
  };
  const auto accepts = [&](Term root, Term query, Term proof) {
    return test(scheme.verify, "verify", {root, query, proof});
  };
  const auto suppose = [&](Term premise, const Place& place = {}) {
    goal.assume(premise);
    // With a prover, correctness shows that some proof is accepted.
    if (!is_safety && (place.source != nullptr || !scheme.prove)) goal.expect_some_run(place);
  };
  const auto conclude = [&](Term claim, const std::string& words) {
    if (!is_safety) goal.claim(claim, words, scheme.verify.place);
    return goal;
  };
  const Term query = any(scheme.query, "query");
  if (property == Property::Binding) {
    const Term root = any(scheme.root, "root");
    const Term other = any(scheme.query, "other");
    const Term clash = test(*scheme.conflict, "conflict", {query, other});
    suppose(accepts(root, query, any(scheme.proof, "proof")));
    return conclude(!(accepts(root, other, any(scheme.proof, "proof")) && clash),
                    "no two accepted queries conflict");
  }
  const Term data = any(scheme.data, "data");
  if (scheme.precondition)
    suppose(test(*scheme.precondition, "requires", {data}), scheme.precondition->place);
  const Term root = call(*scheme.commit, "commit", {data});
  if (property == Property::Security) suppose(accepts(root, query, any(scheme.proof, "proof")));
  const Term is_claimed = test(*scheme.claim, "claim", {data, query});
  if (property == Property::Security) return conclude(is_claimed, "what `verify` accepts is claimed");
  if (!scheme.prove) return goal;
  suppose(is_claimed, scheme.claim->place);
  return conclude(accepts(root, query, call(*scheme.prove, "prove", {data, query})),
                  "`verify` accepts what `prove` gives");
}

StandaloneGoals::StandaloneGoals(const core::Program& program, const Scheme& scheme)
    : world_(program,
             loaded(program, scheme.code(), {scheme.data, scheme.root, scheme.query, scheme.proof})) {
  functions_[&scheme.verify] = define_verify(scheme);
  for (const Property property : {Property::Security, Property::Correctness, Property::Binding}) {
    if (!(property == Property::Binding ? scheme.conflict : scheme.commit)) continue;
    safety_.push_back(goal_of(scheme, property, true));
    if (property != Property::Correctness || scheme.prove)
      goals_.emplace(property, goal_of(scheme, property, false));
  }
  for (const std::string& constant : scheme.no_preimage) world_.translator().assume_no_preimage(constant);
}

}  // namespace authcheck::obligations
