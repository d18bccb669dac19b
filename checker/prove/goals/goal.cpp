#include "checker/prove/goals/goal.h"

#include <fmt/format.h>

#include "model/term/print.h"

namespace authcheck::obligations::inline by_paths {

using namespace symbolic;

std::string the(Side side) { return fmt::format("the {}", name(side)); }

Term require_returned(Run& run, const std::string& who, const Outcome& outcome) {
  if (outcome.ending == Ending::Raised) {
    throw Violation{fmt::format("{} does not raise {}", who, Printer()(run.path().resolve(outcome.value))),
                    outcome.place};
  }
  require(outcome.returned(), fmt::format("{} does not get here: {}", who, outcome.cause), outcome.place);
  return outcome.value;
}

Term require_return(Run& run, const std::string& who, const std::function<Term()>& work) {
  return require_returned(run, who, run.attempt(work));
}

std::vector<OpenCase> open_cases(Engine& engine, const Goal& goal) {
  std::vector<OpenCase> open;
  for_each_path(engine, {}, [&](Path& path) {
    Run run(engine, path);
    try {
      require_return(run, "the code", [&] {
        goal.body(run);
        return run.terms().unit();
      });
    } catch (const Violation& violation) {
      path.check();
      open.push_back({path.facts(), violation});
    } catch (const Stuck& stuck) {
      path.check();
      open.push_back({path.facts(), {stuck.what(), stuck.place}, true});
    }
    return true;
  });
  return open;
}

}  // namespace authcheck::obligations::inline by_paths
