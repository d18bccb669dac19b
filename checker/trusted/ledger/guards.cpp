#include "checker/trusted/ledger/guards.h"

#include <fmt/format.h>

#include "model/base/sha256.h"
#include "model/prelude/prelude.h"

namespace authcheck::checker {

using namespace obligations;

namespace {

/// A precondition that raises is not met, and the client must not get to catch that.
constexpr const char* kGuard = R"(
  let module {own}_{i} = struct
    let holds_{own} = {condition}
    let ( {operation} ) = {fun}
      if (try holds_{own}{arguments} with _ -> false) then {own}_own.( {operation} ){arguments}
      else let rec unmet () = unmet () in unmet ()
  end in
)";

std::string variables(std::size_t count) {
  std::string all;
  for (std::size_t i = 0; i < count; ++i) all += fmt::format(" x{}", i);
  return all;
}

/// A name that no source can have, so that none hides it or is hidden by it.
std::string unused_name(const SpecText& spec) {
  std::string digest;
  for (const SourceFile& file : spec.sources) digest = sha256(digest + file.implementation->text);
  return "M" + hex(digest).substr(0, 32);
}

/// Defines the module `name`: the component's ideal, with its guards.
std::string guarded(const std::string& name, const ComponentText& text, const Component& component) {
  std::string code = fmt::format("let module {}_own = {}\nin\n", name, text.modules.ideal->text);
  std::string members = fmt::format("include {}_own", name);
  for (std::size_t i = 0; i < text.preconditions.size(); ++i) {
    const auto& [key, condition] = text.preconditions[i];
    const Operation& operation = *std::ranges::find(component.operations, key->text, &Operation::name);
    const std::string parameters = variables(operation.parameters.size());
    code +=
        fmt::format(kGuard, fmt::arg("own", name), fmt::arg("i", i), fmt::arg("condition", condition->text),
                    fmt::arg("operation", key->text), fmt::arg("arguments", parameters),
                    fmt::arg("fun", parameters.empty() ? "" : "fun" + parameters + " ->"));
    members += fmt::format(" include {}_{}", name, i);
  }
  return code + fmt::format("let module {} = struct {} end in\n", name, members);
}

}  // namespace

SpecText guarded_spec(const SpecText& spec, const Resolved& resolved, const ClientText& client,
                      const std::vector<Link::Entry>& entries) {
  const std::string name = unused_name(spec);
  SpecText guards{.sources = spec.sources, .build = spec.build};
  if (!spec.backend)
    guards.sources.push_back(
        {std::make_shared<const Source>(Source{name + "_plain.ml", prelude::plain_backend()->text})});
  std::string code = fmt::format("let module {}_kit = {}\nin\n", name,
                                 spec.backend ? spec.backend->ideal->text : name + "_plain.Ideal");
  std::string arguments = fmt::format("({}_kit)", name);
  for (const std::string& used : client.uses) {
    const auto place = static_cast<std::size_t>(
        std::ranges::find(spec.components, used, &ComponentText::name) - spec.components.begin());
    const std::string own = fmt::format("{}_use{}", name, place);
    code += guarded(own, spec.components.at(place), resolved.components.at(place));
    arguments += " (" + own + ")";
  }
  // The functor is applied in the property, since start-up would pass over a call that follows some output.
  code += fmt::format("let module {0}_functor = {1}\nin fun () -> let module {0} = {0}_functor {2} in\n",
                      name, client.functor->text, arguments);
  // Each argument is given in a step of its own, which can set no cell of an earlier one. So it does not
  // matter how often a partial application is used, or a computation is run. The last argument has the type
  // of the result. So that is data too, and holds no call that is yet to be made.
  for (const auto& [offer, arity, is_monadic] : entries) {
    std::string text = fmt::format("{}let f = {}.( {} ) in ", code, name, offer);
    for (std::size_t i = 0; i < arity; ++i) text += "fun x -> let f = f x in ";
    text += fmt::format("fun result -> let _ = if true then {}f else result in true",
                        is_monadic ? name + "_kit.run " : "");
    guards.assertions.push_back({fmt::format("{}.calls{}", client.name, guards.assertions.size()),
                                 std::make_shared<const Source>(Source{client.functor->path, text})});
  }
  return guards;
}

}  // namespace authcheck::checker
