// The forms that match values against patterns: functions, `match`, `try` and binding operators.
#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "model/base/overloaded.h"
#include "model/typing/coverage.h"
#include "model/typing/expressions.h"
#include "model/typing/parameters.h"
#include "model/typing/unify.h"
#include "model/typing/written_types.h"

namespace authcheck::typing {
namespace {

using tree::ExprPtr;
using tree::PatternPtr;

struct Arm {
  const syntax::Case* written = nullptr;
  TypedPattern pattern;
  bool handles = false;  ///< It matches an exception.
};

void add_arms(const Environment& env, const syntax::Case& written, const syntax::Pattern& pattern,
              Type* subject, std::vector<Arm>& arms) {
  const auto is_exception = [](const syntax::PatternPtr& one) {
    return std::holds_alternative<syntax::pattern::Exception>(one->node);
  };
  const auto* choice = std::get_if<syntax::pattern::Or>(&pattern.node);
  if (const auto* raised = std::get_if<syntax::pattern::Exception>(&pattern.node)) {
    arms.push_back({&written, check_pattern(env, *raised->pattern, env.world().predefined.exception), true});
  } else if (choice != nullptr && std::ranges::any_of(choice->alternatives, is_exception)) {
    if (written.guard) throw Outside{pattern.place, "a guard on a choice between values and exceptions"};
    for (const syntax::PatternPtr& one : choice->alternatives) add_arms(env, written, *one, subject, arms);
  } else {
    arms.push_back({&written, check_pattern(env, pattern, subject)});
  }
}

/// Ends the cases with one that raises `Match_failure`, unless they cover everything.
void complete(const Environment& env, std::vector<tree::Case>& cases, Place place) {
  std::vector<PatternPtr> unguarded;
  for (const tree::Case& one : cases) {
    if (!one.guard) unguarded.push_back(one.pattern);
  }
  if (covers_all(env.types(), unguarded)) return;
  cases.push_back({tree::wildcard(), nullptr, raise_failure(env, "Match_failure", place)});
}

/// Compiled code may read a field once for several patterns, so a guard between them must not write to it.
ExprPtr check_guard(const Environment& env, const syntax::Expr& written, bool before_reads) {
  ExprPtr guard = check(env, written, env.world().predefined.boolean);
  if (!before_reads) return guard;
  const Place place = written.place;
  const Entry checked = find_in_prelude(env, Space::Value, "Internal.read_only_guard", place, "this guard");
  const tree::Function delayed{"when", {env.world().variable("", place)}, guard};
  const tree::Apply call{tree::make(checked.path, place), {tree::make(delayed, place)}};
  return tree::generalizing_if(tree::is_nonexpansive(*guard), tree::make(call, place));
}

/// The cases and the handlers of a match.
tree::Match check_arms(const Environment& env, const std::vector<Arm>& arms, Type* expected) {
  for (const bool handles : {false, true}) {
    std::vector<const TypedPattern*> patterns;
    for (const Arm& arm : arms) {
      if (arm.handles == handles) patterns.push_back(&arm.pattern);
    }
    settle_tags(env.types(), patterns);
  }
  tree::Match match;
  const auto reads = [](const Arm& arm) { return reads_mutable(arm.pattern.pattern); };
  auto reads_to_come = std::ranges::count_if(arms, reads);
  for (const Arm& arm : arms) {
    if (reads(arm)) --reads_to_come;
    const Environment inner = with_bound(env, arm.pattern.bound);
    ExprPtr guard = arm.written->guard ? check_guard(inner, *arm.written->guard, reads_to_come > 0) : nullptr;
    (arm.handles ? match.handlers : match.cases)
        .push_back({arm.pattern.pattern, std::move(guard), check(inner, *arm.written->body, expected)});
  }
  return match;
}

bool catches_everything(const tree::Pattern& pattern) {
  if (const auto* bind = std::get_if<tree::Bind>(&pattern.node)) return catches_everything(*bind->inner);
  if (const auto* either = std::get_if<tree::Either>(&pattern.node)) {
    return catches_everything(*either->first) || catches_everything(*either->second);
  }
  return !std::holds_alternative<tree::Catch>(pattern.node);
}

void record_handlers(World& world, const std::vector<Arm>& arms, Span guarded) {
  if (!world.trace) return;
  for (const Arm& arm : arms) {
    if (!arm.handles) continue;
    Handler handler{arm.written->pattern->place, guarded, arm.pattern.exceptions};
    if (catches_everything(*arm.pattern.pattern)) handler.catches.push_back(nullptr);
    world.trace->current->handlers.push_back(std::move(handler));
  }
}

/// What a `match` binds is as polymorphic as what a `let` does.
void generalize_arms(World& world, const tree::Expr& subject, Type* type, std::vector<Arm>& arms) {
  const bool computes = !tree::is_nonexpansive(subject);
  if (computes) world.types.restrict_to_covariant(type, world.types.level());
  for (Arm& arm : arms) {
    for (Bound& bound : arm.pattern.bound) {
      bound.polymorphic = world.types.generalize(bound.type);
      if (!world.trace || !computes || !bound.polymorphic) continue;
      for (const Type* variable : variables_of(bound.type)) world.trace->relaxed.insert(variable);
    }
  }
}

/// `ocamlc` evaluates the parts of `match a, b with` from left to right, unlike those of other tuples.
ExprPtr match_from_left(World& world, tree::Match match, Place place) {
  tree::Construct tuple = std::get<tree::Construct>(match.subject->node);
  std::vector<PatternPtr> patterns;
  std::vector<ExprPtr> values;
  for (ExprPtr& field : tuple.fields) {
    if (tree::is_value(*field)) continue;
    const Variable* variable = world.variable("", field->place);
    patterns.push_back(tree::bind(variable));
    values.push_back(std::exchange(field, tree::use(variable, field->place)));
  }
  if (values.size() < 2) return tree::make(std::move(match), place);
  match.subject = tree::make(std::move(tuple), match.subject->place);
  return tree::bind_all(std::move(patterns), std::move(values), tree::make(std::move(match), place), place);
}

/// The first parameter of the function that `expr` is under its annotations. It has no pattern if there is
/// none.
WrittenParameter first_parameter(const syntax::Expr& expr) {
  namespace e = syntax::expr;
  return match(
      expr.node, [](const e::Fun& node) { return WrittenParameter{node.parameter.get()}; },
      [](const e::Function& node) { return WrittenParameter{node.cases.at(0).pattern.get()}; },
      [](const e::Constraint& node) { return first_parameter(*node.value); },
      [](const e::Coerce& node) { return first_parameter(*node.value); },
      [](const e::NewType& node) { return first_parameter(*node.body); },
      [](const auto&) { return WrittenParameter{}; });
}

/// Checks `fun p1 -> ... fun pn -> body` as one row of parameters.
class FunctionChecker {
 public:
  explicit FunctionChecker(Environment env) : env_(std::move(env)), world_(env_.world()) {}

