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

  std::vector<Equation> equations() {
    for (const Call& call : setting_.facts.calls) {
      add_subterms(call.argument, candidates_);
      add_subterms(call.result, candidates_);
    }
    for (const bool outputs : {false, true}) {
      for (const Term variable : setting_.variables) {
        if (is_output(variable) != outputs || find_equal(variable)) continue;
        const Term size = size_of(terms_, variable);
        if (size && !size.is_ground() && !find_sum(size)) sizes_.push_back(size);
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

  /// A term over the variables before this one that has these values, or null.
  Term spell(const TermList& own, Term variable) {
    if (own[0].is_ground() && std::ranges::count(own, own[0]) == std::ssize(own)) return own[0];
    for (const Term candidate : candidates_) {
      const bool is_later = candidate.is(Term::Kind::Variable) && candidate->constant > variable->constant;
      if (!is_later && !candidate.mentions(variable) && values(candidate) == own) return candidate;
    }
    const auto is_alike = [&](Term value) {
      return value.is(Term::Kind::Compound) && value->head == own[0]->head &&
             value->parts.size() == own[0]->parts.size();
    };
    if (!std::ranges::all_of(own, is_alike)) return {};
    TermList parts;
    for (std::size_t i = 0; i < own[0]->parts.size(); ++i) {
      TermList inner;
      for (const Term value : own) inner.push_back(value[i]);
      Term part = spell(inner, variable);
      if (!part && std::ranges::all_of(inner, &Term::is_integer)) {
        const auto [factor, sum] = add_up(inner);
        if (factor == 1) part = sum;
      }
      if (!part) return {};
      parts.push_back(part);
    }
    return terms_.rebuild(own[0], std::move(parts));
  }

  /// A factor, and a sum of the sizes so far that is these values times it. The factor is 0 if there is none.
  std::pair<Number, Term> add_up(const TermList& own) {
    std::vector<TermList> basis;
    for (const Term other : sizes_) basis.push_back(values(other));
    const auto found = express(own, basis);
    if (!found) return {};
    Term sum = terms_.integer(0);
    for (std::size_t i = 0; i < sizes_.size(); ++i)
      sum = terms_.combine(sum, found->numerators[i], sizes_[i]);
    return {found->denominator, sum};
  }

  bool find_equal(Term variable) {
    const Term equal = spell(values(variable), variable);
    if (equal) found_.push_back({variable, equal});
    return static_cast<bool>(equal);
  }

  /// A sum counts only if the examples are more than it takes to fit one.
  bool find_sum(Term size) {
    const auto [factor, sum] = add_up(values(size));
    if (factor == 0) return false;
    const Term multiple = terms_.scale(factor, size);
    const Term gap = terms_.subtract(multiple, sum);
    const auto is_known = [&](const Constraint& known) {
      return known.kind == Constraint::Kind::Zero && known.term->variables == gap->variables;
    };
    if (examples_.size() > gap->parts.size() && std::ranges::none_of(setting_.facts.constraints, is_known))
      found_.push_back({multiple, sum, true});
    return true;
  }

  Terms& terms_;
  const Clause& setting_;
  std::vector<Binding> examples_;
  TermList candidates_;
  TermList sizes_{terms_.integer(1)};  ///< None is a sum of those before it.
  std::vector<Equation> found_;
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

std::optional<std::vector<Binding>> examples_of(Tester& tester, const Clause& setting) {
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
    return std::nullopt;
  return examples;
}

std::vector<Equation> equations_of(Tester& tester, const Clause& setting) {
  auto examples = examples_of(tester, setting);
  if (!examples || examples->empty()) return {};
  return Regularities(tester.engine().terms, setting, std::move(*examples)).equations();
}

std::vector<Conjecture> observe(Tester& tester, const Clause& setting) {
  Terms& terms = tester.engine().terms;
  auto examples = examples_of(tester, setting);
  if (!examples) return {};
  Printer print;
  const std::string premise = fmt::format("{}", fmt::join(print(setting.facts), " and "));
  if (examples->empty()) return {{"it cannot be that " + premise, setting.facts}};
  std::vector<Conjecture> found;
  for (const auto& [own, value, counts] : Regularities(terms, setting, std::move(*examples)).equations()) {
    const std::string left = print(own);
    found.push_back({fmt::format("if {}, then {} = {}", premise, left, print(value)), setting.facts, counts});
    Facts& contrary = found.back().contrary;
    if (counts) {
      contrary.constraints.push_back({Constraint::Kind::NotZero, terms.subtract(own, value)});
    } else {
      contrary.differences.emplace_back(own, value);
    }
  }
  return found;
}

}  // namespace authcheck::checker::prover
