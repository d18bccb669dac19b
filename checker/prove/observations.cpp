#include "checker/prove/observations.h"

#include <fmt/format.h>

#include <algorithm>

#include "checker/prove/linear.h"
#include "model/term/print.h"

namespace authcheck::checker::prover {

using namespace symbolic;

namespace {

constexpr int kExampleDepth = 4;
constexpr std::int64_t kExampleWork = 80'000;
constexpr std::size_t kFewestExamples = 3;
constexpr std::size_t kMostExamples = 24;

void add_subterms(Term term, TermList& found) {
  if (term.is_ground() || std::ranges::find(found, term) != found.end()) return;
  for (const Term part : term->parts) add_subterms(part, found);
  found.push_back(term);
}

class Regularities {
 public:
  Regularities(Terms& terms, const Clause& setting, std::vector<Binding> examples)
      : terms_(terms), setting_(setting), examples_(std::move(examples)) {}

  std::vector<Conjecture> conjectures() {
    if (examples_.empty()) return {{"it cannot be that " + premise(), setting_.facts}};
    TermList candidates;
    std::vector<Term> sizes{terms_.integer(1)};
    for (const Call& call : setting_.facts.calls) {
      add_subterms(call.argument, candidates);
      add_subterms(call.result, candidates);
    }
    for (const bool outputs : {false, true}) {
      for (const Term variable : setting_.variables) {
        if (is_output(variable) != outputs || find_equal(variable, candidates)) continue;
        const Term size = size_of(terms_, variable);
        if (size && !size.is_ground() && !find_sum(size, sizes)) sizes.push_back(size);
      }
    }
    return std::move(found_);
  }

 private:
  [[nodiscard]] bool is_output(Term variable) const {
    return std::ranges::any_of(setting_.facts.calls, [&](const Call& call) { return gives(call, variable); });
  }

  TermList values(Term term) {
    TermList all;
    for (const Binding& example : examples_) all.push_back(apply_binding(terms_, term, example));
    return all;
  }

  std::string premise() { return fmt::format("{}", fmt::join(print_(setting_.facts), " and ")); }

  Facts& conjecture(Term left, Term right) {
    const std::string given = premise();
    const std::string own = print_(left);
    return found_
        .emplace_back(
            Conjecture{fmt::format("if {}, then {} = {}", given, own, print_(right)), setting_.facts})
        .contrary;
  }

  bool find_equal(Term variable, const TermList& candidates) {
    const TermList own = values(variable);
    Term equal = own[0].is_ground() && std::ranges::count(own, own[0]) == std::ssize(own) ? own[0] : Term();
    for (const Term candidate : candidates) {
      const bool is_later = candidate.is(Term::Kind::Variable) && candidate->constant > variable->constant;
      if (!equal && !is_later && !candidate.mentions(variable) && values(candidate) == own) equal = candidate;
    }
    if (equal) conjecture(variable, equal).differences.emplace_back(variable, equal);
    return static_cast<bool>(equal);
  }

  /// A sum counts only if the examples are more than it takes to fit one.
  bool find_sum(Term size, const TermList& others) {
    std::vector<TermList> basis;
    for (const Term other : others) basis.push_back(values(other));
    const TermList own = values(size);
    const auto found = express(own, basis);
    if (!found) return false;
    Term sum = terms_.integer(0);
    for (std::size_t i = 0; i < others.size(); ++i)
      sum = terms_.combine(sum, found->numerators[i], others[i]);
    const Term multiple = terms_.scale(found->denominator, size);
    const Term gap = terms_.subtract(multiple, sum);
    const auto is_known = [&](const Constraint& known) {
      return known.kind == Constraint::Kind::Zero && known.term->variables == gap->variables;
    };
    if (examples_.size() > gap->parts.size() && std::ranges::none_of(setting_.facts.constraints, is_known))
      conjecture(multiple, sum).constraints.push_back({Constraint::Kind::NotZero, gap});
    return true;
  }

  Terms& terms_;
  const Clause& setting_;
  std::vector<Binding> examples_;
  Printer print_;
  std::vector<Conjecture> found_;
};

}  // namespace

std::vector<Clause> round_trips(Engine& engine, const Facts& facts) {
  const auto is_plain = [&](const Call& call) {
    return call.function <= Call::Function::Loop && is_users(call) && !summary_of(engine, facts, call).hashes;
  };
  std::vector<Clause> settings;

  for (const Call& reader : facts.calls) {
    for (const Call& writer : std::span(facts.calls.data(), &reader)) {
      if (!is_users(reader) || reader.function > Call::Function::Loop || !is_plain(writer)) continue;
      const auto is_written = [&](const Position& at) {
        const Term part = part_at(reader.argument, at);
        Term end = part;
        while (end && end.is_cons()) end = end[1];
        return end && (end.is_string() || end.is(Term::Kind::Append)) && feeds(writer, part);
      };
      const bool is_honests = std::ranges::any_of(
          facts.calls, [&](const Call& call) { return is_honest(call) && feeds(call, writer.argument); });
      if (!is_honests && std::ranges::any_of(summary_of(engine, facts, reader).changing, is_written))
        settings.push_back(make_clause(engine.terms, {.calls = is_plain(reader) ? std::vector{writer, reader}
                                                                                : std::vector{writer}})
                               .clause);
    }
  }
  return settings;
}

std::vector<Conjecture> observe(Tester& tester, const Clause& setting) {
  Engine& engine = tester.engine();
  std::vector<Binding> examples;
  std::uint8_t deepest = 0;
  const auto outcome = tester.explore(setting.facts, kExampleDepth, kExampleWork, [&](const Facts& facts) {
    for (const Call& call : facts.calls)
      deepest = std::max(deepest, is_users(call) ? call.generation : deepest);
    Trail trail;
    Path example(engine, facts, trail);
    examples.push_back(example.resolve(engine.terms.tuple(setting.variables))->parts);
    return examples.size() < kMostExamples;
  });
  if (examples.empty()
          ? outcome == Tester::Outcome::TooCostly
          : examples.size() < kFewestExamples || (deepest < 2 && outcome != Tester::Outcome::NoExample &&
                                                  !std::ranges::all_of(setting.facts.calls, is_honest)))
    return {};
  return Regularities(engine.terms, setting, std::move(examples)).conjectures();
}

}  // namespace authcheck::checker::prover
