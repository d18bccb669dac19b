#include "checker/search/explain/printer.h"

#include <fmt/format.h>

#include "checker/search/explain/facts.h"
#include "checker/search/path/arithmetic.h"
#include "model/base/quote.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

/// What a reader knows an operator as.
std::string_view function_for(Op op) {
  static const std::map<Op, std::string_view> kFunctions{{Op::Wrap, "wrap"},
                                                         {Op::Byte, "byte"},
                                                         {Op::Code, "code"},
                                                         {Op::Length, "String.length"},
                                                         {Op::Sub, "String.sub"},
                                                         {Op::Repeat, "String.make"},
                                                         {Op::Index, "String.index"},
                                                         {Op::Lacks, "lacks"},
                                                         {Op::Decimal, "string_of_int"},
                                                         {Op::Parse, "int_of_string_opt"},
                                                         {Op::Hex, "to_hex"},
                                                         {Op::Unhex, "of_hex"},
                                                         {Op::Hash, "hash"},
                                                         {Op::Preimage, "preimage"},
                                                         {Op::IsInt, "is_int"},
                                                         {Op::IsString, "is_string"},
                                                         {Op::Depth, "depth"},
                                                         {Op::Has, "has_its_type"},
                                                         {Op::Belongs, "has_its_type"},
                                                         {Op::Comparable, "comparable"},
                                                         {Op::Order, "compare"},
                                                         {Op::IsList, "is_list"},
                                                         {Op::Reverse, "List.rev"},
                                                         {Op::Count, "List.length"},
                                                         {Op::Element, "List.nth"},
                                                         {Op::Lookup, "lookup"}};
  return kFunctions.contains(op) ? kFunctions.at(op) : name(op);
}

}  // namespace

Printer::Printer(const translate::Translator& translator, Args terms)
    : translator_(translator), names_(translator), kinds_(translator.legend()) {
  for (const Term term : terms) kinds_.of(term);
  walk(terms, [&](Term part) {
    if (part.is(Op::Variable)) suggest(part, part->text);
  });
  walk(terms, [&](Term part) {
    if (!part.is(Op::Call) || part.theory().functions()[part->symbol].choice) return;
    for (std::size_t i = 0; i < part->args.size(); ++i)
      suggest(part[i], names_.of_parameter(part->symbol, i));
  });
  walk(terms, [&](Term part) {
    for (std::size_t i = 0; i < 2 && part.is(Op::Equal); ++i) {
      if (bare(part[i]).is(Op::Call)) suggest(part[1 - i], "result");
    }
    if (part.is(Op::OfString) || part.is(Op::ToString) || part.is(Op::Length)) suggest(part[0], "s");
  });
}

void Printer::suggest(Term term, const std::string& name) {
  if (names_.is_telling(name)) suggested_.emplace(bare(term), name);
}

std::string Printer::abbreviate(Term term, const std::string& name) {
  std::string own = name;
  for (int count = 2; !taken_.insert(own).second; ++count) own = name + std::to_string(count);
  return given_[term] = own;
}

std::string Printer::unknown(Term atom) {
  if (suggested_.contains(atom)) return abbreviate(atom, suggested_.at(atom));
  if (atom->sort != Sort::Value) return abbreviate(atom, atom->sort == Sort::Int ? "n" : "s");
  if (kinds_.is_list(kinds_.of(atom))) return abbreviate(atom, "items");
  // Such as the `ref` in which a loop leaves it.
  for (const Place& variable : kinds_.find(kinds_.of(atom)).variables) {
    if (names_.is_telling(text_at(variable))) return abbreviate(atom, text_at(variable));
  }
  return abbreviate(atom, "v");
}

std::string Printer::operator()(Term term) {
  constexpr int kMostParts = 120;
  parts_left_ = kMostParts;
  return at(kOpen, term);
}

