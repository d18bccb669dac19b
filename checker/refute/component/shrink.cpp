#include "checker/refute/component/shrink.h"

#include <algorithm>
#include <functional>

#include "checker/refute/component/repair.h"

namespace authcheck::checker::refuter {
namespace {

using Kind = Type::Kind;
using Cut = std::function<void(Trial&)>;

constexpr std::int64_t kShrinkingWork = 1'500'000;
constexpr int kRepairs = 2;
constexpr int kCombinations = 60;
constexpr std::size_t kMostNodes = 200;

template <class Items>
void erase_at(Items& items, std::size_t index) {
  if (index < items.size()) items.erase(items.begin() + static_cast<std::ptrdiff_t>(index));
}

/// The nearest parts of `sample` that have its type.
void add_descendants(const Sample& sample, const Type& type, std::vector<Sample>& found) {
  for (const Sample& part : sample.parts) {
    if (part.type == &type) {
      found.push_back(part);
    } else {
      add_descendants(part, type, found);
    }
  }
}

std::vector<Sample> simpler_than(const Sample& sample) {
  std::vector<Sample> simpler;
  const auto with = [&](const auto& change) { change(simpler.emplace_back(sample)); };
  add_descendants(sample, *sample.type, simpler);
  if (sample.is(Kind::Int)) {
    for (const std::int64_t number :
         {std::int64_t{0}, sample.number / 2, sample.number - (sample.number > 0 ? 1 : -1)}) {
      if (sample.number != 0) with([&](Sample& s) { s.number = number; });
    }
  } else if (sample.is(Kind::String) &&
             (sample.bytes.size() != 1 || sample.bytes < "a" || sample.bytes > "z")) {
    const std::size_t size = sample.bytes.size();
    for (const std::string& text : {std::string("x"), std::string("y"), sample.bytes.substr(0, size / 2),
                                    sample.bytes.substr(0, size - 1), std::string(size, 'a')}) {
      with([&](Sample& s) { s.bytes = text; });
    }
  } else if (sample.is(Kind::List) || sample.is(Kind::Option)) {
    if (sample.parts.size() > 2) with([](Sample& s) { s.parts.resize(s.parts.size() / 2); });
    for (std::size_t i = 0; i < std::min<std::size_t>(sample.parts.size(), 16); ++i) {
      with([&](Sample& s) { erase_at(s.parts, i); });
    }
  }
  return simpler;
}

void add_cuts_of_round(const Round& round, std::size_t r, bool has_prover, std::vector<Cut>& cuts) {
  const auto add = [&](auto change) {
    cuts.emplace_back(
        [r, change](Trial& trial) { change(trial.rounds[std::min(r, trial.rounds.size() - 1)]); });
  };
  if (round.forged && has_prover) add([](Round& cut) { cut.forged.reset(); });
  for (std::size_t i = 0; i < round.actions.size(); ++i) {
    add([i](Round& cut) {
      if (cut.actions.size() > 1) erase_at(cut.actions, i);
    });
  }
  add([](Round& cut) {
    for (Action& action : cut.actions) action.shared = 0;
  });
  for (std::size_t i = round.forged ? round.forged->size() : 0; i-- > 0;) {
    add([i](Round& cut) {
      if (cut.forged) erase_at(*cut.forged, i);
    });
    for (const std::size_t quarters : {0, 2, 3}) {
      add([i, quarters](Round& cut) {
        if (cut.forged && i < cut.forged->size())
          (*cut.forged)[i].resize((*cut.forged)[i].size() * quarters / 4);
      });
    }
  }
}

/// The small steps toward a lighter trial, the largest first. Each can be taken after any other.
std::vector<Cut> cuts_of(Trial& trial, bool has_prover) {
  std::vector<Cut> cuts;
  for (std::size_t r = 0; r < trial.rounds.size(); ++r) {
    if (r + 1 < trial.rounds.size()) {
      cuts.emplace_back([r](Trial& cut) {
        if (r + 1 < cut.rounds.size()) erase_at(cut.rounds, r);
      });
    }
    add_cuts_of_round(trial.rounds[r], r, has_prover, cuts);
  }
  std::vector<Sample*> nodes = all_nodes(trial);
  nodes.resize(std::min(nodes.size(), kMostNodes));
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    for (const Sample& simpler : simpler_than(*nodes[i])) {
      // Copies of a value, in other arguments and runs, most often have to stay copies.
      cuts.emplace_back([old = *nodes[i], simpler](Trial& cut) {
        each_argument(cut, [&](Sample& argument) {
          each_node(argument, [&](Sample& node) { node = node == old ? simpler : node; });
        });
      });
      cuts.emplace_back([i, simpler](Trial& cut) {
        const std::vector<Sample*> now = all_nodes(cut);
        if (i < now.size() && now[i]->type == simpler.type) *now[i] = simpler;
      });
    }
  }
  return cuts;
}

class Shrinker {
 public:
  Shrinker(Trial trial, Property property, Stage& stage, Chance& chance)
      : best_(std::move(trial)),
        property_(property),
        stage_(stage),
        chance_(chance),
        limit_(stage.work() + kShrinkingWork) {}

