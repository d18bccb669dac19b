#include "checker/search/path/pieces.h"

#include <set>

namespace authcheck::checker::search {

using namespace logic;

namespace {

/// A mark poses as a theorem with a number from here on.
constexpr std::size_t kFirstMark = std::size_t{1} << 62U;

std::optional<Mark> mark_of(const Context& context, Use use) {
  const auto* theorem = use >= kMet ? nullptr : std::get_if<Instance::Theorem>(&context.instance(use).of);
  if (theorem == nullptr || theorem->number < kFirstMark) return std::nullopt;
  return static_cast<Mark>(theorem->number - kFirstMark);
}

Uses without_marks(const Context& context, Uses uses) {
  std::erase_if(uses, [&](Use one) { return one >= kMet || mark_of(context, one); });
  std::ranges::sort(uses);
  uses.erase(std::unique(uses.begin(), uses.end()), uses.end());
  return uses;
}

/// The pieces join the group of their lemma, so that they may use its hypothesis.
class Cutter {
 public:
  Cutter(Context& context, const Draft& draft, std::vector<Lemma>& group)
      : context_(context), draft_(draft), group_(group), left_(draft.uses) {}

  /// What the whole lemma cites: the pieces, and the definitions that they assume.
  Uses cut() {
    const Term yes = context_.theory.boolean(true);
    add_piece(yes, up_to_end(yes));
    return cited_;
  }

 private:
  std::set<Use> up_to_end(Term where) {
    std::set<Use> own;
    const std::size_t outer = way_.size();
    const auto add = [&](Use one, bool is_on_way) {
      if (on_way_.contains(one)) return;
      own.insert(one);
      if (is_on_way) way_.push_back(one), on_way_.insert(one);
    };
    while (!left_.empty()) {
      const Use use = left_.front();
      left_ = left_.subspan(1);
      const std::optional<Mark> mark = mark_of(context_, use);
      if (mark == Mark::End) break;
      if (!mark) add(use, true);
      for (const Use one : mark ? of_case(where && context_.instance(use).args[0]) : std::set<Use>{})
        add(one, mark == Mark::Aside);
    }
    for (; way_.size() > outer; way_.pop_back()) on_way_.erase(way_.back());
    return own;
  }

  std::set<Use> of_case(Term where) {
    constexpr std::size_t kMostInPiece = 300;
    constexpr std::size_t kCasesForUse = 4;
    const std::size_t before = cases_++;
    std::set<Use> own = up_to_end(where);
    const auto instances = static_cast<std::size_t>(std::distance(own.begin(), own.lower_bound(kMet)));
    if (instances + (cases_ - before) / kCasesForUse <= kMostInPiece) return own;
    cases_ = before + 1;
    add_piece(where, own);
    return {marked(context_, Mark::Settled, {where})};
  }

  /// Whether the instance spells out a body with many branches. A piece can have less of that only as a
  /// premise.
  bool is_long_definition(Use use) {
    constexpr std::size_t kManyBranches = 100;
    const Instance& instance = context_.instance(use);
    if (!std::holds_alternative<const Axiom*>(instance.of) || !instance.args[0].is(Op::Call)) return false;
    const Term call = instance.args[0];
    const Function& function = context_.function(call->symbol);
    const auto [entry, is_new] = branches_.try_emplace(use);
    if (is_new && function.value) {
      const Terms body{context_.at(call, function.value), context_.at(call, function.ends),
                       context_.at(call, function.real ? function.real : function.ends)};
      walk(body, [&, &all = entry->second](Term part) {
        if (part.is(Op::If)) all.push_back(part);
      });
    }
    return entry->second.size() > kManyBranches;
  }

  void add_piece(Term where, std::set<Use> uses) {
    uses.insert(way_.begin(), way_.end());
    Lemma piece{.parameters = draft_.parameters, .measure = draft_.measure};
    Terms premises{where};
    TermMap<Term> unmet;
    for (const Use use : uses) {
      if (use >= kMet) break;
      if (mark_of(context_, use)) {
        premises.push_back(!context_.instance(use).args[0]);
      } else if (is_long_definition(use)) {
        premises.push_back(context_.formula(use));
        cited_.push_back(use);
        for (const Term branch : branches_[use]) {
          if (!uses.contains(met(branch))) unmet.try_emplace(branch);
        }
      } else {
        piece.uses.push_back(context_.instance(use));
      }
    }
    Terms args = draft_.parameters;
    const auto hide = [&](Term part) {
      const auto own = unmet.find(part);
      if (own == unmet.end() || own->second) return own == unmet.end() ? Term() : own->second;
      args.push_back(part);
      return own->second = piece.parameters.emplace_back(context_.fresh(part->sort, "unmet"));
    };
    piece.claim = named(rewrite(implies(all_of(context_.theory, premises), draft_.claim), hide));
    for (Instance& one : piece.uses) {
      for (Term& argument : one.args) argument = rewrite(argument, hide);
    }
    cited_.push_back(context_.use({Instance::Hypothesis{group_.size()}, std::move(args)}));
    group_.push_back(std::move(piece));
  }

  Context& context_;
  const Draft& draft_;
  std::vector<Lemma>& group_;
  std::span<const Use> left_;
  std::size_t cases_ = 0;  ///< How many it has met, without those inside pieces.
  Uses way_, cited_;
  std::set<Use> on_way_;
  std::map<Use, Terms> branches_;
};

bool is_long(const Uses& uses) {
  constexpr std::size_t kMostAtOnce = 2000;
  return uses.size() > kMostAtOnce;
}

}  // namespace

Use marked(Context& context, Mark mark, Terms formula) {
  return context.use({Instance::Theorem{kFirstMark + static_cast<std::size_t>(mark)}, std::move(formula)});
}

std::size_t propose_in_pieces(Context& context, const std::vector<Draft>& group) {
  std::vector<Lemma> all(group.size());
  for (std::size_t i = 0; i < group.size(); ++i) {
    const Draft& draft = group[i];
    const Uses plain = without_marks(context, draft.uses);
    const Uses uses = is_long(plain) ? Cutter(context, draft, all).cut() : plain;
    all[i] = {draft.parameters, draft.claim, draft.measure, context.instances(uses)};
  }
  // A piece is lower than its lemma.
  for (std::size_t i = 0; all.size() > group.size() && i < all.size(); ++i)
    all[i].measure.push_back(context.theory.integer(i < group.size() ? 1 : 0));
  return context.kernel.propose(std::move(all));
}

std::vector<Instance> instances_in_pieces(Context& context, Term goal, const Uses& uses) {
  const Uses plain = without_marks(context, uses);
  if (!is_long(plain) || std::ranges::max(uses) < kMet) return context.instances(plain);
  Terms variables;
  walk({&goal, 1}, [&](Term part) {
    if (part.is(Op::Variable)) variables.push_back(part);
  });
  return {{Instance::Theorem{propose_in_pieces(context, {{variables, named(goal), {}, uses}})}, variables}};
}

}  // namespace authcheck::checker::search
