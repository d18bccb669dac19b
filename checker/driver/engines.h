// What the driver asks of the prover, the refuter and the linker, for one spec. Any of them may throw
// `InputError`.
#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <variant>
#include <vector>

#include "checker/options.h"
#include "checker/refute/refute.h"
#include "checker/trusted/ledger/finding.h"
#include "obligations/resolve/resolve.h"

namespace authcheck::checker {

/// What is to be proved of a subject.
struct Claim {
  obligations::Property property = obligations::Property::Safety;
  obligations::Side side = obligations::Side::Verifier;  ///< Only for an operation's safety.
  /// Asked now and then during a long proof, which is dropped if it answers true. May be empty.
  std::function<bool()> give_up;
};

struct MemberAttempt {
  std::string member;                                              ///< "bind", or "Authenticatable.pair".
  obligations::Property property = obligations::Property::Safety;  ///< Safety is that of all three sides.
  Attempt attempt;
};

/// A subject that has no monad, and rests on nothing.
using Standalone = std::variant<const obligations::Scheme*, const obligations::Assertion*>;

/// An engine that is missing settles nothing. Calls may be made at once, except two that prove the same
/// component, two that link, and the proof of the backend with any other proof.
struct Engines {
  std::function<Search(const Target&, const std::set<obligations::Property>&, Effort, const Listener&)>
      refute;

  /// It may assume that the backend is proved. Security and correctness are asked for only once each side
  /// that they relate is proved safe.
  std::function<Attempt(const obligations::Component&, const obligations::Operation&, const Claim&)>
      prove_operation;
  /// No further proof about this component will be asked for.
  std::function<void(const obligations::Component&)> release;

  std::function<std::vector<MemberAttempt>()> prove_backend;

  /// All three properties of a further value, by its path. It may assume that the backend is proved.
  std::function<Attempt(const std::string&)> prove_derived;

  /// It may assume nothing, not even the subject's safety.
  std::function<Attempt(Standalone, const Claim&)> prove_standalone;

  /// Fills in the verdict, the theorem and the diagnostics, as if the backend and the components were proved.
  std::function<void(const obligations::ClientText&, Finding&)> link;
};

struct Known;

/// Both `text` and `resolved` must outlive the engines. With `known`, the options have a certificate to
/// write.
Engines make_engines(const obligations::SpecText& text, const obligations::Resolved& resolved,
                     const SolverOptions& options, const Known* known = nullptr);

}  // namespace authcheck::checker
