#include "checker/search/explain/digests.h"

#include <fmt/format.h>

#include "checker/search/explain/lemmas.h"
#include "checker/search/run/evaluator.h"
#include "model/base/sha256.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

/// The definitions of the code, and what is assumed of it.
Terms all_code(const Theory& theory) {
  Terms all = theory.assumptions();
  for (const Function& function : theory.functions()) {
    if (function.real) all.insert(all.end(), {function.value, function.real});
  }
  return all;
}

/// An evaluator that has hashed each string which these terms hash with no variable in it.
Evaluator having_hashed(const Terms& terms) {
  constexpr std::int64_t kFuel = 100'000;
  Evaluator evaluator(kFuel);
  walk(terms, [&](Term part) {
    if (part->atoms == 0 && (part.is(Op::Hash) || part.is(Op::Call))) evaluator.value(part);
  });
  return evaluator;
}

/// The `Preimage` of each constant under `no_preimage`.
Terms assumed_absent(const Theory& theory) {
  Terms all;
  walk(theory.assumptions(), [&](Term part) {
    if (part.is(Op::Preimage) && part[0].is(Op::Text)) all.push_back(part);
  });
  return all;
}

bool is_known(Evaluator& evaluator, Term preimage) {
  const Term value = evaluator.value(preimage);
  return value && value.is(Op::OfString);
}

}  // namespace

std::optional<OpenGoal> false_assumption(const Theory& theory, const std::vector<Instance>& uses,
                                         const Kernel& kernel) {
  const Terms assumed = assumed_absent(theory);
  if (assumed.empty()) return std::nullopt;
  Terms terms = all_code(theory);
  const auto add = [&](const std::vector<Instance>& instances) {
    for (const Instance& use : instances) terms.insert(terms.end(), use.args.begin(), use.args.end());
  };
  add(uses);
  for (const std::size_t lemma : lemmas_under(kernel, uses)) add(kernel.lemmas()[lemma].lemma.uses);
  Evaluator evaluator = having_hashed(terms);
  for (const Term preimage : assumed) {
    if (!is_known(evaluator, preimage)) continue;
    return OpenGoal{
        .claim = fmt::format("nothing that is hashed has the digest {}, but the code hashes such a string",
                             hex(preimage[0]->text)),
        .advice = "take it out of `no_preimage:`"};
  }
  return std::nullopt;
}

std::vector<std::string> unexplained_digests(Theory& theory) {
  const Terms code = all_code(theory);
  const Terms assumed = assumed_absent(theory);
  Evaluator evaluator = having_hashed(code);
  std::vector<std::string> found;
  const auto consider = [&](const std::string& bytes) {
    for (Symbol hash = 0; hash < theory.hashes().size(); ++hash) {
      if (theory.hashes()[hash].width != bytes.size() || std::ranges::count(found, bytes) > 0) continue;
      const Term preimage = make({Op::Preimage, hash}, {theory.text(bytes)});
      if (!contains(assumed, preimage) && !is_known(evaluator, preimage)) found.push_back(bytes);
    }
  };
  walk(code, [&](Term part) {
    if (!part.is(Op::Text)) return;
    consider(part->text);
    if (const auto bytes = unhex(part->text)) consider(*bytes);
  });
  return found;
}

OpenGoal suggest_no_preimage(const std::vector<std::string>& digests, Location location) {
  std::vector<std::string> spelt;
  spelt.reserve(digests.size());
  for (const std::string& digest : digests) spelt.push_back('"' + hex(digest) + '"');
  return {.claim = fmt::format("no string that is really hashed has the digest {}", fmt::join(spelt, " or ")),
          .location = std::move(location),
          .advice = fmt::format("nothing else is open; to assume it, add `no_preimage: [{}]` to the spec",
                                fmt::join(spelt, ", "))};
}

}  // namespace authcheck::checker::search
