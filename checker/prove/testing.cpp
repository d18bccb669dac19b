#include "checker/prove/testing.h"

#include <algorithm>
#include <map>

namespace authcheck::checker::prover {
namespace {

constexpr std::size_t kMaxCases = 70;
constexpr int kLastGeneration = 12;

bool is_open(const Call& call) {
  return !call.unfolded && (call.is_recursive() || call.function == Call::Function::Operate);
}

}  // namespace

bool find_example(Unfolder& unfolder, const Facts& facts, int effort,
                  const std::function<bool(const Facts&)>& visit) {
  // The cases wait by the depth of their deepest call, and the newest of the shallowest goes first.
  std::map<int, Cases> waiting{{0, {facts}}};
  while (!waiting.empty() && effort-- > 0) {
    const auto shallowest = waiting.begin();
    const int depth = shallowest->first;
    const Facts next = std::move(shallowest->second.back());
    shallowest->second.pop_back();
    if (shallowest->second.empty()) waiting.erase(shallowest);
    if (std::ranges::none_of(next.calls, is_open)) {
      if (!visit(next)) return true;
      continue;
    }
    std::optional<Cases> cases;
    for (const std::size_t limit : {std::size_t{1}, std::size_t{4}, kMaxCases}) {
      for (const bool may_preempt : {false, true}) {
        if (cases || (may_preempt && limit < kMaxCases)) continue;
        cases = unfolder.best(next, [&](const Call& call) {
          return Unfolder::Allowance{call.generation > kLastGeneration ? 0 : limit, may_preempt};
        });
      }
    }
    for (; cases && !cases->empty(); cases->pop_back()) {
      int deepest = depth;
      for (const Call& call : cases->back().calls)
        deepest = std::max<int>(deepest, is_open(call) ? call.generation : 0);
      waiting[deepest].push_back(std::move(cases->back()));
    }
  }
  return false;
}

}  // namespace authcheck::checker::prover
