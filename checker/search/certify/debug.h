// DEBUG
#pragma once
#include <fmt/format.h>
#include "checker/search/path/path.h"
namespace authcheck::checker::search {
inline thread_local int indent = 0;
struct Indent {
  Indent() { ++indent; }
  ~Indent() { --indent; }
};
#define INDENT const Indent indentation
inline const int kAudits = getenv("AC_AUDIT") ? atoi(getenv("AC_AUDIT")) : 0;
inline const bool kTraces = getenv("AC_TRACE") != nullptr;
#define TRACE(text) \
  (kTraces ? (void)fprintf(stderr, "%*s%s\n", 2 * indent, "", std::string(text).c_str()) : (void)0)
inline std::string show(Term t);
inline std::string show(const Terms& ts, const char* sep = ", ") {
  std::string s;
  for (Term t : ts) s += (s.empty() ? "" : sep) + show(t);
  return s;
}
inline std::string show(Term t) {
  if (t.is_null()) return "NULL";
  auto& th = t.theory();
  switch (t->op) {
    case Op::Variable: return fmt::format("{}{}", t->text, t->number % 1000);
    case Op::Boolean: return t.is_true() ? "T" : "F";
    case Op::Integer:
      return t->number == logic::kMaxInt    ? "MAX"
             : t->number == logic::kMinInt  ? "MIN"
             : t->number == -logic::kMinInt ? "-MIN"
             : t->number == logic::kMaxSize ? "SZ"
                                            : fmt::format("{}", t->number);
    case Op::Text: {
      std::string s;
      for (unsigned char c : t->text) s += c >= 32 && c < 127 ? std::string(1, c) : fmt::format("\\{}", c);
      return '"' + s + '"';
    }
    case Op::Name:
      return t->sort == logic::Sort::Bool
                 ? "{" + show(t[0]) + "}"
                 : fmt::format("{}#{}",
                               t[0].is(Op::Call) ? th.functions()[t[0]->symbol].name
                                                 : std::string(1, char(std::tolower(char(t->sort)))),
                               t->id);
    case Op::OfInt:
    case Op::OfString: return "'" + show(t[0]);
    case Op::If:
      return t[2].is_false()                     ? show(t[0]) + " & " + show(t[1])
             : t[1].is_false() && t[2].is_true() ? "!" + show(t[0])
             : t[1].is_true()                    ? show(t[0]) + " | " + show(t[2])
                                                 : "if(" + show(t->args) + ")";
    case Op::Equal: return show(t->args, "=");
    case Op::AtMost: return show(t->args, "<=");
    case Op::Concat: return show(t->args, "^");
    case Op::Append: return show(t->args, "@");
    case Op::Sum: {
      std::string s = t[0]->number ? show(t[0]) : "";
      for (size_t i = 1; i < t->args.size(); i += 2)
        s += (t[i]->number == 1 ? "+" : t[i]->number == -1 ? "-" : "+" + show(t[i]) + "*") + show(t[i + 1]);
      return "(" + s + ")";
    }
    case Op::Block:
      return t->symbol == logic::kCons ? show(t->args, "::")
                                       : th.constructors()[t->symbol].label + "(" + show(t->args) + ")";
    case Op::Call: return th.functions()[t->symbol].name + "(" + show(t->args) + ")";
    case Op::Real:
    case Op::Ends: return std::string(name(t->op)) + ":" + th.functions()[t->symbol].name;
    default:
      return fmt::format("{}{}({})", name(t->op), t->symbol ? std::to_string(t->symbol) : "", show(t->args));
  }
}
inline std::string show(Path& p) {
  std::string s;
  for (auto& c : p.calls())
    if (c.is_open && c.ends)
      s += fmt::format("[{},{}{}]", c.origin, c.generation, c.is_explained ? "e" : "") + show(c.now) + "=" +
           show(p.resolve(c.result)) + "; ";
  for (auto& a : p.applications())
    if (!a.term.is(Op::Length) && !a.term.is(Op::Preimage) && !a.term.is(Op::Lacks) && !a.term.is(Op::Has))
      s += show(a.term) + ":=" + show(p.resolve(a.value)) + "; ";
  return s + " >=0: " + show(p.arithmetic().not_negative()) + " !=0: " + show(p.arithmetic().not_zero());
}
}  // namespace authcheck::checker::search
