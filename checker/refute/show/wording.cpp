#include "checker/refute/show/wording.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace authcheck::checker::refuter {
namespace {

using Kind = Type::Kind;
using Texts = std::vector<std::string>;

std::string combinators(const Type& type) {
  const Combinator combinator = combinator_for(type).value_or(Combinator{});
  std::string text = combinator.name;
  for (const Type* argument : combinator.arguments) text += " " + combinators(*argument);
  return combinator.arguments.empty() ? text : "(" + text + ")";
}

std::string evidence(const Type& type) { return "E." + combinators(type); }

/// A value or a pattern around `parts`, closed so that it can be an argument.
std::string around(const Sample& value, const Texts& parts) {
  switch (value.type->kind) {
    case Kind::Tuple: return fmt::format("({})", fmt::join(parts, ", "));
    case Kind::List: return fmt::format("[{}]", fmt::join(parts, "; "));
    case Kind::Option: return parts.empty() ? "None" : fmt::format("(Some {})", parts[0]);
    case Kind::Auth: return fmt::format("(auth {} {})", evidence(*value.parts[0].type), parts[0]);
    default: return fmt::format("({} {})", value.type->alternatives[value.number].label, parts[0]);
  }
}

std::string closed(const Sample& value) {
  const std::string text = to_ocaml(to_datum(value));
  const bool is_closed = text.find(' ') == std::string::npos || text.find_first_of("\"([{") == 0;
  return is_closed && !text.starts_with('-') ? text : "(" + text + ")";
}

std::string literal(const Sample& value) {
  constexpr std::size_t kLongRun = 12;
  const std::string& bytes = value.bytes;
  if (bytes.size() >= kLongRun && bytes.find_first_not_of(bytes[0]) == std::string::npos) {
    const Type character{.kind = Kind::Char};
    const Sample byte{.type = &character, .number = static_cast<unsigned char>(bytes[0])};
    return fmt::format("(String.make {} {})", bytes.size(), to_ocaml(to_datum(byte)));
  }
  if (value.parts.empty() || !combinator_for(*value.type)) return closed(value);
  Texts parts;
  for (const Sample& part : value.parts) parts.push_back(literal(part));
  return around(value, parts);
}

std::string pattern(const Sample& value, const Sample* chosen) {
  if (value.is(Kind::Auth) || inner_auths(value).empty()) return &value == chosen ? "t" : "_";
  Texts parts;
  for (const Sample& part : value.parts) parts.push_back(pattern(part, chosen));
  return around(value, parts);
}

std::string call_text(const Action& call) {
  std::string text = call.operation->name;
  for (const Sample& argument : call.arguments) text += " " + closed(argument);
  return text;
}

std::string_view helper_of(const Action& client) {
  switch (client.kind) {
    case Action::Kind::Count: return "let tick () = incr count; return !count";
    case Action::Kind::Raise:
      return "let raise_once e = if Option.is_none !raised then (raised := Some e; raise e); return ()";
    case Action::Kind::Sweep:
      return "let rec sweep i n = if i = n then return [] else let* x = unauth E.int (auth E.int i) in "
             "let* rest = sweep (i + 1) n in return (x :: rest)";
    default:
      return client.kind == Action::Kind::Reopen || (client.opens() && !client.early)
                 ? "let through evi a = unauth evi (auth evi a)"
                 : "";
  }
}

}  // namespace

std::string pattern_for(const Sample& value, std::size_t inner) {
  return pattern(value, inner_auths(value)[inner]);
}

std::string exception_text(std::size_t index) {
  return fmt::format(fmt::runtime(index < kFirstWithText ? "{}" : R"(({} ""))"), kExceptions[index]);
}

Wording::Wording(const Trial& trial) : early_(early_values(trial)) {
  std::set<std::string_view> helpers;
  each_action(trial, [&](const Action& client) { helpers.insert(helper_of(client)); });
  helpers.erase("");
  definitions_.assign(helpers.begin(), helpers.end());
  for (std::size_t i = 0; i < early_.size(); ++i) {
    definitions_.push_back(fmt::format("let e{} = {}", i + 1, evidence(*early_[i]->type)));
    definitions_.push_back(fmt::format("let v{0} = auth e{0} {1}", i + 1, literal(*early_[i])));
  }
}

std::string Wording::text(const Action& client) const {
  switch (client.kind) {
    case Action::Kind::Return: return "return ()";
    case Action::Kind::Count: return "tick ()";
    case Action::Kind::Raise: return "raise_once " + exception_text(client.number);
    case Action::Kind::Open: return descent(client);
    case Action::Kind::Reopen:
      return fmt::format("let* x = {} in through {} x", opening(client), evidence(*client.value().type));
    case Action::Kind::Sweep: return fmt::format("sweep 0 {}", client.number);
    case Action::Kind::Twice:
      return fmt::format("let c = {} in let* x1 = c in let* x2 = c in return (x1, x2)",
                         operand(client.parts[0]));
    case Action::Kind::Unused: return fmt::format("let _ = {} in return ()", operand(client.parts[0]));
    case Action::Kind::Rest:
      return "a reader of all that is left, for which the prover sends " + to_ocaml(to_datum(client.value()));
    case Action::Kind::Call: return call_text(client);
    default: return chain(client);
  }
}

std::string Wording::operand(const Action& client) const {
  const std::string plain = text(client);
  return plain.starts_with("let") ? "(" + plain + ")" : plain;
}

std::string Wording::opening(const Action& client) const {
  if (client.kind == Action::Kind::Reopen || !client.early) {
    return fmt::format("through {} {}", evidence(*client.value().type), literal(client.value()));
  }
  return fmt::format("unauth e{0} v{0}", early_index(client) + 1);
}

std::size_t Wording::early_index(const Action& client) const {
  return std::ranges::find_if(early_, [&](const Sample* value) { return *value == client.value(); }) -
         early_.begin();
}

std::string Wording::descent(const Action& client) const {
  const std::vector<const Sample*> contents = opened(client);
  if (contents.size() == 1) return opening(client);
  std::string rest = "return (Some x)";
  for (std::size_t level = contents.size() - 1; level-- > 0;) {
    const Sample& outer = *contents[level];
    rest = fmt::format("(match x with {} -> let* x = unauth {} t in {} | _ -> return None)",
                       pattern_for(outer, client.descent[level]), evidence(*contents[level + 1]->type), rest);
  }
  return fmt::format("let* x = {} in {}", opening(client), rest);
}

std::string Wording::chain(const Action& client) const {
  std::string prepared;
  std::string binds;
  Texts names;
  for (const Action& part : client.parts) {
    std::string computation = operand(part);
    names.push_back(fmt::format("x{}", names.size() + 1));
    if (client.kind == Action::Kind::Prepared) {
      prepared += fmt::format("let c{} = {} in ", names.size(), computation);
      computation = fmt::format("c{}", names.size());
    }
    binds += fmt::format("let* {} = {} in ", names.back(), computation);
  }
  return fmt::format("{}{}return ({})", prepared, binds, fmt::join(names, ", "));
}

}  // namespace authcheck::checker::refuter
