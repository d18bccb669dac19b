#include "checker/prove/cases.h"

#include <algorithm>

namespace authcheck::checker::prover {

using namespace symbolic;

namespace {

constexpr std::uint8_t kMaxWrapping = 1;
constexpr std::size_t kMaxDigestCases = 8;
constexpr std::size_t kMaxWrapped = 4;

bool is_given(const Call& call, Term value) {
  return std::ranges::find(call.argument[0]->parts, value) != call.argument[0]->parts.end();
}

/// Whether the call is given a list whose first element is known, and no other call is in step with it.
bool has_head_start(const Facts& facts, const Call& call) {
  return is_users(call) && std::ranges::any_of(call.argument[0]->parts, [&](Term given) {
           const auto shares = [&](const Call& other) {
             return &other != &call && is_users(other) && !other.unfolded && !feeds(other, given) &&
                    other.argument.mentions(given[1]) && !is_given(other, given[1]);
           };
           return given.is_cons() && given->label == "::" && given[1].is(Term::Kind::Variable) &&
                  std::ranges::none_of(facts.calls, shares);
         });
}

}  // namespace

std::optional<Cases> cases_after(Engine& engine, const Facts& facts, const std::function<void(Path&)>& step,
                                 std::size_t limit) {
  return cases_after(engine, facts, step, [&](const Cases& so_far) { return so_far.size() <= limit; });
}

std::optional<Cases> cases_after(Engine& engine, const Facts& facts, const std::function<void(Path&)>& step,
                                 const std::function<bool(const Cases&)>& go_on) {
  Cases cases;
  const bool whole = for_each_path(engine, facts, [&](Path& path) {
    bool stuck = false;
    try {
      step(path);
    } catch (const Stuck&) {
      stuck = true;
    }
    path.check();
    cases.push_back(stuck ? resolved(engine, path.facts()) : path.facts());
    return go_on(cases);
  });
  return whole ? std::optional(std::move(cases)) : std::nullopt;
}

void noting_success(bool& ended, const std::function<void()>& step) {
  try {
    step();
  } catch (const Impossible&) {
    ended = true;
    throw;
  }
}

bool within(Engine& engine, std::int64_t work, const std::function<bool()>& attempt) {
  const std::int64_t outer = engine.max_work;
  engine.max_work = std::min(outer, engine.terms.work() + work);
  bool answer = false;
  try {
    answer = attempt();
  } catch (const Exhausted&) {
    engine.max_work = outer;
    if (engine.terms.work() > outer || engine.paths > engine.max_paths) throw;
  } catch (...) {
    engine.max_work = outer;
    throw;
  }
  engine.max_work = outer;
  return answer;
}

bool is_blind(const Facts& facts, const Call& call) {
  const Term text = is_decoding(call) ? call.argument[0][1] : Term();
  if (!text || !text.is(Term::Kind::Variable) || text->shape->length.high != kMaxLength) return false;
  const auto reads = [&](const Call& other) {
    return &other != &call && (is_decoding(other) || !other.is_recursive()) &&
           (other.argument.mentions(text) || other.result.mentions(text));
  };
  return std::ranges::none_of(facts.calls, reads);
}

TermList awaited(const Facts& facts, std::size_t apart_from) {
  TermList outputs;
  for (std::size_t i = 0; i < facts.calls.size(); ++i) {
    const Call& call = facts.calls[i];
    if (i == apart_from || call.unfolded || call.function > Call::Function::Loop || is_honest(call)) continue;
    TermList own;
    collect_variables(call.result, own);
    std::ranges::copy_if(own, std::back_inserter(outputs),
                         [&](Term v) { return !call.argument.mentions(v); });
  }
  return outputs;
}

Cases unwrap(Engine& engine, const Facts& facts) {
  for (std::size_t index = 0; index < facts.calls.size(); ++index) {
    const Call& call = facts.calls[index];
    if (call.unfolded || call.function > Call::Function::Loop || call.generation > kMaxWrapping ||
        is_blind(facts, call))
      continue;
    const auto recurs = [&](const Facts& after) {
      return std::ranges::any_of(after.calls, [&](const Call& other) {
        return other.function == call.function && other.generation > call.generation &&
               (code_of(other) == code_of(call) ||
                (is_users(call) && code_of(other).group == code_of(call).group));
      });
    };
    Cases inside;
    bool peels = false;
    const bool wraps = for_each_path(engine, facts, [&](Path& path) {
      try {
        unfold(engine, path, index);
      } catch (const Stuck&) {
        return false;
      }
      path.check();
      inside.push_back(path.facts());
      if (recurs(inside.back())) return inside.size() == 1 && (peels = has_head_start(facts, call));
      return !peels && inside.size() <= (is_honest(call) ? kMaxDigestCases : kMaxWrapped);
    });
    if (!wraps) continue;
    Cases all;
    for (const Facts& one : inside) std::ranges::move(unwrap(engine, one), std::back_inserter(all));
    return all;
  }
  return {facts};
}

const Summary& summary_of(Engine& engine, const Facts& facts, const Call& call) {
  Trail trail;
  Path path(engine, facts, trail);
  return engine.summaries.of(path, call.argument);
}

bool computes_integer(Engine& engine, const Facts& facts, const Call& call) {
  if (call.function != Call::Function::Apply || !is_users(call)) return false;
  const Shape* result = summary_of(engine, facts, call).result;
  return open_positions(result) == std::vector<Position>{kPayload} && shape_at(result, kPayload)->is_range();
}

Term new_variable(Terms& terms, Facts& facts, const Shape* shape, std::string_view name) {
  facts.bindings.emplace_back();
  return terms.variable(static_cast<std::uint32_t>(facts.bindings.size() - 1), shape, name);
}

std::optional<Cases> Unfolder::best(const Facts& facts, const std::function<Allowance(const Call&)>& allow) {
  std::optional<Cases> fewest;
  for (std::size_t index = 0; index < facts.calls.size() && (!fewest || fewest->size() > 1); ++index) {
    const Call& call = facts.calls[index];
    if (!can_unfold(call) || is_blind(facts, call)) continue;
    const Allowance allowed = allow(call);
    if (allowed.cases == 0) continue;
    TermList pending = awaited(facts, index);
    if (allowed.splits == Splits::Nothing) collect_variables(call.argument, pending);
    std::erase_if(pending, [&](Term v) {
      return !call.argument.mentions(v) || (v.is_integer() && allowed.splits != Splits::Nothing);
    });

    std::vector<std::uint32_t> key{static_cast<std::uint32_t>(call.function), call.argument.id(),
                                   call.result.id(), static_cast<std::uint32_t>(pending.size()),
                                   static_cast<std::uint32_t>(facts.differences.size())};
    for (const Constraint& constraint : facts.constraints) {
      if ((constraint.term->variables & call.argument->variables) != 0) key.push_back(constraint.term.id());
    }
    Seen& seen = seen_[key];
    const auto limit = [&] {
      const std::size_t most = !seen.preempts || allowed.splits == Splits::Anything ? allowed.cases : 0;
      return fewest ? std::min(most, fewest->size() - 1) : most;
    };
    if (seen.at_least > limit()) continue;
    const auto recursions = [](const Facts& some) {
      return std::ranges::count_if(some.calls, &Call::is_recursive);
    };
    const auto is_small = [&](const Cases& so_far) {
      const auto is_split = [&](Term v) {
        return std::ranges::any_of(so_far, [&](const Facts& after) {
          return static_cast<bool>(after.bindings[static_cast<std::size_t>(v->constant)]);
        });
      };
      const bool goes_on = so_far.size() > 1 || recursions(so_far.front()) > recursions(facts);
      seen.preempts = seen.preempts || (goes_on && std::ranges::any_of(pending, is_split));
      seen.at_least = so_far.size();
      return so_far.size() <= limit();
    };
    auto cases = cases_after(
        *engine_, facts, [&](Path& path) { unfold(*engine_, path, index); }, is_small);
    if (cases) fewest = std::move(cases);
  }
  return fewest;
}

}  // namespace authcheck::checker::prover
