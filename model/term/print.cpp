#include "model/term/print.h"

#include <fmt/format.h>

#include "model/base/quote.h"
#include "model/term/shape.h"

namespace authcheck::symbolic {

using enum Term::Kind;

namespace {

// How tightly the place of a term binds.
constexpr int kInList = 1;
constexpr int kOperand = 2;
constexpr int kArgument = 3;

std::string wrap(const std::string& text, bool needed) { return needed ? "(" + text + ")" : text; }

}  // namespace

std::string Printer::name(Term variable) {
  auto [entry, is_new] = names_.try_emplace(variable);
  if (is_new) {
    const std::string stem = variable->label.empty() ? "x" : std::string(variable->label);
    const int earlier = uses_[stem]++;
    entry->second = earlier == 0 ? stem : fmt::format("{}_{}", stem, earlier);
  }
  return entry->second;
}

std::string Printer::print_all(std::span<const Term> terms, std::string_view separator, int context) {
  std::string text;
  for (const Term term : terms) text += (text.empty() ? "" : std::string(separator)) + print(term, context);
  return text;
}

/// The parts of a sum that have this sign, made positive.
std::string Printer::sum(Term term, int sign) {
  if (!term.is(Sum)) return sign > 0 ? print(term, kOperand) : "0";
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < term->parts.size(); ++i) {
    const Number factor = term->coefficients[i] * sign;
    if (factor > 0)
      parts.push_back((factor == 1 ? "" : fmt::format("{} * ", factor)) + print(term[i], kOperand));
  }
  if (term->constant * sign > 0 || parts.empty())
    parts.push_back(fmt::format("{}", std::max<Number>(0, term->constant * sign)));
  return fmt::format("{}", fmt::join(parts, " + "));
}

std::string Printer::compound(Term term, int context) {
  const std::string label(term->label.starts_with('%') ? "" : term->label);
  if (term.is(Head::Kind::Cell)) return fmt::format("cell{}", term->head.tag % 1000);
  if (term.is(Head::Kind::EmptyMap)) return "empty";
  if (term.is(Head::Kind::MapWith))
    return wrap("set " + print_all(term->parts, " ", kArgument), context >= kArgument);
  if (term.is(Head::Kind::Partial)) return wrap(print_all(term->parts, " ", kArgument), context >= kArgument);
  if (term->head.is_function()) {
    TermList held;
    collect_variables(term, held);
    return held.empty() ? label : fmt::format("{}<{}>", label, print_all(held, ", ", 0));
  }
  if (label == "::" && term[1].constant() == 0) return "[" + print(term[0], 0) + "]";
  if (label == "::")
    return wrap(print(term[0], kOperand) + " :: " + print(term[1], kInList), context >= kOperand);
  if (term->parts.empty() && !label.empty()) return label;
  const std::string fields =
      term->parts.size() == 1 ? print(term[0], kArgument) : "(" + print_all(term->parts, ", ", 0) + ")";
  return label.empty() ? fields : wrap(label + " " + fields, context >= kArgument);
}

std::string Printer::print(Term term, int context) {
  switch (term->kind) {
    case Variable: return name(term);
    case Sum: {
      if (!term->label.empty()) return std::string(term->label);
      if (term.is_ground())
        return wrap(fmt::format("{}", term->constant), term->constant < 0 && context >= kOperand);
      const std::string minus = sum(term, -1);
      const std::string plus = sum(term, 1);
      return wrap(minus == "0" ? plus : plus + " - " + wrap(minus, minus.find('+') != std::string::npos),
                  context >= kOperand);
    }
    case Length: return wrap("length " + name(term[0]), context >= kArgument);
    case Text: return quote(term->text);
    case Byte: return wrap("byte " + print(term[0], kArgument), context >= kArgument);
    case Concat: return wrap(print_all(term->parts, " ^ ", kOperand), context >= kOperand);
    case Append: return wrap(name(term[0]) + " @ " + print(term[1], kInList), context >= kOperand);
    case Compound: break;
  }
  return compound(term, context);
}

std::string Printer::operator()(const Constraint& constraint) {
  const auto* relation = constraint.kind == Constraint::Kind::NotNegative ? ">="
                         : constraint.kind == Constraint::Kind::Zero      ? "="
                                                                          : "<>";
  const std::string left = sum(constraint.term, 1);
  return fmt::format("{} {} {}", left, relation, sum(constraint.term, -1));
}

std::string Printer::application(Term argument) {
  if (!argument.is(Compound) || !argument[0].is(Compound)) return print(argument, 0);
  const std::string call = print_all(argument[0]->parts, " ", kArgument);
  return argument[1]->parts.empty() ? call : call + " with cells " + print(argument[1], kArgument);
}

std::string Printer::operator()(const Call& call) {
  using enum Call::Function;
  const auto equation = [&](const std::string& left) { return left + " = " + print(call.result, 0); };
  switch (call.function) {
    case Apply:
    case Build: {
      const std::string left = application(call.argument);
      const std::string ending =
          call.result[0].is(Variable) ? "ends as " + name(call.result[0]) : print(call.result[0], 0);
      return left + " " + ending +
             (call.result[1]->parts.empty() ? "" : " with cells " + print(call.result[1], kArgument));
    }
    case Loop: {
      const std::string left = application(call.argument);
      return left + " goes on until " + application(call.result);
    }
    case Reach: {
      const std::string left = application(call.argument[0]);
      return left + " leads to " + application(call.argument[1]);
    }
    case Hash: return equation("hash " + print(call.argument, kArgument));
    case Hex: return equation("to_hex " + print(call.argument, kArgument));
    case Decimal: return equation("string_of_int " + print(call.argument, kArgument));
    case Parse: return equation("int_of_string_opt " + print(call.argument, kArgument));
    case Order: return equation("compare " + print_all(call.argument->parts, " ", kArgument));
    case Equal: return equation("(" + print_all(call.argument->parts, " = ", kOperand) + ")");
    case Quotient: return equation(print_all(call.argument->parts, " / ", kOperand));
    case Element: return equation("List.nth " + print_all(call.argument->parts, " ", kArgument));
    case Operate: break;
  }
  return equation(print_all(call.argument->parts, " ", kArgument).substr(1));
}

std::vector<std::string> Printer::operator()(const Facts& facts) {
  std::vector<std::string> lines;
  for (const Call& call : facts.calls) {
    if (!call.unfolded) lines.push_back((*this)(call));
  }
  for (const Constraint& constraint : facts.constraints) lines.push_back((*this)(constraint));
  for (const auto& [a, b] : facts.differences) {
    const std::string left = print(a, 0);
    lines.push_back(left + " <> " + print(b, 0));
  }
  return lines;
}

}  // namespace authcheck::symbolic
