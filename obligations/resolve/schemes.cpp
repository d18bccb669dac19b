#include "obligations/resolve/schemes.h"

#include <fmt/format.h>

#include <algorithm>

#include "model/typing/unify.h"
#include "model/typing/units.h"
#include "obligations/resolve/footprint.h"
#include "obligations/resolve/interface.h"
#include "obligations/resolve/meanings.h"

namespace authcheck::obligations {
namespace {

/// Types the expressions of one subject together.
class SchemeResolver {
 public:
  SchemeResolver(Loader& loader, Meanings& meanings)
      : loader_(loader),
        world_(loader.units().world()),
        types_(world_.types),
        graph_(world_, {}, &meanings) {}

  Scheme resolve(const SchemeText& text) {
    typing::Type* data = types_.variable();
    typing::Type* root = types_.variable();
    typing::Type* query = types_.variable();
    typing::Type* proof = types_.variable();
    typing::Type* truth = world_.predefined.boolean;
    Scheme scheme{.name = text.name, .types = graph_.graph(), .no_preimage = text.no_preimage};
    scheme.commit = function(text.commit, "`commit` is data -> root", {data}, root);
    scheme.claim = function(text.claim, "`claim` is data -> query -> bool", {data, query}, truth);
    scheme.verify =
        function(text.verify, "`verify` is root -> query -> proof -> bool", {root, query, proof}, truth)
            .value();
    scheme.prove = function(text.prove, "`prove` is data -> query -> proof", {data, query}, proof);
    scheme.precondition = function(text.precondition, "`requires` is data -> bool", {data}, truth);
    scheme.conflict = function(text.conflict, "`conflict` is query -> query -> bool", {query, query}, truth);
    for (const SourcePtr& exception : text.rejects_with)
      scheme.rejects_with.push_back(test_for(loader_, *exception));

    if (text.commit) scheme.data = range(data, "the data of " + text.name, *text.commit);
    scheme.root = range(root, "the root of " + text.name, *text.verify);
    scheme.query = range(query, "the query of " + text.name, *text.verify);
    scheme.proof = range(proof, "the proof of " + text.name, *text.verify);
    return scheme;
  }

  Assertion resolve(const AssertionText& text) {
    Assertion assertion{.name = text.name, .types = graph_.graph(), .code = loader_.add_value(text.code)};
    const typing::Value& value = value_of(assertion.code, *text.code);
    typing::Type* type = types_.instantiate(value.type);
    const Arrows arrows = split_arrows(types_, type);
    if (!takes(type, arrows.parameters, world_.predefined.boolean)) {
      throw InputError(whole(*text.code),
                       "a property is a function that returns a bool, with no optional "
                       "argument, but this has type " +
                           typing::Printer()(value.type));
    }
    for (typing::Type* parameter : arrows.parameters)
      assertion.parameters.push_back(range(parameter, "an argument of " + text.name, *text.code));
    assertion.parameter_names = value.origin->parameters;
    assertion.parameter_names.resize(arrows.parameters.size());
    return assertion;
  }

 private:
  const typing::Value& value_of(const core::Symbol& symbol, const Source& text) {
    const typing::Members& members = loader_.units().module(symbol.unit).members;
    const typing::Value& value = *members.find(typing::Space::Value, typing::kValueName)->as<typing::Value>();
    if (const typing::Type* type = types_.expand(value.type); type->kind == typing::Type::Kind::Unknown) {
      throw InputError(whole(text), "this is not in the sources, or is outside the supported OCaml" +
                                        (type->cause != nullptr ? ": " + *type->cause : ""));
    }
    return value;
  }

  /// Labels do not count, as in a call that gives all the arguments.
  bool takes(typing::Type* type, const std::vector<typing::Type*>& parameters, typing::Type* result) {
    for (typing::Type* parameter : parameters) {
      const typing::Label label = types_.expand(type)->label;
      typing::Type* rest = types_.variable();
      if (label.kind == typing::Label::Kind::Optional ||
          !typing::unify(types_, type, types_.arrow(parameter, rest, label)))
        return false;
      type = rest;
    }
    return typing::unify(types_, type, result);
  }

