// Specs for the backends in the OCaml files of this folder.
#pragma once

#include <catch2/catch.hpp>

#include "checker/driver/backend_proof.h"
#include "model/base/stack.h"
#include "model/prelude/prelude.h"
#include "obligations/resolve/spec_text.h"
#include "tests/real_ocaml.h"

namespace authcheck::test {

inline SourcePtr text(const std::string& ocaml) { return source("spec.yaml", ocaml); }

/// Each first string of a pair gives way to the second, wherever it stands.
using Edits = std::vector<std::pair<std::string, std::string>>;

inline std::string edited(const std::string& path, const Edits& edits) {
  std::string text = read_source(path)->text;
  for (const auto& [old, fresh] : edits) {
    REQUIRE(text.find(old) != std::string::npos);
    for (std::size_t at = text.find(old); at != std::string::npos; at = text.find(old, at + fresh.size()))
      text.replace(at, old.size(), fresh);
  }
  return text;
}

/// `backend` is a module with the three sides in it.
inline obligations::SpecText spec_for(const std::string& backend) {
  const std::string file = backend.substr(0, backend.find('.'));
  obligations::SpecText spec;
  spec.sources.push_back({source("plain.ml", prelude::plain_backend()->text)});
  const auto add = [&](const std::string& path) {
    spec.sources.push_back({read_source("tests/checker/" + path)});
  };
  if (file == "Monads" || file == "Wrong" || file == "Members" || file == "Changes")
    add("search/backend/monads.ml");
  if (file == "Changes") add("search/backend/changes.ml");
  if (file == "Members") add("search/backend/members.ml");
  if (file == "Formats" || file == "Wrong") add("search/backend/formats.ml");
  if (file == "Wrong") add("search/backend/wrong.ml");
  if (file == "Renamed") add("search/backend/renamed.ml");
  if (file == "Backends") add("refute/backends.ml");
  spec.backend = {text(backend + ".Prover"), text(backend + ".Verifier"), text(backend + ".Ideal")};
  return spec;
}

/// "certified", or else why not.
inline std::string certify(const obligations::SpecText& spec) {
  std::string answer;
  with_large_stack([&] {
    const obligations::Resolved resolved = obligations::resolve(spec);
    const checker::CertifiedBackend backend(resolved, {});
    answer = backend.guess() != nullptr ? "certified" : backend.obstacle();
  });
  return answer;
}

}  // namespace authcheck::test
