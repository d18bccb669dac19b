#include "checker/certificate/prune.h"

namespace authcheck::checker::certificate {

// The encoding adds laws for the terms that occur, so a core may lack one. Then all the instances stay.
bool Pruner::prove(const obligations::Goal& goal, std::vector<Instance>& uses) {
  const std::size_t end = kernel_.lemmas().size();
  std::vector<Instance> core = citing_copies(core_of({{.claim = goal.formula(), .uses = uses}, end, end}));
  const bool is_cut = core.size() < uses.size();
  if (kernel_.prove(goal, core)) return uses = std::move(core), true;
  return is_cut && kernel_.prove(goal, uses = citing_copies(uses));
}

std::vector<Instance> Pruner::core_of(const Kernel::Entry& entry) try {
  constexpr std::size_t kFewInstances = 12;
  const std::vector<Instance>& uses = entry.lemma.uses;
  if (uses.size() <= kFewInstances) return uses;
  logic::Terms facts;
  for (const Instance& use : uses) facts.push_back(kernel_.formula(use, entry));
  const auto places = solver_.core(facts, !entry.lemma.claim);
  if (!places) return uses;
  std::vector<Instance> core;
  for (const std::size_t place : *places) core.push_back(uses[place]);
  return core;
} catch (const logic::Malformed&) {
  return entry.lemma.uses;
}

std::vector<Instance> Pruner::citing_copies(std::vector<Instance> uses) {
  for (Instance& use : uses) {
    if (auto* theorem = std::get_if<Instance::Theorem>(&use.of)) theorem->number = copy_of(theorem->number);
  }
  return uses;
}

std::size_t Pruner::copy_of(std::size_t lemma) {
  const Kernel::Entry& cited = kernel_.lemmas().at(lemma);
  if (cited.lemma.by_bits) return lemma;
  if (!copies_.contains(cited.first)) {
    const auto propose = [&](bool cuts) {
      std::vector<Lemma> group;
      for (std::size_t i = cited.first; i < cited.end; ++i) {
        const Kernel::Entry& entry = kernel_.lemmas()[i];
        group.emplace_back(entry.lemma).uses = citing_copies(cuts ? core_of(entry) : entry.lemma.uses);
      }
      return kernel_.propose(std::move(group));
    };
    const std::size_t cut = propose(true);
    copies_[cited.first] = kernel_.holds(cut) ? cut : propose(false);
  }
  return copies_.at(cited.first) + lemma - cited.first;
}

}  // namespace authcheck::checker::certificate
