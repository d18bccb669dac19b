// A fault that was replayed with real hashes, as plain data for the reports.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "model/base/source.h"
#include "obligations/obligation.h"

namespace authcheck::checker {

/// An OCaml value, as a tree that can be printed or drawn.
struct Datum {
  enum class Kind : std::uint8_t {
    Atom,         ///< `text` is its OCaml: "3", "true", "`L", "<fun>".
    String,       ///< `text` is its bytes.
    Tuple,        ///< Of `parts`.
    List,         ///< Of `parts`.
    Record,       ///< Of `parts`, named by `labels`.
    Constructor,  ///< `text` applied to `parts`.
    Auth,         ///< `text` is the bytes of its digest, if known; `parts[0]` its content, if known.
  };
  Kind kind = Kind::Atom;
  std::string text;
  std::vector<Datum> parts;
  std::vector<std::string> labels;
};

/// One line of OCaml in printable ASCII. An `Auth` is `auth (content)`, or else its digest as a string.
std::string to_ocaml(const Datum& datum);

/// With its content in the place of each `Auth`.
Datum without_auth(Datum datum);

struct Argument {
  std::string name;  ///< May be empty.
  Datum value;
};

struct ProofItem {
  std::string bytes;
  bool forged = false;  ///< The prover did not send this item for these arguments.
};

/// What one side did.
struct Answer {
  enum class Kind : std::uint8_t { Returned, Rejected, Raised, Misused };
  obligations::Side side = obligations::Side::Verifier;
  Kind kind = Kind::Returned;
  Datum value;           ///< The result or the exception. For a misuse, an atom that says what happened.
  std::string function;  ///< Under `proofs:` and `properties:`, what answers in place of a side: "verify".
};

/// One computation, run once on the sides that answer.
struct ShownRun {
  std::string call;  ///< The name of the operation, or the OCaml of a client.
  std::vector<Argument> arguments;
  std::string followed_by;  ///< OCaml for what is bound after the call, within the same run. May be empty.
  std::optional<std::vector<ProofItem>> proof;  ///< Absent outside the monad, or if the verifier did not run.
  std::vector<Answer> answers;
};

struct Counterexample {
  obligations::Property property = obligations::Property::Security;
  obligations::Side side = obligations::Side::Verifier;  ///< The side to look at first.
  std::string summary;  ///< One clause: "the verifier accepts a result that is not the ideal's".
  std::vector<ShownRun> earlier_runs;  ///< In the same processes, in order.
  ShownRun run;
  std::vector<std::string>
      walk;  ///< The digests that the verifier computed from arguments and proofs, in order.
  std::vector<std::string> notes;  ///< Whole sentences, on anything else that the fault needs.
  Location location;               ///< Where it raised, or the last test of the side to look at.
  std::string repro;               ///< The text of the file for `--repro`.
};

/// What a search for faults has found.
struct Search {
  std::vector<Counterexample> counterexamples;  ///< At most one for each property that was asked for.
  std::string extent;                           ///< How far it went: "1200 inputs of up to 8 leaves, ...".
  std::vector<std::string> warnings;            ///< Such as a `requires` that no input met.
};

}  // namespace authcheck::checker
