#include "checker/prove/backend/samples.h"

#include <algorithm>

#include "checker/prove/backend/format.h"
#include "checker/prove/goals/backend/pattern.h"

namespace authcheck::checker::guess {

using namespace symbolic;
using namespace obligations;

namespace {

constexpr int kValues = 7;
constexpr std::size_t kMaxArity = 4;

/// The values that each step of a client opens. They repeat, within a run and across runs, to fill any cache.
using Client = std::vector<std::vector<std::size_t>>;
std::vector<Client> honest_clients() { return {{{0}, {1}, {0}, {2, 3}, {1}, {4}}, {{1}, {5}, {1}}}; }

class Sampler {
 public:
  Sampler(Run& run, Side side, const Members& members, const EvidenceLayout& layout)
      : run_(run),
        terms_(run.terms()),
        side_(side),
        members_(members),
        evidence_(example_evidence(run, members)) {
    note_idle();
    TermList parts(EvidenceLayout::kFirstExtra + layout.extras.size());
    match(run.path(), layout.pattern, evidence_, parts);
    for (int i = 0; i < kValues; ++i) {
      const Term value = example_value(terms_, i);
      const Term writer = parts[EvidenceLayout::kWriter];
      samples_.openings.push_back(
          {value, writer ? try_writing(run, writer, layout.writing, value) : Term(), authenticate(value)});
    }
    note_idle();
    learn_computations();
  }

  /// Gives the proof, which for the prover is its own.
  TermList run_honestly(const Client& client, TermList proof) {
    const std::size_t first = samples_.steps.size();
    const Term result = run_client(compose(client, false), proof);
    if (side_ == Side::Prover) proof = elements(run_.block(result)[0]).value_or(TermList{});
    if (samples_.steps.size() != first + client.size() + 1 ||
        !contains(result, samples_.openings.back().value))
      throw Stuck(the(side_) + " does not get through a small client, with the prover's own proof");
    for (Step& step : std::span(samples_.steps).subspan(first)) step.proof = proof;
    samples_.steps[first].first = true;
    samples_.steps.back().last = true;
    note_idle();
    return proof;
  }

  void run_badly(const Client& client, const TermList& proof, bool raises) {
    const std::size_t steps = samples_.steps.size();
    run_.attempt([&] { return run_client(compose(client, raises), proof); });
    samples_.steps.resize(steps);
    note_idle();
  }

  [[nodiscard]] const Samples& samples() const { return samples_; }

 private:
  Term authenticate(Term value) { return run_.apply(members_.auth, {evidence_, value}); }
  Term wrap(Term function) { return replace_at(terms_, samples_.wrapper, function_at_, function); }
  Term define(std::size_t arity, const std::function<Term(const TermList&)>& code) {
    return run_.engine().define(
        {"client", arity, Native::Kind::Effectful, [code](Run&, std::span<const Term> given) {
           return code({given.begin(), given.end()});
         }});
  }

  Term run_client(Term computation, const TermList& proof) {
    Term list = terms_.nil();
    for (auto item = proof.rbegin(); item != proof.rend(); ++item) list = terms_.cons(*item, list);
    return run_.apply(members_.run,
                      side_ == Side::Verifier ? TermList{computation, list} : TermList{computation});
  }

  /// Finds the function in a computation, and after how many arguments it gives something else.
  void learn_computations() {
    const Term example = run_.apply(members_.return_, {samples_.openings[0].value});
    const std::vector<Position> found = positions(example, is_function);
    if (found.size() != 1) throw Stuck(the(side_) + "'s computations are not functions of a state");
    function_at_ = found[0];
    samples_.wrapper = replace_at(terms_, example, function_at_, hole(run_.engine(), 0, "function"));
    for (arity_ = 1; arity_ <= kMaxArity; ++arity_) {
      bool saturated = false;
      Run trial = run_;
      const Term spy = define(arity_, [&](const TermList& arguments) -> Term {
        saturated = !is_function(run_.apply(part_at(example, function_at_), arguments));
        throw Failed{};
      });
      run_.attempt([&] { return run_client(wrap(spy), {}); });
      run_ = trial;
      if (saturated) return;
    }
    throw Stuck(the(side_) + "'s `run` does not run its computation");
  }