  ExprPtr check_whole(const syntax::Expr& function, Type* expected) {
    ExprPtr body = check_rest(function, expected);
    return function_of(env_, parameters_, std::move(body), function.place);
  }

  /// The body of a binding operator.
  ExprPtr check_continuation(const syntax::Pattern& pattern, Type* parameter, const syntax::Expr& body,
                             Type* expected, Place place) {
    add({&pattern}, parameter, place);
    return function_of(env_, parameters_, check(env_, body, expected), place);
  }

 private:
  /// Adds the further parameters, and returns the body.
  ExprPtr check_rest(const syntax::Expr& rest, Type* expected) {
    if (const auto* fun = std::get_if<syntax::expr::Fun>(&rest.node)) {
      add_parameter(*fun, rest.place, expected);
      return check_rest(*fun->body, expected);
    }
    if (const auto* function = std::get_if<syntax::expr::Function>(&rest.node))
      return add_cases(function->cases, rest.place, expected);
    if (!is_awaited(rest)) return check(env_, rest, expected);
    const auto* annotated = std::get_if<syntax::expr::Constraint>(&rest.node);
    if (annotated == nullptr)
      throw Outside{rest.place,
                    "`(type a)` or a coercion after a computed default, or after a pattern that can fail or "
                    "is mutable"};
    Type* type = translate(env_, *annotated->type);
    ExprPtr body = check_rest(*annotated->value, type);
    expect(env_, rest.place, type, expected);
    return body;
  }

