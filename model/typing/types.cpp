#include "model/typing/types.h"

#include <algorithm>
#include <unordered_set>

namespace authcheck::typing {
namespace {

constexpr std::size_t kMaxNodes = 6'000'000;
constexpr std::size_t kStepsOfAUnit = 30'000'000;
constexpr std::size_t kStepsToAllocate = 12;

/// Calls `enter` once for each node, and goes on to its parts if it says so.
template <class Enter>
void visit(Type* type, std::uint32_t mark, const Enter& enter) {
  type = resolve(type);
  if (type->visited == mark) return;
  type->visited = mark;
  if (!enter(*type)) return;
  for (Type* part : type->parts) visit(part, mark, enter);
}

bool is_covariant_in(const Type& type, std::size_t part) {
  if (type.kind == Type::Kind::Arrow) return part == 1;
  return type.kind != Type::Kind::Named || type.declaration->covariant[part];
}

}  // namespace

Type* resolve(Type* type) {
  Type* end = type;
  while (end->kind == Type::Kind::Link) end = end->parts[0];
  while (type != end) type = std::exchange(type->parts[0], end);
  return end;
}

bool is_variable(const Type& type) {
  if (type.kind != Type::Kind::Row) return type.kind == Type::Kind::Variable;
  return !type.closed || !std::ranges::all_of(type.tags, &Tag::required);
}

int find_tag(const Type& row, std::string_view name) {
  const auto found = std::ranges::lower_bound(row.tags, name, {}, &Tag::name);
  return found != row.tags.end() && found->name == name ? static_cast<int>(found - row.tags.begin()) : -1;
}

std::vector<Type*> variables_of(Type* type) {
  std::vector<Type*> variables;
  std::unordered_set<Type*> seen;
  for (std::vector<Type*> pending{type}; !pending.empty();) {
    Type* next = resolve(pending.back());
    pending.pop_back();
    if (!seen.insert(next).second) continue;
    if (is_variable(*next)) variables.push_back(next);
    pending.insert(pending.end(), next->parts.rbegin(), next->parts.rend());
  }
  return variables;
}

std::int64_t hash_tag(std::string_view name) {
  std::uint32_t hash = 0;
  for (const char letter : name) hash = 223 * hash + static_cast<unsigned char>(letter);
  const std::int64_t low = hash & 0x7FFFFFFFU;
  return low > 0x3FFFFFFF ? low - (std::int64_t{1} << 31) : low;
}

bool has_mutable_field(const Declaration& declaration) {
  return std::ranges::any_of(declaration.fields, &Field::is_mutable);
}

void Types::spend(std::size_t steps) {
  if ((spent_ += steps) > kStepsOfAUnit) throw TooLarge{};
}

Type* Types::make(Type type) {
  spend(kStepsToAllocate + type.parts.size());
  if (nodes_.size() >= kMaxNodes) throw TooLarge{};
  return &nodes_.emplace_back(std::move(type));
}

Type* Types::variable() { return make({.level = level_}); }

Type* Types::generic_variable() { return make({.generic = true, .level = level_ + 1}); }

Type* Types::arrow(Type* from, Type* to, Label label) {
  return make({.kind = Type::Kind::Arrow, .parts = {from, to}, .label = label});
}

Type* Types::tuple(std::vector<Type*> parts) {
  return make({.kind = Type::Kind::Tuple, .parts = std::move(parts)});
}

Type* Types::named(const Declaration* declaration, std::vector<Type*> arguments) {
  return make({.kind = Type::Kind::Named, .parts = std::move(arguments), .declaration = declaration});
}

Type* Types::row(std::vector<std::pair<Tag, Type*>> cases, bool closed) {
  spend(kStepsToAllocate * cases.size());
  std::ranges::sort(cases, {}, [](const auto& entry) { return entry.first.name; });
  Type* result = make({.kind = Type::Kind::Row, .closed = closed, .level = level_});
  for (const auto& [tag, argument] : cases) {
    result->tags.push_back(tag);
    result->parts.push_back(argument);
  }
  return result;
}

Declaration* Types::declare(Declaration declaration) {
  spend(kStepsToAllocate * (1 + declaration.constructors.size() + declaration.fields.size()));
  declaration.covariant.resize(declaration.parameters.size());
  return &declarations_.emplace_back(std::move(declaration));
}

Type* Types::copy(Type* type, Instance& instance, bool rigid) {
  type = resolve(type);
  if (type->copied == copies_) return type->copy;
  const bool variable = is_variable(*type);
  if (variable ? !type->generic : type->parts.empty()) return type;
  Type* result = make(*type);
  type->copied = copies_;
  type->copy = result;
  result->generic = false;
  result->rigid = variable && rigid;
  result->level = level_;
  if (variable) instance.emplace_back(type, result);
  for (Type*& part : result->parts) part = copy(part, instance, rigid);
  return result;
}

std::vector<Type*> Types::instantiate(const std::vector<Type*>& schemes, Instance& instance, bool rigid) {
  ++copies_;
  for (const auto& [variable, replacement] : instance) {
    resolve(variable)->copied = copies_;
    resolve(variable)->copy = replacement;
  }
  std::vector<Type*> results;
  results.reserve(schemes.size());
  for (Type* scheme : schemes) results.push_back(copy(scheme, instance, rigid));
  return results;
}

Type* Types::instantiate(Type* scheme, Instance& instance, bool rigid) {
  return instantiate(std::vector{scheme}, instance, rigid).front();
}

Type* Types::instantiate(Type* scheme) {
  Instance instance;
  return instantiate(scheme, instance);
}

Type* Types::apply(const Type& named, Type* inner) {
  Instance instance;
  for (std::size_t i = 0; i < named.parts.size(); ++i) {
    instance.emplace_back(named.declaration->parameters[i], named.parts[i]);
  }
  return instantiate(inner, instance);
}

Type* Types::expand(Type* type) {
  type = resolve(type);
  while (type->kind == Type::Kind::Named && type->declaration->manifest != nullptr) {
    spend(1);
    Type* expansion = type->declaration->manifest;
    if (!type->parts.empty()) {
      for (Type*& part : type->parts) part = resolve(part);
      Type*& known = expansions_[{type->declaration, type->parts}];
      if (known == nullptr) known = apply(*type, expansion);
      expansion = known;
    }
    type = resolve(expansion);
  }
  return type;
}

bool Types::generalize(Type* type) {
  bool polymorphic = false;
  visit(type, new_visit(), [&](Type& node) {
    spend(1 + node.parts.size());
    if (is_variable(node)) {
      node.generic = node.generic || node.level > level_;
      polymorphic = polymorphic || node.generic;
    }
    return true;
  });
  return polymorphic;
}

void Types::restrict_to_covariant(Type* type, int level) {
  if (std::ranges::none_of(variables_of(type), [&](const Type* one) { return one->level > level; })) return;
  std::vector<Type*> held;
  // OCaml looks through an abbreviation, and holds all that it finds to the left of an arrow.
  std::vector<Type*> roots{type};
  const std::uint32_t first = new_visit();
  for (std::size_t next = 0; next < roots.size(); ++next) {
    visit(roots[next], first, [&](Type& node) {
      spend(1 + node.parts.size());
      if (!node.parts.empty() && expand(&node) != &node) roots.push_back(expand(&node));
      for (std::size_t i = 0; i < node.parts.size(); ++i) {
        if (!is_covariant_in(node, i)) held.push_back(node.parts[i]);
      }
      return true;
    });
  }
  const std::uint32_t mark = new_visit();
  for (Type* part : held) {
    visit(part, mark, [&](Type& node) {
      if (!node.generic) node.level = std::min(node.level, level);
      return true;
    });
  }
}

}  // namespace authcheck::typing
