#include "checker/driver/second_solver.h"

#include <fmt/core.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdlib>
#include <sstream>
#include <system_error>

#include "model/base/sha256.h"
#include "model/base/source.h"

namespace authcheck::checker {
namespace {

std::filesystem::path find_on_path(const std::string& name) {
  const char* path = std::getenv("PATH");
  std::istringstream folders(path != nullptr ? path : "");
  for (std::string folder; std::getline(folders, folder, ':');) {
    std::filesystem::path file = std::filesystem::path(folder) / name;
    std::error_code ignored;
    if (std::filesystem::is_regular_file(file, ignored) && access(file.c_str(), X_OK) == 0) return file;
  }
  return {};
}

/// Unlike a pipe, it never makes the writer wait, and raises no signal if the reader has ended.
class MemoryFile {
 public:
  explicit MemoryFile(std::string_view text = {}) : file_(memfd_create("smt", MFD_CLOEXEC)) {
    if (file_ < 0 || pwrite(file_, text.data(), text.size(), 0) != std::ssize(text))
      throw std::system_error(errno, std::generic_category(), "cannot hand a query to cvc5");
  }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile() { close(file_); }

  [[nodiscard]] int descriptor() const { return file_; }

  [[nodiscard]] std::string first_line() const {
    std::string text(200, '\0');
    text.resize(std::max<ssize_t>(pread(file_, text.data(), text.size(), 0), 0));
    return text.substr(0, text.find('\n'));
  }

 private:
  int file_;
};

/// The first line that cvc5 prints.
std::string ask_cvc5(std::string program, const std::string& script) {
  const MemoryFile input(script);
  const MemoryFile output;
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, input.descriptor(), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, output.descriptor(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, output.descriptor(), STDERR_FILENO);
  std::string language = "--lang=smt2";
  std::string limit = "--tlimit-per=20000";
  const std::array<char*, 4> arguments{program.data(), language.data(), limit.data(), nullptr};
  pid_t child = 0;
  const int error = posix_spawn(&child, program.c_str(), &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) return std::generic_category().message(error);
  while (waitpid(child, nullptr, 0) < 0 && errno == EINTR) {
  }
  return output.first_line();
}

}  // namespace

SecondSolver::SecondSolver() : program_(find_on_path("cvc5")) {
  if (program_.empty()) {
    throw InputError(Location{},
                     "--cross-check needs the program `cvc5` on the path; Debian's package is cvc5");
  }
}

void SecondSolver::confirm_unsatisfiable(const std::string& script) {
  const std::string digest = sha256(script);
  if (const std::scoped_lock lock(mutex_); confirmed_.contains(digest)) return;
  const std::string answer = ask_cvc5(program_, script);
  if (answer == "sat")
    throw std::logic_error("cvc5 satisfies a query that Z3 found unsatisfiable: " + script);
  if (answer != "unsat" && !answer.starts_with("unknown")) {
    throw InputError(Location{}, fmt::format("`{}` did not answer a query: {}", program_.string(),
                                             answer.empty() ? "it printed nothing" : answer));
  }
  const std::scoped_lock lock(mutex_);
  confirmed_.emplace(digest, answer == "unsat");
}

std::string SecondSolver::summary() const {
  const std::scoped_lock lock(mutex_);
  const std::size_t open = std::ranges::count_if(confirmed_, [](const auto& entry) { return !entry.second; });
  return fmt::format("cvc5 confirms {} of the {} queries that Z3 found unsatisfiable{}",
                     confirmed_.size() - open, confirmed_.size(),
                     open > 0 ? ", and gave up on the rest" : "");
}

}  // namespace authcheck::checker
