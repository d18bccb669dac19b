#include "checker/search/hints/files.h"

#include "model/typing/unify.h"
#include "model/typing/units.h"
#include "obligations/resolve/interface.h"

namespace authcheck::checker::search {
namespace {

constexpr std::string_view kLibraryOfLemmas =
#include "embedded/lemmas.inc"
    ;

/// What is added stands on line 0, so the places in the file stay as they are.
SourcePtr as_functor(const Source& file) {
  std::string text = "functor (Hint : sig";
  for (const WordOfHints& word : kWordsOfHints) text += " val " + std::string(word.declaration);
  text += " end) -> struct module Lemmas = struct open Stdlib open Hint " + std::string(kLibraryOfLemmas);
  std::ranges::replace(text, '\n', ' ');
  text += " end open Hint;;\n" + file.text + "\nend";
  return std::make_shared<const Source>(Source{file.path, std::move(text), 0});
}

/// A type variable becomes `unit`, which stands for any type.
void add_parameters(HintFiles::Definition& own, typing::Type* type, typing::World& world,
                    obligations::Meanings& meanings) try {
  type = world.types.instantiate(type);
  for (typing::Type* variable : typing::variables_of(type)) {
    if (variable->kind == typing::Type::Kind::Variable)
      std::ignore = typing::unify(world.types, variable, world.predefined.unit);
  }
  for (typing::Type* parameter : obligations::split_arrows(world.types, type).parameters) {
    if (world.types.expand(parameter)->kind == typing::Type::Kind::Arrow)
      own.flaw = "it takes a function: put it in a functor";
    obligations::GraphBuilder graph(world, {}, &meanings);
    own.graphs.push_back(graph.graph());
    try {
      own.parameters.push_back(graph.data(parameter, own.place));
    } catch (const InputError&) {
      own.parameters.push_back(nullptr);
    }
  }
} catch (const typing::TooLarge&) {
  own.flaw = "its types are too large";
}

void add_definitions(const typing::Module& module, std::vector<std::size_t> path, HintFiles::File& file,
                     typing::World& world, obligations::Meanings& meanings) {
  path.emplace_back();
  for (const typing::Member& member : module.members.all()) {
    path.back() = member.index;
    if (member.place.source != file.functor.place.source) continue;
    if (const auto* inner = member.as<const typing::Module*>())
      add_definitions(**inner, path, file, world, meanings);
    if (const auto* value = member.as<typing::Value>(); value != nullptr && typing::is_stored(member)) {
      file.definitions.push_back({std::string(member.name), member.place, path});
      add_parameters(file.definitions.back(), value->type, world, meanings);
    }
  }
}

}  // namespace

HintFiles::HintFiles(const obligations::SpecText& text) : spec(obligations::resolve(text)) {
  Loader& loader = *spec.loader;
  obligations::Meanings meanings(loader);
  for (const SourcePtr& source : text.hints) {
    const SourcePtr functor = as_functor(*source);
    const std::uint32_t unit = loader.add_module(functor).unit;
    const auto start = static_cast<std::uint32_t>(functor->text.find('\n') + 1);
    File& file = files.emplace_back(File{{.unit = unit, .place = {functor.get(), start, start}}});
    const typing::Module* contents = loader.units().module(unit).result;
    if (contents == nullptr)
      throw InputError(file.functor.place, "these hints are outside the supported OCaml");
    add_definitions(*contents, {}, file, loader.units().world(), meanings);
  }
  spec.program = loader.program();
}

}  // namespace authcheck::checker::search
