#include "checker/driver/engines.h"

#include "checker/certificate/certificate.h"
#include "checker/driver/reuse.h"
#include "checker/trusted/ledger/link.h"

namespace authcheck::checker {

Engines make_engines(const obligations::SpecText& text, const obligations::Resolved& resolved,
                     const SolverOptions& options, const Known* known) {
  Engines engines;
  engines.refute = std::bind_front(refute, std::cref(resolved.program), std::cref(resolved.backend));
  const auto proofs = std::make_shared<Proofs>(resolved, options, &text);
  engines.prove_operation = std::bind_front(&Proofs::of_operation, proofs);
  engines.release = std::bind_front(&Proofs::release, proofs);
  engines.prove_standalone = std::bind_front(&Proofs::of_standalone, proofs);
  engines.prove_backend = std::bind_front(&Proofs::of_backend, proofs);
  engines.prove_derived = std::bind_front(&Proofs::of_derived, proofs);
  engines.link = [&, options, proofs](const obligations::ClientText& client, Finding& finding) {
    const auto carries = [&](const obligations::Component& component) {
      return proofs->carries_digests(component);
    };
    const auto proves_all = [&](const obligations::SpecText& other) {
      const obligations::Resolved own = obligations::resolve(other);
      Proofs apart(own, options);
      return std::ranges::all_of(own.assertions, [&](const obligations::Assertion& one) {
        return apart.of_standalone(&one, {obligations::Property::Holds}).proved;
      });
    };
    link_client(
        text, resolved, client, carries,
        [&](const std::string& path) { return proofs->of_derived(path).proved; },
        [&] { return proofs->checks_late(); }, proves_all, finding);
  };
  if (options.certificate && options.certificate->is_replayed) engines.refute = nullptr;
  if (known != nullptr) {
    const auto reuse = std::make_shared<Reuse>(resolved, options, proofs, *known);
    engines.prove_operation = std::bind_front(&Reuse::of_operation, reuse);
    engines.prove_standalone = std::bind_front(&Reuse::of_standalone, reuse);
    engines.release = std::bind_front(&Reuse::release, reuse);
  }
  return engines;
}

}  // namespace authcheck::checker
