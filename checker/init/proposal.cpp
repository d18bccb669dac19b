#include "checker/init/proposal.h"

#include <fmt/format.h>
#include <yaml-cpp/emitter.h>

#include <algorithm>
#include <cctype>
#include <map>
#include <set>

#include "checker/trusted/spec/names.h"
#include "checker/trusted/spec/spec.h"
#include "model/syntax/lexer.h"
#include "model/typing/units.h"
#include "model/typing/world.h"
#include "obligations/resolve/resolve.h"

namespace authcheck::checker {
namespace {

namespace fs = std::filesystem;
using obligations::Side;
using obligations::Sides;
using typing::Declaration;
using typing::Module;
using typing::Space;
using typing::Type;

std::string lower_case(std::string text) {
  std::ranges::replace(text, '.', '_');
  std::ranges::transform(text, text.begin(), [](unsigned char c) { return std::tolower(c); });
  return text;
}

/// Each file comes after those whose modules it names and does not define itself.
void add_in_order(const SourcePtr& file, std::map<std::string, SourcePtr>& waiting,
                  std::vector<SourcePtr>& ordered) {
  if (waiting.erase(module_of(file->path)) == 0) return;
  std::set<std::string_view> own;
  std::string_view previous;
  for (const syntax::Token& token : syntax::tokenize(*file)) {
    if (previous == "module") own.insert(token.text);
    const auto needed = waiting.find(std::string(token.text));
    if (needed != waiting.end() && previous != "." && !own.contains(token.text))
      add_in_order(SourcePtr(needed->second), waiting, ordered);
    previous = token.text;
  }
  ordered.push_back(file);
}

SourcePtr read_source(const fs::path& path) {
  return std::make_shared<const Source>(Source{path, read_text_file(path, kMostSourceBytes, {})});
}

std::vector<SourcePtr> in_dependency_order(const std::vector<fs::path>& files) {
  std::vector<SourcePtr> given;
  std::map<std::string, SourcePtr> waiting;
  for (const fs::path& file : files) {
    if (file.extension() == ".mli") continue;
    if (file.extension() != ".ml")
      throw InputError(Location{}, fmt::format("`{}` is not a `.ml` file", file.string()));
    given.push_back(read_source(file));
    const std::string module = module_of(file);
    if (!is_module_name(module)) {
      throw InputError(
          Location{.path = file},
          fmt::format("a spec cannot name the module `{}`: give the file a name of letters, digits and `_`",
                      module));
    }
    const std::string& first = waiting.emplace(module, given.back()).first->second->path;
    if (!fs::equivalent(first, file))
      throw InputError(Location{.path = file},
                       fmt::format("the module `{}` already comes from `{}`", module, first));
  }
  std::vector<SourcePtr> ordered;
  for (const SourcePtr& file : given) add_in_order(file, waiting, ordered);
  return ordered;
}

struct Found {
  std::string path;
  const Module* module = nullptr;

  [[nodiscard]] bool is_functor() const { return module->kind == Module::Kind::Functor; }
  [[nodiscard]] const typing::Members& members() const {
    return is_functor() ? module->result->members : module->members;
  }
};

/// The modules of the sources, by the part that they seem to play.
struct Survey {
  Sides<Found> backend;
  std::map<std::string, Sides<Found>> components;  ///< By the module around the sides.
  std::vector<Found> clients;

  [[nodiscard]] bool has_backend() const {
    return backend.prover.module != nullptr && backend.verifier.module != nullptr &&
           backend.ideal.module != nullptr;
  }
};

std::optional<Side> side_called(const std::string& name) {
  const auto has = [lower = lower_case(name)](const char* word) {
    return lower.find(word) != std::string::npos;
  };
  if (has("prover")) return Side::Prover;
  if (has("verifier")) return Side::Verifier;
  if (has("ideal") || has("reference")) return Side::Ideal;
  return std::nullopt;
}

bool offers(const Module* module, const char* value) {
  return module != nullptr && module->members.find(Space::Value, value) != nullptr;
}

void survey_module(Survey& survey, const std::string& parent, const std::string& name, const Module* module) {
  const Found found{parent.empty() ? name : parent + "." + name, module};
  if (found.is_functor() && module->result == nullptr) return;
  if (const std::optional<Side> side = side_called(name)) {
    (offers(module, "unauth") && offers(module, "run") ? survey.backend : survey.components[parent])[*side] =
        found;
  } else if (offers(module->parameter, "unauth")) {
    survey.clients.push_back(found);
  }
  for (const typing::Member& member : module->members.all()) {
    const auto* inner = member.as<const Module*>();
    if (member.space == Space::Module && inner != nullptr)
      survey_module(survey, found.path, std::string(member.name), *inner);
  }
}

/// The name of a type inside the module, if that declares it.
std::optional<std::string> own_name(const Found& found, const Declaration* type) {
  for (const typing::Member& member : found.members().all()) {
    if (member.as<Declaration*>() != nullptr && *member.as<Declaration*>() == type)
      return std::string(member.name);
  }
  return std::nullopt;
}

/// Writes an interface from the ideal's types, with `auth` wherever the verifier has a string instead.
class InterfaceWriter {
 public:
  InterfaceWriter(typing::World& world, const Sides<Found>& sides) : world_(world), sides_(sides) {}

