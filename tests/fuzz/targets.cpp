#include "tests/fuzz/targets.h"

#include <cstdint>
#include <cstdlib>

#include "checker/baseline/file.h"
#include "checker/certificate/certificate.h"
#include "checker/certificate/proof.h"
#include "checker/init/selection.h"
#include "checker/trusted/spec/recognise.h"
#include "checker/trusted/spec/spec.h"
#include "model/syntax/lexer.h"
#include "model/syntax/parser.h"
#include "tests/checker/certificate/example.h"
#include "tests/scratch.h"

namespace authcheck::test {
namespace {

bool accepts(const std::function<void()>& read) {
  try {
    read();
    return true;
  } catch (const InputError&) {
    return false;
  }
}

bool lex(const std::string& text) {
  return accepts([&] { syntax::tokenize({"a.ml", text}); });
}

bool parse(const std::string& text) {
  const Source source{"a.ml", text};
  return accepts([&] { syntax::parse_structure(source); }) ||
         accepts([&] { syntax::parse_signature(source); }) || accepts([&] { syntax::parse_module(source); });
}

/// The prelude costs far more than an input, so several inputs share one. They do not see each other.
FuzzTarget type_and_lower() {
  constexpr int kInputsOfALoader = 500;
  return [loader = std::shared_ptr<Loader>(), inputs = 0](const std::string& text) mutable {
    if (inputs++ % kInputsOfALoader == 0) loader = std::make_shared<Loader>();
    return accepts([&] { loader->add_hidden_file(std::make_shared<const Source>(Source{"a.ml", text})); });
  };
}

FuzzTarget load_as_spec() {
  const auto folder = std::make_shared<const Scratch>();
  for (const char* name : {"a.ml", "a.mli", "tree.ml"}) folder->write(name, "");
  return [folder](const std::string& text) {
    const std::filesystem::path path = folder->write("spec.yaml", text);
    checker::is_meant_as_spec(path);
    checker::inputs_of_spec(path);
    try {
      checker::load_spec(path);
      return true;
    } catch (const InputError& error) {
      accepts([&] { checker::with_whole_line(error.location(), path); });
      return false;
    }
  };
}

FuzzTarget read_as_dune_file() {
  const auto folder = std::make_shared<const Scratch>();
  for (const char* name : {"dune-project", "a.ml", "b.ml", "vendor/c.ml"}) folder->write(name, "");
  return [folder](const std::string& text) {
    folder->write("dune", text);
    return accepts([&] {
      const std::vector<checker::DuneTarget> project = checker::read_dune_project(folder->path());
      for (const checker::DuneTarget& target : project)
        checker::build_keys(checker::select_sources(target.sources, project), folder->path());
    });
  };
}

/// What is read must be the same once it is written and read again.
bool read_baseline(const std::string& text) {
  namespace baseline = checker::baseline;
  baseline::Baseline read;
  if (!accepts([&] { read = baseline::parse({"baseline", text}); })) return false;
  if (baseline::parse({"baseline", baseline::to_text(read)}) != read) std::abort();
  return true;
}

/// The goal is false, so no text may prove it.
bool replay_certificate(const std::string& text) {
  checker::Certificate certificate(true);
  certificate.read(text);
  Example wrong(3);
  try {
    if (checker::certificate::replay(certificate.find("example").value_or(""), wrong.goal, wrong.kernel))
      std::abort();
    return true;
  } catch (const logic::Malformed&) {
    return false;
  }
}

}  // namespace

FuzzTarget fuzz_target(std::string_view name) {
  if (name == "lexer") return lex;
  if (name == "parser") return parse;
  if (name == "types") return type_and_lower();
  if (name == "spec") return load_as_spec();
  if (name == "dune") return read_as_dune_file();
  if (name == "baseline") return read_baseline;
  if (name == "certificate") return replay_certificate;
  throw std::invalid_argument("the targets are lexer, parser, types, spec, dune, baseline and certificate");
}

}  // namespace authcheck::test

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const name = std::getenv("AUTHCHECK_FUZZ_TARGET");
  static const auto target = authcheck::test::fuzz_target(name != nullptr ? name : "");
  target({data, data + size});
  return 0;
}
