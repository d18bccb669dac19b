#include "model/source_order.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <set>

namespace authcheck {
namespace {

/// Why one source waits for another, the surest first. Refused text only seems to name a source: the name may
/// be a constructor, or be bound there.
enum class Need : std::uint8_t { Used, MentionsEarlier, MentionsLater };

class SourceOrder {
 public:
  SourceOrder(const std::vector<typing::UnitText>& texts, std::size_t listed,
              const std::vector<syntax::ModulePtr>& opens, const SourceCheck& check)
      : texts_(texts), listed_(listed), opens_(opens), check_(check), done_(texts.size()) {}

  void run() {
    for (std::size_t next = 0; next < texts_.size(); ++next) {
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
      check(source);
      done_[source] = true;
      chain_.pop_back();
    } catch (const typing::Awaited& awaited) {
      const auto other = static_cast<std::size_t>(
          std::ranges::find(texts_, awaited.name, &typing::UnitText::name) - texts_.begin());
      const Need mention = position(other) < position(source) ? Need::MentionsEarlier : Need::MentionsLater;
      chain_.push_back({other, awaited.is_used ? Need::Used : mention});
      break_cycle(awaited.place);
    }
  }

  /// In the list, where a wrapper comes just after the last source of its library.
  [[nodiscard]] std::size_t position(std::size_t source) const {
    if (source < listed_) return 2 * source;
    std::size_t last = listed_;
    while (last > 0 && texts_[last - 1].wrapper != texts_[source].name) --last;
    return last == 0 ? 0 : 2 * last - 1;
  }

  /// The source in which a path starts. None for a library's module.
  [[nodiscard]] std::optional<std::size_t> source_of(const syntax::Module& opened) const {
    const syntax::Path& path = std::get<syntax::module_expr::Ident>(opened.node).path;
    const std::string& root = path.modules.empty() ? path.name : path.modules[0].name;
    auto found = std::ranges::find(texts_, root, &typing::UnitText::name);
    if (found == texts_.end())
      found = std::ranges::find_if(texts_, [&](const auto& text) { return text.name.ends_with("." + root); });
    return found == texts_.end() ? std::nullopt : std::optional<std::size_t>(found - texts_.begin());
  }

  /// An opened module comes before the sources that are listed after it, and before one that is invalid
  /// without it, unless it needs them itself.
  void check(std::size_t source) {
    typing::UnitText text = texts_[source];
    std::optional<typing::Awaited> later;
    for (const syntax::ModulePtr& opened : source < listed_ ? opens_ : std::vector<syntax::ModulePtr>()) {
      const std::optional<std::size_t> other = source_of(*opened);
      if (!other || done_[*other]) {
        // The stanza's own come last, as they follow dune's `:standard` flags.
        text.opens.insert(text.opens.end() - std::ssize(texts_[source].opens), opened);
      } else if (other != source && !dismissed_.contains({source, *other})) {
        later = {texts_[*other].name, opened->place, false};
        if (position(*other) < position(source)) throw typing::Awaited(*later);
      }
    }
    try {
      check_(text, others(source), !later);
    } catch (const InputError&) {
      if (later) throw typing::Awaited(*later);
      throw;
    }
  }

  [[nodiscard]] std::vector<typing::Member> others(std::size_t source) const {
    std::vector<typing::Member> members;
    for (std::size_t other = 0; other < texts_.size(); ++other) {
      if (done_[other] || other == source) continue;
      const std::string& name = texts_[other].name;
      auto wait = dismissed_.contains({source, other}) ? typing::Wait::IfUsed : typing::Wait::IfMentioned;
      // Dune lets a source reach the others through its own library's wrapper, so that cycle may be real.
      if (other >= listed_ && texts_[source].wrapper == name) wait = typing::Wait::Always;
      members.push_back({typing::Space::Module, name, {}, typing::Missing{.wait = wait, .source = name}});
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
      for (auto link = first; link != chain_.end(); ++link) names.push_back(texts_[link->source].name);
      throw InputError(place, fmt::format("the sources need each other: {}", fmt::join(names, " uses ")));
    }
    dismissed_.emplace((weakest - 1)->source, weakest->source);
    chain_.erase(weakest, chain_.end());
  }

  const std::vector<typing::UnitText>& texts_;
  std::size_t listed_;
  const std::vector<syntax::ModulePtr>& opens_;
  const SourceCheck& check_;
  std::vector<bool> done_;
  std::vector<Link> chain_;  ///< Each waits for the next.
  std::set<std::pair<std::size_t, std::size_t>> dismissed_;
};

}  // namespace

void in_order_of_need(const std::vector<typing::UnitText>& texts, std::size_t listed,
                      const std::vector<syntax::ModulePtr>& opens, const SourceCheck& check) {
  SourceOrder(texts, listed, opens, check).run();
}

}  // namespace authcheck
