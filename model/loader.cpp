#include "model/loader.h"

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <set>
#include <utility>

#include "model/lower/lower.h"
#include "model/parse_cache.h"
#include "model/prelude/prelude.h"
#include "model/source_order.h"
#include "model/syntax/lexer.h"
#include "model/syntax/parser.h"
#include "model/typing/units.h"

namespace authcheck {
namespace {

Place whole(const Source& source) { return {&source, 0, static_cast<std::uint32_t>(source.text.size())}; }

std::string module_name(const Source& source) {
  std::string name = std::filesystem::path(source.path).filename().string();
  name = name.substr(0, name.find('.'));
  if (!name.empty()) name[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(name[0])));
  return name;
}

/// Their packages have this in their names, by convention.
bool is_preprocessor(const SourcePtr& library) { return library->text.find("ppx") != std::string::npos; }

/// Every cast that has a meaning comes from one of these two.
bool has_cast(const Source& source) {
  return !source.builtin && std::ranges::any_of(syntax::tokenize(source), [](const syntax::Token& token) {
    return token.text == "Obj" || token.constant.text == "%identity";
  });
}

std::string trimmed(const std::string& text) {
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  return first == std::string::npos ? "" : text.substr(first, text.find_last_not_of(" \t\r\n") - first + 1);
}

}  // namespace

struct Loader::State {
  std::shared_ptr<ParseCache> parses;
  core::Program program;
  typing::Units units{typing::World::Mode::Ordinary};
  std::set<std::string> modules;            ///< Of the sources.
  lower::Casts casts = lower::Casts::None;  ///< In the texts that have been read.
  std::vector<SourcePtr> authentikit;

  LoadedModule add(typing::UnitText text, const std::string& spelling,
                   const std::vector<typing::Member>& awaited = {}) {
    const bool on_demand = text.structure == nullptr;
    program.units.push_back(
        lower::lower_unit(units.world(), spelling, *units.add(std::move(text), awaited), on_demand, casts));
    return {units.size() - 1, spelling};
  }

  void note_casts(const Source& source) {
    if (casts == lower::Casts::None && has_cast(source)) casts = lower::Casts::Some;
  }

  const Source& keep(const SourcePtr& source) {
    note_casts(*source);
    return *program.sources.emplace_back(source);
  }

  typing::UnitText file_text(const SourcePtr& source, std::string name) {
    const ParsedFile parsed = parses->parse(source);
    return {.place = whole(keep(parsed.source)), .name = std::move(name), .structure = parsed.structure};
  }

  typing::UnitText source_text(const SourceFile& file) {
    const std::string name = module_name(*file.implementation);
    if (!modules.insert(name).second) {
      throw InputError(Location{.path = file.implementation->path},
                       "another source is already the module " + name);
    }
    typing::UnitText text = file_text(file.implementation, name);
    if (file.interface)
      text.signature =
          std::make_shared<const syntax::Signature>(syntax::parse_signature(keep(file.interface)));
    return text;
  }

  /// An installed library: one module with a submodule for each file, which sees none of the sources.
  typing::UnitText library_text(const std::string& name, const std::vector<SourcePtr>& files) {
    syntax::Structure modules;
    for (const SourcePtr& file : files) {
      const typing::UnitText part = file_text(file, module_name(*file));
      const syntax::Module body{syntax::module_expr::Struct{*part.structure}, part.place};
      modules.push_back(
          {syntax::item::ModuleBinding{{part.name, part.place}, std::make_shared<const syntax::Module>(body)},
           part.place});
    }
    return {.place = modules.at(0).place,
            .name = name,
            .structure = std::make_shared<const syntax::Structure>(modules),
            .isolated = true};
  }
};

Loader::Loader(std::shared_ptr<ParseCache> parses, const Build& build) : state_(std::make_unique<State>()) {
  state_->program.releases = state_->units.world().releases = build.releases;
  state_->parses = parses ? std::move(parses) : std::make_shared<ParseCache>();
  state_->add(state_->file_text(prelude::stdlib(build.releases), "Stdlib"), "Stdlib");
  state_->units.world().has_preprocessor = std::ranges::any_of(build.libraries, is_preprocessor);
  if (std::ranges::count(build.unlisted, "Authentikit") == 0) state_->authentikit = build.authentikit;
  for (const std::string& name : build.unlisted) state_->units.add_unlisted(name);
}

Loader::Loader(Loader&&) noexcept = default;
Loader& Loader::operator=(Loader&&) noexcept = default;
Loader::~Loader() = default;

void Loader::foresee(const Source& text) { state_->note_casts(text); }

LoadedModule Loader::add_file(const SourcePtr& implementation, const SourcePtr& interface) {
  const typing::UnitText text = state_->source_text({implementation, interface});
  return state_->add(text, text.name);
}

void Loader::add_files(const std::vector<SourceFile>& files) {
  std::vector<typing::UnitText> texts;
  std::vector<std::string> names;
  names.reserve(files.size());
  for (const SourceFile& file : files) names.push_back(texts.emplace_back(state_->source_text(file)).name);
  if (!state_->authentikit.empty())
    state_->add(state_->library_text("Authentikit", std::exchange(state_->authentikit, {})), "Authentikit");
  in_order_of_need(names, [&](std::size_t index, const std::vector<typing::Member>& others) {
    state_->add(texts[index], names[index], others);
  });
}

LoadedModule Loader::add_hidden_file(const SourcePtr& implementation) {
  typing::UnitText text = state_->file_text(implementation, "");
  text.isolated = true;
  return state_->add(std::move(text), module_name(*implementation));
}

LoadedModule Loader::add_module(const SourcePtr& expression) {
  const Source& source = state_->keep(expression);
  return state_->add({.place = whole(source), .module = syntax::parse_module(source)}, trimmed(source.text));
}

core::Symbol Loader::add_value(const SourcePtr& expression) {
  const Source& source = state_->keep(expression);
  const std::string text = trimmed(source.text);
  const LoadedModule module =
      state_->add({.place = whole(source), .value = syntax::parse_expression(source)}, text);
  state_->program.units.back().is_aside = true;
  return {.unit = module.unit,
          .members = {0},
          .module_text = "struct let " + std::string(typing::kValueName) + " = " + text + " end",
          .member_text = std::string(typing::kValueName),
          .place = whole(source)};
}

std::optional<core::Symbol> Loader::find(const LoadedModule& module, std::string_view path) const {
  const auto found = typing::locate(state_->units.module(module.unit), typing::Space::Value, path);
  if (!found) return std::nullopt;
  return core::Symbol{module.unit, found->indices, module.text, std::string(path), found->member->place};
}

const core::Program& Loader::program() const { return state_->program; }

typing::Units& Loader::units() const { return state_->units; }

}  // namespace authcheck
