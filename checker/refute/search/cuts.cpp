#include "checker/refute/search/cuts.h"

#include <algorithm>

namespace authcheck::checker::refuter {
namespace {

using Kind = Type::Kind;

constexpr std::size_t kMostNodes = 200;
constexpr std::size_t kMostDropped = 16;
constexpr std::int64_t kLongestDigest = 64;

template <class Items>
void erase_at(Items& items, std::size_t index) {
  if (index < items.size()) items.erase(items.begin() + static_cast<std::ptrdiff_t>(index));
}

/// 0, and then numbers ever nearer to `number`. A small one gets there by steps of one.
std::vector<std::int64_t> smaller_than(std::int64_t number) {
  std::vector<std::int64_t> numbers;
  for (std::int64_t less = number; less != 0; less /= 2) {
    if (std::abs(number) > kLongestDigest || numbers.size() < 2 || std::abs(less) == 1)
      numbers.push_back(number - less);
  }
  return numbers;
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
  const auto copy = [&]() -> Sample& { return simpler.emplace_back(sample); };
  add_descendants(sample, *sample.type, simpler);
  const std::string& bytes = sample.bytes;
  if (sample.is(Kind::Int)) {
    for (const std::int64_t number : smaller_than(sample.number)) copy().number = number;
  } else if (sample.is(Kind::String) && (bytes.size() != 1 || bytes < "a" || bytes > "z")) {
    copy().bytes = std::string(bytes.size(), 'a');
    if (sample.type->width != 0) return simpler;
    for (const char* letter : {"x", "y"}) copy().bytes = letter;
    for (const std::int64_t size : smaller_than(std::ssize(bytes))) copy().bytes.resize(size);
    copy().bytes.erase(0, 1);
  } else if (sample.is(Kind::List) || sample.is(Kind::Option)) {
    for (const std::int64_t size : smaller_than(std::ssize(sample.parts))) copy().parts.resize(size);
    for (std::size_t i = 0; i + 1 < std::min(sample.parts.size(), kMostDropped); ++i)
      erase_at(copy().parts, i);
  }
  return simpler;
}

/// A generic client may also change its type.
std::vector<Action> simpler_than(const Action& action, const Subject& subject) {
  std::vector<Action> simpler = action.parts;
  const auto copy = [&]() -> Action& { return simpler.emplace_back(action); };
  if (action.is(Action::Kind::Prepared)) copy().kind = Action::Kind::Sequence;
  for (std::size_t i = 0; i < action.parts.size() && action.parts.size() > 2; ++i) erase_at(copy().parts, i);
  for (const std::int64_t number : smaller_than(static_cast<std::int64_t>(action.number)))
    copy().number = number;
  if (!subject.is(Subject::Kind::Backend)) return simpler;
  simpler.insert(simpler.begin(), Action{});
  if (!action.opens()) return simpler;
  simpler.push_back(open(action.value()));
  copy().descent.clear();
  copy().early = false;
  for (std::int64_t number = 0; number < 4; ++number) copy().arguments = {subject.types.integer(number)};
  for (const Sample& part : action.value().parts) copy().arguments = {part};
  return simpler;
}

std::vector<Action*> all_actions(Trial& trial) {
  std::vector<Action*> actions;
  each_action(trial, [&](Action& action) { actions.push_back(&action); });
  return actions;
}

void add_cuts_of_round(const Round& round, std::size_t index, const Subject& subject,
                       std::vector<Cut>& cuts) {
  const auto add = [&](auto change) {
    cuts.emplace_back([index, change](Trial& trial) { change(trial[std::min(index, trial.size() - 1)]); });
  };
  if (round.again) add([](Round& cut) { cut.again = false; });
  if (round.forged) {
    add([&subject](Round& cut) {
      if (subject.can_be_honest(cut)) cut.forged.reset();
    });
  }
  for (std::size_t i = 0; i < round.actions.size() && round.actions.size() > 1; ++i)
    add([i](Round& cut) { erase_at(cut.actions, cut.actions.size() > 1 ? i : 1); });
}

// Copies of an action or a value, in other places and runs, most often have to stay copies.

void add_cuts_of_action(const Action& old, std::size_t index, const Subject& subject,
                        std::vector<Cut>& cuts) {
  for (const Action& simpler : simpler_than(old, subject)) {
    if (old.opens() && simpler.opens() && old.value() != simpler.value()) {
      cuts.emplace_back([from = old.value(), to = simpler.value()](Trial& cut) {
        each_argument(cut, [&](Sample& value) { value = value == from ? to : value; });
      });
    }
    for (const bool everywhere : {true, false}) {
      cuts.emplace_back([=](Trial& cut) {
        std::size_t position = 0;
        each_action(cut, [&](Action& action) {
          if ((position++ == index || everywhere) && action == old) action = simpler;
        });
      });
    }
  }
}

void add_cuts_of_values(Trial& trial, std::vector<Sample*> (*nodes_of)(Trial&), std::vector<Cut>& cuts) {
  const std::vector<Sample*> nodes = nodes_of(trial);
  for (std::size_t i = 0; i < std::min(nodes.size(), kMostNodes); ++i) {
    const bool has_copies =
        std::ranges::count_if(nodes, [&](const Sample* node) { return *node == *nodes[i]; }) > 1;
    for (Sample& simpler : simpler_than(*nodes[i])) {
      if (has_copies) {
        cuts.emplace_back([old = *nodes[i], simpler, nodes_of](Trial& cut) {
          const std::vector<Sample*> now = nodes_of(cut);
          // Children come first, since a change to a parent frees them.
          for (std::size_t j = now.size(); j-- > 0;) {
            if (*now[j] == old) *now[j] = simpler;
          }
        });
      }
      cuts.emplace_back([i, simpler = std::move(simpler), nodes_of](Trial& cut) {
        const std::vector<Sample*> now = nodes_of(cut);
        if (i < now.size() && now[i]->type == simpler.type) *now[i] = simpler;
      });
    }
  }
}

/// A path and the tree under it can often only get shorter together.
void add_joint_cuts(const std::vector<Sample>& arguments, std::vector<Cut>& cuts) {
  for (const Sample& tree : arguments) {
    for (const Sample& query : arguments) {
      if (!tree.is(Kind::Auth) || query.is(Kind::Auth)) continue;
      for (const Sample& subtree : simpler_than(tree)) {
        for (const Sample& shorter : simpler_than(query)) {
          cuts.emplace_back([=](Trial& cut) {
            each_argument(cut, [&](Sample& value) {
              value = value == tree ? subtree : value == query ? shorter : value;
            });
          });
        }
      }
    }
  }
}

}  // namespace

std::vector<Cut> cuts_of(Trial& trial, const Subject& subject) {
  std::vector<Cut> cuts;
  for (std::size_t i = 0; i + 1 < trial.size(); ++i)
    cuts.emplace_back([i](Trial& cut) { erase_at(cut, i + 1 < cut.size() ? i : cut.size()); });
  for (std::size_t i = 0; i < trial.size(); ++i) add_cuts_of_round(trial[i], i, subject, cuts);
  const std::vector<Action*> actions = all_actions(trial);
  for (std::size_t i = 0; i < actions.size(); ++i) add_cuts_of_action(*actions[i], i, subject, cuts);
  add_joint_cuts(trial.back().actions[0].arguments, cuts);
  add_cuts_of_values(trial, all_nodes, cuts);
  add_cuts_of_values(trial, forged_nodes, cuts);
  return cuts;
}

}  // namespace authcheck::checker::refuter
