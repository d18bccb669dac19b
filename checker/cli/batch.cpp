#include "checker/cli/batch.h"

#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include <condition_variable>
#include <exception>
#include <map>
#include <memory>
#include <mutex>
#include <set>
#include <thread>

#include "checker/cli/signals.h"
#include "model/base/stack.h"

namespace authcheck::checker {
namespace {

using Clock = std::chrono::steady_clock;
using namespace std::chrono_literals;

/// Ends a check whose time ran out, at its next step.
struct Abandoned : std::exception {};

/// The latest that is known of each obligation, whether or not its turn to be reported has come.
class Drafts {
 public:
  void put(const Finding& draft) {
    const auto [position, is_new] = positions_.emplace(title(draft), all_.size());
    (is_new ? all_.emplace_back() : all_[position->second]) = draft;
  }

  /// Adds those that `findings` lack.
  void complete(std::vector<Finding>& findings) const {
    std::set<std::string> reported;
    std::set<std::string> refuted;
    for (const Finding& finding : findings) {
      reported.insert(title(finding));
      if (finding.verdict == Verdict::Refuted) refuted.insert(finding.subject);
    }
    for (const Finding& draft : all_) {
      // A fault of the backend as a whole is reported in the place of its members.
      if (reported.contains(title(draft)) ||
          refuted.contains(draft.subject.substr(0, draft.subject.find('.'))))
        continue;
      findings.emplace_back(draft).out_of_time = draft.verdict == Verdict::Unknown;
    }
  }

 private:
  std::vector<Finding> all_;
  std::map<std::string, std::size_t> positions_;
};

struct Job {
  SpecResult result;
  std::map<pid_t, std::string> activities;  ///< Of its threads that are at work.
  Drafts drafts;
  Clock::time_point start = Clock::now();
  bool over = false;  ///< Then `result` is final, and its thread may no longer touch it.

  [[nodiscard]] std::string activity() const {
    std::string all;
    for (const auto& [thread, one] : activities) all += (all.empty() ? "" : " and ") + one;
    return all.empty() ? "starting" : all;
  }
};

/// Shared with the threads, which may outlive the batch.
struct Board {
  std::chrono::duration<double> timeout{};
  std::mutex mutex;
  std::condition_variable changed;
  std::vector<Job> jobs;  ///< Those that were started.
  std::size_t running = 0;
  std::exception_ptr failure;

  void close(Job& job) {
    job.over = true;
    job.drafts = {};
    job.result.time = Clock::now() - job.start;
    --running;
    changed.notify_one();
  }
};

void close_if_late(Board& board, Job& job) {
  if (job.over || Clock::now() - job.start < board.timeout) return;
  job.result.interruption = fmt::format("the limit of {:g} s ran out while {}; --timeout raises it",
                                        board.timeout.count(), job.activity());
  job.drafts.complete(job.result.findings);
  // Until its next step, it may use only the time that no other check wants.
  constexpr int kLowestPriority = 19;
  for (const auto& [thread, activity] : job.activities) setpriority(PRIO_PROCESS, thread, kLowestPriority);
  board.close(job);
}

void work(Board& board, std::size_t index, const std::filesystem::path& spec,
          const decltype(Batch::check)& check) {
  const auto update = [&](const auto& change) {
    const std::scoped_lock lock(board.mutex);
    close_if_late(board, board.jobs[index]);
    if (board.jobs[index].over) return false;
    change(board.jobs[index]);
    return true;
  };
  const Observer observer{
      [&](const std::string& activity) {
        const bool goes_on = update([&](Job& job) {
          job.activities.erase(gettid());
          if (!activity.empty()) job.activities.emplace(gettid(), activity);
        });
        if (!goes_on) throw Abandoned();
      },
      [&](const Finding& finding) { update([&](Job& job) { job.result.findings.push_back(finding); }); },
      [&] { update([](Job& job) { job.result.cached = true; }); },
      [&](const Finding& draft) { update([&](Job& job) { job.drafts.put(draft); }); }};
  try {
    with_large_stack([&] { check(spec, observer); });
  } catch (const InputError& error) {
    update([&](Job& job) { job.result.error = diagnostic_of(error); });
  } catch (...) {
    update([&](Job&) { board.failure = std::current_exception(); });
  }
  update([&](Job& job) { board.close(job); });
}

}  // namespace

void run_batch(const Batch& batch) {
  const auto board = std::make_shared<Board>();
  board->timeout = batch.timeout;
  std::unique_lock lock(board->mutex);
  for (std::size_t next = 0; next < batch.specs.size();) {
    while (board->running < batch.jobs && board->jobs.size() < batch.specs.size()) {
      const std::size_t index = board->jobs.size();
      board->jobs.push_back({.result = {.path = batch.specs[index]}});
      ++board->running;
      const InterruptsHeld held;
      std::thread([board, index, spec = batch.specs[index], check = batch.check] {
        work(*board, index, spec, check);
      }).detach();
    }
    const Job& oldest = board->jobs[next];
    if (oldest.over) {
      batch.finished(oldest.result);
      ++next;
      continue;
    }
    if (Clock::now() - oldest.start > 500ms) {
      batch.waiting(
          fmt::format("[{}/{}] {}: {}", next + 1, batch.specs.size(), oldest.result.path, oldest.activity()));
    }
    board->changed.wait_for(lock, 100ms);
    if (board->failure) std::rethrow_exception(board->failure);
    for (std::size_t i = next; i < board->jobs.size(); ++i) close_if_late(*board, board->jobs[i]);
  }
}

}  // namespace authcheck::checker
