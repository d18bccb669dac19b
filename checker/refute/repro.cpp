#include "checker/refute/repro.h"

#include <fmt/format.h>

#include <algorithm>

#include "checker/trusted/spec/sources.h"
#include "model/base/quote.h"
#include "model/wrappers.h"

namespace authcheck::checker::refuter {

std::string repro_heading(std::string_view summary, const Build& build) {
  std::string packages = "sha";
  for (const SourcePtr& library : build.libraries)
    packages += library->text == "sha" ? "" : "," + library->text;
  for (const SourcePtr& opened : build.opens) packages += " -open " + opened->text;
  // OCaml reads strings inside comments, so the user's names can neither end this one nor open another.
  return fmt::format(
      "{}{}.\n\n"
      "   Compile this file after the sources of the spec, with `ocamlfind ocamlc -package {} -linkpkg`.\n"
      "   It exits 1 while the fault is there, and 0 once it is mended. The counterexample is at the end. "
      "*)\n\n"
      "[@@@warning \"-a\"]\n\n",
      kReproOpening, quote(summary), packages);
}

std::string wrappers_named_in(std::string_view program, const std::vector<SourceFile>& sources) {
  std::string text;
  const auto define = [&](const std::string& name, std::string_view body) {
    const auto has_name = [&](const SourceFile& file) { return module_name(*file.implementation) == name; };
    if (program.find(name + ".") != std::string_view::npos && std::ranges::none_of(sources, has_name))
      text += as_module(name, body);
  };
  for (const SourceFile& wrapper : wrappers_of(sources, {}))
    define(module_name(*wrapper.implementation), wrapper.implementation->text);
  define("Authcheck", "let hash text = Sha256.to_bin (Sha256.string text)\n");
  return text;
}

std::string as_module(std::string_view name, std::string_view body) {
  std::string text = fmt::format("module {} = struct\n", name);
  for (const char byte : body) {
    if (byte != '\n' && text.back() == '\n') text += "  ";
    text += byte;
  }
  return text + "end\n\n";
}

}  // namespace authcheck::checker::refuter
