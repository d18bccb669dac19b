// Files of hints, typed and lowered.
//
// They go into a second copy of the program, from which no goal that the kernel sees is derived. So nothing
// in them can change what the sources mean. Each becomes a functor over the words of hints, and is never run.
#pragma once

#include <array>
#include <optional>

#include "obligations/resolve/resolve.h"

namespace authcheck::checker::search {

enum class Word : std::uint8_t {
  Requires,
  Ensures,
  Have,
  Decreases,
  Proves,
  Real,
  Ends,
  Rank,
  Size,
  Digest,
  View,
  Spec,
  Part,
  Local,
  Axiom
};

struct WordOfHints {
  std::string_view declaration;
  std::size_t arity;
};

/// In the order of `Word`.
inline constexpr std::array<WordOfHints, 15> kWordsOfHints{{{"requires : bool -> unit", 1},
                                                            {"ensures : bool -> unit", 1},
                                                            {"have : bool -> unit", 1},
                                                            {"decreases : int -> unit", 1},
                                                            {"proves : string -> unit", 1},
                                                            {"real : 'a -> bool", 1},
                                                            {"ends : 'a -> bool", 1},
                                                            {"rank : 'a -> int", 1},
                                                            {"size : 'a -> int", 1},
                                                            {"digest : string -> 'a -> string", 2},
                                                            {"view : string -> 'a -> 'b", 2},
                                                            {"spec : string -> 'a", 1},
                                                            {"part : 'a -> int -> 'b", 2},
                                                            {"local : 'a -> string -> 'b", 2},
                                                            {"axiom : string -> 'a", 1}}};

struct HintFiles {
  /// A value at the top of a file, or of a module in it.
  struct Definition {
    std::string name;
    Place place;
    std::vector<std::size_t> path;  ///< Through the modules.
    std::vector<std::shared_ptr<const obligations::TypeGraph>> graphs;
    std::vector<const obligations::Type*> parameters;  ///< Null for one that is not data.
    std::string flaw;                                  ///< If not empty, why it cannot be a lemma.
  };
  struct File {
    core::Symbol functor;  ///< Its place is where the library ends.
    std::vector<Definition> definitions;
  };

  /// Throws `InputError`.
  explicit HintFiles(const obligations::SpecText& text);

  obligations::Resolved spec;
  std::vector<File> files;
};

}  // namespace authcheck::checker::search