  std::optional<Trial> run() {
    while (stage_.work() < limit_ && improve()) {
    }
    if (happens_without_subject()) return std::nullopt;
    return best_;
  }

 private:
  /// A path and the tree under it can often only get shorter together, so cuts are also tried in twos and
  /// threes.
  bool improve() {
    const bool has_prover = stage_.subject().has_prover();
    std::vector<Cut> cuts = cuts_of(best_, has_prover);
    bool improved = false;
    for (std::size_t i = 0; i < cuts.size() && stage_.work() < limit_;) {
      if (!take({cuts[i]})) {
        ++i;
        continue;
      }
      improved = true;
      cuts = cuts_of(best_, has_prover);
    }
    for (int i = 0; i < kCombinations && !improved && stage_.work() < limit_; ++i) {
      std::vector<Cut> several;
      for (std::size_t count = 2 + chance_.below(2); count > 0; --count)
        several.push_back(chance_.among(cuts));
      improved = take(several);
    }
    return improved;
  }

  /// A forged proof is fitted to the smaller arguments, if it has to be.
  bool take(const std::vector<Cut>& cuts) {
    Trial trial = best_;
    for (const Cut& cut : cuts) cut(trial);
    for (int repairs = 0; weight(trial) < weight(best_); ++repairs) {
      Playback playback = stage_.play(trial);
      if (playback.breach_of(property_) != nullptr) {
        best_ = std::move(trial);
        return true;
      }
      if (repairs == kRepairs || !playback.admitted || playback.accepted() || !trial.last().forged) break;
      Repair repair(trial, playback, Side::Verifier, stage_, chance_);
      const bool changed = repair.reach_root({.arguments = repairs > 0 || chance_.percent(30)});
      repair.commit(false);
      if (!changed) break;
    }
    return false;
  }

  /// The subject's items are taken out of a forged proof by trying each run of items that could be left.
  bool happens_without_subject() {
    const Operation* subject = &stage_.subject().operation;
    Trial rest = best_;
    for (Round& round : rest.rounds) {
      std::erase_if(round.actions, [&](const Action& action) { return action.operation == subject; });
    }
    if (rest.last().actions.empty()) return false;
    std::erase_if(rest.rounds, [](const Round& round) { return round.actions.empty(); });
    const Proof proof = rest.last().forged.value_or(Proof{});
    for (std::size_t dropped = 0; dropped <= proof.size(); ++dropped) {
      if (rest.last().forged)
        rest.last().forged->assign(proof.begin() + static_cast<std::ptrdiff_t>(dropped), proof.end());
      if (stage_.play(rest).breach_of(property_) != nullptr) return true;
    }
    return false;
  }

  Trial best_;
  Property property_;
  Stage& stage_;
  Chance& chance_;
  std::int64_t limit_;
};

}  // namespace

std::optional<Trial> shrink(Trial trial, Property property, Stage& stage, Chance& chance) {
  return Shrinker(std::move(trial), property, stage, chance).run();
}

}  // namespace authcheck::checker::refuter
