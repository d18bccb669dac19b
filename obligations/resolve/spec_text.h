// The pieces of OCaml in a spec. Each is a `Source` with the spec's path and the line on which it starts.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/loader.h"
#include "obligations/obligation.h"

namespace authcheck::obligations {

using authcheck::SourceFile;

/// One entry of `digests:`, `requires:` or `provable_when:`.
struct Assignment {
  SourcePtr key;    ///< A type for `digests:`, and else the name of an operation.
  SourcePtr value;  ///< A value path.
};

struct ComponentText {
  std::string name;
  SourcePtr interface;
  Sides<SourcePtr> modules;  ///< Only the prover may be null.
  std::vector<Assignment> digests;
  std::vector<Assignment> preconditions;  ///< `requires:`.
  std::vector<Assignment> provable_when;
  std::vector<SourcePtr> lemmas;         ///< Value paths.
  std::vector<std::string> no_preimage;  ///< The bytes of each constant.
  bool is_read_whole = false;            ///< `proof: whole`.
};

struct ClientText {
  std::string name;
  SourcePtr functor;
  std::vector<std::string> uses;  ///< Names of components of the same spec.
};

/// One entry of `proofs:`. Only `verify` cannot be null.
struct SchemeText {
  std::string name;
  SourcePtr commit, claim, prove, verify, precondition, conflict;
  std::vector<SourcePtr> rejects_with;   ///< Paths of exceptions.
  std::vector<std::string> no_preimage;  ///< The bytes of each constant.
};

/// One entry of `properties:`.
struct AssertionText {
  std::string name;
  SourcePtr code;
};

/// The backend's `invariant:`. Each is a value path, or null.
struct InvariantText {
  SourcePtr prover, verifier, both;
};

struct SpecText {
  std::vector<SourceFile> sources;
  Build build;
  std::optional<Sides<SourcePtr>> backend;
  InvariantText invariant;
  std::vector<ComponentText> components;
  std::vector<ClientText> clients;
  std::vector<SchemeText> schemes;
  std::vector<AssertionText> assertions;
  std::vector<SourcePtr> hints;  ///< Files. They are no part of the program: only the search reads them.
  std::vector<SourcePtr> rejects_with;  ///< The backend's. Paths of exceptions.
  std::optional<std::int64_t> max_length;
};

}  // namespace authcheck::obligations
