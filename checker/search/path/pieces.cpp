#include "checker/search/path/pieces.h"

#include <set>

namespace authcheck::checker::search {

using namespace logic;

namespace {

/// A mark poses as a theorem with a number from here on.
constexpr std::size_t kFirstMark = std::size_t{1} << 62U;

std::optional<Mark> mark_of(const Instance& instance) {
  const auto* theorem = std::get_if<Instance::Theorem>(&instance.of);
  if (theorem == nullptr || theorem->number < kFirstMark) return std::nullopt;
  return static_cast<Mark>(theorem->number - kFirstMark);
}

std::set<Use> without_marks(const Context& context, const Uses& uses) {
  std::set<Use> all(uses.begin(), uses.end());
  std::erase_if(all, [&](Use one) { return mark_of(context.instance(one)).has_value(); });
  return all;
}

bool is_long(const std::set<Use>& uses) {
  constexpr std::size_t kMostAtOnce = 2000;
  return uses.size() > kMostAtOnce;
}

/// The pieces join the group of their lemma, so that they may use its hypothesis.
class Cutter {
 public:
  Cutter(Context& context, const Draft& draft, std::vector<Lemma>& group)
      : context_(context), draft_(draft), group_(group), left_(draft.uses) {}

  /// What is left to cite of the uses up to the next `End`, which is little.
  std::set<Use> cut(Term where) {
    std::set<Use> own;
    const std::size_t outer = way_.size();
    while (!left_.empty()) {
      const Use use = left_.front();
      left_ = left_.subspan(1);
      const std::optional<Mark> mark = mark_of(context_.instance(use));
      if (mark == Mark::End) break;
      for (const Use one : mark ? of_case(where && context_.instance(use).args[0]) : std::set{use}) {
        if (on_way_.contains(one)) continue;
        own.insert(one);
        if (mark != Mark::Case) way_.push_back(one), on_way_.insert(one);
      }
    }
    for (; way_.size() > outer; way_.pop_back()) on_way_.erase(way_.back());
    return own;
  }

 private:
  std::set<Use> of_case(Term where) {
    constexpr std::size_t kMostInPiece = 500;
    constexpr std::size_t kCasesForUse = 10;
    const std::size_t before = cases_++;
    std::set<Use> own = cut(where);
    if (own.size() + (cases_ - before) / kCasesForUse <= kMostInPiece) return own;
    cases_ = before + 1;
    Uses all = way_;
    all.insert(all.end(), own.begin(), own.end());
    group_.push_back(
        {draft_.parameters, named(implies(where, draft_.claim)), draft_.measure, context_.instances(all)});
    return {context_.use({Instance::Hypothesis{group_.size() - 1}, draft_.parameters})};
  }

  Context& context_;
  const Draft& draft_;
  std::vector<Lemma>& group_;
  std::span<const Use> left_;
  std::size_t cases_ = 0;  ///< How many it has met, without those inside pieces.
  Uses way_;
  std::set<Use> on_way_;
};

}  // namespace

Use marked(Context& context, Mark mark, Terms formula) {
  return context.use({Instance::Theorem{kFirstMark + static_cast<std::size_t>(mark)}, std::move(formula)});
}

std::size_t propose_in_pieces(Context& context, const std::vector<Draft>& group) {
  std::vector<Lemma> all(group.size());
  for (std::size_t i = 0; i < group.size(); ++i) {
    const Draft& draft = group[i];
    std::set<Use> uses = without_marks(context, draft.uses);
    if (is_long(uses)) uses = Cutter(context, draft, all).cut(context.theory.boolean(true));
    all[i] = {draft.parameters, draft.claim, draft.measure, context.instances({uses.begin(), uses.end()})};
  }
  // A piece is lower than all that cite it, since those are whole lemmas or come later.
  for (std::size_t i = 0; all.size() > group.size() && i < all.size(); ++i)
    all[i].measure.push_back(context.theory.integer(i < group.size() ? all.size() : i));
  return context.kernel.propose(std::move(all));
}

std::vector<Instance> instances_in_pieces(Context& context, Term goal, const Uses& uses) {
  const std::set<Use> plain = without_marks(context, uses);
  if (!is_long(plain) || std::ranges::none_of(uses, [&](Use one) { return !plain.contains(one); }))
    return context.instances({plain.begin(), plain.end()});
  Terms variables;
  walk({&goal, 1}, [&](Term part) {
    if (part.is(Op::Variable)) variables.push_back(part);
  });
  return {{Instance::Theorem{propose_in_pieces(context, {{variables, named(goal), {}, uses}})}, variables}};
}

}  // namespace authcheck::checker::search
