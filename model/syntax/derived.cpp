#include "model/syntax/derived.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "model/base/overloaded.h"
#include "model/base/words.h"
#include "model/syntax/literal.h"

namespace authcheck::syntax {
namespace {

using Texts = std::vector<std::string>;

struct NotDerived {};

/// A constructor or a tag. `fields` are those of an inline record, one for each part.
struct Alternative {
  std::string name;
  std::vector<TypePtr> parts;
  Texts fields;
};

/// The deriver knows these by their spelling, whatever a source has defined.
const std::map<std::string, std::string_view> kScalars{
    {"int", "Int"},     {"bool", "Bool"},     {"char", "Char"},   {"string", "String"}, {"bytes", "Bytes"},
    {"int32", "Int32"}, {"Int32.t", "Int32"}, {"int64", "Int64"}, {"Int64.t", "Int64"}, {"unit", "Unit"}};

class DerivedWriter {
 public:
  explicit DerivedWriter(Derived what)
      : is_order_(what == Derived::Compare), verb_(is_order_ ? "compare" : "equal") {}

  std::string declaration(const TypeDeclaration& type) {
    return fmt::format("val {} : {}\n", function_of(type.name.text), signature(type));
  }

  std::string definition(const TypeDeclaration& type) {
    std::string variables;
    std::string parameters;
    for (std::size_t i = 0; i < type.parameters.size(); ++i) {
      variables += fmt::format("'a{} ", i);
      parameters += fmt::format("poly_{} ", type.parameters[i].text);
    }
    return fmt::format("{} : {}{}{} =\n  fun {}a b -> {}\n", function_of(type.name.text), variables,
                       variables.empty() ? "" : ". ", signature(type), parameters, body(type));
  }

 private:
  [[nodiscard]] std::string function_of(const std::string& type) const {
    return type == "t" ? verb_ : verb_ + "_" + type;
  }

  [[nodiscard]] std::string signature(const TypeDeclaration& type) const {
    const std::string_view result = is_order_ ? "Stdlib.Int.t" : "Stdlib.Bool.t";
    if (!type.constraints.empty()) throw NotDerived{};
    std::string text;
    Texts variables;
    for (const Name& parameter : type.parameters) {
      if (parameter.text == "_") throw NotDerived{};
      variables.push_back(fmt::format("'a{}", variables.size()));
      text += fmt::format("({0} -> {0} -> {1}) -> ", variables.back(), result);
    }
    const std::string arguments = variables.empty() ? "" : fmt::format("({}) ", fmt::join(variables, ", "));
    return fmt::format("{0}{1}{2} -> {1}{2} -> {3}", text, arguments, type.name.text, result);
  }

  std::string body(const TypeDeclaration& type) {
    if (type.kind == TypeDeclaration::Kind::Abstract && type.manifest) return test(*type.manifest, "a", "b");
    if (type.kind == TypeDeclaration::Kind::Record) {
      Texts tests;
      for (const FieldDeclaration& field : type.fields)
        tests.push_back(test(*field.type, "a." + field.name.text, "b." + field.name.text));
      return in_turn(tests);
    }
    std::vector<Alternative> alternatives;
    for (const ConstructorDeclaration& constructor : type.constructors) {
      if (constructor.result || !is_capitalised(constructor.name.text)) throw NotDerived{};
      Alternative& one = alternatives.emplace_back(Alternative{constructor.name.text, constructor.arguments});
      for (const FieldDeclaration& field : constructor.fields) {
        one.parts.push_back(field.type);
        one.fields.push_back(field.name.text);
      }
    }
    return by_cases(alternatives, "a", "b");
  }

  /// The first that tells the values apart decides, and those after it are not run.
  [[nodiscard]] std::string in_turn(const Texts& tests) const {
    if (tests.empty()) return is_order_ ? "0" : "true";
    std::string text;
    for (std::size_t i = 0; i + 1 < tests.size(); ++i)
      text +=
          is_order_ ? fmt::format("(match {} with 0 -> ", tests[i]) : fmt::format("(if {} then ", tests[i]);
    text += tests.back();
    for (std::size_t i = 1; i < tests.size(); ++i) text += is_order_ ? " | order -> order)" : " else false)";
    return text;
  }

  /// `C (a1, a2), C (b1, b2) -> ...`
  std::string same_case(const Alternative& one) {
    Texts left;
    Texts right;
    Texts tests;
    for (std::size_t i = 0; i < one.parts.size(); ++i) {
      const std::string field = one.fields.empty() ? "" : one.fields[i] + " = ";
      const std::string a = fmt::format("a{}", ++variables_);
      const std::string b = fmt::format("b{}", variables_);
      left.push_back(field + a);
      right.push_back(field + b);
      tests.push_back(test(*one.parts[i], a, b));
    }
    const auto pattern = [&](const Texts& parts) {
      if (parts.empty()) return one.name;
      return one.fields.empty() ? fmt::format("{} ({})", one.name, fmt::join(parts, ", "))
                                : fmt::format("{} {{ {} }}", one.name, fmt::join(parts, "; "));
    };
    return fmt::format(" | {}, {} -> {}", pattern(left), pattern(right), in_turn(tests));
  }

