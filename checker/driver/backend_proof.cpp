#include "checker/driver/backend_proof.h"

#include <fmt/format.h>

#include <iterator>
#include <sstream>

#include "checker/certificate/certificate.h"
#include "checker/certificate/proof.h"
#include "checker/driver/queries.h"
#include "checker/search/backend/explain.h"
#include "checker/search/hints/reader.h"
#include "obligations/component/derive.h"

namespace authcheck::checker {

using namespace obligations;

namespace {

/// A certificate holds the choices that led to a guess. The guess itself is made of the sources' own terms.
constexpr std::string_view kMends = "backend-guess";

}  // namespace

CertifiedBackend::CertifiedBackend(const Resolved& spec, const SolverOptions& options,
                                   const search::HintFiles* hints)
    : world(spec.program, symbols_of(spec.backend, spec.components)),
      backend_(spec.backend),
      solver_(options.seed, query_observer(options)) {
  if (options.certificate && options.certificate->is_replayed) {
    replay(*options.certificate);
    return;
  }
  search::Ghosts::Search hinted;
  if (hints != nullptr && !hints->files.empty())
    hinted = [&](const Goal& goal) { return prove_by(*hints, goal); };
  outcome_ = search::certify_backend(world, spec.backend, solver_, kernel_, hinted);
  if (options.certificate && monad() != nullptr) write(*options.certificate);
}

/// Hints share the functions of the first guess, which no search has had a part in.
std::optional<std::vector<Instance>> CertifiedBackend::prove_by(const search::HintFiles& files,
                                                                const Goal& goal) {
  if (!hints_) {
    World replica(files.spec.program, symbols_of(files.spec.backend, files.spec.components));
    const search::BackendOutcome first = search::repeat_guess(replica, files.spec.backend, {});
    hints_.emplace(prover_.emplace(world.theory(), kernel_),
                   search::read_hints(files.files, {replica}, world.theory()));
  }
  return hints_->prove(goal);
}

std::string CertifiedBackend::name_of_goal(std::size_t index) const {
  return fmt::format("backend.{}-{}", outcome_.goals->all()[index].member, index);
}

void CertifiedBackend::write(Certificate& certificate) const {
  certificate.put(kMends, fmt::format("{}\n", fmt::join(outcome_.mends, " ")));
  for (std::size_t i = 0; i < outcome_.proofs.size(); ++i)
    certificate.put(name_of_goal(i),
                    certificate::write_proof(outcome_.proofs[i].goal(), kernel_, outcome_.instances[i]));
}

/// Throws `logic::Malformed`, with the reason, unless each goal is proved.
void CertifiedBackend::replay(const Certificate& certificate) {
  const auto entry = [&](std::string_view name) {
    const std::optional<std::string> text = certificate.find(name);
    return text ? *text : throw logic::Malformed(certificate.why_missing());
  };
  std::istringstream mends(entry(kMends));
  outcome_ = search::repeat_guess(world, backend_, {std::istream_iterator<std::size_t>(mends), {}});
  if (!outcome_.goals) throw logic::Malformed(outcome_.obstacle);
  for (const BackendGoals::Entry& one : outcome_.goals->all()) {
    const std::pair before(solver_.queries(), solver_.time());
    const auto proved = certificate::replay(entry(name_of_goal(outcome_.proofs.size())), one.goal, kernel_);
    if (!proved)
      throw logic::Malformed("the proof of `" + one.member + "` in the certificate does not fit the sources");
    outcome_.proofs.push_back(*proved);
    outcome_.costs.emplace_back(solver_.queries() - before.first, solver_.time() - before.second);
  }
}

NamedMonad* CertifiedBackend::monad() const {
  const auto proves = [](const Proved& proof, const BackendGoals::Entry& entry) {
    return &proof.goal() == &entry.goal;
  };
  return outcome_.goals && std::ranges::equal(outcome_.proofs, outcome_.goals->all(), proves)
             ? &outcome_.goals->monad()
             : nullptr;
}

std::vector<MemberAttempt> CertifiedBackend::attempts() const {
  std::vector<MemberAttempt> all;
  if (monad() == nullptr) return all;
  for (std::size_t i = 0; i < outcome_.proofs.size(); ++i) {
    const BackendGoals::Entry& entry = outcome_.goals->all()[i];
    const auto [queries, time] = outcome_.costs[i];
    for (const Property property : entry.properties)
      all.push_back({entry.member, property, {.proved = true, .queries = queries, .solver_time = time}});
  }
  if (hints_) hints_->report(all.front().attempt);
  for (auto& [member, lines] : search::explain(monad()->guess, backend_)) {
    all.push_back({member,
                   member == "unauth" ? Property::Correctness : Property::Safety,
                   {.proved = true, .explanation = std::move(lines)}});
  }
  return all;
}

}  // namespace authcheck::checker
