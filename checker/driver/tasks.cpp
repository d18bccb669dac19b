#include "checker/driver/tasks.h"

#include <algorithm>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <set>
#include <system_error>
#include <thread>

#include "model/base/stack.h"

namespace authcheck::checker {

class Tasks::Progress {
 public:
  explicit Progress(const std::vector<Task>& tasks) : tasks_(tasks), first_failed_(tasks.size()) {
    for (const Task& task : tasks) {
      if (task.needs == 0) ready_.insert(needs_.size());
      needs_.push_back(task.needs);
    }
  }

  /// Takes tasks until none is left.
  void work() {
    std::unique_lock lock(mutex_);
    while (true) {
      changed_.wait(lock, [&] { return has_task() || running_ == 0; });
      if (!has_task()) return;
      const Id id = ready_.extract(ready_.begin()).value();
      ++running_;
      lock.unlock();
      const std::exception_ptr failure = attempt(tasks_[id]);
      lock.lock();
      --running_;
      finish(id, failure);
      changed_.notify_all();
    }
  }

  void rethrow() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  [[nodiscard]] bool has_task() const { return !ready_.empty() && *ready_.begin() < first_failed_; }

  static std::exception_ptr attempt(const Task& task) {
    try {
      task.work();
      return nullptr;
    } catch (...) {
      return std::current_exception();
    }
  }

  void finish(Id id, const std::exception_ptr& failure) {
    if (failure && id < first_failed_) {
      first_failed_ = id;
      failure_ = failure;
    }
    // What waits for a task comes after it, so after a failure none of these is taken.
    for (const Id next : tasks_[id].needed_by) {
      if (--needs_[next] == 0) ready_.insert(next);
    }
  }

  const std::vector<Task>& tasks_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<std::size_t> needs_;
  std::set<Id> ready_;
  std::size_t running_ = 0;
  Id first_failed_;
  std::exception_ptr failure_;
};

Tasks::Id Tasks::add(std::vector<Id> after, std::function<void()> work) {
  const Id id = tasks_.size();
  for (const Id earlier : after) tasks_.at(earlier).needed_by.push_back(id);
  tasks_.push_back({std::move(work), after.size(), {}});
  return id;
}

void Tasks::run(std::size_t threads) const {
  Progress progress(tasks_);
  const auto help = [&] {
    try {
      with_large_stack([&] { progress.work(); });
    } catch (const std::system_error&) {
      // There is no room for one more stack, and the other threads do the work.
    }
  };
  {
    std::vector<std::jthread> helpers;
    for (std::size_t i = 1; i < std::min(threads, tasks_.size()); ++i) helpers.emplace_back(help);
    progress.work();
  }
  progress.rethrow();
}

}  // namespace authcheck::checker
