#include "model/source_order.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace authcheck {
namespace {

/// Why one source waits for another, the surest first. Refused text only seems to name a source: the name may
/// be a constructor, or be bound there.
enum class Need : std::uint8_t { Used, MentionsEarlier, MentionsLater };

class SourceOrder {
 public:
  SourceOrder(const std::vector<std::string>& modules, const SourceCheck& check)
      : modules_(modules), check_(check), done_(modules.size()) {}

  void run() {
    for (std::size_t next = 0; next < modules_.size(); ++next) {
      if (!done_[next]) chain_.push_back({next, Need::Used});
      while (!chain_.empty()) attempt(chain_.back().source);
    }
  }

 private:
  struct Link {
    std::size_t source;
    Need need;  ///< Of the source before it in the chain.
  };

  void attempt(std::size_t source) {
    try {
      check_(source, others(source));
      done_[source] = true;
      chain_.pop_back();
    } catch (const typing::Awaited& awaited) {
      const auto other =
          static_cast<std::size_t>(std::ranges::find(modules_, awaited.name) - modules_.begin());
      const Need mention = other < source ? Need::MentionsEarlier : Need::MentionsLater;
      chain_.push_back({other, awaited.is_used ? Need::Used : mention});
      break_cycle(awaited.place);
    }
  }

  [[nodiscard]] std::vector<typing::Member> others(std::size_t source) const {
    std::vector<typing::Member> members;
    for (std::size_t other = 0; other < modules_.size(); ++other) {
      if (done_[other] || other == source) continue;
      const auto wait =
          dismissed_.contains({source, other}) ? typing::Wait::IfUsed : typing::Wait::IfMentioned;
      members.push_back({typing::Space::Module, modules_[other], {}, typing::Missing{.wait = wait}});
    }
    return members;
  }

  /// A program that compiles has no cycle, so the least sure link of one is no need.
  void break_cycle(Place place) {
    const auto first = std::ranges::find(chain_, chain_.back().source, &Link::source);
    if (first + 1 == chain_.end()) return;
    const auto weakest = std::ranges::max_element(first + 1, chain_.end(), {}, &Link::need);
    if (weakest->need == Need::Used) {
      std::vector<std::string> names;
      for (auto link = first; link != chain_.end(); ++link) names.push_back(modules_[link->source]);
      throw InputError(place, fmt::format("the sources need each other: {}", fmt::join(names, " uses ")));
    }
    dismissed_.emplace((weakest - 1)->source, weakest->source);
    chain_.erase(weakest, chain_.end());
  }

  const std::vector<std::string>& modules_;
  const SourceCheck& check_;
  std::vector<bool> done_;
  std::vector<Link> chain_;  ///< Each waits for the next.
  std::set<std::pair<std::size_t, std::size_t>> dismissed_;
};

}  // namespace

void in_order_of_need(const std::vector<std::string>& modules, const SourceCheck& check) {
  SourceOrder(modules, check).run();
}

}  // namespace authcheck
