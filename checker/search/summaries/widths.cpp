#include "checker/search/summaries/widths.h"

#include "checker/search/patterns/pattern.h"

namespace authcheck::checker::search {

using namespace logic;

std::optional<Widths::Law> Widths::infer(Symbol function) {
  constexpr int kMostRounds = 6;
  const Function& own = context_.function(function);
  const auto checks_width = [](Term part) {
    return part.is(Op::Equal) && part[0].is(Op::Length) && part[1].is(Op::Integer);
  };
  if (own.sort != Sort::Value || context_.own_calls(function).empty() || context_.hashes(function) ||
      !has_part(own.value, checks_width) || !has_part(own.value, is_spelt_list))
    return std::nullopt;
  const Term call = make({Op::Call, function}, own.parameters);
  std::optional<Symbol> shape;
  const auto has_it = [&](Term result) {
    return shape ? make({Op::Has, *shape}, {result}) : context_.theory.boolean(false);
  };
  for (int round = 0; round < kMostRounds; ++round) {
    Path path(context_);
    path.advise = [&](Term question) { return laws_.advise(path, question); };
    path.introduce = [&](std::size_t number) {
      const Term other = path.calls()[number].term;
      if (other == call) return path.unfold(number, true);
      if (other->symbol != function) return;
      path.note(context_.use({Instance::Hypothesis{0}, other->args}));
      path.push(has_it(other));
    };
    bool has_grown = false;
    const auto cover = [&] {
      if (path.holds(has_it(call))) return true;
      const Symbol more = lattice_.of(path, path.value(call));
      shape = shape ? lattice_.join(*shape, more, true) : more;
      return has_grown = true;
    };
    path.assume(about(Op::Ends, call), cover);
    if (has_grown) continue;
    if (!shape) break;
    return Law{*shape, context_.propose(call->args, implies(about(Op::Ends, call), has_it(call)),
                                        {about(Op::Rank, call)}, path.uses)};
  }
  return std::nullopt;
}

bool Widths::apply(Path& path, std::size_t number) {
  const Call call = path.calls()[number];
  if (!known_.contains(call.function())) known_[call.function()] = infer(call.function());
  const std::optional<Law>& law = known_[call.function()];
  const Term has_it = law ? make({Op::Has, law->shape}, {call.term}) : Term();
  if (!law || !path.first_time(box(about(Op::Rank, call.term) + 1))) return false;
  if (call.real) path.note("real_ends", {call.term});
  path.note(context_.use({Instance::Theorem{law->lemma}, call.term->args}));
  return path.push(has_it), true;
}

}  // namespace authcheck::checker::search
