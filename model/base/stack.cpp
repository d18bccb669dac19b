#include "model/base/stack.h"

#include <pthread.h>
#include <sys/resource.h>

#include <algorithm>
#include <csignal>
#include <cstddef>
#include <exception>
#include <system_error>
#include <vector>

namespace authcheck {
namespace {

/// What `ulimit -v` and `ulimit -d` allow. Both count the whole of a stack, used or not.
std::size_t address_space() {
  rlimit all{};
  rlimit data{};
  getrlimit(RLIMIT_AS, &all);
  getrlimit(RLIMIT_DATA, &data);
  return std::min(all.rlim_cur, data.rlim_cur);
}

std::size_t large_stack_bytes() { return std::min(std::size_t{1} << 30U, address_space() / 16); }

constexpr std::size_t signal_stack_bytes = 65536;

/// While it lives, a handler of signals can run even if this thread's own stack has overflowed.
class SignalStack {
 public:
  SignalStack() : memory_(signal_stack_bytes) {
    stack_t stack{};
    stack.ss_sp = memory_.data();
    stack.ss_size = memory_.size();
    sigaltstack(&stack, &previous_);
  }
  SignalStack(const SignalStack&) = delete;
  SignalStack& operator=(const SignalStack&) = delete;
  ~SignalStack() { sigaltstack(&previous_, nullptr); }

 private:
  std::vector<char> memory_;
  stack_t previous_{};
};

struct Job {
  const std::function<void()>& work;
  std::exception_ptr failure;
};

void* run_job(void* argument) {
  auto& job = *static_cast<Job*>(argument);
  try {
    const SignalStack signal_stack;
    job.work();
  } catch (...) {
    job.failure = std::current_exception();
  }
  return nullptr;
}

}  // namespace

std::size_t most_large_stacks() { return address_space() / 4 / large_stack_bytes(); }

// std::thread cannot be told the size of its stack.
void with_large_stack(const std::function<void()>& work) {
  Job job{work, nullptr};
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, large_stack_bytes());
  pthread_t thread{};
  const int status = pthread_create(&thread, &attributes, run_job, &job);
  pthread_attr_destroy(&attributes);
  if (status != 0) throw std::system_error(status, std::generic_category(), "cannot start a thread");
  pthread_join(thread, nullptr);
  if (job.failure) std::rethrow_exception(job.failure);
}

}  // namespace authcheck
