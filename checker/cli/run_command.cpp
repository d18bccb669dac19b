#include "checker/cli/run_command.h"

#include <algorithm>

#include "checker/cli/output.h"
#include "checker/report/formats.h"
#include "checker/run/run.h"
#include "checker/trusted/spec/spec.h"
#include "model/base/stack.h"

namespace authcheck::checker {

int run(const RunCommand& command) {
  std::vector<Performance> all;
  try {
    with_large_stack([&] {
      const obligations::SpecText spec = load_spec(command.spec);
      for (const std::string& expression : command.expressions) all.push_back(perform(spec, expression));
    });
  } catch (const InputError& error) {
    const Location location = with_whole_line(error.location(), command.spec);
    if (command.json) print(stdout, to_json(RunResult{.error = Diagnostic{error.what(), location}}));
    throw InputError(location, error.what());
  }
  print(stdout, command.json ? to_json(all) : to_text(all));
  return std::ranges::all_of(all, &Performance::accepted) ? 0 : exit_status(Verdict::Refuted);
}

}  // namespace authcheck::checker