std::string Printer::at(Level level, Term term, Kind kind) {
  const Text own = --parts_left_ < 0 ? Text{"..."} : text(bare(term), kind);
  return own.level < level ? "(" + own.words + ")" : own.words;
}

Printer::Text Printer::applied(std::string function, Args arguments) {
  for (const Term argument : arguments) function += " " + at(kAtom, argument);
  return {function, kApplication};
}

Printer::Text Printer::infix(Term left, std::string_view sign, Term right, Level level) {
  const auto tighter = static_cast<Level>(level + 1);
  const std::string first = at(level <= kAnd ? level : tighter, left);
  return {fmt::format("{} {} {}", first, sign, at(level <= kAnd ? level : tighter, right)), level};
}

Printer::Text Printer::text(Term term, Kind kind) {
  if (given_.contains(term)) return {given_.at(term)};
  if (others_.contains(term)) return text(others_.at(term), kind);
  switch (term->op) {
    case Op::Variable:
    case Op::Name: return {unknown(term)};
    case Op::Boolean: return {term.is_true() ? "true" : "false"};
    case Op::Integer: {
      const std::string label = kinds_.label(kind, term->number);
      return {label, label[0] == '-' ? kSum : kAtom};
    }
    case Op::Text: return {quote(term->text)};
    case Op::If: return choice(term, kind);
    case Op::Equal:
    case Op::AtMost:
    case Op::Is: return literal(term, true);
    case Op::Sum: return sum(term);
    case Op::Times: return infix(term[0], "*", term[1], kProduct);
    case Op::Quotient: return infix(term[0], "/", term[1], kProduct);
    case Op::BitAnd: return infix(term[0], "land", term[1], kProduct);
    case Op::BitOr: return infix(term[0], "lor", term[1], kProduct);
    case Op::BitXor: return infix(term[0], "lxor", term[1], kProduct);
    case Op::Power: return {"1 lsl " + at(kApplication, term[0]), kProduct};
    case Op::Concat: {
      std::vector<std::string> parts;
      for (const Term part : term->args) parts.push_back(at(kSum, part));
      return {fmt::to_string(fmt::join(parts, " ^ ")), kSequence};
    }
    case Op::Append: return list(term, kind);
    case Op::Block: return term->symbol == kCons ? list(term, kind) : block(term, kind);
    case Op::Field: {
      const Constructor& own = term.theory().constructors()[term->symbol];
      const bool is_first = term->number == 0;
      if (term->symbol == kCons) return applied(is_first ? "List.hd" : "List.tl", term->args);
      if (term->symbol == kSome) return applied("Option.get", term->args);
      if (term->symbol == kReturned) return text(bare(term[0]), kind);
      if (own.label.empty() && own.arity == 2) return applied(is_first ? "fst" : "snd", term->args);
      return applied(
          fmt::format("field_{}{}{}", term->number + 1, own.label.empty() ? "" : "_of_", own.label),
          term->args);
    }
    case Op::Call: return call(term);
    case Op::Ends:
    case Op::Real:
    case Op::Rank:
      return applied(term.is(Op::Rank) ? "calls_under" : "ends",
                     Terms{term.theory().make({Op::Call, term->symbol}, term->args)});
    default: return applied(std::string(function_for(term->op)), term->args);
  }
}

Printer::Text Printer::choice(Term term, Kind kind) {
  if (is_negation(term)) return literal(bare(term[0]), false);
  if (term[2].is_false()) return infix(term[0], "&&", term[1], kAnd);
  if (term[1].is_true()) return infix(term[0], "||", term[2], kOr);
  if (term[1].is_false()) return infix(!term[0], "&&", term[2], kAnd);
  if (term[2].is_true()) return infix(!term[0], "||", term[1], kOr);
  const std::string condition = at(kOr, term[0]);
  const std::string yes = at(kOr, term[1], kind);
  return {fmt::format("if {} then {} else {}", condition, yes, at(kOpen, term[2], kind)), kOpen};
}