  /// Alternatives are ordered as they are written, which `Stdlib.compare` does not do.
  std::string by_cases(const std::vector<Alternative>& alternatives, const std::string& a,
                       const std::string& b) {
    if (alternatives.empty()) throw NotDerived{};
    std::string cases;
    std::string ranks;
    for (std::size_t i = 0; i < alternatives.size(); ++i) {
      cases += same_case(alternatives[i]);
      ranks +=
          fmt::format(" | {}{} -> {}", alternatives[i].name, alternatives[i].parts.empty() ? "" : " _", i);
    }
    const std::string apart =
        is_order_ ? fmt::format("Stdlib.compare (match {0} with{2}) (match {1} with{2})", a, b, ranks)
                  : "false";
    return fmt::format("(match {}, {} with{} | _ -> {})", a, b, cases, apart);
  }

  std::string test(const Type& written, const std::string& a, const std::string& b) {
    return match(
        written.node, [&](const type::Var& one) { return fmt::format("(poly_{} {} {})", one.name, a, b); },
        [&](const type::Alias& alias) { return test(*alias.type, a, b); },
        [&](const type::Tuple& tuple) {
          return fmt::format("(match {}, {} with{})", a, b, same_case({"", tuple.items}));
        },
        [&](const type::Variant& variant) {
          if (variant.bound != type::Variant::Bound::Exact || !variant.inherited.empty()) throw NotDerived{};
          std::vector<Alternative> tags;
          for (const type::Variant::Tag& tag : variant.tags)
            tags.push_back({"`" + tag.name.text, tag.arguments});
          return by_cases(tags, a, b);
        },
        [&](const type::Constr& named) { return test_named(named, a, b); },
        [](const auto& /*other*/) -> std::string { throw NotDerived{}; });
  }

  std::string test_named(const type::Constr& named, const std::string& a, const std::string& b) {
    const std::string name = to_string(named.path);
    if (named.arguments.size() == 2 && name == "result")
      return by_cases({{"Stdlib.Ok", {named.arguments[0]}}, {"Stdlib.Error", {named.arguments[1]}}}, a, b);
    Texts inner;
    for (const TypePtr& argument : named.arguments)
      inner.push_back(fmt::format("(fun a b -> {})", test(*argument, "a", "b")));
    if (const auto scalar = kScalars.find(name); scalar != kScalars.end() && inner.empty())
      return fmt::format("(Stdlib.{} ({} : Stdlib.{}.t) {})", is_order_ ? "compare" : "( = )", a,
                         scalar->second, b);
    if (inner.size() == 1 && (name == "list" || name == "option"))
      return fmt::format("(Stdlib.{}.{} {} {} {})", name == "list" ? "List" : "Option", verb_, inner[0], a,
                         b);
    if (inner.size() == 1 && name == "ref")
      return fmt::format("({} (Stdlib.( ! ) {}) (Stdlib.( ! ) {}))", inner[0], a, b);
    if (inner.size() == 1 && name == "array") return test_arrays(inner[0], a, b);
    // The deriver has code of its own for these, and takes `Stdlib.` off a path.
    if (is_word_of("float nativeint Nativeint.t lazy_t Lazy.t Result.result", name) ||
        name.starts_with("Stdlib.") || name.starts_with("Pervasives.") || name.find('(') != std::string::npos)
      throw NotDerived{};
    return fmt::format("({}{} {} {} {})", name.substr(0, name.size() - named.path.name.size()),
                       function_of(named.path.name), fmt::join(inner, " "), a, b);
  }

  /// The lengths come first.
  [[nodiscard]] std::string test_arrays(const std::string& inner, const std::string& a,
                                        const std::string& b) const {
    return fmt::format(
        "(let a = {} and b = {} in let rec from i = if Stdlib.(i = Array.length a) then {} else {} in {})", a,
        b, in_turn({}),
        in_turn({inner + " Stdlib.(Array.get a i) Stdlib.(Array.get b i)", "from Stdlib.(i + 1)"}),
        in_turn(
            {fmt::format("Stdlib.({} (Array.length a) (Array.length b))", is_order_ ? "compare" : "( = )"),
             "from 0"}));
  }

  bool is_order_;
  std::string verb_;
  std::size_t variables_ = 0;
};

}  // namespace

std::optional<std::string> derived_definitions(const item::Types& types, Derived what) try {
  // Versions of the deriver differ in what a `nonrec` type's own name means.
  if (!types.recursive) return std::nullopt;
  DerivedWriter writer(what);
  std::string text;
  for (const TypeDeclaration& type : types.declarations)
    text += (text.empty() ? "let rec " : "and ") + writer.definition(type);
  return text;
} catch (const NotDerived&) {
  return std::nullopt;
}

std::optional<std::string> derived_declarations(const item::Types& types, Derived what) try {
  std::string text;
  for (const TypeDeclaration& type : types.declarations) text += DerivedWriter(what).declaration(type);
  return text;
} catch (const NotDerived&) {
  return std::nullopt;
}

}  // namespace authcheck::syntax
