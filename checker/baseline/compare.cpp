#include "checker/baseline/compare.h"

#include <fmt/format.h>

#include <algorithm>

namespace authcheck::checker::baseline {
namespace {

std::string subject_in(const std::string& name) { return name.substr(0, name.rfind(' ')); }

/// "tree.get security" as "security of tree.get".
std::string in_words(const std::string& name) {
  return name.substr(name.rfind(' ') + 1) + " of " + subject_in(name);
}

std::set<std::string> assumed_in(const Baseline& baseline) {
  std::set<std::string> all;
  for (const auto& [path, record] : baseline) {
    for (const auto& [name, entry] : record.obligations)
      all.insert(entry.assumptions.begin(), entry.assumptions.end());
  }
  return all;
}

/// The changes in one spec. One that several obligations share is told once.
class Changes {
 public:
  /// `text` has `{}` for the obligations. `detail` follows it.
  void add(std::string_view text, const std::string& obligation, const std::string& detail = "") {
    obligations_[{text, detail}].push_back(obligation);
  }

  template <class Tell>
  void tell(Tell tell_one) const {
    constexpr std::size_t kMostNamed = 6;
    for (const auto& [change, names] : obligations_) {
      std::string list = in_words(names[0]);
      for (std::size_t i = 1; i < std::min(names.size(), kMostNamed); ++i) list += ", " + in_words(names[i]);
      if (names.size() > kMostNamed) list += fmt::format(" and {} more", names.size() - kMostNamed);
      tell_one(fmt::format(fmt::runtime(change.first), list) + change.second, names[0]);
    }
  }

 private:
  std::map<std::pair<std::string_view, std::string>, std::vector<std::string>> obligations_;
};

class Comparer {
 public:
  Comparer(const Baseline& before, const Snapshot& now, const Extent& extent)
      : before_(before), now_(now), extent_(extent), assumed_(assumed_in(before)) {}

  Comparison run(const std::string& file) && {
    result_.path = file;
    for (const auto& [spec, record] : before_) {
      if (!extent_.named.contains(spec)) {
        result_.weaker.push_back({spec + ": this spec is gone", {.path = file}});
      } else if (!extent_.only.empty() && extent_.checked.contains(spec) && !now_.records.contains(spec)) {
        compare(spec, {});
      }
    }
    for (const auto& [spec, record] : now_.records) compare(spec, record);
    return std::move(result_);
  }

 private:
  void compare(const std::string& spec, const Record& record) {
    const auto lose = [&](const std::string& text, const std::string& name) {
      result_.weaker.push_back({spec + ": " + text, place_of(spec, name)});
    };
    const auto gain = [&](const std::string& text, const std::string& /*name*/) {
      result_.stronger.push_back(spec + ": " + text);
    };
    const bool is_listed = before_.contains(spec);
    const Record& old = is_listed ? before_.at(spec) : Record();
    if (!is_listed && record.obligations.empty()) lose("this spec is new, and not proved", "");
    Changes losses;
    Changes gains;
    compare_obligations(old, record, losses, gains);
    for (const auto& [name, fingerprint] : record.meanings) {
      if (old.meanings.contains(name) && old.meanings.at(name) != fingerprint)
        losses.add("the meaning may have changed: {}", name);
    }
    losses.tell(lose);
    gains.tell(gain);
    // The functions of a new spec were no better covered without it.
    for (const std::string& name : record.uncovered) {
      if (is_listed && !old.uncovered.contains(name)) lose("no spec covers the new function " + name, name);
    }
  }

  void compare_obligations(const Record& old, const Record& record, Changes& losses, Changes& gains) const {
    // A fault of the backend as a whole is reported in the place of its members.
    const bool has_fault = std::ranges::any_of(
        record.obligations, [](const auto& one) { return subject_in(one.first) == "backend"; });
    for (const auto& [name, entry] : old.obligations) {
      if (has_fault && name.starts_with("backend.")) continue;
      if (!record.obligations.contains(name) && is_chosen(subject_in(name))) losses.add("gone: {}", name);
    }
    for (const auto& [name, entry] : record.obligations) {
      const Entry* earlier = old.obligations.contains(name) ? &old.obligations.at(name) : nullptr;
      const bool is_proved = entry.standing == Standing::Proved;
      if (earlier == nullptr) {
        is_proved ? gains.add("new, and proved: {}", name) : losses.add("new, and not proved: {}", name);
      } else if (entry.standing < earlier->standing) {
        losses.add(earlier->standing == Standing::Proved
                       ? "no longer proved: {}"
                       : "only waited for an unknown, and now has an open goal of its own: {}",
                   name);
      } else if (is_proved && earlier->standing != Standing::Proved) {
        gains.add("now proved: {}", name);
      }
      for (const std::string& assumption : entry.assumptions) {
        if (!(earlier != nullptr ? earlier->assumptions : assumed_).contains(assumption))
          losses.add("a new assumption for {}: ", name, assumption);
      }
      if (earlier == nullptr) continue;
      for (const std::string& assumption : earlier->assumptions) {
        if (!entry.assumptions.contains(assumption))
          gains.add("no longer assumed for {}: ", name, assumption);
      }
    }
  }

  [[nodiscard]] bool is_chosen(const std::string& subject) const {
    return extent_.only.empty() || std::ranges::any_of(extent_.only, [&](const std::string& only) {
             return (subject + ".").starts_with(only + ".");
           });
  }

  [[nodiscard]] Location place_of(const std::string& spec, const std::string& name) const {
    if (!now_.places.contains(spec)) return {.path = result_.path};
    const auto& places = now_.places.at(spec);
    return places.at(places.contains(name) ? name : "");
  }

  const Baseline& before_;
  const Snapshot& now_;
  const Extent& extent_;
  std::set<std::string> assumed_;  ///< Anywhere in the file. These are not new in a new obligation.
  Comparison result_;
};

}  // namespace

Comparison compare(const Baseline& before, const Snapshot& now, const Extent& extent,
                   const std::string& file) {
  return Comparer(before, now, extent).run(file);
}

}  // namespace authcheck::checker::baseline
