#include <algorithm>

#include "model/typing/types.h"

namespace authcheck::typing {
namespace {

constexpr int kArrow = 0;
constexpr int kTuple = 1;
constexpr int kAtom = 2;
constexpr int kNodesShown = 60;

std::string enclose(const std::string& text, bool needed) { return needed ? "(" + text + ")" : text; }

}  // namespace

std::string Printer::operator()(Type* type) {
  budget_ = kNodesShown;
  return print(type, kArrow);
}

std::string Printer::name_of(const Type* variable) {
  const auto index = static_cast<std::size_t>(std::ranges::find(variables_, variable) - variables_.begin());
  if (index == variables_.size()) variables_.push_back(variable);
  return std::string{'\'', static_cast<char>('a' + index % 26)} +
         (index < 26 ? "" : std::to_string(index / 26));
}

std::string Printer::print_row(const Type& row) {
  const bool shrinks = !std::ranges::all_of(row.tags, &Tag::required);
  std::string text = !row.closed ? "[>" : shrinks ? "[<" : "[";
  std::string required;
  for (std::size_t i = 0; i < row.tags.size(); ++i) {
    const std::string name = " `" + std::string(row.tags[i].name);
    text += (i == 0 ? "" : " |") + name;
    if (row.tags[i].has_argument) text += " of " + print(row.parts[i], kArrow);
    if (row.tags[i].required) required += name;
  }
  return text + (row.closed && shrinks && !required.empty() ? " >" + required : "") + " ]";
}

std::string Printer::print(Type* type, int precedence) {
  type = resolve(type);
  if (--budget_ < 0 || std::ranges::count(enclosing_, type) != 0) return "...";
  enclosing_.push_back(type);
  const auto join = [&](const std::string& separator, int inner) {
    std::string text;
    for (Type* part : type->parts) text += (text.empty() ? "" : separator) + print(part, inner);
    return text;
  };
  std::string text = "_";
  if (type->kind == Type::Kind::Variable) {
    text = name_of(type);
  } else if (type->kind == Type::Kind::Arrow) {
    const bool optional = type->label.kind == Label::Kind::Optional;
    Type* from = resolve(type->parts[0]);
    text = type->label.name.empty() ? "" : (optional ? "?" : "") + std::string(type->label.name) + ":";
    text += print(optional && from->parts.size() == 1 ? from->parts[0] : from, kTuple);
    text = enclose(text + " -> " + print(type->parts[1], kArrow), precedence > kArrow);
  } else if (type->kind == Type::Kind::Tuple) {
    text = enclose(join(" * ", kAtom), precedence > kTuple);
  } else if (type->kind == Type::Kind::Named) {
    const bool several = type->parts.size() > 1;
    text = enclose(join(", ", several ? kArrow : kAtom), several);
    text += (text.empty() ? "" : " ") + type->declaration->name;
  } else if (type->kind == Type::Kind::Row) {
    text = print_row(*type);
  }
  enclosing_.pop_back();
  return text;
}

}  // namespace authcheck::typing
