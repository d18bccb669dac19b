#include "checker/refute/backend/wording.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace authcheck::checker::refuter::backend {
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

std::string literal(const Sample& value) {
  constexpr std::size_t kLongRun = 12;
  const std::string& bytes = value.bytes;
  if (bytes.size() >= kLongRun && bytes.find_first_not_of(bytes[0]) == std::string::npos) {
    const Type character{.kind = Kind::Char};
    const Sample byte{.type = &character, .number = static_cast<unsigned char>(bytes[0])};
    return fmt::format("(String.make {} {})", bytes.size(), to_ocaml(to_datum(byte)));
  }
  if (value.parts.empty())
    return fmt::format(fmt::runtime(value.number < 0 ? "({})" : "{}"), to_ocaml(to_datum(value)));
  Texts parts;
  for (const Sample& part : value.parts) parts.push_back(literal(part));
  return around(value, parts);
}

/// The shape of `value` down to each `auth`, with the name `t` for `chosen`.
std::string pattern(const Sample& value, const Sample* chosen) {
  if (value.is(Kind::Auth) || inner_auths(value).empty()) return &value == chosen ? "t" : "_";
  Texts parts;
  for (const Sample& part : value.parts) parts.push_back(pattern(part, chosen));
  return around(value, parts);
}

std::string_view helper_of(const Client& client) {
  switch (client.kind) {
    case Client::Kind::Count: return "let tick () = incr count; return !count";
    case Client::Kind::Raise:
      return "let raise_once e = if Option.is_none !raised then (raised := Some e; raise e); return ()";
    case Client::Kind::Sweep:
      return "let rec sweep i n = if i = n then return [] else let* x = unauth E.int (auth E.int i) in "
             "let* rest = sweep (i + 1) n in return (x :: rest)";
    default:
      return client.kind == Client::Kind::Reopen || (client.has_value() && !client.early)
                 ? "let through evi a = unauth evi (auth evi a)"
                 : "";
  }
}

}  // namespace

Wording::Wording(const Trial& trial) : early_(early_values(trial)) {
  std::set<std::string_view> helpers;
  for (const Round& round : trial) {
    each_client(round.client, [&](const Client& client) { helpers.insert(helper_of(client)); });
  }
  helpers.erase("");
  definitions_.assign(helpers.begin(), helpers.end());
  for (std::size_t i = 0; i < early_.size(); ++i) {
    definitions_.push_back(fmt::format("let e{} = {}", i + 1, evidence(*early_[i]->type)));
    definitions_.push_back(fmt::format("let v{0} = auth e{0} {1}", i + 1, literal(*early_[i])));
  }
}

std::string Wording::text(const Client& client) const {
  switch (client.kind) {
    case Client::Kind::Return: return "return ()";
    case Client::Kind::Count: return "tick ()";
    case Client::Kind::Raise:
      return fmt::format(
          fmt::runtime(client.number < kFirstWithText ? "raise_once {}" : R"(raise_once ({} ""))"),
          kExceptions[client.number]);
    case Client::Kind::Open: return descent(client);
    case Client::Kind::Reopen:
      return fmt::format("let* x = {} in through {} x", opening(client), evidence(*client.value.type));
    case Client::Kind::Sweep: return fmt::format("sweep 0 {}", client.number);
    case Client::Kind::Twice:
      return fmt::format("let c = {} in let* x1 = c in let* x2 = c in return (x1, x2)",
                         operand(client.parts[0]));
    case Client::Kind::Unused: return fmt::format("let _ = {} in return ()", operand(client.parts[0]));
    default: return chain(client);
  }
}

std::string Wording::operand(const Client& client) const {
  const std::string plain = text(client);
  return plain.starts_with("let") ? "(" + plain + ")" : plain;
}

std::string Wording::opening(const Client& client) const {
  if (client.kind == Client::Kind::Reopen || !client.early) {
    return fmt::format("through {} {}", evidence(*client.value.type), literal(client.value));
  }
  const auto found =
      std::ranges::find_if(early_, [&](const Sample* value) { return *value == client.value; });
  return fmt::format("unauth e{0} v{0}", found - early_.begin() + 1);
}

std::string Wording::descent(const Client& client) const {
  const std::vector<const Sample*> contents = opened(client);
  if (contents.size() == 1) return opening(client);
  std::string rest = "return (Some x)";
  for (std::size_t level = contents.size() - 1; level-- > 0;) {
    const Sample& outer = *contents[level];
    rest = fmt::format("(match x with {} -> let* x = unauth {} t in {} | _ -> return None)",
                       pattern(outer, inner_auths(outer)[client.descent[level]]),
                       evidence(*contents[level + 1]->type), rest);
  }
  return fmt::format("let* x = {} in {}", opening(client), rest);
}

std::string Wording::chain(const Client& client) const {
  std::string prepared;
  std::string binds;
  Texts names;
  for (const Client& part : client.parts) {
    std::string computation = operand(part);
    names.push_back(fmt::format("x{}", names.size() + 1));
    if (client.kind == Client::Kind::Prepared) {
      prepared += fmt::format("let c{} = {} in ", names.size(), computation);
      computation = fmt::format("c{}", names.size());
    }
    binds += fmt::format("let* {} = {} in ", names.back(), computation);
  }
  return fmt::format("{}{}return ({})", prepared, binds, fmt::join(names, ", "));
}

}  // namespace authcheck::checker::refuter::backend
