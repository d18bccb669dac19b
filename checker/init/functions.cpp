#include "checker/init/functions.h"

#include <algorithm>
#include <cctype>

#include "checker/trusted/spec/names.h"
#include "model/typing/tree.h"

namespace authcheck::checker {
namespace {

Function read_function(typing::Types& types, const std::string& name, const typing::Value& value) {
  using typing::Label;
  const std::vector<std::string> written =
      value.origin != nullptr ? value.origin->parameters : std::vector<std::string>();
  Function function{.clue = name, .result = value.type};

  for (std::size_t i = 0; types.expand(function.result)->kind == typing::Type::Kind::Arrow; ++i) {
    const typing::Type& arrow = *types.expand(function.result);
    function.result = arrow.parts[1];
    if (arrow.label.kind == Label::Kind::Optional) continue;
    Parameter parameter{.name = std::string(arrow.label.name), .type = arrow.parts[0]};
    if (arrow.label.kind == Label::Kind::Labelled) {
      parameter.label = "~" + parameter.name;
    } else if (i < written.size()) {
      parameter.name = written[i];
    }
    const typing::Declaration* declaration = typing::resolve(parameter.type)->declaration;
    parameter.clue = parameter.name + " " + (declaration != nullptr ? declaration->name : "");
    if (parameter.name.starts_with('_')) parameter.name.clear();
    function.parameters.push_back(parameter);
  }
  return function;
}

}  // namespace

std::string Function::call(const std::vector<std::string>& arguments) const {
  std::string text = path;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    const std::string& label = parameters[i].label;
    const std::string argument =
        arguments[i].find(' ') == std::string::npos ? arguments[i] : "(" + arguments[i] + ")";
    text += " " + label;
    if (label != "~" + argument) text += (label.empty() ? "" : ":") + argument;
  }
  return text;
}

std::vector<Function> functions_of(typing::Types& types, const typing::Module& module,
                                   const std::string& path) {
  std::vector<Function> functions;
  for (const typing::Member& member : module.members.all()) {
    const auto* value = member.as<typing::Value>();
    if (value == nullptr || module.members.find(member.space, member.name) != &member) continue;
    Function function = read_function(types, std::string(member.name), *value);
    function.path = as_value_path(path + "." + function.clue);
    if (!function.parameters.empty()) functions.push_back(function);
  }
  return functions;
}

std::string lower_case(std::string text) {
  std::ranges::replace(text, '.', '_');
  std::ranges::transform(text, text.begin(), [](unsigned char c) { return std::tolower(c); });
  return text;
}

bool is_type(typing::Types& types, typing::Type* type, std::string_view name) {
  const typing::Declaration* declaration = types.expand(type)->declaration;
  return declaration != nullptr && declaration->name == name;
}

}  // namespace authcheck::checker
