#include "model/path/path.h"

#include <algorithm>

namespace authcheck::symbolic {

using enum Term::Kind;

namespace {

/// A shape with one alternative is spelt out at once, but one that has no finite value must not be for ever.
constexpr int kMaxEagerDepth = 200;
constexpr std::size_t kMaxVariables = 20'000;
constexpr std::size_t kMaxSplits = 2'000;

}  // namespace

std::size_t Trail::choose(std::size_t answers, std::size_t witness) {
  if (position_ == choices_.size()) {
    if (position_ == kMaxSplits) throw Stuck("one path splits too often");
    choices_.push_back({0, answers, witness});
  }
  const Choice& choice = choices_[position_++];
  if (choice.answers != answers || choice.witness != witness) throw std::logic_error("a path did not replay");
  return choice.taken;
}

bool Trail::advance() {
  if (position_ != choices_.size()) throw std::logic_error("a path ended early on replay");
  position_ = 0;
  while (!choices_.empty() && ++choices_.back().taken == choices_.back().answers) choices_.pop_back();
  return !choices_.empty();
}

bool for_each_path(Context& context, const Facts& facts, const std::function<bool(Path&)>& step) {
  Trail trail;
  do {
    if (++context.paths > context.max_paths || context.terms.work() > context.max_work) throw Exhausted{};
    if (context.interrupted && context.interrupted()) throw Exhausted{};
    try {
      Path path(context, facts, trail);
      if (!step(path)) return false;
    } catch (const Impossible&) {  // NOLINT(bugprone-empty-catch): nothing lies on this path.
    }
  } while (trail.advance());
  return true;
}

Path::Path(Context& context, Facts facts, Trail& trail) : context_(&context), trail_(&trail) {
  restore(std::move(facts));
}

void Path::restore(Facts facts) {
  facts_ = std::move(facts);
  epoch_ = ++context_->epochs;
  bound_ = 0;
  newly_bound_ = 0;
  busy_ = 0;
  attempted_.clear();
  unsettled_ = false;
  for (std::size_t number = 0; number < facts_.bindings.size(); ++number) {
    if (facts_.bindings[number]) bound_ |= std::uint64_t{1} << (number % 64);
  }
}

std::size_t Path::choose(std::size_t answers) {
  if (answers == 0) throw Impossible{};
  if (answers == 1) return 0;
  if (splits_forbidden) throw WouldSplit{};
  return trail_->choose(answers, facts_.bindings.size());
}

Term Path::resolve(Term term) {
  if ((term->variables & bound_) == 0) return term;
  if (term.is(Variable)) {
    const Term value = facts_.bindings.at(static_cast<std::size_t>(term->constant));
    return value ? resolve(value) : term;
  }
  if (term->resolved_in == epoch_) return term->resolved;
  TermList parts;
  for (std::size_t i = 0; i < term->parts.size(); ++i) {
    const Term part = resolve(term->parts[i]);
    if (parts.empty() && part == term->parts[i]) continue;
    if (parts.empty()) parts = term->parts;
    parts[i] = part;
  }
  term->resolved = parts.empty() ? term : terms().rebuild(term, std::move(parts));
  term->resolved_in = epoch_;
  return term->resolved;
}

Term Path::fresh(const Shape* shape, std::string_view name) { return fresh(shape, name, 0); }

Term Path::fresh(const Shape* shape, std::string_view name, int depth) {
  if (shape->empty()) throw Impossible{};
  if (shape->is_range() && shape->range.is_point()) return terms().integer(shape->range.low);
  if (shape->is_string() && shape->length.high == 0) return terms().text("");
  if (shape->is_string() && shape->length == Interval{1, 1}) {
    const Term byte = terms().byte(fresh(shapes().integers(kBytes), name));
    constrain_bytes(byte, shape->alphabet);
    return resolve(byte);
  }
  if (!shape->any && !shape->is_range() && !shape->is_string() && shape->alternatives() == 1 &&
      depth < kMaxEagerDepth) {
    return fresh_alternative(shape, 0, name, depth + 1);
  }
  if (facts_.bindings.size() == kMaxVariables) throw Stuck("one path has too many unknowns");
  facts_.bindings.emplace_back();
  return terms().variable(static_cast<std::uint32_t>(facts_.bindings.size() - 1), shape, name);
}

/// Constants come first, so that a search meets small values first.
Term Path::fresh_alternative(const Shape* shape, std::size_t index, std::string_view name, int depth) {
  if (index < shape->constants.size()) return shape->constants[index];
  index -= shape->constants.size();
  if (index < shape->cases.size()) {
    const Shape::Case& alternative = shape->cases[index];
    TermList parts;
    for (const Shape* part : alternative.parts) parts.push_back(fresh(part, name, depth));
    return terms().compound(alternative.head, std::move(parts), alternative.label);
  }
  const bool integer = index == shape->cases.size() && !shape->range.empty();
  return fresh(integer ? shapes().integers(shape->range) : shapes().strings(shape->length, shape->alphabet),
               name);
}

Term Path::expose(Term term) {
  for (term = resolve(term); term.is(Append) || term.is_data_variable(); term = resolve(term)) {
    const Term variable = term.is(Append) ? term[0] : term;
    const Shape* shape = variable->shape;
    if (shape->any) break;
    bind(variable, fresh_alternative(shape, choose(shape->alternatives()), variable->label, 0));
    settle();
  }
  return term;
}

void Path::bind(Term variable, Term value) {
  facts_.bindings.at(static_cast<std::size_t>(variable->constant)) = value;
  bound_ |= variable->variables;
  unsettled_ = true;
  newly_bound_ |= variable->variables;
  epoch_ = ++context_->epochs;
  if (terms().work() > context_->max_work) throw Exhausted{};

  auto& constraints = facts_.constraints;
  const auto stale = std::stable_partition(
      constraints.begin(), constraints.end(),
      [&](const Constraint& constraint) { return !constraint.term.mentions(variable); });
  const std::vector<Constraint> again(stale, constraints.end());
  constraints.erase(stale, constraints.end());
  for (const Constraint& constraint : again) restrict(constraint);
}

/// Assumes as much of "the term has the shape" as can be said with no split.
void Path::constrain(Term term, const Shape* shape) {
  term = resolve(term);
  if (shape->any || shape->has_constant(term)) return;
  if (term.is_integer()) {
    Interval range = shape->range;
    for (const Term constant : shape->constants) {
      if (constant.constant() && !term.is_ground()) range = range.join(bounds(constant));
    }
    restrict(term, range);
  } else if (term.is_string()) {
    if (std::ranges::any_of(shape->constants, &Term::is_string)) return;
    if (shape->length.empty()) throw Impossible{};
    const Term length = terms().length(term);
    restrict(length, {shape->length.low,
                      shape->length.high == kMaxLength ? bounds(length).high : shape->length.high});
    constrain_bytes(term, shape->alphabet);
  } else if (term.is(Variable)) {
    if (!includes(shape, term->shape) && includes(term->shape, shape)) bind(term, fresh(shape, term->label));
  } else if (term.is(Append)) {
    if (!shape->has_nil() || shape->cons() == nullptr || shape->cons()->parts[1] != shape) return;
    for (const Term part : term->parts) constrain(part, shape);
  } else if (term->head.is_data()) {
    const Shape::Case* found = shape->find(term->head, term->parts.size());
    if (found == nullptr) throw Impossible{};
    for (std::size_t i = 0; i < found->parts.size(); ++i) constrain(term[i], found->parts[i]);
  }
}

bool Path::has_shape(Term term, const Shape* shape) {
  return covers(terms(), shape, resolve(term),
                [&](Term integer, Interval range) { return within(integer, range); });
}

void Path::settle() {
  if (busy_ > 0) return;
  ++busy_;
  while (std::exchange(unsettled_, false)) {
    for (const auto& [a, b] : std::exchange(facts_.differences, {})) {
      if (resolve(a) == a && resolve(b) == b) {
        facts_.differences.emplace_back(a, b);
      } else {
        record_difference(a, b);
      }
    }
    if (settle_calls()) unsettled_ = true;
  }
  --busy_;
}

}  // namespace authcheck::symbolic
