#include "model/eval/symbolic/engine.h"

#include <utility>

namespace authcheck::symbolic {

using concrete::Value;

Term Engine::define(Native native, TermList held) {
  natives_.push_back(std::move(native));
  return terms.compound({Head::Kind::Native, static_cast<std::int64_t>(natives_.size()) - 1}, std::move(held),
                        natives_.back().name);
}

const Native& Engine::native(Term function) const {
  return natives_.at(static_cast<std::size_t>(function->head.tag));
}

std::string Engine::name_of(Term function) const {
  if (function.is(Head::Kind::Native)) return native(function).name;
  return function->head.group->functions.at(static_cast<std::size_t>(function->head.tag)).name;
}

Term Engine::initial_contents(Term cell) const {
  return initial_.at(static_cast<std::size_t>(cell->head.tag - kFirstInitialCell));
}

void Engine::import_hashes(const concrete::Machine& machine) {
  for (const auto& [preimage, digest, algorithm] : machine.hashed()) {
    if (algorithm == "sha256") preimages.emplace(digest, preimage);
  }
}

Term Engine::import(const concrete::Machine& machine, Value value) {
  if (value.is_integer()) return terms.integer(value.integer());
  if (value.is(Value::Kind::String)) return terms.text(value.string());
  if (const auto known = imported_.find(value.identity()); known != imported_.end()) return known->second;
  return imported_[value.identity()] = import_object(machine, value);
}

TermList Engine::import_all(const concrete::Machine& machine, std::span<const Value> values) {
  TermList all;
  for (const Value value : values) all.push_back(import(machine, value));
  return all;
}

Term Engine::import_object(const concrete::Machine& machine, Value value) {
  switch (value.kind()) {
    case Value::Kind::Block: {
      const core::Constructor& constructor = value.constructor();
      const auto block = [&] {
        TermList fields = import_all(machine, value.fields());
        if (constructor.label == "::" && fields.back().constant() == 0) fields.back() = terms.nil();
        return terms.compound(head_of(constructor), std::move(fields), constructor.label);
      };
      if (!value.is_mutable()) return block();
      // The cell gets its number first, since it may hold itself.
      const std::size_t index = initial_.size();
      const Term cell =
          terms.compound({Head::Kind::Cell, kFirstInitialCell + static_cast<std::int64_t>(index)}, {});
      initial_.emplace_back();
      imported_[value.identity()] = cell;
      const Term contents = block();
      initial_[index] = contents;
      return cell;
    }
    case Value::Kind::Closure:
      return terms.compound({Head::Kind::Closure, value.index(), &value.group()},
                            import_all(machine, value.captures()),
                            value.group().functions[value.index()].name);
    case Value::Kind::Partial:
      return terms.compound({Head::Kind::Partial}, import_all(machine, value.fields()));
    case Value::Kind::ExceptionConstructor: {
      // Two constructors of one machine get two numbers. Across machines a number may repeat, so that the
      // same code is the same term on each side; the exceptions of two processes never meet.
      const std::string name(value.exception_name());
      const std::pair key{name, exceptions_seen_[{&machine, name}]++};
      const auto next = static_cast<std::int64_t>(exception_numbers_.size());
      return terms.compound({Head::Kind::ExceptionName, exception_numbers_.emplace(key, next).first->second},
                            {}, name);
    }
    case Value::Kind::Exception: {
      const Term name = import(machine, value.head());
      return terms.compound({Head::Kind::Exception, name->head.tag}, import_all(machine, value.arguments()),
                            name->label);
    }
    case Value::Kind::Map: {
      Term map = terms.compound({Head::Kind::EmptyMap}, {});
      for (const auto& [key, bound] : value.bindings()) {
        map = terms.compound({Head::Kind::MapWith},
                             {import(machine, key), terms.some(import(machine, bound)), map});
      }
      return map;
    }
    default:
      return terms.compound({Head::Kind::Refused}, {},
                            value.refusal() != nullptr ? value.refusal()->cause : "");
  }
}

}  // namespace authcheck::symbolic