  /// Empty if the sides have no function in common.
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

  /// For each type, the verifier's last function from it to a string.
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

  const Sides<Found>& sides_;
};

std::string sides_text(const Sides<Found>& sides, const Sides<Found>& backend, std::string_view indent) {
  std::string text;
  for (const Side side : obligations::kSides) {
    if (sides[side].module == nullptr) continue;
    const std::string argument =
        sides[side].is_functor() ? " (" + (backend[side].path.empty() ? "Backend" : backend[side].path) + ")"
                                 : "";
    text += fmt::format("{}{}: {}{}\n", indent, name(side), sides[side].path, argument);
  }
  return text;
}

/// Adds the names of the components to `names`.
std::string components_text(typing::World& world, const Survey& survey, std::vector<std::string>& names) {
  std::string text;
  for (const auto& [parent, sides] : survey.components) {
    if (sides.verifier.module == nullptr || sides.ideal.module == nullptr) continue;
    InterfaceWriter writer(world, sides);
    const std::string interface = writer.text();
    if (interface.empty()) continue;
    names.push_back(parent.empty() ? "main" : lower_case(parent));
    text += fmt::format("  {}:\n    interface: |\n      ", names.back());
    for (const char c : interface.substr(0, interface.size() - 1))
      text += c == '\n' ? "\n      " : std::string{c};
    text += "\n" + sides_text(sides, survey.backend, "    ");
    const std::map<std::string, std::string> digests = writer.digests();
    if (!digests.empty()) text += "    digests:\n";
    for (const auto& [type, function] : digests) text += fmt::format("      {}: {}\n", type, function);
  }
  return text.empty() ? "" : "components:\n" + text;
}

std::string clients_text(const Survey& survey, const std::vector<std::string>& components) {
  std::string text;
  for (const Found& client : survey.clients) {
    const bool uses = client.module->result->kind == Module::Kind::Functor;
    if (uses && components.size() != 1) continue;
    text += fmt::format("  {}:\n    functor: {}\n", lower_case(client.path), client.path);
    if (uses) text += fmt::format("    uses: [{}]\n", components[0]);
  }
  return text.empty() ? "" : "clients:\n" + text;
}

std::optional<InputError> flaw_of(const Source& proposal, std::vector<obligations::SourceFile> sources) {
  try {
    obligations::SpecText spec = parse_spec(proposal);
    spec.sources = std::move(sources);
    obligations::resolve(spec);
    return std::nullopt;
  } catch (const InputError& error) {
    return error;
  }
}

}  // namespace

Proposal propose_spec(const fs::path& folder, const std::vector<fs::path>& files) {
  Loader loader;
  Survey survey;
  std::vector<obligations::SourceFile> read;
  YAML::Emitter sources;
  sources << YAML::Flow << YAML::BeginSeq;
  for (const SourcePtr& file : in_dependency_order(files)) {
    const fs::path interface = file->path + "i";
    read.push_back({file, fs::exists(interface) ? read_source(interface) : nullptr});
    const LoadedModule loaded = loader.add_file(file, read.back().interface);
    survey_module(survey, "", module_of(file->path), &loader.units().module(loaded.unit));
    const fs::path path = fs::absolute(file->path);
    sources << (fs::relative(path.parent_path(), fs::absolute(folder)) / path.filename())
                   .lexically_normal()
                   .string();
  }
  sources << YAML::EndSeq;
  std::vector<std::string> components;
  std::string body = survey.has_backend() ? "backend:\n" + sides_text(survey.backend, {}, "  ") : "";
  body += components_text(loader.units().world(), survey, components);
  body += clients_text(survey, components);
  if (body.empty()) {
    throw InputError(Location{},
                     "found nothing to check: no modules named like `Verifier` and `Ideal` with a function "
                     "in common, and no functor of a backend");
  }
  const std::string text = fmt::format(
      "# A guess from the names and types in the sources: read it before you rely on it.\nformat: "
      "1\nsources: {}\n{}",
      sources.c_str(), body);
  return {text, flaw_of({"the proposal", text}, std::move(read))};
}

}  // namespace authcheck::checker
