#include "checker/search/hints/scene.h"

#include <fmt/format.h>

#include "checker/search/path/trace.h"
#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

bool is_boxed_or_text(Term term) { return term->sort == Sort::Value || term->sort == Sort::String; }

}  // namespace

Scene::Key Scene::key_of(Term term, const Key& arguments) {
  const bool has_layout = term->op >= Op::Block && term->op <= Op::Field;
  Key key{static_cast<Number>(term->op), has_layout ? term.theory().layout(term->symbol) : term->symbol,
          term->op <= Op::Text ? term->id : term->number};
  key.insert(key.end(), arguments.begin(), arguments.end());
  return key;
}

/// The operators that Z3 knows too.
std::optional<Number> Scene::computed(Term term, const Key& arguments) {
  if (term.is(Op::Boolean) || term.is(Op::Integer)) return term->number;
  if (term.is(Op::Name)) return arguments[0];
  if (term.is(Op::Equal)) return arguments[0] == arguments[1] ? 1 : 0;
  if (term.is(Op::AtMost)) return arguments[0] <= arguments[1] ? 1 : 0;
  if (!term.is(Op::Sum)) return std::nullopt;
  Number sum = arguments[0];
  for (std::size_t i = 1; i < arguments.size(); i += 2)
    sum = plus(sum, times(arguments[i], arguments[i + 1]));
  return sum;
}

Number Scene::visit(Term term, int level) {
  if (const auto known = seen_.find(term); known != seen_.end()) return known->second.value;
  const auto note = [&](Number own) { return terms.push_back(term), seen_[term] = {own, level}, own; };
  if (!guessed_.empty()) guessed_ = {};
  if (term.is(Op::If)) return note(visit(term[visit(term[0], level) != 0 ? 1 : 2], level));
  // That a list is no longer than it is deep is no reason to look into it.
  if (term.is(Op::AtMost) && term[1].is(Op::Depth) && (term[0].is(Op::Count) || term[0].is(Op::Sum)))
    return note(session_->value(term));
  Key arguments;
  for (const Term argument : term->args) arguments.push_back(visit(argument, level));
  const std::optional<Number> plain = computed(term, arguments);
  if (plain && !(term.is(Op::Equal) && term[0]->sort == Sort::Value)) return note(*plain);
  const auto [entry, is_new] = table_.try_emplace(key_of(term, arguments));
  if (!is_new) return note(entry->second);
  const Number own = note(entry->second = plain ? *plain : session_->value(term));
  distinct.push_back(term);
  by_head_[{term->op, term->symbol}].push_back(term);
  if (is_boxed_or_text(term)) classes_[own].push_back(term);
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (term[i]->sort == Sort::Value) users_[arguments[i]].push_back(term);
  }
  if (own != 0 && (term.is(Op::Is) || term.is(Op::IsInt) || term.is(Op::IsString)) &&
      built(term[0]).is_null())
    visit(term.is(Op::Is) ? spell_out(term->symbol, term[0])
                          : box(make(term.is(Op::IsInt) ? Op::ToInt : Op::ToString, term->args)),
          level);
  return own;
}

std::optional<Number> Scene::value(Term term) {
  if (const auto known = seen_.find(term); known != seen_.end()) return known->second.value;
  if (const auto known = guessed_.find(term); known != guessed_.end()) return known->second;
  const std::optional<Number> own = guess(term);
  return guessed_[term] = own;
}

std::optional<Number> Scene::guess(Term term) {
  if (term.is(Op::If)) {
    if (const auto condition = value(term[0])) return value(term[*condition != 0 ? 1 : 2]);
    return value(term[1]) == value(term[2]) ? value(term[1]) : std::nullopt;
  }
  const std::optional<Number> otherwise = term.is(Op::Real)       ? std::optional<Number>(0)
                                          : term.is(Op::Preimage) ? std::optional<Number>(-2)
                                                                  : std::nullopt;
  Key arguments;
  for (const Term argument : term->args) {
    const std::optional<Number> own = value(argument);
    if (!own) return otherwise;
    arguments.push_back(*own);
  }
  if (const auto plain = computed(term, arguments)) return plain;
  const Key key = key_of(term, arguments);
  if (const auto known = table_.find(key); known != table_.end()) return known->second;
  if (term.is(Op::Wrap)) return make(Op::Wrap, {term.theory().integer(arguments[0])})->number;
  if (term.is(Op::Quotient) && arguments[1] > 0) return quotient(arguments[0], arguments[1]);
  if (is_built(term) || term.is(Op::Text))
    return made_up_.try_emplace(key, -3 - std::ssize(made_up_)).first->second;
  const Term whole = term->op >= Op::IsInt && term->op <= Op::Field ? built(term[0]) : Term();
  if (whole.is_null()) return otherwise;
  const Term simpler = make(term.head(), {whole});
  return simpler->args == Terms{whole} && simpler.head() == term.head() ? std::nullopt : value(simpler);
}

Term Scene::built(Term term) {
  if (is_built(term)) return term;
  const Terms& all = equals(term);
  const auto found = std::ranges::find_if(all, is_built);
  return found != all.end() ? *found : Term();
}

std::string Scene::describe(Term term, int depth) {
  const Number own = value(term).value_or(-1);
  if (!is_boxed_or_text(term)) return shown(term.theory().integer(own));
  const Term whole = depth > 0 ? built(term) : Term();
  if (whole.is_null()) return fmt::format("#{}", own);
  if (!whole.is(Op::Block)) return describe(whole[0], 0);
  std::vector<std::string> parts;
  for (const Term part : whole->args) parts.push_back(describe(part, depth - 1));
  return fmt::format("{}({})", term.theory().constructors()[whole->symbol].label, fmt::join(parts, " "));
}

std::string Scene::describe() {
  constexpr int kDepth = 4;
  std::string text;
  for (const Term term : distinct) {
    const bool is_check = term.is(Op::Ends) || (term->op >= Op::Has && term->op <= Op::IsList);
    if (term.is(Op::Equal) || (term->op >= Op::OfInt && term->op <= Op::Field) || (is_check && is_true(term)))
      continue;
    std::vector<std::string> parts;
    for (const Term part : term->args) parts.push_back(describe(part, kDepth));
    text +=
        fmt::format("\n  {} {} {}({}) = {}", level(term), term->op <= Op::Text ? shown(term) : name(term->op),
                    term->op >= Op::Call ? term.theory().functions()[term->symbol].name : "",
                    fmt::join(parts, ", "), describe(term, kDepth));
  }
  return text;
}

}  // namespace authcheck::checker::search
