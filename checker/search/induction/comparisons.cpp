#include "checker/search/induction/comparisons.h"

#include "checker/search/induction/relations.h"
#include "checker/search/run/evaluator.h"
#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

/// A guess at what the arguments of a call are for.
class ByteLoop {
 public:
  explicit ByteLoop(Context& context)
      : context_(context),
        theory_(context.theory),
        strings_{theory_.variable(Sort::String, "a"), theory_.variable(Sort::String, "b")},
        done_(theory_.variable(Sort::Int, "done")),
        parameters_{strings_[0], strings_[1], done_} {}

  /// The bits of `seconds` say which of the arguments that are strings are the second string.
  bool read(Path& path, Term call, unsigned seconds) {
    values = {Term(), Term(), theory_.integer(0)};
    Terms args = call->args;
    for (std::size_t i = 0; i < args.size(); ++i) {
      if (!args[i].is(Op::OfString)) continue;
      Term& value = values[seconds % 2];
      if (context_.changes(call->symbol, i) || (value && value != args[i][0])) return false;
      value = args[i][0];
      args[i] = box(strings_[seconds % 2]);
      seconds /= 2;
    }
    const Term size = contains(values, Term()) ? Term() : path.value(length(values[0]));
    if (size.is_null() || size != path.value(length(values[1]))) return false;
    size_ = size.is(Op::Integer) ? size : length(strings_[0]);
    for (std::size_t i = 0; i < args.size(); ++i) {
      if (args[i].is(Op::OfString)) continue;
      if (args[i]->atoms != 0) {
        if (!args[i].is(Op::OfInt) || !(args[i][0] - size).is(Op::Integer)) return false;
        args[i] = box(args[i][0] - size + size_);
      }
      if (context_.changes(call->symbol, i) && !add_changing(call->symbol, i, args[i])) return false;
    }
    call_ = make(call.head(), args);
    return has_counter_;
  }

  [[nodiscard]] Term key() const { return theory_.tuple(Terms{first_call(), box(size_)}); }

  std::optional<Comparisons::Statement> prove() {
    const Term conclusion = guess();
    if (conclusion.is_null()) return std::nullopt;
    // A `for` loop makes no call once all is done.
    for (const Number spare : {0, 1}) {
      Term premise = equal(length(strings_[0]), size_) && equal(length(strings_[1]), size_) && 0 <= done_ &&
                     done_ + spare <= size_ && size_ <= kMaxSize;
      for (std::size_t i = kFixed; i < values.size(); ++i)
        premise =
            premise && (values[i]->number == 0 ? is_word(parameters_[i]) : within(0, parameters_[i], 1));
      Comparisons::Statement made{parameters_, call_, about(Op::Ends, call_) && premise, conclusion};
      if (by_induction(made)) return made;
    }
    return std::nullopt;
  }

  Terms values;  ///< Of the parameters, at the call that was read.

 private:
  static constexpr std::size_t kFixed = 3;

  /// It is the counter, or else an accumulator that starts as 0 or as `true`.
  bool add_changing(Symbol function, std::size_t place, Term& argument) {
    if (!argument.is(Op::OfInt)) return false;
    const Term own = make(Op::ToInt, {context_.function(function).parameters[place]});
    for (const Number step : {1, -1}) {
      const auto counts = [&](Term next) { return next[place] == box(make(Op::Wrap, {own + step})); };
      if (has_counter_ || !std::ranges::all_of(context_.own_calls(function), counts)) continue;
      has_counter_ = true;
      rises_ = step == 1;
      return argument = box(argument[0] + step * done_), true;
    }
    if (argument != theory_.immediate(0) && argument != theory_.immediate(1)) return false;
    values.push_back(argument[0]);
    accumulators_.push_back(place);
    return argument = box(parameters_.emplace_back(theory_.variable(Sort::Int, "so_far", place))), true;
  }

  [[nodiscard]] Term first_call() const {
    return substitute(call_, Args(parameters_).subspan(2), Args(values).subspan(2));
  }

  /// What is left of a string, and the byte of that which comes next.
  [[nodiscard]] Term rest(std::size_t side) const {
    return make(Op::Sub, {strings_[side], rises_ ? done_ : theory_.integer(0), size_ - done_});
  }
  [[nodiscard]] Term next_code(std::size_t side) const {
    const Term place = rises_ ? done_ : size_ - done_ + -1;
    return make(Op::Code, {make(Op::Sub, {strings_[side], place, theory_.integer(1)})});
  }

