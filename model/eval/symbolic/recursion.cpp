// Applying functions. A call of recursive code is run in place if it needs no split, and is else made a fact.
#include <algorithm>

#include "model/eval/symbolic/run.h"

namespace authcheck::symbolic {
namespace {

constexpr int kMaxDepth = 4'000;
constexpr std::int64_t kTrialSteps = 100'000;

Term numbered_cell(Terms& terms, std::size_t number) {
  return terms.compound({Head::Kind::Cell, static_cast<std::int64_t>(number)}, {});
}

Term ending_term(Terms& terms, Ending ending, Term value) {
  const auto* label = ending == Ending::Returned ? "returns" : ending == Ending::Raised ? "raises" : "fails";
  return terms.compound({Head::Kind::Block, static_cast<std::int64_t>(ending)}, {value}, label);
}

/// An arbitrary value for an operand that is a string, or a list of strings that the code writes out. Else
/// null.
Term any_strings(Path& path, const core::Expr& code, Term value) {
  value = path.resolve(value);
  if (value.is_string()) return path.fresh(path.shapes().strings());
  if (std::holds_alternative<core::Integer>(code.node)) return value;
  const auto* cell = std::get_if<core::Construct>(&code.node);
  if (cell == nullptr || !value.is_cons()) return {};
  const Term first = any_strings(path, *cell->fields[0], value[0]);
  const Term rest = any_strings(path, *cell->fields[1], value[1]);
  return first && rest ? path.terms().rebuild(value, {first, rest}) : Term();
}

}  // namespace

std::size_t Run::arity(Term function) const {
  if (function.is(Head::Kind::Native)) return engine_->native(function).arity;
  return function->head.group->functions[static_cast<std::size_t>(function->head.tag)].parameters.size();
}

/// A partial application may hold all the arguments of a function that `builds`. It then runs on one more.
Term Run::apply(Term function, TermList arguments, bool tail) {
  for (auto next = arguments.begin(); next != arguments.end();) {
    function = inspect(function);
    if (!function.is(Term::Kind::Compound) || !function->head.is_function())
      fail("a value that is not a function is applied");
    TermList whole = function.is(Head::Kind::Partial) ? function->parts : TermList{function};
    whole[0] = inspect(whole[0]);
    const std::size_t wanted = std::max(arity(whole[0]) + 1, whole.size() + 1);
    while (whole.size() < wanted && next != arguments.end()) whole.push_back(*next++);
    if (whole.size() < wanted) return terms().compound({Head::Kind::Partial}, std::move(whole));
    function = call(whole, tail && next == arguments.end());
  }
  return function;
}

Term Run::call(const TermList& call, bool tail) {
  const Term function = call[0];
  const auto kind = function.is(Head::Kind::Native)   ? engine_->native(function).kind
                    : function->head.group->recursive ? Native::Kind::Recursive
                                                      : Native::Kind::Pure;
  if (kind == Native::Kind::Pure && audited) announce_decoder(call);
  if (kind == Native::Kind::Pure && !audited && decodes(call)) {
    const Term result = path_->resolve(call[1]).is(Term::Kind::Variable) ? Term() : try_in_place(call);
    return result ? result : summarize(call, false);
  }
  effects_.recurs = effects_.recurs || kind != Native::Kind::Pure;
  if (kind == Native::Kind::Effectful) {
    if (stepping_ || trial_ends_) stuck("a recursion calls a function that is not known");
    effects_.accesses.push_back({-1, true});
  }
  if (kind == Native::Kind::Pure || kind == Native::Kind::Effectful) return enter(call, tail);
  if (unrolling == 0) throw Impossible{};
  if (kind == Native::Kind::Uninterpreted) return summarize(call, false);
  if (unrolling) {
    if (++unrolled_ > *unrolling) throw Impossible{};
    const Outcome outcome = attempt([&] { return enter(call, false); });
    --unrolled_;
    if (outcome.ending == Ending::Raised) throw Raised{outcome.value, outcome.place};
    if (outcome.ending == Ending::Failed) throw Failed{outcome.cause, outcome.place};
    return outcome.value;
  }
  if (trial_ends_) return enter(call, false);
  const bool again =
      stepping_ && stepping_[0][0]->head == function->head && stepping_[0]->parts.size() == call.size();
  if (const Term result = again || audited ? Term() : try_in_place(call)) return result;
  return summarize(call, again && tail);
}

/// A decoder runs the decoders that it calls in place.
bool Run::decodes(const TermList& call) {
  if (call.size() != 2 || !call[0].is(Head::Kind::Closure) || trial_ends_ || unrolling) return false;
  if (stepping_ && stepping_[0][0].is(Head::Kind::Closure) && !stepping_[0][0]->head.group->recursive)
    return false;
  const Term text = path_->resolve(call[1]);
  return text.is_string() && !text.is_ground() && engine_->decoders.has(path_->resolve(call[0]));
}

/// A closure that holds unknowns may turn out to be a decoder. A text of one piece is within the bound as it
/// is.
void Run::announce_decoder(const TermList& call) {
  if (call.size() != 2 || !call[0].is(Head::Kind::Closure) || !path_->resolve(call[1]).is(Term::Kind::Concat))
    return;
  const Term function = path_->resolve(call[0]);
  if (!function.is_ground() || engine_->decoders.has(function))
    announce(terms().tuple({terms().tuple(call), terms().tuple({})}));
}

Term Run::enter(const TermList& call, bool tail) {
  if (++depth_ > kMaxDepth) stuck("calls are nested too deeply");
  const Term function = call[0];
  const auto extra = call.begin() + 1 + static_cast<std::ptrdiff_t>(arity(function));
  const bool last = extra == call.end();
  Term result;
  if (function.is(Head::Kind::Native)) {
    TermList values = function->parts;
    values.insert(values.end(), call.begin() + 1, extra);
    result = engine_->native(function).code(*this, values);
  } else {
    const core::Function& code =
        function->head.group->functions[static_cast<std::size_t>(function->head.tag)];
    Frame frame{function, {call.begin() + 1, extra}};
    frame.slots.resize(code.frame_size);
    result = evaluate(*code.body, frame, tail && last);
  }
  if (!last) result = apply(result, {extra, call.end()}, tail);
  --depth_;
  return result;
}

/// Runs the call and all its recursion, if that needs no split. Else it changes nothing, and gives null.
Term Run::try_in_place(const TermList& call) {
  const Run before = *this;
  const Facts facts = path_->facts();
  const bool forbidden = std::exchange(path_->splits_forbidden, true);
  const auto leave = [&] {
    path_->splits_forbidden = forbidden;
    trial_ends_.reset();
  };
  trial_ends_ = steps_ + kTrialSteps;
  try {
    const Term result = path_->resolve(enter(call, false));
    // A function that can call back would unfold the recursion for ever. And whether a step ends in a tail
    // call must not depend on how much happens to be known.
    bool calls_back = false;
    for_each_head(result, [&](Head head) {
      calls_back |= stops_at_tail_ ? head.is_function()
                                   : head.kind == Head::Kind::Closure && head.group == call[0]->head.group;
    });
    if (!calls_back) {
      leave();
      return result;
    }
  } catch (const WouldSplit&) {  // NOLINT(bugprone-empty-catch): the trial is undone below.
  } catch (const Stuck&) {       // NOLINT(bugprone-empty-catch)
  } catch (...) {
    leave();
    throw;
  }
  *this = before;
  leave();
  path_->restore(facts);
  return {};
}

/// Whether a recursive call is run in place whatever is known, as `String.concat "" [tag; item]` is. It is
/// then no fact in any proof, so nothing bounds what it builds.
bool Run::is_spelt_out(const core::Apply& code, TermList call) {
  const Term function = call[0];
  if (!function.is(Head::Kind::Closure) || !function->head.group->recursive || !function->parts.empty() ||
      call.size() != arity(function) + 1)
    return false;
  const Facts facts = path_->facts();
  for (std::size_t i = 1; i < call.size(); ++i)
    call[i] = any_strings(*path_, *code.arguments[i - 1], call[i]);
  Run trial(*engine_, *path_);
  trial.stamp.ran = false;
  const bool has_strings = std::ranges::all_of(call, &Term::operator bool);
  const Term result = has_strings ? trial.attempt([&] { return trial.try_in_place(call); }).value : Term();
  path_->restore(facts);
  return result && result.is_string();
}

Term Run::summarize(const TermList& call, bool tail) {
  const TermList cells = cells_of(terms().tuple(call));
  const auto inward = [&](Term cell) {
    return numbered_cell(terms(), static_cast<std::size_t>(std::ranges::find(cells, cell) - cells.begin()));
  };
  TermList contents;
  for (const Term cell : cells) contents.push_back(peek(cell));
  const Term argument = rename_cells(terms().tuple({terms().tuple(call), terms().tuple(contents)}), inward);
  if (stepping_) effects_.calls.push_back(argument);
  if (tail && cells.size() == stepping_[1]->parts.size() &&
      std::ranges::all_of(cells, [&](Term cell) { return inward(cell) == cell; })) {
    throw TailCall{argument};
  }

  announce(argument);
  const Summary& summary = engine_->summaries.of(*path_, argument);
  effects_.hashes = effects_.hashes || summary.hashes;
  const Term result = !audited && engine_->loops.wanted(summary) ? engine_->loops.run(*path_, argument, stamp)
                                                                 : record(argument, summary);
  const auto outward = [&](Term term) {
    return rename_cells(term, [&](Term cell) { return cells.at(static_cast<std::size_t>(cell->head.tag)); });
  };
  for (const std::int64_t number : summary.reads) load(cells[static_cast<std::size_t>(number)]);
  for (const std::int64_t number : summary.writes) {
    const auto index = static_cast<std::size_t>(number);
    store(cells[index], outward(result[1][index]));
  }
  const Term ending = path_->expose(result[0]);
  switch (static_cast<Ending>(ending->head.tag)) {
    case Ending::Raised: throw Raised{outward(ending[0]), place_};
    case Ending::Failed:
      fail("a call of `" + engine_->name_of(call[0]) + "` misuses a value, or reaches what is not supported");
    default: return summary.builds ? terms().compound({Head::Kind::Partial}, call) : outward(ending[0]);
  }
}

Term Run::record(Call::Function function, Term argument) {
  argument = path_->resolve(argument);
  const Term call = part_at(argument, {0, 0});
  if (!call || !call.is(Term::Kind::Compound)) stuck("a recursive function is not known");
  announce(argument);
  if (function == Call::Function::Loop) return engine_->loops.record(*path_, argument, stamp);
  const Summary& summary = engine_->summaries.of(*path_, argument);
  if (summary.builds != (function == Call::Function::Build))
    stuck("a recursive function is used in two ways");
  return record(argument, summary);
}

Term Run::record(Term argument, const Summary& summary) {
  // The result is spelt out, and has the summary's shape, even if the call was known before.
  Term result = path_->fresh(summary.result, engine_->name_of(argument[0][0]));
  for (std::size_t cell = 0; cell < argument[1]->parts.size(); ++cell) {
    if (!summary.writes.contains(static_cast<std::int64_t>(cell))) {
      result = replace_at(terms(), result, Position{1, cell}, argument[1][cell]);
    }
  }
  if (result.is_ground() && !summary.hashes) return result;
  const auto function = summary.builds ? Call::Function::Build : Call::Function::Apply;
  path_->record({function, argument, result, stamp.ran || !summary.hashes, false, stamp.generation});
  engine_->summaries.bound(*path_, summary, argument);
  return path_->resolve(result);
}

Run::Step Run::step(Term argument, Stop stop) {
  argument = path_->resolve(argument);
  TermList cells;
  for (const Term contents : argument[1]->parts) {
    cells.push_back(numbered_cell(terms(), cells.size()));
    heap_[cells.back()->head.tag] = contents;
  }
  stepping_ = argument;
  stops_at_tail_ = stop == Stop::AtTailCall;
  TermList call = argument[0]->parts;
  call[0] = inspect(call[0]);
  Outcome outcome;
  try {
    outcome = attempt([&] { return enter(call, stop == Stop::AtTailCall); });
  } catch (const TailCall& next) {
    return {.next = next.argument};
  }
  Term value = path_->resolve(outcome.value);
  const auto is_function = [](const auto& alternative) { return alternative.head.is_function(); };
  if (value.is_data_variable() &&
      (std::ranges::any_of(value->shape->cases, is_function) ||
       std::ranges::any_of(value->shape->constants, [&](Term t) { return t->head.is_function(); }))) {
    value = path_->expose(value);
  }
  const bool returns_function =
      outcome.returned() && value.is(Term::Kind::Compound) && value->head.is_function();
  for (Term& cell : cells) cell = peek(cell);
  const Term result =
      terms().tuple({ending_term(terms(), outcome.ending, returns_function ? terms().unit() : value),
                     terms().tuple(cells)});
  const auto keep = [&](Term cell) {
    if (cell->head.tag >= kFirstInitialCell) stuck("a recursive function returns a cell that it has made");
    return cell;
  };
  return {.result = rename_cells(result, keep), .returns_function = returns_function};
}

}  // namespace authcheck::symbolic