Printer::Text Printer::literal(Term term, bool holds) {
  if (term.is(Op::AtMost) || (term.is(Op::Equal) && term[0]->sort == Sort::Int))
    return comparison(term, holds);
  const std::string_view sign = holds ? "=" : "<>";
  if (term.is(Op::Is)) {
    const std::string& label = term.theory().constructors()[term->symbol].label;
    const std::string form = term->symbol == kCons ? "_ :: _" : label.empty() ? "(_, ...)" : label + " _";
    return {fmt::format("{} {} {}", at(kSequence, term[0]), sign, form), kComparison};
  }
  if (!term.is(Op::Equal)) return applied("not", {&term, 1});
  const bool swaps =
      term[1].is(Op::Call) ? !term[0].is(Op::Call) : term[0]->atoms == 0 && !term[0].is(Op::Call);
  const Term subject = term[swaps ? 1 : 0];
  const Term value = bare(term[swaps ? 0 : 1]);
  if (const auto test = truth(subject, value, holds)) return *test;
  const std::string left = at(kSequence, subject);
  if (is_raise(value)) return {left + (holds ? " raises" : " does not raise"), kComparison};
  return {fmt::format("{} {} {}", left, sign, at(kSequence, value, kinds_.of(subject))), kComparison};
}

/// An equation with `true` or `false` needs no sign.
std::optional<Printer::Text> Printer::truth(Term subject, Term value, bool holds) {
  Kind kind = kinds_.of(subject);
  if (value.is(Op::Block) && value->symbol == kReturned)
    kind = kinds_.of_field(kind, kReturned, 0), value = bare(value[0]);
  const std::string label = value.is(Op::Integer) ? kinds_.label(kind, value->number) : "";
  if (label != "true" && label != "false") return std::nullopt;
  return (label == "true") == holds ? text(bare(subject), kinds_.of(subject)) : applied("not", {&subject, 1});
}

/// Each term goes to the side on which it is added.
Printer::Text Printer::comparison(Term term, bool holds) {
  const bool is_equation = term.is(Op::Equal);
  const Linear gap(is_equation || holds ? term[1] - term[0] : term[0] - term[1] + -1);
  Term low = term.theory().integer(0);
  Term high = low;
  for (const auto& [part, factor] : gap.parts)
    factor < 0 ? low = low + -factor* part : high = high + factor * part;
  const bool is_bound = low.is(Op::Integer) || high.is(Op::Integer);
  const bool is_strict = !is_equation && !is_bound && gap.constant == -1;
  const Number constant = is_strict ? 0 : gap.constant;
  high.is(Op::Integer) || (!is_bound && constant > 0) ? high = high + constant : low = low + -constant;
  const bool swaps = low.is(Op::Integer);
  const std::string_view sign = is_equation ? (holds ? "=" : "<>") : is_strict ? "<" : swaps ? ">=" : "<=";
  const Term subject = swaps ? high : low;
  if (const auto test = is_equation ? truth(subject, swaps ? low : high, holds) : std::nullopt) return *test;
  const std::string left = at(kSum, subject);
  const Kind kind = is_equation ? kinds_.of(subject) : kinds_.unknown();
  return {fmt::format("{} {} {}", left, sign, at(kSum, swaps ? low : high, kind)), kComparison};
}

Printer::Text Printer::sum(Term term) {
  Linear own(term);
  std::ranges::stable_sort(own.parts, {}, [](const auto& part) { return part.second < 0; });
  const auto number = [&](Number value) { return kinds_.label(kinds_.unknown(), value); };
  std::string words;
  if (own.constant > 0 && own.parts[0].second < 0) words = number(std::exchange(own.constant, 0));
  for (const auto& [part, factor] : own.parts) {
    const Number size = factor < 0 ? -factor : factor;
    words += words.empty() ? (factor < 0 ? "- " : "") : factor < 0 ? " - " : " + ";
    words += size == 1 ? at(kProduct, part) : number(size) + " * " + at(kApplication, part);
  }
  if (own.constant == -kMinInt) return {words + " - min_int", kSum};
  if (own.constant != 0)
    words += own.constant < 0 ? " - " + number(-own.constant) : " + " + number(own.constant);
  return {words, kSum};
}

