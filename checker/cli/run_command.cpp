#include "checker/cli/run_command.h"

#include "checker/cli/output.h"
#include "checker/run/run.h"
#include "checker/trusted/ledger/verdict.h"
#include "checker/trusted/spec/spec.h"
#include "model/base/stack.h"

namespace authcheck::checker {

int run(const RunCommand& command) {
  Performance performance;
  try {
    with_large_stack([&] { performance = perform(load_spec(command.spec), command.expression); });
  } catch (const InputError& error) {
    throw InputError(with_whole_line(error.location(), command.spec), error.what());
  }
  print(stdout, to_text(performance));
  return performance.accepted() ? 0 : exit_status(Verdict::Refuted);
}

}  // namespace authcheck::checker
