// Files of hints, typed and lowered.
//
// They go into a second copy of the program, from which no goal that the kernel sees is derived. So nothing
// in them can change what the sources mean. Each becomes a functor over the words of hints, and is never run.
#pragma once

#include <array>
#include <optional>

#include "obligations/resolve/resolve.h"

namespace authcheck::checker::search {

enum class Word : std::uint8_t { Requires, Ensures, Decreases, Real, Ends, Rank, Size, Digest, Local, Axiom };

struct WordOfHints {
  std::string_view declaration;
  std::size_t arity;
};

/// In the order of `Word`.
inline constexpr std::array<WordOfHints, 10> kWordsOfHints{{{"requires : bool -> unit", 1},
                                                            {"ensures : bool -> unit", 1},
                                                            {"decreases : int -> unit", 1},
                                                            {"real : 'a -> bool", 1},
                                                            {"ends : 'a -> bool", 1},
                                                            {"rank : 'a -> int", 1},
                                                            {"size : 'a -> int", 1},
                                                            {"digest : string -> 'a -> string", 2},
                                                            {"local : 'a -> string -> 'b", 2},
                                                            {"axiom : string -> 'a", 1}}};

struct HintFiles {
  /// A value at the top of a file.
  struct Definition {
    std::string name;
    Place place;
    std::size_t index;  ///< In the module.
    std::shared_ptr<const obligations::TypeGraph> types;
    std::vector<const obligations::Type*> parameters;
    std::string flaw;  ///< If not empty, why it cannot be a lemma.
  };
  struct File {
    core::Symbol functor;
    std::vector<Definition> definitions;
  };

  /// Throws `InputError`.
  explicit HintFiles(const obligations::SpecText& text);

  obligations::Resolved spec;
  std::vector<File> files;
};

}  // namespace authcheck::checker::search
