#include "model/syntax/ast.h"

#include "model/base/overloaded.h"

namespace authcheck::syntax {
namespace {

void collect_bound_values(const Pattern& root, std::vector<Name>& names, bool& are_more) {
  const auto one = [&](const PatternPtr& part) {
    if (part) collect_bound_values(*part, names, are_more);
  };
  std::visit(Overloaded{
                 [&](const pattern::Var& var) {
                   names.push_back({var.name, root.place});
                 },
                 [&](const pattern::Alias& alias) {
                   one(alias.pattern);
                   names.push_back(alias.name);
                 },
                 [&](const pattern::Record& record) {
                   for (const auto& field : record.fields) one(field.pattern);
                 },
                 [&](const pattern::Or& choice) { one(choice.alternatives.front()); },
                 [&](const Unsupported& form) {
                   names.insert(names.end(), form.values.begin(), form.values.end());
                   are_more = are_more || form.binds_unknown;
                 },
                 [&](const auto& node) {
                   if constexpr (requires { node.items; }) {
                     for (const auto& item : node.items) one(item);
                   } else if constexpr (requires { node.argument; }) {
                     one(node.argument);
                   } else if constexpr (requires { node.pattern; }) {
                     one(node.pattern);
                   }
                 },
             },
             root.node);
}

}  // namespace

std::string to_string(const Path& path) {
  std::string text;
  for (const auto& step : path.modules) {
    text += step.name;
    for (const auto& argument : step.arguments) text += "(" + to_string(argument) + ")";
    text += '.';
  }
  if (path.name.empty() && !text.empty()) text.pop_back();
  return text + path.name;
}

std::vector<Name> bound_values(const Pattern& pattern) {
  std::vector<Name> names;
  bool are_more = false;
  collect_bound_values(pattern, names, are_more);
  return names;
}

bool binds_unknown(const Pattern& pattern) {
  std::vector<Name> names;
  bool are_more = false;
  collect_bound_values(pattern, names, are_more);
  return are_more;
}

}  // namespace authcheck::syntax
