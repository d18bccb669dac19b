#include "checker/cli/watch.h"

#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <map>
#include <thread>

#include "checker/cli/output.h"
#include "checker/trusted/spec/search.h"
#include "checker/trusted/spec/spec.h"

namespace authcheck::checker {
namespace {

namespace fs = std::filesystem;

struct Stamps {
  std::map<fs::path, fs::file_time_type> times;
  std::map<fs::path, std::vector<std::string>> unlisted;  ///< By spec. Their names alone bear on a verdict.

  bool operator==(const Stamps&) const = default;
};

Stamps stamps_of(const CheckCommand& command) {
  Stamps stamps;
  try {
    for (const fs::path& spec : find_specs(command.paths).specs) {
      std::error_code missing;
      SpecInputs inputs = inputs_of_spec(spec);
      inputs.sources.insert(inputs.sources.end(), {spec, command.options.hints});
      for (const fs::path& file : inputs.sources) stamps.times[file] = fs::last_write_time(file, missing);
      stamps.unlisted[spec] = std::move(inputs.unlisted);
    }
  } catch (const InputError&) {
    // The check says what is wrong with the folder.
  }
  return stamps;
}

/// It looks often, but spends at most a twentieth of the time on that.
void await_change(const CheckCommand& command, const Stamps& before) {
  using Clock = std::chrono::steady_clock;
  constexpr Clock::duration kPause = std::chrono::milliseconds(30);
  for (auto start = Clock::now(); stamps_of(command) == before; start = Clock::now())
    std::this_thread::sleep_for(std::max(kPause, 20 * (Clock::now() - start)));
}

}  // namespace

Round::Round(const std::function<int()>& work) : process_(fork()) {
  if (process_ < 0) throw std::system_error(errno, std::generic_category(), "cannot start a process");
  if (process_ > 0) return;
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  _exit(work());
}

Round::~Round() {
  kill(process_, SIGTERM);
  waitpid(process_, nullptr, 0);
}

void watch(const CheckCommand& command, int (*run_once)(const CheckCommand&)) {
  while (true) {
    const Stamps before = stamps_of(command);
    const Round round([&] {
      if (!command.json && is_terminal(stdout)) print(stdout, "\x1b[H\x1b[2J");
      const int status = run_once(command);
      print(stderr, "Watching for changes. Ctrl-C stops.\n");
      return status;
    });
    await_change(command, before);
  }
}

}  // namespace authcheck::checker
