#include "checker/search/backend/numerals.h"

#include <numeric>

#include "checker/search/backend/cases.h"
#include "checker/search/backend/generalise.h"
#include "checker/search/run/evaluator.h"
#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;
using obligations::ends;
using obligations::Goal;
using obligations::text_of;

/// The two calls, over the parameters of the lemmas.
struct Numerals::Pair {
  explicit Pair(Theory& theory)
      : number(theory.variable(Sort::Int, "number")),
        sum(theory.variable(Sort::Int, "sum")),
        before(theory.variable(Sort::String, "before")),
        after(theory.variable(Sort::String, "after")) {}

  [[nodiscard]] Terms parameters() const { return {number, sum, before, after}; }

  Term number, sum, before, after;
  Term writer, digits;  ///< The call, and the string that it gives.
  Term has_digits;      ///< That it gives one.
  Term reader;          ///< Any argument but the text and the position is a constant.
  Term text;
};

namespace {

/// By which a writer's own call divides. It is 0 if there is none.
Number base_of(Context& context, Symbol writer) {
  Number base = 0;
  walk(context.own_calls(writer), [&](Term part) {
    if (part.is(Op::Quotient) && part[1].is(Op::Integer)) base = part[1]->number;
  });
  return base;
}

}  // namespace

bool Numerals::apply(Path& path) {
  const std::vector<Call> calls = path.calls();
  const auto is_fresh = [&](const Call& call) {
    return call.is_open && call.ends && call.generation == 0 && !context_.own_calls(call.function()).empty();
  };
  for (const Call& writer : calls) {
    if (!is_fresh(writer) || writer.now->args.size() != 1 || !writer.now[0].is(Op::OfInt) ||
        base_of(context_, writer.function()) < 2)
      continue;
    for (const Call& reader : calls) {
      if (is_fresh(reader) && apply(path, writer, reader)) return true;
    }
  }
  return false;
}

bool Numerals::apply(Path& path, const Call& writer, const Call& reader) {
  Theory& theory = context_.theory;
  Pair pair(theory);
  const Term result = path.resolve(writer.result);
  const bool may_raise = is_a(kReturned, result);
  const Term written = may_raise ? result[0] : result;
  const auto text = std::ranges::find_if(reader.now->args, [](Term one) { return one.is(Op::OfString); });
  if (!written.is(Op::OfString) || text == reader.now->args.end()) return false;
  const Terms parts = segments((*text)[0]);
  const Terms own = segments(written[0]);
  const auto start =
      std::search(parts.begin(), parts.end(), own.begin(), own.end());  // NOLINT(modernize-use-ranges)
  if (own.empty() || start == parts.end()) return false;
  const auto joined = [&](auto from, auto to) {
    return std::accumulate(from, to, theory.text(""), std::bit_xor<>());
  };
  const Term before = joined(parts.begin(), start);
  const Terms values{writer.now[0][0], theory.integer(0), before,
                     joined(start + std::ssize(own), parts.end())};

  pair.writer = make(writer.now.head(), {box(pair.number)});
  pair.digits = text_of(may_raise ? obligations::result(pair.writer) : pair.writer);
  pair.has_digits =
      equal(pair.writer, may_raise ? obligations::returning(box(pair.digits)) : box(pair.digits));
  // A position is an argument that the reader's own call raises by one.
  const Terms& parameters = context_.function(reader.function()).parameters;
  const Term next = context_.own_calls(reader.function())[0];
  const auto place = static_cast<std::size_t>(text - reader.now->args.begin());
  const bool has_position = !context_.changes(reader.function(), place);
  if (!has_position && start != parts.begin()) return false;
  pair.text = (has_position ? pair.before : theory.text("")) ^ pair.digits ^ pair.after;
  Terms arguments = reader.now->args;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const bool is_position =
        has_position && next[i] == box(make(Op::Wrap, {make(Op::ToInt, {parameters[i]}) + 1}));
    if (i != place && !is_position && arguments[i]->atoms != 0) return false;
    arguments[i] = i == place ? box(pair.text) : is_position ? box(length(pair.before)) : arguments[i];
  }
  pair.reader = make(reader.now.head(), arguments);

  if (!lemmas_.contains(pair.reader)) {
    lemmas_[pair.reader];
    const std::optional<std::size_t> lemma = lemma_for(pair);
    lemmas_[pair.reader] = lemma;
  }
  const std::optional<std::size_t> lemma = lemmas_[pair.reader];
  if (!lemma || !path.first_time(named(about(Op::Rank, reader.term)))) return false;
  const Instance instance{Instance::Theorem{*lemma}, values};
  path.note(context_.use(instance));
  path.push(statement(context_, instance));
  return true;
}