  /// Whether `rest` is a function whose first argument one of the parameters so far waits for. Its row must
  /// then go on.
  [[nodiscard]] bool is_awaited(const syntax::Expr& rest) const {
    const WrittenParameter next = first_parameter(rest);
    if (next.pattern == nullptr) return false;
    std::vector<Parameter> row = parameters_;
    row.push_back({next});
    return waits_for_last(row, world_.releases);
  }

  /// Returns the type of the parameter; `expected` becomes that of the result.
  Type* split_arrow(Label label, Place place, Type*& expected) {
    Type* arrow = world_.types.expand(expected);
    if (arrow->kind != Type::Kind::Arrow || arrow->label != label) {
      Type* from = world_.types.variable();
      if (label.kind == Label::Kind::Optional) from = world_.option_of(from);
      arrow = world_.types.arrow(from, world_.types.variable(), label);
      expect(env_, place, arrow, expected, "function");
    }
    expected = arrow->parts[1];
    return arrow->parts[0];
  }

  void add(WrittenParameter written, Type* type, Place place) {
    // Releases differ in whether a default or its pattern is typed first, so neither learns from the other.
    Type* own = written.fallback != nullptr && !variables_of(type).empty() ? world_.types.variable() : type;
    ExprPtr fallback = written.fallback != nullptr ? check(env_, *written.fallback, type) : nullptr;
    TypedPattern typed = check_pattern(env_, *written.pattern, own);
    expect(env_, written.pattern->place, own, type, "pattern");
    settle_tags(world_.types, {&typed});
    env_ = with_bound(std::move(env_), typed.bound);
    written.is_timeless = is_timeless(world_.types, typed.pattern);
    const Variable* variable = fallback ? nullptr : tree::sole_variable(*typed.pattern);
    if (variable != nullptr || (!fallback && needs_no_test(*typed.pattern))) typed.pattern = nullptr;
    if (variable == nullptr) variable = world_.variable("", place);
    parameters_.push_back({written, variable, place, std::move(typed), std::move(fallback)});
  }

  /// OCaml does not look at a value that it matches with `()`.
  static bool needs_no_test(const tree::Pattern& pattern) {
    return std::holds_alternative<core::Wildcard>(pattern.node) ||
           (std::holds_alternative<core::Integer>(pattern.node) && pattern.constructors == 1);
  }

  void add_parameter(const syntax::expr::Fun& fun, Place place, Type*& expected) {
    Type* type = split_arrow(label_of(fun.label), place, expected);
    if (!fun.fallback) return add({fun.parameter.get()}, type, place);
    Type* inner = world_.types.variable();
    expect(env_, place, world_.option_of(inner), type, "parameter");
    add({fun.parameter.get(), fun.fallback.get()}, inner, place);
    parameters_.back().variable = world_.variable(fun.label.name, place);
  }

  ExprPtr add_cases(const std::vector<syntax::Case>& cases, Place place, Type* expected) {
    Type* subject = split_arrow({}, place, expected);
    const WrittenParameter written{.pattern = cases.at(0).pattern.get(), .is_case = true};
    // A default may be carried past a single case, as past any other parameter.
    const auto is_computed = [](const Parameter& one) { return one.fallback && !is_timeless(one); };
    if (cases.size() == 1 && !cases[0].guard && std::ranges::any_of(parameters_, is_computed)) {
      add(written, subject, place);
      return check_rest(*cases[0].body, expected);
    }
    std::vector<Arm> arms;
    arms.reserve(cases.size());
    for (const syntax::Case& one : cases) arms.push_back({&one, check_pattern(env_, *one.pattern, subject)});
    tree::Match match = check_arms(env_, arms, expected);
    complete(env_, match.cases, place);
    parameters_.push_back({written, world_.variable("", place), place});
    match.subject = tree::use(parameters_.back().variable, place);
    return tree::make(std::move(match), place);
  }