  /// The results on two pairs of equal strings, and on a pair that differs.
  [[nodiscard]] Terms runs() const {
    constexpr Number kLongest = 128;
    const auto run = [&](Number size, char first, char second) {
      if (size_.is(Op::Integer)) size = std::min(size_->number, kLongest);
      const auto text = [&](char letter) {
        return theory_.text(std::string(static_cast<std::size_t>(size), letter));
      };
      return Evaluator().value(first_call(), strings_, Terms{text(first), text(second)});
    };
    return {run(2, 'x', 'x'), run(3, 'y', 'y'), run(3, 'x', 'y')};
  }

  /// What the runs have in common. Each part that tells equal strings from others does so always.
  Term describe(Term place, const Terms& results, Term are_equal, bool& tells) const {
    const Term good = results[0];
    if (std::ranges::all_of(results,
                            [&](Term one) { return good.is(Op::Block) && is_a(good->symbol, one); })) {
      Term all = is(good->symbol, place);
      for (std::size_t i = 0; i < good->args.size(); ++i) {
        const Terms parts{results[0][i], results[1][i], results[2][i]};
        all = all && describe(field(good->symbol, i, place), parts, are_equal, tells);
      }
      return all;
    }
    if (good != results[1]) return theory_.boolean(true);
    if (good == results[2]) return equal(place, good);
    tells = true;
    const bool is_truth = good == theory_.immediate(1) && results[2] == theory_.immediate(0);
    return ite(are_equal, equal(place, good), is_truth ? equal(place, results[2]) : !equal(place, good));
  }

  /// Null if the runs show no comparison.
  [[nodiscard]] Term guess() const {
    const Terms results = runs();
    if (std::ranges::any_of(results, [](Term one) { return one.is_null() || !is_built(one); })) return {};
    Term are_equal = equal(rest(0), rest(1));
    for (std::size_t i = kFixed; i < values.size(); ++i)
      are_equal = equal(parameters_[i], values[i]) && are_equal;
    bool tells = false;
    const Term all = describe(call_, results, are_equal, tells);
    return tells ? all : Term();
  }

  /// Applies the hypothesis to the loop's next call, and unfolds the calls of other functions.
  bool follow(Path& path, const Comparisons::Statement& statement) const {
    constexpr std::size_t kMostCalls = 12;
    const auto next =
        std::ranges::find_if(path.calls(), [](const Call& one) { return one.is_open && one.ends; });
    const auto number = static_cast<std::size_t>(next - path.calls().begin());
    if (next == path.calls().end() || number > kMostCalls) {
      const Term is_same = equal(next_code(0), next_code(1));
      return path.assume((size_ <= done_ || is_same || !is_same) && !statement.conclusion,
                         [&] { return refute_by_bits(path); });
    }
    const auto step = [&] {
      Call& call = path.calls()[number];
      if (number == 0 || call.function() != call_->symbol) return path.unfold(number, number == 0);
      Terms args{strings_[0], strings_[1], done_ + 1};
      for (const std::size_t place : accumulators_) args.push_back(make(Op::ToInt, {call.now[place]}));
      call.is_open = false;
      path.note(context_.use({Instance::Hypothesis{0}, args}));
      path.push(substitute(implies(statement.premise, statement.conclusion), parameters_, args));
    };
    return path.assume(
        theory_.boolean(true), [&] { return follow(path, statement); }, step);
  }

  bool by_induction(Comparisons::Statement& statement) const {
    Path path(context_);
    if (!path.assume(statement.premise, [&] { return follow(path, statement); })) return false;
    statement.lemma = context_.propose(parameters_, implies(statement.premise, statement.conclusion),
                                       {about(Op::Rank, call_)}, path.uses);
    return true;
  }

  Context& context_;
  Theory& theory_;
  Terms strings_;
  Term done_;
  Terms parameters_;
  Term call_, size_;
  bool has_counter_ = false;
  bool rises_ = true;
  std::vector<std::size_t> accumulators_;
};

}  // namespace

bool Comparisons::apply(Path& path, std::size_t call) {
  constexpr int kMostStrings = 4;
  const Term now = path.calls()[call].now;
  const auto strings = std::ranges::count(now->args, Op::OfString, [](Term one) { return one->op; });
  for (unsigned seconds = 2; strings <= kMostStrings && seconds < power_of_two(static_cast<int>(strings));
       seconds += 2) {
    ByteLoop loop(context_);
    if (!loop.read(path, now, seconds)) continue;
    const auto [entry, is_new] = statements_.try_emplace(loop.key());
    if (is_new) entry->second = loop.prove();
    const std::optional<Statement>& statement = entry->second;
    const auto at = [&](Term term) { return substitute(term, statement->parameters, loop.values); };
    if (!statement || !path.holds(at(statement->premise))) continue;
    path.calls()[call].is_open = false;
    path.note(context_.use({Instance::Theorem{statement->lemma}, loop.values}));
    return path.push(at(statement->conclusion)), true;
  }
  return false;
}

}  // namespace authcheck::checker::search
