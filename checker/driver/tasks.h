// Runs steps side by side, with the outcome that running them in order would have.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

namespace authcheck::checker {

class Tasks {
 public:
  using Id = std::size_t;

  /// `work` starts once all of `after` have ended well, and sees what they wrote.
  Id add(std::vector<Id> after, std::function<void()> work);

  /// The caller is one of the threads, and the others have large stacks. The earliest task that is ready goes
  /// first. If tasks throw, the earliest one's exception is rethrown, once all before it have ended.
  void run(std::size_t threads) const;

 private:
  struct Task {
    std::function<void()> work;
    std::size_t needs = 0;
    std::vector<Id> needed_by;
  };
  class Progress;

  std::vector<Task> tasks_;
};

}  // namespace authcheck::checker
