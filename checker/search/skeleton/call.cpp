#include "checker/search/skeleton/call.h"

#include <fmt/format.h>

#include "checker/search/explain/facts.h"
#include "model/base/quote.h"

namespace authcheck::checker::search {

using namespace logic;
using translate::Opaque;

namespace {

std::string enclosed(const std::string& text) {
  return text.find(' ') == std::string::npos ? text : "(" + text + ")";
}

}  // namespace

WrittenCall::WrittenCall(Term example, const translate::Translator& translator, const HintScope& scope,
                         Kinds& kinds, bool is_unchecked)
    : example_(example),
      function_(example->symbol),
      translator_(translator),
      scope_(scope),
      of_goal_(kinds),
      of_function_(translator.legend()),
      is_unchecked_(is_unchecked) {
  of_function_.of(example.theory().make(example.head(), example.theory().functions()[function_].parameters));
  text = applied(translator.legend().origins.at(function_).call);
}

std::string WrittenCall::fresh(const std::string& name) {
  std::string own = name;
  for (int count = 2; !taken_.insert(own).second; ++count) own = name + std::to_string(count);
  return own;
}

std::string WrittenCall::applied(Args call) {
  std::string words = closure(call[0]);
  const bool is_while = code_of(translator_, call[0])->name == "while";
  for (const Term argument : call.subspan(1)) words += " " + (is_while ? "()" : atom(argument));
  return words;
}

std::string WrittenCall::closure(Term value) {
  const auto route =
      code_of(translator_, value) != nullptr ? route_to(value, translator_, scope_) : std::nullopt;
  if (!route) throw Malformed("a function has no name");
  if (route->is_path && !is_unchecked_) return route->path;
  std::string words = fmt::format("local {} {}", route->path, quote(route->name));
  for (const Term held : route->captured) words += " " + atom(held);
  has_local = true;
  return words;
}

std::string WrittenCall::atom(Term value) {
  if (value.is(Op::Variable)) return parameter(value, Names(translator_).of_value(function_, value));
  if (const Opaque* own = translator_.opaque(value)) {
    if (own->kind == Opaque::Kind::Cell) return cell(value);
    return enclosed(own->is_function() && own->kind >= Opaque::Kind::Partial ? applied(value->args)
                                                                             : closure(value));
  }
  if (value.is(Op::OfInt) && value[0].is(Op::Integer))
    return fmt::format(fmt::runtime(value[0]->number < 0 ? "({})" : "{}"), value[0]->number);
  if (value.is(Op::OfString) && value[0].is(Op::Text)) return quote(value[0]->text);
  // Where types are not checked, any block with the first tag is as good as a tuple or a `Some`.
  const Constructor* block = value.is(Op::Block) ? &value.theory().constructors()[value->symbol] : nullptr;
  if (block == nullptr || block->family != Constructor::Family::Plain || block->tag != 0)
    throw Malformed("a value has no notation");
  std::vector<std::string> fields;
  for (const Term field : value->args) fields.push_back(atom(field));
  return fmt::format("({}{})", fields.size() == 1 ? "Some " : "", fmt::join(fields, ", "));
}

std::string WrittenCall::parameter(Term variable, std::string name) {
  const Kinds::Kind kind = of_function_.of(variable, function_);
  if (name.empty() && of_function_.label(kind, 0) == "()") return "()";
  std::optional<std::string> type;
  for (const auto& mention : mentions()) {
    if (!type && mention.value == variable && is_users(mention.place)) type = type_at(mention.place);
  }
  if (!type) type = type_of(of_function_, kind);
  if (!type) type = type_of(of_goal_, of_goal_.of(variable, function_));
  const Terms& all = translator_.theory().functions()[function_].parameters;
  const Term given = bare(example_[static_cast<std::size_t>(std::ranges::find(all, variable) - all.begin())]);
  if (name.empty() && given.is(Op::Variable) && Names(translator_).is_telling(given->text))
    name = given->text;
  if (name.empty()) name = type == "int" ? "n" : type.value_or("").ends_with(" list") ? "items" : "x";
  return parameters.emplace_back(Parameter{fresh(name), type.value_or("_")}).name;
}

std::string WrittenCall::cell(Term value) {
  if (written_.contains(value)) return written_.at(value);
  const Term block = translator_.legend().origins.at(function_).cells.at(
      static_cast<std::size_t>(translator_.opaque(value)->number));
  const std::string own = Names(translator_).of_value(function_, value);
  const std::string name = written_[value] = fresh(own.empty() ? "cell" : own);
  const std::string made = contents(block, value, name + "0");
  cells.push_back(fmt::format("let {} = {} in", name, made));
  return name;
}

/// What the cell starts with is called `name`, unless it is a record.
std::string WrittenCall::contents(Term block, Term cell, const std::string& name) {
  const auto field = [&](std::size_t index, const std::string& own) {
    return block[index].is(Op::Variable) ? parameter(block[index], own) : atom(block[index]);
  };
  const std::string& label = block.theory().constructors()[block->symbol].label;
  if (label == "%stacks") return "Hashtbl.create 0 (* add its bindings *)";
  if (const Maker* maker = maker_of(label))
    return fmt::format(fmt::runtime(maker->text), field(maker->field, name));
  for (const auto& mention : mentions()) {
    const typing::Type* type = mention.value == cell ? scope_.type_at(mention.place) : nullptr;
    const auto path = type != nullptr ? scope_.path_of(type->declaration) : std::nullopt;
    if (!path || !is_users(type->declaration->place) ||
        type->declaration->fields.size() != block->args.size())
      continue;
    std::vector<std::string> fields;
    for (const typing::Field& one : type->declaration->fields) {
      const std::string value = field(fields.size(), std::string(one.name));
      fields.push_back(value == one.name ? value : fmt::format("{} = {}", one.name, value));
    }
    return fmt::format("{{ {}{} }}", path->substr(0, path->rfind('.') + 1), fmt::join(fields, "; "));
  }
  if (block->args.size() != 1 || !core::model_of(label).empty()) throw Malformed("a cell has no notation");
  return "ref " + field(0, name);
}

std::span<const translate::Legend::Mention> WrittenCall::mentions() const {
  const auto& all = translator_.legend().mentions;
  return all.contains(function_) ? std::span(all.at(function_))
                                 : std::span<const translate::Legend::Mention>();
}

/// A `ref` is mentioned for what it holds.
std::optional<std::string> WrittenCall::type_at(const Place& variable) const {
  typing::Type* type = scope_.type_at(variable);
  if (type == nullptr) return std::nullopt;
  const bool is_ref = type->declaration != nullptr && scope_.path_of(type->declaration) == "ref";
  return scope_.spell(is_ref ? type->parts.at(0) : type);
}

/// That of a variable of this kind, if the sources have one whose type is not polymorphic. Else a guess.
std::optional<std::string> WrittenCall::type_of(Kinds& kinds, Kinds::Kind kind, int depth) {
  constexpr int kDeepest = 4;
  const Kinds::Class own = kinds.find(kind);
  for (const Place& place : own.variables) {
    if (auto text = type_at(place)) return text;
  }
  if (own.fields.empty() && own.is_string) return "string";
  // What not even the goal uses as anything else is an integer.
  if (own.fields.empty() && &kinds == &of_goal_) return kinds.label(kind, 0) == "false" ? "bool" : "int";
  if (own.fields.empty() || depth > kDeepest) return std::nullopt;
  const Symbol constructor = own.fields.begin()->first.first;
  const Constructor& block = translator_.theory().constructors()[constructor];
  const bool is_tuple = constructor != kCons && constructor != kSome;
  if (is_tuple && (!block.label.empty() || block.arity < 2)) return std::nullopt;
  std::vector<std::string> fields;
  while (fields.size() < (is_tuple ? block.arity : 1)) {
    const auto field = type_of(kinds, kinds.of_field(kind, constructor, fields.size()), depth + 1);
    if (!field) return std::nullopt;
    fields.push_back(*field);
  }
  if (is_tuple) return fmt::format("({})", fmt::join(fields, " * "));
  return fields[0] + (constructor == kCons ? " list" : " option");
}

}  // namespace authcheck::checker::search
