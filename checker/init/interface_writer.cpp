#include "checker/init/interface_writer.h"

#include <fmt/format.h>

#include <algorithm>

#include "checker/trusted/spec/names.h"

namespace authcheck::checker {
namespace {

using obligations::Sides;
using typing::Declaration;
using typing::Type;

/// The name of a type inside the module, if that declares it.
std::optional<std::string> own_name(const NamedModule& found, const Declaration* type) {
  for (const typing::Member& member : found.members().all()) {
    if (member.as<Declaration*>() != nullptr && *member.as<Declaration*>() == type)
      return std::string(member.name);
  }
  return std::nullopt;
}

class InterfaceWriter {
 public:
  InterfaceWriter(typing::World& world, const Sides<NamedModule>& sides) : world_(world), sides_(sides) {}

  std::string text() {
    std::string types;
    std::string values;
    for (const typing::Member& member : sides_.ideal.members().all()) {
      const typing::Member* other = sides_.verifier.members().find(member.space, member.name);
      if (other == nullptr) continue;
      if (member.as<Declaration*>() != nullptr && other->as<Declaration*>() != nullptr) {
        types += fmt::format("{} {} = {}\n", types.empty() ? "type" : "and", member.name,
                             definition(**member.as<Declaration*>(), **other->as<Declaration*>()));
      }
      const bool proves = sides_.prover.module == nullptr ||
                          sides_.prover.members().find(member.space, member.name) != nullptr;
      if (proves && member.as<typing::Value>() != nullptr && other->as<typing::Value>() != nullptr) {
        values += fmt::format("val {} : {}\n", as_value_path(member.name),
                              operation(member.as<typing::Value>()->type, other->as<typing::Value>()->type));
      }
    }
    return values.empty() ? "" : types + values;
  }

  [[nodiscard]] std::map<std::string, std::string> digests() const {
    std::map<std::string, std::string> functions;
    for (const typing::Member& member : sides_.verifier.members().all()) {
      const auto* value = member.as<typing::Value>();
      const Type* type = value == nullptr ? nullptr : world_.types.expand(value->type);
      if (sides_.verifier.is_functor() || type == nullptr || type->kind != Type::Kind::Arrow ||
          !is_string(type->parts[1]))
        continue;
      const Declaration* from = typing::resolve(type->parts[0])->declaration;
      if (const std::optional<std::string> own = own_name(sides_.verifier, from)) {
        functions[*own] = fmt::format("{}.{}", sides_.verifier.path, member.name);
      }
    }
    return functions;
  }

 private:
  static constexpr int kMostLevels = 8;

  [[nodiscard]] bool is_string(Type* type) const {
    return world_.types.expand(type)->declaration == world_.predefined.string->declaration;
  }

  /// The part of the verifier's type that stands where the ideal's has its `index`th, or else the ideal's.
  [[nodiscard]] Type* counterpart(const Type& ideal, Type* verifier, std::size_t index) const {
    const Type* other = world_.types.expand(verifier);
    if (ideal.kind == Type::Kind::Row && other->kind == Type::Kind::Row) {
      const int position = typing::find_tag(*other, ideal.tags[index].name);
      return position < 0 ? ideal.parts[index] : other->parts[position];
    }
    return other->kind == ideal.kind && index < other->parts.size() ? other->parts[index]
                                                                    : ideal.parts[index];
  }

  [[nodiscard]] std::string spell(Type* ideal, Type* verifier, int level = 1) const {
    const Type& type = *typing::resolve(ideal);
    if (level > kMostLevels ||
        (type.kind == Type::Kind::Variable && typing::resolve(verifier)->kind == Type::Kind::Variable))
      return "string";
    if (type.kind == Type::Kind::Variable) return spell(verifier, verifier, level);
    if (is_string(verifier) && !is_string(ideal)) return spell(ideal, ideal, level + 1) + " auth";
    std::vector<std::string> parts;
    for (std::size_t i = 0; i < type.parts.size(); ++i) {
      const bool is_tag = type.kind == Type::Kind::Row;
      const std::string part = is_tag && !type.tags[i].has_argument
                                   ? ""
                                   : spell(type.parts[i], counterpart(type, verifier, i), level + 1);
      parts.push_back(is_tag ? fmt::format("`{}{}{}", type.tags[i].name, part.empty() ? "" : " of ", part)
                             : part);
    }
    if (type.kind == Type::Kind::Row) return fmt::format("[ {} ]", fmt::join(parts, " | "));
    if (type.kind != Type::Kind::Named)
      return fmt::format("({})", fmt::join(parts, type.kind == Type::Kind::Arrow ? " -> " : " * "));
    const std::string name = own_name(sides_.ideal, type.declaration).value_or(type.declaration->name);
    if (parts.size() > 1) return fmt::format("({}) {}", fmt::join(parts, ", "), name);
    return parts.empty() ? name : parts[0] + " " + name;
  }

  [[nodiscard]] std::string definition(const Declaration& ideal, const Declaration& verifier) const {
    std::vector<std::string> parts;
    for (std::size_t i = 0; i < std::min(ideal.constructors.size(), verifier.constructors.size()); ++i) {
      const std::vector<Type*>& own = ideal.constructors[i].arguments;
      const std::vector<Type*>& other = verifier.constructors[i].arguments;
      parts.emplace_back(ideal.constructors[i].name);
      for (std::size_t j = 0; j < std::min(own.size(), other.size()); ++j)
        parts.back() += (j == 0 ? " of " : " * ") + spell(own[j], other[j]);
    }
    if (!parts.empty()) return fmt::format("{}", fmt::join(parts, " | "));
    for (std::size_t i = 0; i < std::min(ideal.fields.size(), verifier.fields.size()); ++i) {
      parts.push_back(
          fmt::format("{} : {}", ideal.fields[i].name, spell(ideal.fields[i].type, verifier.fields[i].type)));
    }
    if (!parts.empty()) return fmt::format("{{ {} }}", fmt::join(parts, "; "));
    return ideal.manifest == nullptr || verifier.manifest == nullptr
               ? "string"
               : spell(ideal.manifest, verifier.manifest);
  }

  /// A last parameter of type `unit` is taken for that of the ideal's monad.
  [[nodiscard]] std::string operation(Type* ideal, Type* verifier) const {
    const Type* own = world_.types.expand(ideal);
    if (own->kind != Type::Kind::Arrow) return spell(ideal, verifier);
    const Declaration* from = world_.types.expand(own->parts[0])->declaration;
    const bool is_last = world_.types.expand(own->parts[1])->kind != Type::Kind::Arrow;
    if (is_last && from != nullptr && from->name == "unit") return spell(own->parts[1], own->parts[1]) + " m";
    return spell(own->parts[0], counterpart(*own, verifier, 0)) + " -> " +
           operation(own->parts[1], counterpart(*own, verifier, 1));
  }

  typing::World& world_;
  const Sides<NamedModule>& sides_;
};

}  // namespace

std::string guess_interface(typing::World& world, const Sides<NamedModule>& sides) {
  return InterfaceWriter(world, sides).text();
}

std::map<std::string, std::string> guess_digests(typing::World& world, const Sides<NamedModule>& sides) {
  return InterfaceWriter(world, sides).digests();
}

}  // namespace authcheck::checker
