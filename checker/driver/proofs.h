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
  /// Hints are read from `text`, if it is given.
  Proofs(const obligations::Resolved& spec, SolverOptions options,
         const obligations::SpecText* text = nullptr);
  ~Proofs();

  /// Empty unless the backend is proved, or is replayed.
  std::vector<MemberAttempt> of_backend();
  Attempt of_operation(const obligations::Component& component, const obligations::Operation& operation,
                       const Claim& claim);
  /// Whether the named backend's evidence can encode the component's own digests. It may be asked at any
  /// time.
  bool carries_digests(const obligations::Component& component);
  /// No further proof about this component will be asked for.
  void release(const obligations::Component& component);
  Attempt of_standalone(Standalone subject, const Claim& claim);

 private:
  struct OfComponent;
  struct OfStandalone;

  std::unique_ptr<CertifiedBackend> take_backend();
  std::unique_ptr<OfComponent> start(const obligations::Component& component);
  template <class Subject>
  std::unique_ptr<OfStandalone> start(const Subject& subject,
                                      std::vector<Subject> obligations::Resolved::*all);
  std::optional<Attempt> risk_to_state(const obligations::Component& asking, OfComponent& own);

  const obligations::Resolved* spec_;
  SolverOptions options_;
  std::unique_ptr<const search::HintFiles> hints_;  ///< Null if there is no hint, or no search.
  std::mutex mutex_;
  std::unique_ptr<CertifiedBackend> backend_;
  bool has_backend_failed_ = false;
  std::map<const obligations::Component*, std::unique_ptr<OfComponent>> components_;
  std::map<Standalone, std::unique_ptr<OfStandalone>> standalones_;
};

}  // namespace authcheck::checker
