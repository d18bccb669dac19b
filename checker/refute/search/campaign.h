// What all searches share: each trial is played and counted, and a breach is shrunk and reported at once.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <set>

#include "checker/refute/search/corpus.h"

namespace authcheck::checker::refuter {

class Campaign {
 public:
  Campaign(const Subject& subject, std::set<Property> wanted, Effort effort, const Listener& listener);

  /// Whether nothing is left to find, or the budget is spent.
  [[nodiscard]] bool over();
  [[nodiscard]] std::int64_t budget() const;

  Playback attempt(const Trial& trial);
  /// Whether the latest trial did something new.
  [[nodiscard]] bool advanced() const { return advanced_; }
  /// Whether a trial has breached a property since the last `settle`.
  [[nodiscard]] bool has_suspect() const { return !suspects_.empty(); }
  /// Shrinks and reports those. It plays other trials, and lets the listener end the search.
  void settle();
  /// Reports the trial of this text as it stands, if it breaches the property.
  void recall(Property property, const std::string& text);

  /// Throws `InputError` if no fault is known, and a run has reached unsupported OCaml.
  Search result() &&;

  [[nodiscard]] const std::set<Property>& wanted() const { return wanted_; }
  [[nodiscard]] std::size_t trials() const { return tally_.trials; }
  Stage& stage() { return stage_; }
  Chance& chance() { return chance_; }
  Corpus& corpus() { return corpus_; }

 private:
  struct Tally {
    std::size_t trials = 0;
    std::size_t admitted = 0;  ///< They met `requires`.
    std::size_t forged = 0;
    std::size_t accepted = 0;
    std::size_t stopped = 0;  ///< A side ran out of fuel.
    std::size_t most_leaves = 0;
    std::size_t most_rounds = 0;
    bool has_short_run = false;  ///< One that is admitted keeps to `max_length`, if there is that.
  };

  void report(const Trial& trial, Property property);
  void count(const Trial& trial, const Playback& playback);
  [[nodiscard]] std::string extent() const;
  std::vector<std::string> warnings();

  const Subject& subject_;
  std::set<Property> wanted_;
  Effort effort_;
  const Listener& listener_;
  Stage stage_;
  Chance chance_;
  Corpus corpus_;
  Tally tally_;
  bool advanced_ = false;
  std::map<Property, Trial> suspects_;
  std::vector<Counterexample> found_;
  std::optional<InputError> unsupported_;  ///< The first thing reached that has no meaning here.
};

}  // namespace authcheck::checker::refuter
