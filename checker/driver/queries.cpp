#include "checker/driver/queries.h"

#include <fmt/core.h>

#include <filesystem>
#include <fstream>

#include "checker/driver/second_solver.h"
#include "checker/driver/tasks.h"
#include "model/base/sha256.h"
#include "model/base/source.h"

namespace authcheck::checker {
namespace {

/// A file is named by its content, so that specs which are checked at once never disagree on one.
void dump_script(const std::string& folder, const std::string& script) {
  const std::string path = fmt::format("{}/{}.smt2", folder, hex(sha256(script)).substr(0, 16));
  std::error_code ignored;
  std::filesystem::create_directories(folder, ignored);
  if (!(std::ofstream(path) << script << std::flush))
    throw InputError(Location{}, "cannot write `" + path + "`");
}

/// cvc5 aborts, and gives no answer, where it disagrees with a script's status.
std::string without_status(std::string script) {
  const std::size_t start = script.find("(set-info :status");
  return start == std::string::npos ? script : script.erase(start, script.find('\n', start) - start);
}

std::function<void(const std::string&)> query_observer(const SolverOptions& options) {
  if (options.smt_folder.empty() && !options.second_solver) return {};
  return [options](const std::string& script) {
    if (!options.smt_folder.empty()) dump_script(options.smt_folder, script);
    if (options.second_solver) options.second_solver->confirm_unsatisfiable(without_status(script));
  };
}

void spread(std::atomic<std::size_t>& helpers, std::size_t count,
            const std::function<void(std::size_t)>& ask) {
  constexpr std::size_t kQueriesForEachHelper = 3;
  Tasks tasks;
  for (std::size_t i = 0; i < count; ++i) tasks.add({}, [&ask, i] { ask(i); });
  const std::size_t free = helpers.exchange(0);
  const std::size_t taken = std::min(free, count / kQueriesForEachHelper);
  helpers += free - taken;
  tasks.run(1 + taken);
  helpers += taken;
}

}  // namespace

Solver solver_for(const SolverOptions& options) {
  const auto with_helpers = [helpers = options.helpers](std::size_t count, const auto& ask) {
    if (helpers) spread(*helpers, count, ask);
  };
  return Solver(options.seed, query_observer(options), options.answers, with_helpers);
}

}  // namespace authcheck::checker
