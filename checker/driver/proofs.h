// The proofs of a spec's subjects, through the kernel.
#pragma once

#include <map>
#include <memory>
#include <mutex>

#include "checker/driver/engines.h"

namespace authcheck::checker {

class CertifiedBackend;
namespace search {
struct HintFiles;
}

/// Calls may be made at once, unless they are about one component.
class Proofs {
 public:
  /// Hints are read from `text`, and suggested for it, if it is given.
  Proofs(const obligations::Resolved& spec, SolverOptions options,
         const obligations::SpecText* text = nullptr);
  ~Proofs();
  /// All the components of a spec get one guess about its backend, whoever proves them.
  void share_backend(Proofs& owner) { backend_owner_ = &owner; }

  std::vector<MemberAttempt> of_backend();
  Attempt of_derived(const std::string& path);
  Attempt of_operation(const obligations::Component& component, const obligations::Operation& operation,
                       const Claim& claim);
  /// Whether the named backend's evidence can encode the component's own digests. It may be asked at any
  /// time.
  bool carries_digests(const obligations::Component& component);
  /// Whether the backend is proved as one whose verifier checks late.
  bool checks_late();
  /// No further proof about this component will be asked for.
  void release(const obligations::Component& component);
  Attempt of_standalone(Standalone subject, const Claim& claim);

 private:
  struct OfComponent;
  struct OfStandalone;

  /// On a named backend, an operation is proved against the plain monad, or else against the backend's own.
  enum class Route : std::uint8_t { Sealed, InPlace };
  using Routes = std::map<Route, std::unique_ptr<OfComponent>>;

  const CertifiedBackend& backend();
  const CertifiedBackend* proved_backend();
  OfComponent& start(const obligations::Component& component, Route route, Routes& routes);
  Route route_of(const obligations::Component& component, const obligations::Operation& operation,
                 Routes& routes, const std::function<bool()>& give_up = {});
  template <class Subject>
  std::unique_ptr<OfStandalone> start(const Subject& subject,
                                      std::vector<Subject> obligations::Resolved::*all);
  std::unique_ptr<OfStandalone> start(Standalone subject);
  std::optional<Attempt> risk_to_state(const obligations::Component& asking, OfComponent& own);
  std::optional<Attempt> risk_from_standalones(const std::vector<core::Symbol>& code,
                                               std::optional<Standalone> asking);

  const obligations::Resolved* spec_;
  const obligations::SpecText* text_;
  SolverOptions options_;
  std::unique_ptr<const search::HintFiles> hints_;  ///< Null if there is no hint, or no search.
  std::mutex mutex_;
  Proofs* backend_owner_ = nullptr;
  std::unique_ptr<const CertifiedBackend> backend_;
  std::map<const obligations::Component*, Routes> components_;
  std::map<Standalone, std::unique_ptr<OfStandalone>> standalones_;
};

}  // namespace authcheck::checker
