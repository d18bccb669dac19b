#include "checker/search/summaries/doubling.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

Term has_no_other_sign(Term size) {
  return 0 <= make(Op::ToInt, {size}) || equal(make(Op::ToInt, {size}), kMinInt);
}

bool passes(Path& path, const Call& test, Term tree) {
  return test.ends && test.now->args == Terms{tree} && path.context().is_test(test.function()) &&
         path.resolve(test.result) == path.theory().immediate(1);
}

Shape powers_of_two() {
  Shape all{.integers = {{0, 0}, {kMinInt, kMinInt}}};
  for (Number power = 1; power < kMaxInt; power *= 2) all.integers.push_back({power, power});
  return all;
}

}  // namespace

bool Doublings::apply(Path& path, std::size_t number) {
  const Call size = path.calls()[number];
  const Term result = path.resolve(size.result);
  if (size.now->args.size() != 1 || !result.is(Op::OfInt) || path.arithmetic().entails(Linear(result[0])))
    return false;
  for (const Call& test : std::vector(path.calls())) {
    if (!passes(path, test, size.now[0])) continue;
    const auto [entry, is_new] = lemmas_.try_emplace({size.function(), test.function()});
    if (is_new) entry->second = prove(size.function(), test.function());
    if (!entry->second || !path.first_time(named(has_no_other_sign(size.now)))) continue;
    for (const Term call : {size.term, test.term}) path.note("real_ends", {call});
    path.note(context_.use({Instance::Theorem{*entry->second}, size.now->args}));
    path.push(has_no_other_sign(result));
    return true;
  }
  return false;
}

std::optional<std::size_t> Doublings::prove(Symbol size, Symbol test) {
  Theory& theory = context_.theory;
  const Term tree = context_.fresh(Sort::Value, "tree");
  const Term whole = make({Op::Call, size}, {tree});
  const Term passed = make({Op::Call, test}, {tree});
  const Term premise =
      about(Op::Ends, whole) && about(Op::Ends, passed) && equal(passed, theory.immediate(1));
  const Term conclusion = make({Op::Has, theory.add({powers_of_two()})}, {whole}) && has_no_other_sign(whole);

  Path path(context_);
  // Of the parts it is enough to assume the first: the test has to say that the others are as large.
  const auto assume_of_a_part = [&] {
    const auto is_part = [&](const Call& one) { return one.is_open && one.ends && one.function() == size; };
    const auto part = std::ranges::find_if(path.calls(), is_part);
    if (part == path.calls().end()) return;
    path.note(context_.use({Instance::Hypothesis{0}, part->now->args}));
    path.push(substitute(implies(premise, conclusion), {&tree, 1}, part->now->args));
  };
  const Term yes = theory.boolean(true);
  const auto concludes = [&] { return path.assume(!conclusion, [] { return false; }); };
  const auto step = [&] { return path.assume(yes, concludes, assume_of_a_part); };
  const auto unfold = [&] { path.unfold(0, true), path.unfold(1); };
  if (!path.assume(premise, [&] { return path.assume(yes, step, unfold); })) return std::nullopt;
  return context_.propose({tree}, implies(premise, conclusion), {about(Op::Rank, whole)}, path.uses);
}

}  // namespace authcheck::checker::search
