// The agenda of formulas, and the splits.
#include "checker/search/path/path.h"

#include "model/base/override.h"
#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;

/// Takes back all that is learnt while it lives.
class Path::Scope {
 public:
  explicit Scope(Path& path)
      : path_(path), facts_(path.facts_), trail_(path.trail_.size()), epoch_(path.epoch_) {}
  Scope(const Scope&) = delete;
  Scope& operator=(const Scope&) = delete;
  ~Scope() {
    for (; path_.trail_.size() > trail_; path_.trail_.pop_back())
      path_.slot(path_.trail_.back().first).value = path_.trail_.back().second;
    path_.facts_ = std::move(facts_);
    path_.epoch_ = epoch_;
  }

 private:
  Path& path_;
  Facts facts_;
  std::size_t trail_;
  std::uint64_t epoch_;
};

Path::Slot& Path::slot(std::uint32_t id) {
  if (id / kPage >= pages_.size()) pages_.resize(theory_.size() / kPage + 1);
  auto& page = pages_[id / kPage];
  if (!page) page = std::make_unique<Page>();
  return (*page)[id % kPage];
}

Term Path::remember(Term term, Term value) {
  if (value) trail_.emplace_back(term->id, std::exchange(slot(term).value, value));
  return value;
}

bool Path::first_time(Term mark) { return slot(mark).value.is_null() && !remember(mark, mark).is_null(); }

void Path::push(Term formula, bool holds) { facts_.agenda.push_back({formula, holds}); }

void Path::push_assumptions() {
  for (const Term assumption : theory_.assumptions()) push_axiom("assumption", {assumption});
}

Term Path::ask(Term question) {
  question_ = question;
  return {};
}

bool Path::assume(Term formula, const Next& next, const std::function<void()>& prepare) {
  const Scope scope(*this);
  facts_.agenda.insert(facts_.agenda.begin(), {formula, true});
  if (prepare) prepare();
  return explore(next);
}

bool Path::attempt(const Next& work) {
  const std::size_t before = uses.size();
  if (work()) return true;
  uses.resize(before);
  return false;
}

bool Path::holds(Term formula) {
  constexpr int kFewSplits = 40;
  if (formula.is(Op::Boolean)) return formula.is_true();
  const Override limit(splits_left_, advise ? -1 : kFewSplits);
  const Override asked(question_, Term());
  const Override apart(takes_apart_, true);
  const auto set_aside = [&] { facts_.agenda.resize(1); };
  const auto never = [] { return false; };
  const auto in_full = [&] { return in_detail(never, never); };
  const std::size_t noted = uses.size();
  return attempt(
      [&] { return assume(!formula, in_full, set_aside) && enclose(noted, Mark::Aside, !formula); });
}

/// Marks the uses from that one on. Answers true.
bool Path::enclose(std::size_t from, Mark mark, Term formula) {
  if (!marks_cases || uses.size() == from) return true;
  uses.insert(uses.begin() + static_cast<std::ptrdiff_t>(from), marked(context_, mark, {formula}));
  return note(marked(context_, Mark::End)), true;
}

/// The value of the term where the condition holds. Null unless that is a constant.
Term Path::constant_if(Term condition, Term term) {
  const Scope scope(*this);
  const Override eager(eager_choices, std::numeric_limits<int>::max());
  const Override unmarked(marks_cases, false);
  add(condition);
  const Term made = value(term);
  return made && made->atoms == 0 ? made : Term();
}

void Path::add(Term formula) {
  std::vector<Task> waiting = std::exchange(facts_.agenda, {{formula, true}});
  const Override asked(question_, Term());
  work();
  facts_.agenda.insert(facts_.agenda.begin(), waiting.begin(), waiting.end());
}

/// Answers true once the agenda is empty or the path is closed. Else `question_` is set.
bool Path::work() {
  while (!facts_.is_closed && !facts_.agenda.empty()) {
    context_.spend();
    const Task task = facts_.agenda.back();
    facts_.agenda.pop_back();
    const std::size_t place = facts_.agenda.size();
    question_ = {};
    if (step(task)) continue;
    facts_.agenda.insert(facts_.agenda.begin() + static_cast<std::ptrdiff_t>(place), task);
    if (facts_.agenda.size() == place + 1 && question_) return facts_.is_closed;
  }
  return true;
}

bool Path::explore(const Next& next) {
  // Each step on the way keeps a copy of all the facts.
  constexpr int kDeepest = 800;
  const Override deeper(depth_, depth_ + 1);
  if (depth_ > kDeepest) throw Malformed("the cases go too deep");
  while (!work()) {
    const Term question = question_;
    if (question.is(Op::If) || !advise || !advise(question)) return question_ = question, split(next);
  }
  return facts_.is_closed || next();
}