Printer::Text Printer::block(Term term, Kind kind) {
  if (term->symbol == kReturned) return text(bare(term[0]), kinds_.of_field(kind, kReturned, 0));
  if (term->symbol == kRaised) return {"raise _", kApplication};
  const Constructor& own = term.theory().constructors()[term->symbol];
  if (own.family == Constructor::Family::Opaque && term->symbol != kEmptyMap && term->symbol != kMapWith)
    return {"<" + own.label + ">"};
  if (const Maker* maker = maker_of(own.label); maker != nullptr && maker->text.ends_with(" {}"))
    return {fmt::format(fmt::runtime(maker->text), at(kAtom, term[maker->field])), kApplication};
  const bool is_single = term->args.size() == 1;
  std::vector<std::string> parts;
  for (const Term part : term->args)
    parts.push_back(at(is_single ? kAtom : kOr, part, kinds_.of_field(kind, term->symbol, parts.size())));
  const std::string fields = is_single ? parts[0] : fmt::format("({})", fmt::join(parts, ", "));
  // The prelude's models of arrays and the like have labels that start with a mark.
  std::string label = own.label.substr(own.family == Constructor::Family::Model ? 1 : 0);
  if (label.empty() || parts.empty()) return {label.empty() ? fields : label};
  return {label + " " + fields, kApplication};
}

Printer::Text Printer::list(Term term, Kind kind) {
  const Kind of_items = kinds_.of_field(kind, kCons, 0);
  const auto is_cell = [](Term part) { return part.is(Op::Block) && part->symbol == kCons; };
  Term end = term;
  while (is_cell(end)) end = end[1];
  const bool is_closed = end == term.theory().immediate(0);
  std::string words;
  for (; is_cell(term) || term.is(Op::Append); term = term[1]) {
    words += is_closed       ? (words.empty() ? "[" : "; ") + at(kOr, term[0], of_items)
             : is_cell(term) ? at(kSum, term[0], of_items) + " :: "
                             : at(kSum, term[0], kind) + " @ ";
  }
  return is_closed ? Text{words + "]"} : Text{words + at(kSum, term, kind), kSequence};
}

std::string Printer::argument(Term call, std::size_t position) {
  const std::string words = at(kAtom, call[position], kinds_.of_parameter(call, position));
  const bool has_name = !call.theory().functions()[call->symbol].parameters[position]->text.empty();
  return words == "0" && !has_name ? "()" : words;
}

/// A function that is passed is written with the values that it holds, and the contents of cells come last.
Printer::Text Printer::call(Term term) {
  const Function& function = term.theory().functions()[term->symbol];
  if (function.choice) return {unknown(term)};
  std::size_t next = 0;
  const auto held_by = [&](Term part) {
    std::string words;
    for (; next < term->args.size() && mentions(part, function.parameters[next]); ++next)
      words += " " + argument(term, next);
    return words;
  };
  std::string words = names_.of_function(term->symbol);
  const auto& origins = translator_.legend().origins;
  const Terms written = origins.contains(term->symbol) ? origins.at(term->symbol).call : Terms{};
  for (const Term& part : written) {
    const std::string passed = &part == written.data() ? "" : names_.of_closure(part);
    const std::string held = held_by(part);
    words += passed.empty()                  ? held
             : held.empty() || passed == "_" ? " " + passed
                                             : " (" + passed + held + ")";
  }
  for (; next < term->args.size(); ++next) words += " " + argument(term, next);
  return {words, kApplication};
}

}  // namespace authcheck::checker::search
