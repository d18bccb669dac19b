#include "checker/search/invariants/companions.h"

#include "model/base/reversed.h"
#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

struct Part {
  Term place, value;
};

void add_parts(Term place, Term value, std::vector<Part>& parts) {
  for (std::size_t i = 0; is_grouping(value) && i < value->args.size(); ++i)
    add_parts(field(value->symbol, i, place), value[i], parts);
  if (!is_grouping(value) && value->atoms != 0) parts.push_back({place, value});
}

std::vector<Part> parts_of(Args variables, Args values) {
  std::vector<Part> parts;
  for (std::size_t i = 0; i < variables.size(); ++i) add_parts(variables[i], values[i], parts);
  return parts;
}

Terms values_of(Path& path, const Call& call) {
  Terms values = call.now->args;
  values.push_back(path.resolve(call.result));
  return values;
}

bool gives_integer(Path& path, const Call& call) {
  Term result = path.resolve(call.result);
  if (is_a(kReturned, result)) result = result[0];
  return result.is(Op::OfInt) && !path.context().is_idle(call.function());
}

/// The call as a companion, if one of the parts is in its arguments, or else in its result.
std::optional<Companion> linked(Path& path, const Call& call, const std::vector<Part>& parts, bool by_result,
                                std::size_t number) {
  const Terms values = values_of(path, call);
  Terms variables;
  for (std::size_t i = 0; i < values.size(); ++i)
    variables.push_back(path.theory().variable(Sort::Value, "beside" + std::to_string(number), i));
  const auto chosen = [&](Args all) { return by_result ? all.last(1) : all.first(all.size() - 1); };
  std::optional<Companion> best;
  for (const Part& own : parts_of(chosen(variables), chosen(values))) {
    const auto other = std::ranges::find(parts, own.value, &Part::value);
    const bool is_scalar = own.value.is(Op::OfInt) || own.value.is(Op::OfString);
    if (other == parts.end() || (is_scalar && (best || by_result))) continue;
    const Term made = make(call.now.head(), Args(variables).first(variables.size() - 1));
    best = {made, variables.back(), own.place, other->place};
  }
  return best;
}

}  // namespace

Terms Companion::variables() const {
  Terms all = call->args;
  all.push_back(result);
  return all;
}

Term Companion::formula() const { return equal(own, other) && about(Op::Ends, call) && equal(call, result); }

bool Companion::extend(Sample& sample) const {
  Path& path = sample.path;
  const Terms own_variables = variables();
  const Term wanted = sample.at(other);
  for (const Call& one : reversed(path.calls())) {
    if (one.function() != call->symbol || !one.ends || one.is_merged) continue;
    const Terms values = values_of(path, one);
    if (substitute(own, own_variables, values) != wanted) continue;
    std::ranges::copy(own_variables, std::back_inserter(sample.variables));
    std::ranges::copy(values, std::back_inserter(sample.values));
    return true;
  }
  return false;
}

std::optional<std::size_t> lagging_call(Path& path, Term call) {
  for (std::size_t i = 0; i < path.calls().size(); ++i) {
    const Call other = path.calls()[i];
    if (!other.is_open || !other.ends || other.generation > 0 || !gives_integer(path, other)) continue;
    for (const Term next : path.context().own_calls(other.function())) {
      const auto is_shared = [&](Term argument) {
        const Term own = path.value(path.context().at(other.now, argument));
        return own && own->atoms != 0 && contains(call->args, own) && !contains(other.now->args, own);
      };
      if (std::ranges::any_of(next->args, is_shared)) return i;
    }
  }
  return std::nullopt;
}

std::vector<Companion> companions_of(const Sample& sample, Symbol function) {
  constexpr std::size_t kMost = 4;
  Path& path = sample.path;
  std::vector<Call> calls = path.calls();
  std::erase_if(calls, [&](const Call& one) {
    return !one.ends || one.is_merged || !path.context().is_recursive(one.function()) ||
           path.context().reaches(one.function(), function);
  });
  std::vector<Companion> found;
  Terms taken;
  const auto add_tests = [&](const std::vector<Part>& parts) {
    for (const Call& call : calls) {
      if (found.size() == kMost || !gives_integer(path, call) || contains(taken, call.now)) continue;
      if (const auto test = linked(path, call, parts, false, found.size()))
        found.push_back(*test), taken.push_back(call.now);
    }
  };
  const std::vector<Part> parts = parts_of(sample.variables, sample.values);
  for (const Call& call : calls) {
    const auto maker = found.size() < kMost ? linked(path, call, parts, true, found.size()) : std::nullopt;
    if (!maker) continue;
    const std::size_t count = (found.push_back(*maker), found.size());
    add_tests(parts_of(maker->call->args, call.now->args));
    if (found.size() == count) found.pop_back();
  }
  add_tests(parts);
  return found;
}

}  // namespace authcheck::checker::search
