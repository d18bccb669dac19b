#include "checker/init/sides.h"

#include <fmt/format.h>

#include "checker/init/functions.h"

namespace authcheck::checker {
namespace {

using obligations::Side;
using obligations::Sides;
using typing::Module;
using typing::Space;

/// The modules of the sources, by the part that they seem to play.
struct Survey {
  Sides<NamedModule> backend;
  std::map<std::string, Sides<NamedModule>> components;  ///< By the module around the sides.
  std::vector<NamedModule> clients;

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

void survey_module(Survey& survey, const NamedModule& found) {
  const std::size_t dot = found.path.rfind('.');
  const std::string parent = dot == std::string::npos ? "" : found.path.substr(0, dot);
  if (const std::optional<Side> side = side_called(found.path.substr(dot + 1))) {
    const bool is_backend = offers(found.module, "unauth") && offers(found.module, "run");
    (is_backend ? survey.backend : survey.components[parent])[*side] = found;
  } else if (offers(found.module->parameter, "unauth")) {
    survey.clients.push_back(found);
  }
}

std::string sides_text(const Sides<NamedModule>& sides, const Sides<NamedModule>& backend,
                       std::string_view indent) {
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
    const std::string interface = guess_interface(world, sides);
    if (interface.empty()) continue;
    names.push_back(parent.empty() ? "main" : lower_case(parent));
    text += fmt::format("  {}:\n    interface: |\n      ", names.back());
    for (const char c : interface.substr(0, interface.size() - 1))
      text += c == '\n' ? "\n      " : std::string{c};
    text += "\n" + sides_text(sides, survey.backend, "    ");
    const std::map<std::string, std::string> digests = guess_digests(world, sides);
    if (!digests.empty()) text += "    digests:\n";
    for (const auto& [type, function] : digests) text += fmt::format("      {}: {}\n", type, function);
  }
  return text.empty() ? "" : "components:\n" + text;
}

std::string clients_text(const Survey& survey, const std::vector<std::string>& components) {
  std::string text;
  for (const NamedModule& client : survey.clients) {
    const bool uses = client.module->result->kind == Module::Kind::Functor;
    if (uses && components.size() != 1) continue;
    text += fmt::format("  {}:\n    functor: {}\n", lower_case(client.path), client.path);
    if (uses) text += fmt::format("    uses: [{}]\n", components[0]);
  }
  return text.empty() ? "" : "clients:\n" + text;
}

}  // namespace

std::vector<std::string> guess_sides(typing::World& world, const std::vector<NamedModule>& modules,
                                     bool has_authentikit) {
  Survey survey;
  if (has_authentikit)
    survey.backend = {{"Authentikit.Plain.Prover"}, {"Authentikit.Plain.Verifier"}, {"Authentikit.Ideal"}};
  for (const NamedModule& module : modules) survey_module(survey, module);
  std::vector<std::string> components;
  std::vector<std::string> keys{
      survey.has_backend() ? "backend:\n" + sides_text(survey.backend, {}, "  ") : "",
      components_text(world, survey, components), clients_text(survey, components)};
  std::erase(keys, "");
  return keys;
}

}  // namespace authcheck::checker
