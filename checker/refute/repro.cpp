#include "checker/refute/repro.h"

#include <fmt/format.h>

namespace authcheck::checker::refuter {

std::string repro_heading(std::string_view summary) {
  return fmt::format(
      "(* Written by authcheck: {}.\n\n"
      "   Compile this file after the sources of the spec, with `ocamlfind ocamlc -package sha -linkpkg`.\n"
      "   It exits 1 while the fault is there, and 0 once it is mended. The counterexample is at the end. "
      "*)\n\n"
      "[@@@warning \"-a\"]\n\n",
      summary);
}

std::string as_module(std::string_view name, std::string_view body) {
  std::string text = fmt::format("module {} = struct\n", name);
  for (const char byte : body) {
    if (byte != '\n' && text.back() == '\n') text += "  ";
    text += byte;
  }
  return text + "end\n\n";
}

std::string as_constructor(obligations::Property property) {
  std::string text(name(property));
  text[0] = static_cast<char>(text[0] - 'a' + 'A');
  return text;
}

}  // namespace authcheck::checker::refuter