  std::optional<core::Symbol> function(const SourcePtr& text, std::string_view rule,
                                       const std::vector<typing::Type*>& parameters, typing::Type* result) {
    if (!text) return std::nullopt;
    const core::Symbol symbol = loader_.add_value(text);
    typing::Type* type = types_.instantiate(value_of(symbol, *text).type);
    typing::Type* wanted = result;
    for (std::size_t i = parameters.size(); i-- > 0;) wanted = types_.arrow(parameters[i], wanted);
    // A failure leaves the types partly unified, so they are spelt first.
    typing::Printer print;
    const std::string needed = print(wanted);
    const std::string found = print(type);
    if (takes(type, parameters, result)) return symbol;
    throw InputError(whole(*text), fmt::format("{}, here {}, but this has type {}", rule, needed, found));
  }

  /// A variable stands for `int`.
  const Type* range(typing::Type* type, const std::string& what, const Source& text) {
    for (typing::Type* variable : typing::variables_of(type)) {
      if (variable->kind == typing::Type::Kind::Variable)
        std::ignore = typing::unify(types_, variable, world_.predefined.integer);
    }
    try {
      return graph_.data(type, whole(text));
    } catch (const InputError& error) {
      throw InputError(error.location(), fmt::format("{} has type {}, which must be first-order data: {}",
                                                     what, typing::Printer()(type), error.what()));
    }
  }

  Loader& loader_;
  typing::World& world_;
  typing::Types& types_;
  GraphBuilder graph_;
};

Footprint footprint_of(concrete::Machine& machine, const std::vector<core::Symbol>& code) {
  Footprint footprint;
  for (const core::Symbol& one : code) footprint.add(std::array{peek(machine, one)});
  return footprint;
}

}  // namespace

void resolve_schemes(const SpecText& spec, Resolved& resolved) {
  Meanings meanings(*resolved.loader);
  const auto resolve_one = [&](const auto& text, const SourcePtr& place) {
    try {
      return SchemeResolver(*resolved.loader, meanings).resolve(text);
    } catch (const typing::TooLarge&) {
      throw InputError(whole(*place), "the types here are too large");
    }
  };
  for (const SchemeText& text : spec.schemes) resolved.schemes.push_back(resolve_one(text, text.verify));
  for (const AssertionText& text : spec.assertions)
    resolved.assertions.push_back(resolve_one(text, text.code));
  if (spec.schemes.empty() && spec.assertions.empty()) return;
  // For `shares_state`, which knows them as the only modules that come after the schemes.
  for (const ClientText& client : spec.clients) resolved.loader->add_module(client.functor);
}

std::vector<SourcePtr> code_in_schemes(const SpecText& spec) {
  std::vector<SourcePtr> code;
  for (const auto& [name, commit, claim, prove, verify, precondition, conflict, rejects_with, no_preimage] :
       spec.schemes) {
    code.insert(code.end(), {commit, claim, prove, verify, precondition, conflict});
  }
  for (const auto& [name, text] : spec.assertions) code.push_back(text);
  return code;
}

std::vector<core::Symbol> code_of_schemes(const Resolved& resolved) {
  std::vector<core::Symbol> code;
  for (const Scheme& scheme : resolved.schemes) std::ranges::copy(scheme.code(), std::back_inserter(code));
  for (const Assertion& assertion : resolved.assertions) code.push_back(assertion.code);
  return code;
}

bool shares_state(const Resolved& resolved, const std::vector<core::Symbol>& code) {
  return std::ranges::any_of(kSides, [&](Side side) {
    concrete::Machine machine(resolved.program);
    Footprint writers;
    writers.add(std::array{writers.load(machine, resolved.backend.kits[side].run.unit)});
    for (const Component& component : resolved.components) {
      for (const core::Symbol& operation : code_of(component, side)) {
        writers.load(machine, operation.unit);
        writers.add(std::array{peek(machine, operation)});
      }
    }
    for (std::uint32_t unit = code.at(0).unit; unit < resolved.program.units.size(); ++unit) {
      const core::Unit& later = resolved.program.units[unit];
      if (later.on_demand && !later.is_aside) writers.add(std::array{writers.load(machine, unit)});
    }
    return static_cast<bool>(footprint_of(machine, code).written_by(writers));
  });
}

bool may_write(const Resolved& resolved, const std::vector<core::Symbol>& writers,
               const std::vector<core::Symbol>& readers) {
  concrete::Machine machine(resolved.program);
  return static_cast<bool>(footprint_of(machine, readers).written_by(footprint_of(machine, writers)));
}

}  // namespace authcheck::obligations
