#include "checker/search/induction/general_call.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

class Generaliser {
 public:
  Generaliser(Path& path, Loops& loops, const Call& call)
      : path_(path),
        loops_(loops),
        call_(call),
        function_(path.context().function(call.function())),
        is_loop_(loops.is_after(call.function())),
        counts_(is_loop_ ||
                (path.resolve(call.result).is(Op::OfInt) && !path.context().is_test(call.function()))) {}

  Pattern pattern() {
    Terms args;
    for (std::size_t i = 0; i < call_.now->args.size(); ++i) args.push_back(general(call_.now[i], i));
    for (const Term counter : counters_) bound(counter);
    Terms results;
    while (results.size() < (is_loop_ ? path_.resolve(call_.result)->args.size() : 1))
      results.push_back(variable(Sort::Value, function_.name, call_.result));
    const Term whole = path_.theory().make(call_.now.head(), args);
    any_.values = {whole, is_loop_ ? path_.theory().tuple(results) : results[0]};
    any_.facts.push_back(about(call_.real ? Op::Real : Op::Ends, whole) && equal(whole, any_.values[1]));
    if (is_loop_) any_.facts.push_back(0 <= args[0]);
    return any_;
  }

 private:
  Term variable(Sort sort, const std::string& name, Term value) {
    constexpr Number kFirst = 900;
    values_.push_back(value);
    return any_.variables.emplace_back(path_.theory().variable(sort, name, kFirst + any_.variables.size()));
  }

  /// The state of a loop may be a tuple, or the model of a digest.
  Term general(Term given, std::size_t position) {
    const std::string& name = function_.parameters[position]->text;
    const bool changes = loops_.changes(call_.function(), position);
    if (is_loop_ && changes && (is_tuple(given) || is_model(given))) {
      Terms parts;
      for (const Term part : given->args)
        parts.push_back(is_model(given) && part->atoms == 0 ? part : general(part, position));
      return path_.theory().make(given.head(), parts);
    }
    if (given.is(Op::OfInt) && counts_ &&
        (given->atoms != 0 || !loops_.accumulates(call_.function(), position)))
      return box((changes ? counters_ : ends_).emplace_back(variable(Sort::Int, name, given[0])));
    if (const Term size =
            given.is(Op::OfString) && given->atoms != 0 ? path_.value(length(given[0])) : Term();
        size && size.is(Op::Integer)) {
      const Term digest = variable(Sort::String, name, given[0]);
      return any_.facts.push_back(equal(length(digest), size)), box(digest);
    }
    if (given.is(Op::OfString) && !is_loop_ && loops_.lists != nullptr &&
        loops_.accumulates(call_.function(), position))
      return box(variable(Sort::String, name, given[0]));
    const Term any = variable(given->sort, name, given);
    const Theory& theory = path_.theory();
    if (const auto shape = path_.shape_of(given);
        shape && !theory.shapes()[*shape].is_held && tells_of_items(theory, *shape))
      any_.facts.push_back(make({Op::Has, *shape}, {any}));
    return any;
  }

  void bound(Term own) {
    keep_one_of({is_word(own)});
    keep_one_of(is_loop_ ? Terms{0 <= own, -1 <= own} : Terms{1 <= own, 0 <= own});
    for (const Term end : ends_) {
      keep_one_of(is_loop_ ? Terms{own <= end, own <= end + 1} : Terms{own < end, own <= end});
      keep_one_of({end <= own, end <= own + 1});
      keep_one_of({is_word(end)});
    }
  }

  void keep_one_of(const Terms& facts) {
    const auto holds = [&](Term fact) { return path_.holds(substitute(fact, any_.variables, values_)); };
    if (const auto fact = std::ranges::find_if(facts, holds); fact != facts.end())
      any_.facts.push_back(*fact);
  }

  Path& path_;
  Loops& loops_;
  const Call& call_;
  const Function& function_;
  const bool is_loop_, counts_;
  Pattern any_;
  Terms values_;  ///< Of its variables.
  Terms counters_, ends_;
};

}  // namespace

Pattern general_call(Path& path, Loops& loops, const Call& call) {
  return Generaliser(path, loops, call).pattern();
}

}  // namespace authcheck::checker::search
