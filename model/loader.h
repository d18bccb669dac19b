// The one entry to the front end: OCaml texts go in, and a core program comes out.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/base/named_hash.h"
#include "model/base/source.h"
#include "model/core/expr.h"

namespace authcheck {

class ParseCache;

namespace typing {
class Units;
}

using SourcePtr = std::shared_ptr<const Source>;

/// What a dune file says of a source.
struct Stanza {
  std::string wrapper;                ///< `Merkle`, for the library `merkle`. Empty if it is not wrapped.
  std::vector<SourcePtr> opens;       ///< The paths after `-open` among its flags.
  std::vector<SourcePtr> preprocess;  ///< The words of that field: `pps`, `ppx_deriving.eq`.
  SourcePtr obstacle;  ///< A flag or a preprocessor with which the text could mean anything; may be null.
};

/// What the build tells the compiler, beside the sources.
struct Build {
  Releases releases;
  std::vector<SourcePtr> libraries;  ///< The names of findlib packages.
  /// The full names, sorted, of the modules whose files lie beside a source and which no source is. Under
  /// dune, each hides a library's module of its name.
  std::vector<std::string> unlisted;
  std::vector<SourcePtr> authentikit;  ///< That library's files in order, if it is among `libraries`.
  /// Module paths. Each is opened in the spec's texts, and in the sources that are compiled after its own.
  std::vector<SourcePtr> opens;
  std::vector<NamedHash> hashes;
};

struct SourceFile {
  SourcePtr implementation;
  SourcePtr interface;  ///< The `.mli` beside it; may be null.
  std::optional<Stanza> stanza;
};

/// A unit of the program, as a module whose values can be looked up.
struct LoadedModule {
  std::uint32_t unit = 0;
  std::string text;  ///< The OCaml that names it.
};

/// Parses, types and lowers each text as it is added. Bad input throws `InputError`.
///
///     Loader loader;
///     const LoadedModule file = loader.add_file(source);
///     const core::Symbol main = loader.find(file, "main").value();
///     evaluate(loader.program(), main);
class Loader {
 public:
  /// Starts with the prelude as unit 0. Loaders that share `parses` parse a file once between them.
  explicit Loader(std::shared_ptr<ParseCache> parses = nullptr, const Build& build = {});
  Loader(Loader&&) noexcept;
  Loader& operator=(Loader&&) noexcept;
  ~Loader();

  /// Tells of a text that will be added later. A cast in it bears on how the earlier ones are lowered.
  void foresee(const Source& text);

  /// `foo.ml` becomes the module `Foo` of all later texts, sealed by its `.mli` if one is given.
  LoadedModule add_file(const SourcePtr& implementation, const SourcePtr& interface = nullptr);

  /// Files that see each other, as under dune. They are run as they are listed, but each after those it uses.
  /// Throws `Obstacles`, with the first error of each file.
  void add_files(const std::vector<SourceFile>& files);

  /// A file that sees the prelude alone, and that no other text can name.
  LoadedModule add_hidden_file(const SourcePtr& implementation);

  /// A module expression such as `Retrieve.Prover (Plain.Prover)`, as a unit that is run on demand.
  LoadedModule add_module(const SourcePtr& expression);

  /// A value path such as `Layout.digest`, or any other expression, as a unit that is run on demand.
  core::Symbol add_value(const SourcePtr& expression);

  /// The value at a dotted path such as "Authenticatable.pair", if the module has one.
  [[nodiscard]] std::optional<core::Symbol> find(const LoadedModule& module, std::string_view path) const;

  /// All that `add_value` and `find` have given.
  [[nodiscard]] const std::vector<core::Symbol>& symbols() const;

  /// It grows with each text that is added. A copy is cheap, and outlives the loader.
  [[nodiscard]] const core::Program& program() const;

  /// The types of all that is loaded.
  [[nodiscard]] typing::Units& units() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace authcheck