  TermList new_cells(Term arguments) {
    TermList roots = members_.cells;
    roots.push_back(arguments);
    TermList cells = run_.cells_of(terms_.tuple(roots));
    std::erase_if(cells, [](Term cell) { return cell->head.tag < kFirstFreshCell; });
    return cells;
  }

  Term with_holes(Term term, const TermList& cells) {
    for (std::size_t i = 0; i < cells.size(); ++i)
      term = replace(terms_, term, {{cells[i], hole(run_.engine(), kFirstCellSlot + i, "cell")}});
    return term;
  }

  Term heap(const TermList& cells) {
    TermList contents;
    for (const TermList& some : {members_.cells, cells}) {
      for (const Term cell : some) contents.push_back(run_.peek(cell));
    }
    return with_holes(terms_.tuple(contents), cells);
  }

  void note_idle() { samples_.idle_heaps.push_back(heap({})); }

  Term observed(Term computation, Term answer) {
    return wrap(define(arity_, [=, this](const TermList& arguments) {
      const TermList cells = new_cells(terms_.tuple(arguments));
      if (samples_.steps.empty()) samples_.new_cells = cells.size();
      if (cells.size() != samples_.new_cells)
        throw Stuck(the(side_) + "'s state holds a varying number of cells");
      Step step{with_holes(terms_.tuple(arguments), cells), heap(cells), {}, answer};
      const Outcome outcome =
          run_.attempt([&] { return run_.apply(part_at(computation, function_at_), arguments); });
      samples_.other_heaps.push_back(heap(cells));
      if (outcome.ending == Ending::Raised) throw Raised{outcome.value, outcome.place};
      if (outcome.ending == Ending::Failed) throw Failed{outcome.cause, outcome.place};
      step.result = with_holes(outcome.value, cells);
      samples_.steps.push_back(step);
      return outcome.value;
    }));
  }

  Term then(Term first, Term second) {
    return run_.apply(members_.bind, {first, define(1, [=, this](const TermList&) {
                                        authenticate(samples_.openings.back().value);
                                        return second;
                                      })});
  }

  Term compose(const Client& client, bool raises) {
    const Term last = samples_.openings.back().value;
    const Term exception = terms_.compound({Head::Kind::Exception, members_.exceptions.back().first}, {});
    Term rest = raises ? wrap(define(arity_,
                                     [=](const TermList&) -> Term {
                                       throw Raised{exception, {}};
                                     }))
                       : observed(run_.apply(members_.return_, {last}), last);
    for (auto step = client.rbegin(); step != client.rend(); ++step) {
      Term opens;
      for (const std::size_t number : *step) {
        const Term one = run_.apply(members_.unauth, {evidence_, samples_.openings[number].auth});
        opens = opens ? then(opens, one) : one;
      }
      rest = then(observed(opens, samples_.openings[step->back()].value), rest);
    }
    return rest;
  }

  Run& run_;
  Terms& terms_;
  Side side_;
  const Members& members_;
  Term evidence_;
  Position function_at_;
  std::size_t arity_ = 1;
  Samples samples_;
};

}  // namespace

Sides<Samples> take_samples(Engine& engine, const Sides<Members>& members, const Format& format) {
  const std::vector<Client> clients = honest_clients();
  std::vector<TermList> proofs(clients.size());
  Sides<Samples> samples;
  for (const Side side : kSides) {
    on_examples(engine, the(side), [&](Run& run) {
      Sampler sampler(run, side, members[side], format.layouts[side]);
      for (std::size_t i = 0; i < clients.size(); ++i)
        proofs[i] = sampler.run_honestly(clients[i], proofs[i]);
      sampler.run_badly({{0}, {1}}, proofs[0], true);
      if (side == Side::Verifier) {
        const Term rubbish = run.terms().text("rubbish");
        for (const TermList& proof :
             {TermList{}, TermList{rubbish, rubbish}, TermList{sampler.samples().openings[0].item}})
          sampler.run_badly({{kValues - 1}}, proof, false);
        sampler.run_badly({}, {rubbish}, false);
      }
      samples[side] = sampler.samples();
    });
  }
  return samples;
}

}  // namespace authcheck::checker::guess
