#include "model/loader.h"

#include <algorithm>
#include <set>
#include <utility>

#include "model/base/obstacles.h"
#include "model/lower/lower.h"
#include "model/packages.h"
#include "model/parse_cache.h"
#include "model/prelude/libraries.h"
#include "model/prelude/prelude.h"
#include "model/source_order.h"
#include "model/syntax/lexer.h"
#include "model/syntax/parser.h"
#include "model/typing/units.h"
#include "model/wrappers.h"

namespace authcheck {
namespace {

Place whole(const Source& source) { return {&source, 0, static_cast<std::uint32_t>(source.text.size())}; }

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
  typing::Surroundings around;
  std::vector<core::Symbol> symbols;
  std::set<const prelude::Library*> models;  ///< Those that have been read.

  LoadedModule add(typing::UnitText text, const std::string& spelling,
                   const std::vector<typing::Member>& awaited = {}) {
    const bool on_demand = text.structure == nullptr;
    program.units.push_back(
        lower::lower_unit(units.world(), spelling, *units.add(std::move(text), awaited), on_demand, casts));
    for (SourcePtr& code : std::exchange(units.world().derived, {}))
      program.sources.push_back(std::move(code));
    return {units.size() - 1, spelling};
  }

  void note_casts(const Source& source) {
    if (casts == lower::Casts::None && has_cast(source)) casts = lower::Casts::Some;
  }

  void add_models_for(const Source& source) {
    for (const prelude::Library& library : prelude::libraries()) {
      if (!library.is_named_in(source.text) || !models.insert(&library).second) continue;
      typing::UnitText text = file_text(library.source(), "");
      text.is_model = text.isolated = true;
      add(std::move(text), std::string(library.modules[0]));
    }
  }

  const Source& keep(const SourcePtr& source) {
    note_casts(*source);
    if (units.size() > 0) add_models_for(*source);
    return *program.sources.emplace_back(source);
  }

  std::vector<syntax::ModulePtr> parse_opens(const std::vector<SourcePtr>& paths) {
    std::vector<syntax::ModulePtr> opens;
    for (const SourcePtr& path : paths) {
      if (!std::holds_alternative<syntax::module_expr::Ident>(
              opens.emplace_back(syntax::parse_module(keep(path)))->node))
        throw InputError(whole(*path), "only the path of a module can be opened, such as `Lwt.Infix`");
    }
    return opens;
  }

  typing::UnitText file_text(const SourcePtr& source, std::string name) {
    const ParsedFile parsed = parses->parse(source);
    return {.place = whole(keep(parsed.source)), .name = std::move(name), .structure = parsed.structure};
  }

  typing::UnitText source_text(const SourceFile& file) {
    const std::string name = full_name(file.stanza, module_name(*file.implementation));
    if (!modules.insert(name).second) {
      throw InputError(Location{.path = file.implementation->path},
                       "another source is already the module " + name);
    }
    typing::UnitText text = file_text(file.implementation, name);
    if (file.interface)
      text.signature =
          std::make_shared<const syntax::Signature>(syntax::parse_signature(keep(file.interface)));
    if (file.stanza) {
      text.wrapper = file.stanza->wrapper;
      text.opens = parse_opens(file.stanza->opens);
      text.preprocessing = preprocessing_of(*file.stanza, around.preprocessing);
      if (const SourcePtr& word = file.stanza->obstacle)
        text.flaw.emplace(whole(*word),
                          "a source that is built with `" + word->text + "` is outside the supported OCaml");
    }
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
  state_->units.world().hashes = build.hashes;
  state_->parses = parses ? std::move(parses) : std::make_shared<ParseCache>();
  state_->add(state_->file_text(prelude::stdlib(build.releases), "Stdlib"), "Stdlib");
  if (std::ranges::count(build.unlisted, "Authentikit") == 0) state_->authentikit = build.authentikit;
  state_->around = surroundings_of(build);
  state_->around.opens = state_->parse_opens(build.opens);
  state_->units.surround(state_->around);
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
  std::vector<SourceFile> all = files;
  std::ranges::copy(wrappers_of(files, state_->around.unlisted), std::back_inserter(all));
  std::vector<typing::UnitText> texts;
  std::vector<InputError> errors;
  for (const SourceFile& file : all) {
    try {
      texts.push_back(state_->source_text(file));
    } catch (const InputError& error) {
      errors.push_back(error);
    }
  }
  throw_if_any(errors);
  if (!state_->authentikit.empty())
    state_->add(state_->library_text("Authentikit", std::exchange(state_->authentikit, {})), "Authentikit");
  in_order_of_need(
      texts, files.size(), state_->around.opens,
      [&](const typing::UnitText& text, const std::vector<typing::Member>& others, bool is_last_try) {
        const std::size_t guesses = state_->units.world().types.guesses();
        try {
          state_->add(text, text.name, others);
        } catch (const InputError& error) {
          if (!is_last_try) throw;
          // Unless text without a meaning may be its cause, it is an error wherever it is.
          if (state_->units.world().types.guesses() == guesses) errors.push_back(error);
          typing::UnitText flawed = text;
          flawed.flaw = error;
          state_->add(flawed, text.name, others);
        }
      });
  throw_if_any(errors);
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
  return state_->symbols.emplace_back(
      core::Symbol{.unit = module.unit,
                   .members = {0},
                   .module_text = "struct let " + std::string(typing::kValueName) + " = " + text + " end",
                   .member_text = std::string(typing::kValueName),
                   .place = whole(source)});
}

std::optional<core::Symbol> Loader::find(const LoadedModule& module, std::string_view path) const {
  const auto found = typing::locate(state_->units.module(module.unit), typing::Space::Value, path);
  if (!found) return std::nullopt;
  return state_->symbols.emplace_back(
      core::Symbol{module.unit, found->indices, module.text, std::string(path), found->member->place});
}

const std::vector<core::Symbol>& Loader::symbols() const { return state_->symbols; }

const core::Program& Loader::program() const { return state_->program; }

typing::Units& Loader::units() const { return state_->units; }

}  // namespace authcheck