  Environment env_;
  World& world_;
  std::vector<Parameter> parameters_;
};

}  // namespace

ExprPtr destructure(const Environment& env, const PatternPtr& pattern, ExprPtr value, ExprPtr body,
                    Place place) {
  const Variable* variable = tree::sole_variable(*pattern);
  if (variable != nullptr || std::holds_alternative<core::Wildcard>(pattern->node)) {
    const ExprPtr let = tree::make(tree::Let{variable, value, std::move(body)}, place);
    // `let _ = a in b` is not `a; b`, whose first part does not count.
    return variable != nullptr || tree::is_nonexpansive(*value) ? let : tree::generalizing_if(false, let);
  }
  tree::Match match{std::move(value), {{pattern, nullptr, std::move(body)}}, {}};
  complete(env, match.cases, place);
  return tree::make(std::move(match), place);
}

ExprPtr check_function(const Environment& env, const syntax::Expr& function, Type* expected) {
  return FunctionChecker(env).check_whole(function, expected);
}

ExprPtr check_match(const Environment& env, const syntax::expr::Match& match, Place place, Type* expected) {
  World& world = env.world();
  Span guarded{match.subject->place, world.uses_so_far()};
  Type* type = nullptr;
  ExprPtr subject;
  std::vector<Arm> arms;
  {
    const Types::Deeper deeper(world.types);
    subject = check(env, *match.subject, type = world.types.variable());
    guarded.end = world.uses_so_far();
    for (const syntax::Case& one : match.cases) add_arms(env, one, *one.pattern, type, arms);
  }
  generalize_arms(world, *subject, type, arms);
  if (std::ranges::all_of(arms, &Arm::handles)) throw InputError(place, "this match has no case for a value");
  record_handlers(world, arms, guarded);

  tree::Match result = check_arms(env, arms, expected);
  complete(env, result.cases, place);
  result.subject = std::move(subject);
  const bool of_tuple = std::holds_alternative<syntax::expr::Tuple>(match.subject->node) &&
                        std::holds_alternative<tree::Construct>(result.subject->node);
  if (of_tuple && result.handlers.empty()) return match_from_left(world, std::move(result), place);
  return tree::make(std::move(result), place);
}

ExprPtr check_try(const Environment& env, const syntax::expr::Try& attempt, Place place, Type* expected) {
  World& world = env.world();
  const std::size_t first = world.uses_so_far();
  ExprPtr body = check(env, *attempt.body, expected);
  const Span guarded{attempt.body->place, first, world.uses_so_far()};
  std::vector<Arm> arms;
  arms.reserve(attempt.cases.size());
  for (const syntax::Case& one : attempt.cases) {
    arms.push_back({&one, check_pattern(env, *one.pattern, world.predefined.exception), true});
  }
  record_handlers(world, arms, guarded);

  tree::Match result = check_arms(env, arms, expected);
  const Variable* value = world.variable("", place);
  result.subject = std::move(body);
  result.cases = {{tree::bind(value), nullptr, tree::use(value, place)}};
  return tree::make(std::move(result), place);
}

ExprPtr check_let_operator(const Environment& env, const syntax::expr::LetOperator& let, Place place,
                           Type* expected) {
  Types& types = env.types();
  const auto binary = [&](const syntax::Name& name, Type* left, Type* right, Type* result) {
    return check_identifier(env, {{}, name.text, name.place}, types.arrow(left, types.arrow(right, result)));
  };
  // `let* a = x and* b = y in body` is `( let* ) (( and* ) x y) (fun (a, b) -> body)`.
  syntax::PatternPtr pattern = let.clauses[0].pattern;
  Type* parameter = types.variable();
  for (const auto& clause : std::span(let.clauses).subspan(1)) {
    pattern = env.world().keep(std::make_shared<const syntax::Pattern>(
        syntax::Pattern{syntax::pattern::Tuple{{pattern, clause.pattern}}, clause.pattern->place}));
  }
  Type* operand = types.variable();
  Type* body = types.variable();
  Type* result = types.variable();
  const ExprPtr bind = binary(let.clauses[0].op, operand, types.arrow(parameter, body), result);

  const std::function<ExprPtr(std::size_t, Type*)> operands = [&](std::size_t last, Type* type) {
    if (last == 0) return check(env, *let.clauses[0].value, type);
    Type* left = types.variable();
    Type* right = types.variable();
    const ExprPtr both = binary(let.clauses[last].op, left, right, type);
    return tree::make(
        tree::Apply{both, {operands(last - 1, left), check(env, *let.clauses[last].value, right)}}, place);
  };
  const ExprPtr value = operands(let.clauses.size() - 1, operand);
  const ExprPtr continuation =
      FunctionChecker(env).check_continuation(*pattern, parameter, *let.body, body, place);
  expect(env, place, result, expected);
  return tree::make(tree::Apply{bind, {value, continuation}}, place);
}

}  // namespace authcheck::typing
