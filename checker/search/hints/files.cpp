#include "checker/search/hints/files.h"

#include "model/typing/units.h"
#include "obligations/resolve/interface.h"

namespace authcheck::checker::search {
namespace {

/// What is added stands on line 0, so the places in the file stay as they are.
SourcePtr as_functor(const Source& file) {
  std::string text = "functor (Hint : sig";
  for (const WordOfHints& word : kWordsOfHints) text += " val " + std::string(word.declaration);
  text += " end) -> struct open Hint;;\n" + file.text + "\nend";
  return std::make_shared<const Source>(Source{file.path, std::move(text), 0});
}

HintFiles::Definition definition_of(const typing::Member& member, typing::World& world) {
  obligations::GraphBuilder graph(world, {});
  HintFiles::Definition own{std::string(member.name), member.place, member.index, graph.graph()};
  try {
    typing::Type* type = world.types.instantiate(member.as<typing::Value>()->type);
    for (typing::Type* parameter : obligations::split_arrows(world.types, type).parameters)
      own.parameters.push_back(graph.data(parameter, member.place));
  } catch (const InputError& error) {
    own.flaw = error.what();
  } catch (const typing::TooLarge&) {
    own.flaw = "its types are too large";
  }
  return own;
}

}  // namespace

HintFiles::HintFiles(const obligations::SpecText& text) : spec(obligations::resolve(text)) {
  Loader& loader = *spec.loader;
  for (const SourcePtr& source : text.hints) {
    const SourcePtr functor = as_functor(*source);
    const std::uint32_t unit = loader.add_module(functor).unit;
    const auto start = static_cast<std::uint32_t>(functor->text.find('\n') + 1);
    File& file = files.emplace_back(File{{.unit = unit, .place = {functor.get(), start, start}}});
    const typing::Module* contents = loader.units().module(unit).result;
    if (contents == nullptr)
      throw InputError(file.functor.place, "these hints are outside the supported OCaml");
    for (const typing::Member& member : contents->members.all()) {
      if (member.as<typing::Value>() != nullptr)
        file.definitions.push_back(definition_of(member, loader.units().world()));
    }
  }
  spec.program = loader.program();
}

}  // namespace authcheck::checker::search