std::optional<std::size_t> Numerals::lemma_for(const Pair& pair) {
  constexpr Number kExample = 70'001;
  Theory& theory = context_.theory;
  const Number base = base_of(context_, pair.writer->symbol);
  Evaluator evaluator;
  const auto on_example = [&](Term term, Number number) {
    return evaluator.value(term, pair.parameters(),
                           Terms{theory.integer(number), theory.integer(0), theory.text("what is before"),
                                 theory.text("after")});
  };
  const Term gives = on_example(pair.reader, kExample);
  const Term width = on_example(length(pair.digits), kExample);
  if (gives.is_null() || width.is_null()) return std::nullopt;
  const Term end = length(pair.before) + length(pair.digits);
  const auto own_call = [&](Term call) {
    return context_.at(call, context_.own_calls(call->symbol)[0])->args;
  };

  // The reader's calls on the digits in turn. An argument that depends on a digit is its sum.
  Terms readers{pair.reader};
  std::optional<std::size_t> sum;
  for (Number most = kMaxInt; most >= base; most /= base) {
    Terms arguments = readers.back()->args;
    const Terms next = own_call(readers.back());
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      if (arguments[i]->atoms != 0) continue;
      arguments[i] = on_example(next[i], kExample);
      if (arguments[i].is_null()) return std::nullopt;
      if (arguments[i] != on_example(next[i], kExample + 1)) sum = i;
    }
    readers.push_back(make(pair.reader.head(), arguments));
  }

  std::optional<std::size_t> later;
  for (std::size_t digit = readers.size(); digit-- > 0;) {
    Number scale = 1;
    for (std::size_t i = 0; i < digit; ++i) scale *= base;
    Terms arguments = readers[digit]->args;
    if (sum) arguments[*sum] = box(pair.sum);
    const Term reader = make(pair.reader.head(), arguments);
    const Term expected = replaced(
        gives, {{theory.immediate(kExample), box(sum ? pair.sum + scale * pair.number : pair.number)},
                {box(on_example(end, kExample)), box(end)},
                {box(width), box(length(pair.digits))},
                {box(theory.text("after")), box(pair.after)}});
    const Term premise =
        within(0, pair.number, kMaxInt / scale) && within(0, pair.sum, scale - 1) && ends(pair.writer);
    const Term reads = length(pair.text) <= kMaxSize && ends(reader);
    std::vector<Instance> known{{&axiom_named("returns"), {pair.writer}},
                                {&axiom_named("returns"), {reader}}};
    Goal goal(theory);
    goal.assume(premise);
    goal.assume(statement(context_, known[0]));
    if (later) {
      const Term first = make(Op::Sub, {pair.digits, theory.integer(0), theory.integer(1)});
      const Term rest = make(Op::ToInt, {own_call(pair.writer)[0]});
      const Term so_far = sum ? pair.sum + scale * (pair.number - base * rest) : theory.integer(0);
      known.push_back({Instance::Theorem{*later}, {rest, so_far, pair.before ^ first, pair.after}});
      goal.assume(ite(base <= pair.number, statement(context_, known.back()), theory.boolean(true)));
    }
    goal.claim(pair.has_digits, "it writes digits");
    goal.assume(statement(context_, known[1]) && reads);
    goal.claim(equal(reader, expected), "it reads them back");
    std::optional<std::vector<Instance>> uses = by_cases_(goal);
    if (!uses) return std::nullopt;
    uses->insert(uses->end(), known.begin(), known.end());
    later = context_.kernel.propose(
        {{pair.parameters(),
          implies(premise, pair.has_digits && implies(reads, equal(reader, expected))),
          {},
          *uses}});
  }
  return later;
}

}  // namespace authcheck::checker::search
