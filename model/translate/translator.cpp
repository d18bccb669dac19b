#include "model/translate/translator.h"

#include <algorithm>

#include "model/base/hash.h"
#include "model/base/sha256.h"
#include "model/translate/body.h"

namespace authcheck::translate {

using namespace logic;
using concrete::Value;

const Opaque* Translator::opaque(Term value) const {
  if (!value.is(Op::Block)) return nullptr;
  const Constructor& own = theory_->constructors()[value->symbol];
  const bool is_ours =
      own.family == Constructor::Family::Opaque && own.tag >= 0 && own.tag < std::ssize(opaques_);
  return is_ours ? &opaques_[static_cast<std::size_t>(own.tag)] : nullptr;
}

Term Translator::make(Opaque what, Args fields) {
  const auto [entry, is_new] = opaque_constructors_.try_emplace({what, fields.size()});
  if (is_new) {
    const std::string label = what.kind == Opaque::Kind::Closure
                                  ? what.group->functions[static_cast<std::size_t>(what.number)].name
                              : what.kind == Opaque::Kind::Exception ? "exception"
                                                                     : "_";
    entry->second = theory_->add({Constructor::Family::Opaque, std::ssize(opaques_), fields.size(), label});
    opaques_.push_back(what);
  }
  return theory_->make({Op::Block, entry->second}, fields);
}

bool Translator::is_static(Term value) {
  if (!value.is(Op::Block)) return false;
  if (const Opaque* own = opaque(value); own != nullptr && own->kind <= Opaque::Kind::Cell) return true;
  if (const auto known = is_static_.find(value); known != is_static_.end()) return known->second;
  return is_static_[value] = std::ranges::any_of(value->args, [&](Term part) { return is_static(part); });
}

bool Translator::has_cell(Term term) {
  if (const Opaque* own = opaque(term); own != nullptr && own->kind == Opaque::Kind::Cell) return true;
  if (const auto known = has_cell_.find(term); known != has_cell_.end()) return known->second;
  const bool has = std::ranges::any_of(term->args, [&](Term part) { return has_cell(part); });
  return has_cell_[term] = has;
}

Symbol Translator::constructor(const core::Constructor& own, std::size_t arity) {
  using enum Constructor::Family;
  const auto family = own.kind == core::Constructor::Kind::Variant ? Variant
                      : core::model_of(own.label).empty()          ? Plain
                                                                   : Model;
  return theory_->add({family, own.tag, arity, own.label});
}

Term Translator::native(Native native, Args held) {
  natives_.push_back(std::move(native));
  return make({Opaque::Kind::Native, std::ssize(natives_) - 1}, held);
}

Symbol Translator::declare(std::string name, const std::vector<std::string>& parameters) {
  Terms variables;
  for (const std::string& one : parameters)
    variables.push_back(theory_->variable(Sort::Value, one, variables.size()));
  theory_->functions_.push_back({std::move(name), std::move(variables)});
  return static_cast<Symbol>(theory_->functions_.size() - 1);
}

void Translator::define(Symbol function, const std::function<Term(Body&, Args)>& code) {
  Function& own = theory_->functions_.at(function);
  if (own.value || own.choice) throw std::logic_error("a function is defined twice");
  Body body(*this);
  body.defining_ = function;
  const Term value = code(body, own.parameters);
  body.flow_.ends = body.flow_.ends && !body.flow_.exit.when;
  own.value = value ? body.frozen(value, 0) : theory_->immediate(0);
  own.ends = body.flow_.ends;
  own.real = body.flow_.real && !body.flow_.exit.when;
}

/// Its effects are guessed to be none, and it is translated again until they stop growing. What was
/// translated under a wrong guess is then out of reach.
std::optional<Translator::Recursion> Translator::recursion(const Terms& call, const Terms& cells,
                                                           const Terms& parameters) {
  constexpr int kMostNested = 4;
  const Term key = theory_->tuple(Terms{theory_->tuple(call), theory_->tuple(cells)});
  const auto known = std::ranges::find(recursions_, key, &std::pair<Term, Recursion>::first);
  if (known != recursions_.end()) return known->second;
  const Opaque code = *opaque(call[0]);
  if (std::ranges::count(under_way_, code) == kMostNested) return std::nullopt;

  under_way_.push_back(code);
  const std::size_t place = recursions_.size();
  const std::size_t obstacles = obstacles_.size();
  theory_->functions_.push_back(
      {code.group->functions[static_cast<std::size_t>(code.number)].name, parameters});
  Function& function = theory_->functions_.back();
  Recursion own{static_cast<Symbol>(theory_->functions_.size() - 1)};
  try {
    do {
      recursions_.resize(place);
      obstacles_.resize(obstacles);
      recursions_.emplace_back(key, own);
      Body body(*this);
      function.value = body.finish(call, cells, own);
      function.ends = body.flow_.ends;
      function.real = body.flow_.real;
    } while (own.effects != recursions_[place].second.effects);
  } catch (...) {
    // The guess is unconfirmed, so no later definition may use it.
    recursions_.resize(place);
    under_way_.pop_back();
    throw;
  }
  under_way_.pop_back();
  legend_.origins[own.function] = {code.group->functions[static_cast<std::size_t>(code.number)].place, call,
                                   cells, own.effects.raises};
  return own;
}

void Translator::import_hashes(const concrete::Machine& machine) {
  for (const auto& [preimage, digest, algorithm] : machine.hashed()) {
    // What start-up has made of a stand-in's digest holds of no other hash.
    if (is_stand_in(algorithm)) throw Malformed("a function under `hashes` is called at start-up");
    const Symbol hash = theory_->add(HashFunction{std::string(algorithm), digest.size()});
    const Term text = import_text(preimage);
    const Term made = logic::make({Op::Hash, hash}, {text});
    if (!digests_.emplace(digest, made).second) continue;
    digests_.emplace(hex(digest), logic::make(Op::Hex, {made}));
    theory_->assumptions_.push_back(equal(logic::make({Op::Preimage, hash}, {made}), box(text)));
  }
}

void Translator::assume_no_preimage(const std::string& digest) {
  for (Symbol hash = 0; hash < theory_->hashes().size(); ++hash) {
    if (theory_->hashes()[hash].width == digest.size())
      theory_->assumptions_.push_back(
          equal(logic::make({Op::Preimage, hash}, {theory_->text(digest)}), theory_->immediate(0)));
  }
}

/// A digest that start-up has computed stays symbolic.
Term Translator::import_text(std::string_view text) {
  const auto digest = digests_.find(text);
  return digest != digests_.end() ? digest->second : theory_->text(text);
}

Term Translator::import(const concrete::Machine& machine, Value value) {
  if (value.is_integer()) return theory_->immediate(value.integer());
  if (value.is(Value::Kind::String)) return box(import_text(value.string()));
  if (const auto known = imported_.find(value.identity()); known != imported_.end()) return known->second;
  return imported_[value.identity()] = import_object(machine, value);
}

Terms Translator::import_all(const concrete::Machine& machine, std::span<const Value> values) {
  Terms all;
  for (const Value value : values) all.push_back(import(machine, value));
  return all;
}

Term Translator::import_object(const concrete::Machine& machine, Value value) {
  switch (value.kind()) {
    case Value::Kind::Block: {
      const auto block = [&] {
        const Terms fields = import_all(machine, value.fields());
        return theory_->make({Op::Block, constructor(value.constructor(), fields.size())}, fields);
      };
      if (!value.is_mutable()) return block();
      // The cell gets its number first, since it may hold itself.
      const std::size_t index = initial_.size();
      initial_.emplace_back();
      const Term cell = imported_[value.identity()] =
          make({Opaque::Kind::Cell, -1 - static_cast<Cell>(index)});
      const Term contents = block();
      initial_[index] = contents;
      return cell;
    }
    case Value::Kind::Closure:
      return make({Opaque::Kind::Closure, value.index(), &value.group()},
                  import_all(machine, value.captures()));
    case Value::Kind::Partial: return make({Opaque::Kind::Partial}, import_all(machine, value.fields()));
    case Value::Kind::ExceptionConstructor: {
      // Two constructors of one machine get two numbers. Across machines a number may repeat, so that the
      // same code is the same term on each side; the exceptions of two processes never meet.
      const std::string name(value.exception_name());
      // The common ones keep their numbers whatever else is met, so that more proofs can be used again.
      for (const char* common : {"Invalid_argument", "Failure", "Not_found"})
        exception_numbers_.emplace(std::pair(common, 0), std::ssize(exception_numbers_));
      const std::pair key{name, exceptions_seen_[{&machine, name}]++};
      return theory_->immediate(
          exception_numbers_.emplace(key, std::ssize(exception_numbers_)).first->second);
    }
    case Value::Kind::Exception: {
      Term arguments = theory_->immediate(0);
      for (std::size_t i = value.arguments().size(); i-- > 0;)
        arguments = theory_->tuple(Terms{import(machine, value.arguments()[i]), arguments});
      return make({Opaque::Kind::Exception}, Terms{import(machine, value.head()), arguments});
    }
    case Value::Kind::Map: {
      Term map = theory_->make({Op::Block, kEmptyMap}, {});
      for (const auto& [key, bound] : value.bindings()) {
        const Term own = import(machine, key);
        if (!Body(*this).is_key(own).is_true()) return make({Opaque::Kind::Refused});
        map = logic::make({Op::Block, kMapWith},
                          {own, logic::make({Op::Block, kSome}, {import(machine, bound)}), map});
      }
      return map;
    }
    default: return make({Opaque::Kind::Refused});
  }
}

}  // namespace authcheck::translate
