#include "checker/trusted/ledger/link.h"

#include <fmt/format.h>

#include "checker/trusted/ledger/guards.h"
#include "checker/trusted/ledger/ledger.h"
#include "obligations/linking/link.h"

namespace authcheck::checker {
namespace {

using namespace obligations;

Diagnostic diagnose(const Objection& objection) {
  Diagnostic diagnostic{objection.reason, objection.location, {}, objection.advice};
  for (const Objection::Step& step : objection.chain)
    diagnostic.notes.push_back({"through " + step.name, step.location});
  return diagnostic;
}

std::string theorem(const Resolved& resolved, const ClientText& client, const Link& link, bool correct) {
  std::vector<std::string> names;
  for (const Link::Offer& offer : link.offers) names.push_back(offer.name);
  const Sides<Kit>& kits = resolved.backend.kits;
  const std::string backend = resolved.backend.builtin
                                  ? "the built-in backend"
                                  : fmt::format("the backend {}, {}, {}", kits.prover.run.module_text,
                                                kits.verifier.run.module_text, kits.ideal.run.module_text);
  return fmt::format("{} for {} ({}), on {}{}", correct ? "security and correctness hold" : "security holds",
                     client.name, some_of(names), backend,
                     client.uses.empty() ? "" : fmt::format(", with {}", fmt::join(client.uses, ", ")));
}

/// The built-in backend's evidence takes any string for a digest. Another's may count on the length of its
/// own.
void require_carried(const Link& link, const CarriesDigests& carries, Finding& finding) {
  for (const Component* component : link.embedded) {
    if (carries(*component)) continue;
    finding.verdict = Verdict::Unknown;
    finding.diagnostics.push_back(
        {fmt::format(
             "the client uses the backend's evidence for `auth`, and nothing shows that it can encode the "
             "digests of {}",
             component->name),
         finding.location,
         {},
         "Give the functions under `digests:` results of the same form as the backend's own digests."});
  }
}

/// Why the calls are not known to meet their preconditions. Nothing if they are proved to.
std::optional<std::string> doubt_on_calls(const SpecText& spec, const Resolved& resolved,
                                          const ClientText& client, const Link& link,
                                          const ProvesProperties& proves_all) try {
  if (!link.entries || link.entries->empty())
    return "there is state or a cast, or what makes the call is no plain function of immutable data";
  if (proves_all(guarded_spec(spec, resolved, client, *link.entries))) return std::nullopt;
  return "no proof was found that each function which makes the call meets it, ends and does not raise";
} catch (const InputError& error) {
  return fmt::format("it could not be run on data alone: {}", error.what());
}

}  // namespace

void link_client(const SpecText& spec, const Resolved& resolved, const ClientText& client,
                 const CarriesDigests& carries, const ProvesDerived& proves, const ChecksLate& checks_late,
                 const ProvesProperties& proves_all, Finding& finding) {
  const Link result = link(spec, resolved, client);
  for (const Objection& objection : result.objections) finding.diagnostics.push_back(diagnose(objection));
  finding.verdict = result.objections.empty() ? Verdict::Proved : Verdict::Rejected;
  if (finding.verdict == Verdict::Rejected) return;

  std::vector<Objection> doubts = result.doubts;
  if (!result.lasting.empty() && checks_late())
    doubts.insert(doubts.end(), result.lasting.begin(), result.lasting.end());
  for (const Objection& one : doubts) finding.diagnostics.push_back(diagnose(one));
  if (!doubts.empty()) finding.verdict = Verdict::Unknown;
  if (!resolved.backend.builtin) require_carried(result, carries, finding);
  for (const std::string& path : result.derived) rest_on(finding, "backend." + path, proves(path));
  const std::optional<std::string> doubt = doubt_on_calls(spec, resolved, client, result, proves_all);
  bool correct = true;
  for (const Link::Call& call : result.calls) {
    const std::string name = call.component->name + "." + call.operation->name;
    if (call.operation->precondition && doubt) {
      finding.verdict = Verdict::Unknown;
      finding.diagnostics.push_back(
          {fmt::format("{} has a `requires`, and nothing shows that the client's calls meet it", name),
           call.location,
           {{*doubt, {}}},
           "Test the arguments before the call, or have the operation do so and need no `requires`."});
    }
    if (call.operation->code.prover && !call.operation->provable_when && !call.operation->is_read_whole)
      continue;
    correct = false;
    finding.warnings.push_back(fmt::format("{} has {}, so linking gives security alone", name,
                                           !call.operation->code.prover    ? "no prover"
                                           : call.operation->provable_when ? "a `provable_when`"
                                                                           : "`proof: whole`"));
  }
  finding.theorem = theorem(resolved, client, result, correct);
  finding.assumptions.insert(finding.assumptions.end(), result.assumptions.begin(), result.assumptions.end());
  for (const Link::Offer& offer : result.offers)
    finding.explanation.push_back(fmt::format("val {} : {}", offer.name, offer.type));
}

}  // namespace authcheck::checker
