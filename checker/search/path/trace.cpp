#include "checker/search/path/trace.h"

#include <fmt/format.h>

#include <cstdlib>

namespace authcheck::checker::search {

using namespace logic;

namespace {

std::string shown_number(Number number) {
  return number == kMaxInt    ? "MAX"
         : number == kMinInt  ? "MIN"
         : number == -kMinInt ? "-MIN"
         : number == kMaxSize ? "SIZE"
                              : fmt::format("{}", number);
}

std::string shown_choice(Term term) {
  if (term[2].is_false()) return shown(term[0]) + " & " + shown(term[1]);
  if (term[1].is_false() && term[2].is_true()) return '!' + shown(term[0]);
  return term[1].is_true() ? shown(term[0]) + " | " + shown(term[2]) : "if(" + shown(term->args) + ')';
}

std::string shown_sum(Term sum) {
  std::string text = sum[0]->number != 0 ? shown(sum[0]) : "";
  for (std::size_t i = 1; i < sum->args.size(); i += 2) {
    const Number factor = sum[i]->number;
    text += (factor == 1 ? "+" : factor == -1 ? "-" : '+' + shown(sum[i]) + '*') + shown(sum[i + 1]);
  }
  return '(' + text + ')';
}

std::string function_name(Term term) { return term.theory().functions()[term->symbol].name; }

}  // namespace

bool is_traced(Detail detail) {
  static const char* const kSetting = std::getenv("AUTHCHECK_TRACE");
  return kSetting != nullptr && *kSetting >= '0' + static_cast<int>(detail);
}

void write_trace(const std::string& line) { fmt::print(stderr, "{:{}}{}\n", "", 2 * trace_depth, line); }

std::string shown(const Terms& terms, std::string_view between) {
  std::vector<std::string> all;
  for (const Term term : terms) all.push_back(shown(term));
  return fmt::format("{}", fmt::join(all, between));
}

std::string shown(Term term) {
  if (term.is_null()) return "null";
  switch (term->op) {
    case Op::Variable: return fmt::format("{}{}", term->text, term->number % 1000);
    case Op::Boolean: return term.is_true() ? "T" : "F";
    case Op::Integer: return shown_number(term->number);
    case Op::Text: return fmt::format("{:?}", term->text);
    case Op::Name:
      if (term->sort == Sort::Bool) return '{' + shown(term[0]) + '}';
      return fmt::format("{}#{}", term[0].is(Op::Call) ? function_name(term[0]) : "", term->id);
    case Op::OfInt:
    case Op::OfString: return '\'' + shown(term[0]);
    case Op::If: return shown_choice(term);
    case Op::Equal: return shown(term->args, "=");
    case Op::AtMost: return shown(term->args, "<=");
    case Op::Concat: return shown(term->args, "^");
    case Op::Append: return shown(term->args, "@");
    case Op::Sum: return shown_sum(term);
    case Op::Block:
      if (term->symbol == kCons) return shown(term->args, "::");
      return term.theory().constructors()[term->symbol].label + '(' + shown(term->args) + ')';
    case Op::Call: return function_name(term) + '(' + shown(term->args) + ')';
    case Op::Real:
    case Op::Ends: return fmt::format("{}:{}", name(term->op), function_name(term));
    default:
      return fmt::format("{}{}({})", name(term->op), term->symbol != 0 ? shown(term->symbol) : "",
                         shown(term->args));
  }
}

std::string shown(Path& path) {
  std::string text;
  for (const Call& call : path.calls()) {
    if (call.is_open && call.ends)
      text += fmt::format("[{},{}{}]{}={}; ", call.origin, call.generation, call.is_explained ? "e" : "",
                          shown(call.now), shown(path.resolve(call.result)));
  }
  for (const auto& [term, value] : path.applications()) {
    if (!term.is(Op::Length) && !term.is(Op::Preimage) && !term.is(Op::Lacks) && !term.is(Op::Has))
      text += shown(term) + ":=" + shown(path.resolve(value)) + "; ";
  }
  return text + " >=0: " + shown(path.arithmetic().not_negative()) +
         " !=0: " + shown(path.arithmetic().not_zero());
}

}  // namespace authcheck::checker::search
