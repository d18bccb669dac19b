// Sequences, branches and exceptions, as formulas.
#include <algorithm>
#include <limits>

#include "model/base/override.h"
#include "model/logic/simplify.h"
#include "model/translate/body.h"

namespace authcheck::translate {

using namespace logic;

Body::Body(Translator& translator)
    : translator_(&translator),
      theory_(&translator.theory()),
      flow_(no_flow()),
      first_writable_(std::numeric_limits<Cell>::min()) {}

Body::Flow Body::no_flow() const {
  return {theory_->boolean(true), theory_->boolean(true), {theory_->boolean(false)}};
}

Term Body::nested(const Work& work, Flow& flow) {
  const std::size_t known = known_.size();
  Flow outer = std::exchange(flow_, no_flow());
  const Term value = work();
  flow = std::exchange(flow_, std::move(outer));
  known_.resize(known);
  return value;
}

void Body::require(Term for_ends, Term for_real) {
  flow_.ends = flow_.ends && (flow_.exit.when || for_ends);
  flow_.real = flow_.real && (flow_.exit.when || for_real);
}

void Body::append(const Flow& later) {
  require(later.ends, later.real);
  const Term left = flow_.exit.when;
  if (!later.exit.when.is_false()) flow_.exit = merge(left, flow_.exit, later.exit);
  flow_.exit.when = left || later.exit.when;
}

bool Body::check(Term condition) {
  if (condition.is_null()) return false;
  condition = known(condition);
  require(condition, condition);
  learn(condition, true);
  return !condition.is_false();
}

Term Body::fail(std::string cause) {
  translator_->obstacles_.push_back({std::move(cause), place_, defining_});
  check(theory_->boolean(false));
  return {};
}

Term Body::leave(Term how, std::optional<Heap> heap) {
  Flow flow = no_flow();
  flow.exit = {theory_->boolean(true), how, std::move(heap)};
  append(flow);
  return {};
}

Term Body::raise(Term exception) { return leave(make({Op::Block, kRaised}, {exception}), heap_); }

Term Body::call(Symbol function, Args arguments) {
  const Term made = theory_->make({Op::Call, function}, arguments);
  require(about(Op::Ends, made), ite(is_made_up(), about(Op::Ends, made), about(Op::Real, made)));
  return made;
}

Term Body::is_made_up() {
  return made_up_after_ ? !equal(peek(*made_up_after_)[0], theory_->immediate(0)) : theory_->boolean(false);
}

Term Body::made_up(const Work& work) {
  Flow flow;
  const Term value = nested(work, flow);
  append({flow.ends, flow.ends, flow.exit});
  return value;
}

void Body::learn(Term condition, bool holds) {
  if (condition.is(Op::Boolean)) return;
  known_.emplace_back(condition, holds);
  for (const std::size_t arm : {1, 2}) {
    if (!condition.is(Op::If) || condition[arm] != theory_->boolean(!holds)) continue;
    learn(condition[0], arm == 2);
    return learn(condition[3 - arm], holds);
  }
}

Term Body::known(Term condition) {
  if (on_example) condition = on_example(condition);
  const auto found = std::ranges::find(known_, condition, &std::pair<Term, bool>::first);
  if (found != known_.end()) return theory_->boolean(found->second);
  const bool is_negation = condition.is(Op::If) && condition[1].is_false() && condition[2].is_true();
  return is_negation ? !known(condition[0]) : condition;
}

Term Body::branch(Term condition, const Work& yes, const Work& no) {
  if (condition.is_null()) return {};
  condition = known(condition);
  if (condition.is(Op::Boolean)) return condition.is_true() ? yes() : no();
  const Override inside(branches_, branches_ + 1);
  Heap other = heap_;
  Flow first;
  Flow second;
  const Term a = nested([&] { return learn(condition, true), yes(); }, first);
  std::swap(heap_, other);
  const Term b = nested([&] { return learn(condition, false), no(); }, second);
  if (a) heap_ = b ? merge(condition, other, heap_) : other;
  append({ite(condition, first.ends, second.ends), ite(condition, first.real, second.real),
          merge(condition, first.exit, second.exit)});
  if (a.is_null() || b.is_null()) learn(condition, static_cast<bool>(a));
  return merge(condition, a, b);
}

Term Body::attempt(const Work& work) {
  const Override inside(handler_, ++handlers_);
  Flow flow;
  const Term value = nested(work, flow);
  require(flow.ends, flow.real);
  const Exit& exit = flow.exit;
  if (exit.heap) heap_ = value ? merge(exit.when, *exit.heap, heap_) : *exit.heap;
  return merge(exit.when, exit.how, value ? make({Op::Block, kReturned}, {value}) : value);
}

/// What both values are built of stays outside the `If`, where the translator can see it.
Term Body::merge(Term condition, Term yes, Term no) {
  if (yes.is_null() || no.is_null()) return yes ? yes : no;
  if (yes == no || condition.is(Op::Boolean) || !is_built(yes) || yes.head() != no.head())
    return ite(condition, yes, no);
  Terms parts;
  for (std::size_t i = 0; i < yes->args.size(); ++i) parts.push_back(merge(condition, yes[i], no[i]));
  return make(yes.head(), parts);
}

Body::Heap Body::merge(Term condition, const Heap& yes, const Heap& no) {
  Heap both = yes;
  both.insert(no.begin(), no.end());
  for (auto& [cell, contents] : both) {
    const auto in = [this, number = cell](const Heap& heap) {
      const auto found = heap.find(number);
      if (found == heap.end() && number < 0) translator_->initial_reads_.insert(number);
      return found != heap.end() ? found->second
             : number < 0        ? translator_->initial_contents(number)
                                 : Term();
    };
    contents = merge(condition, in(yes), in(no));
  }
  return both;
}

Body::Exit Body::merge(Term condition, const Exit& yes, const Exit& no) {
  return {ite(condition, yes.when, no.when), merge(condition, yes.how, no.how),
          yes.heap && no.heap ? merge(condition, *yes.heap, *no.heap)
          : yes.heap          ? yes.heap
                              : no.heap};
}

/// Takes a function under the `If`s of a value. It gives null for a leaf that the code has ruled out.
Term Body::by_leaves(Term value, const std::function<Term(Term)>& image) {
  TermMap<Term> done;
  const auto visit = [&](const auto& self, Term part) -> Term {
    if (!part.is(Op::If)) return image(part);
    if (const auto seen = done.find(part); seen != done.end()) return seen->second;
    const Term condition = known(part[0]);
    const Term yes = condition.is_false() ? Term() : self(self, part[1]);
    return done[part] = merge(condition, yes, condition.is_true() ? Term() : self(self, part[2]));
  };
  return visit(visit, value);
}

}  // namespace authcheck::translate
