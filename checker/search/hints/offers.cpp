#include "checker/search/hints/offers.h"

#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

struct Occurrence {
  Terms values;  ///< Of the parameters.
  Term is_it;    ///< That the rule's calls, at these values, are those from which they were read.
  int latest;    ///< Among those calls, the one of the highest generation.
};

/// Inner ones first. `Ends`, `Real` and `Rank` stand for their calls.
Terms calls_in(Term formula) {
  Terms found;
  walk({&formula, 1}, [&](Term part) {
    if (part->op >= Op::Call && !contains(found, call_under(part))) found.push_back(call_under(part));
  });
  return found;
}

/// Finds the ways to read all the parameters of a rule off the arguments of calls on the path.
class CallMatcher {
 public:
  CallMatcher(Path& path, const Rule& rule)
      : path_(path),
        rule_(rule),
        patterns_(calls_in(rule.premise && rule.conclusion)),
        optional_(calls_in(rule.conclusion)) {}

  void extend(std::size_t next, const Occurrence& so_far) {
    path_.context().spend();
    if (!contains(so_far.values, Term())) {
      Term& is_it = found.emplace_back(so_far).is_it;
      for (const auto& [pattern, call] : pairs_) {
        for (std::size_t i = 0; i < call->args.size(); ++i)
          is_it = is_it && equal(rule_.at(pattern[i], so_far.values), call[i]);
      }
      return;
    }
    if (next == patterns_.size()) return;
    const Term pattern = patterns_[next];
    Terms own = so_far.values;
    read_arguments(pattern, pattern, own);
    const bool adds_nothing = own == so_far.values;
    const std::vector<Call>& calls = path_.calls();
    for (std::size_t i = 0; !adds_nothing && i < calls.size(); ++i) {
      Occurrence more = so_far;
      if (calls[i].is_merged || calls[i].function() != pattern->symbol ||
          !read_arguments(pattern, calls[i].now, more.values))
        continue;
      if (more.latest < 0 || calls[i].generation > calls[static_cast<std::size_t>(more.latest)].generation)
        more.latest = static_cast<int>(i);
      pairs_.emplace_back(pattern, calls[i].now);
      extend(next + 1, more);
      pairs_.pop_back();
    }
    if (adds_nothing || contains(optional_, pattern)) extend(next + 1, so_far);
  }

  std::vector<Occurrence> found;

 private:
  bool read_arguments(Term pattern, Term value, Terms& values) const {
    for (std::size_t i = 0; i < pattern->args.size(); ++i) {
      if (!read(pattern[i], value[i], values)) return false;
    }
    return true;
  }

  /// What cannot be taken apart is left to `is_it`.
  bool read(Term pattern, Term value, Terms& values) const {
    if (pattern.is(Op::Block)) return is_a(pattern->symbol, value) && read_arguments(pattern, value, values);
    if (is_built(pattern) && (pattern[0].is(Op::ToInt) || pattern[0].is(Op::ToString)))
      pattern = pattern[0][0];
    const auto place =
        static_cast<std::size_t>(std::ranges::find(rule_.parameters, pattern) - rule_.parameters.begin());
    if (place < values.size() && values[place].is_null()) values[place] = value;
    return true;
  }

  Path& path_;
  const Rule& rule_;
  Terms patterns_, optional_;
  std::vector<std::pair<Term, Term>> pairs_;  ///< Each pattern that has been matched, with its call.
};

}  // namespace

bool offer_to(Path& path, const Rule& rule) {
  constexpr int kLastGeneration = 3;
  Context& context = path.context();
  const Term yes = context.theory.boolean(true);
  CallMatcher matcher(path, rule);
  matcher.extend(0, {Terms(rule.parameters.size()), yes, -1});
  for (const Occurrence& one : matcher.found) {
    if (one.latest >= 0 && path.calls()[static_cast<std::size_t>(one.latest)].generation > kLastGeneration)
      continue;
    const Use use = context.use({rule.of.value(), one.values});
    const Term mark = context.theory.variable(Sort::Value, "offered", use);
    bool is_new = false;
    // The mark is set in a case that is left at once, so this only asks for it.
    path.assume(yes, {}, [&] { is_new = path.first_time(mark), path.add(!yes); });
    if (!is_new || !path.holds(one.is_it && rule.at(rule.premise, one.values))) continue;
    path.first_time(mark);
    path.note(use);
    path.push(rule.at(rule.conclusion, one.values));
    path.set_parent(one.latest);
    return true;
  }
  return false;
}

}  // namespace authcheck::checker::search