/// The question is a literal, or else a disjunction of `one_of`, which is the latest task.
bool Path::split(const Next& next) {
  if (splits_left_ == 0) return false;
  if (splits_left_ > 0) --splits_left_;
  context_.spend(4);
  ++splits_;
  const Term question = question_;
  const bool is_disjunction = question.is(Op::If);
  const bool is_swapped = denies_first && question.is(Op::Equal);
  if (is_disjunction) facts_.agenda.pop_back();
  const auto take = [&](Term formula, bool holds) {
    const std::size_t noted = uses.size();
    push(formula, holds);
    return explore(next) && (!marks_cases || enclose(noted, Mark::Case, holds ? formula : !formula));
  };
  if (const Scope scope(*this); !take(is_disjunction ? question[0][0] : question, !is_swapped)) return false;
  return take(is_disjunction ? question[2] : question, is_disjunction || is_swapped);
}

/// Answers false if the task has to wait.
bool Path::step(Task task) {
  const auto [formula, holds] = task;
  if (formula.is(Op::Boolean)) return formula.is_true() == holds || (close(), true);
  if (formula.is(Op::Name)) return push(formula[0], holds), true;
  if (formula.is(Op::If)) {
    if (marks_branches) note(met(formula));
    if (const Term known = slot(formula).value) return push(known, holds), true;
    if (holds && formula[0].is(Op::Name) && formula[1].is_true()) return ask(formula), false;
    for (const std::size_t arm : {1, 2}) {
      if (formula[arm] != theory_.boolean(!holds)) continue;
      push(formula[3 - arm], holds);
      push(formula[0], arm == 2);
      return true;
    }
    const Term condition = evaluate(formula[0]);
    if (condition) push(formula[condition.is_true() ? 1 : 2], holds);
    return static_cast<bool>(condition);
  }
  const Term literal = formula.is(Op::Variable) ? formula : with_arguments(formula, &Path::evaluate);
  if (literal.is_null()) return false;
  // The solver need not be told why something holds that it is given.
  if (holds && formula.is(Op::Belongs) && literal.is_true()) uses.pop_back();
  if (literal != formula) return push(literal, holds), true;
  return assert_literal(literal, holds);
}

void Path::keep(Term literal, bool holds) {
  facts_.applications.push_back({literal, remember(literal, theory_.boolean(holds))});
  if (context_.observe) context_.observe(*this, literal);
}

bool Path::is_known(Term literal, bool holds) { return slot(literal).value == theory_.boolean(holds); }

bool Path::assert_literal(Term literal, bool holds) {
  if (is_known(literal, !holds)) return close(), true;
  touch(literal);
  const Term a = literal->args.empty() ? literal : literal[0];
  const Term b = literal->args.empty() ? literal : literal->args.back();
  const bool is_arithmetic = literal.is(Op::AtMost) || (literal.is(Op::Equal) && a->sort == Sort::Int);
  if (is_arithmetic) {
    remember(literal, theory_.boolean(holds));
    if (literal.is(Op::AtMost)) return constrain(holds ? b - a : a - b + -1), true;
    return (holds ? equate_integers(a - b) : distinguish_integers(a - b)), true;
  }
  if (is_known(literal, holds)) return true;
  if (literal.is(Op::Equal)) return holds ? unify(a, b) : (distinguish(a, b), true);
  if (literal.is(Op::Ends) || literal.is(Op::Real)) {
    if (holds) return assert_about(literal), true;
  } else if (holds && is_atom(a) &&
             (literal.is(Op::Is) || literal.is(Op::IsInt) || literal.is(Op::IsString))) {
    Terms parts = literal.is(Op::Is) ? spell_out(literal->symbol, a)->args
                                     : Terms{make(literal.is(Op::IsInt) ? Op::ToInt : Op::ToString, {a})};
    for (Term& part : parts) part = slot(part).value ? resolve(slot(part).value) : named(part);
    return bind(a, literal.is(Op::Is) ? theory_.make({Op::Block, literal->symbol}, parts) : box(parts[0])),
           true;
  } else if (holds && (literal.is(Op::Belongs) || literal.is(Op::Comparable))) {
    return keeps_checks ? keep(literal, true) : void(remember(literal, theory_.boolean(true))), true;
  } else if (holds && literal.is(Op::Has)) {
    const Shape& shape = theory_.shapes()[literal->symbol];
    const std::size_t alternatives = shape.integers.size() + shape.cases.size() + (shape.lengths ? 1 : 0);
    if (is_built(a) || (alternatives <= 1 && !shape.is_held)) {
      if (recalls_shapes) facts_.taken_apart.push_back(literal);
      remember(literal, theory_.boolean(true));
      return push(unfold_shape(literal)), true;
    }
    return keep(literal, true), true;
  }
  // What is left may be decided by other facts, or need some first.
  const std::size_t tasks = facts_.agenda.size();
  if (const Term known = apply(literal)) return push(known, holds), true;
  if (question_ != literal || facts_.agenda.size() > tasks) return false;
  if (!holds && advise && advise(literal)) return question_ = {}, false;
  keep(literal, holds);
  // A list that is no cell is empty.
  if (!literal.is(Op::IsList) && !literal.is(Op::Is)) return true;
  if (is_known(make(Op::IsList, {a}), true)) {
    if (is_known(is(kCons, a), false)) note("list", {a}), push(equal(a, theory_.immediate(0)));
    if (is_known(equal(a, theory_.immediate(0)), false)) note("list", {a}), push(is(kCons, a));
  }
  return true;
}

}  // namespace authcheck::checker::search
