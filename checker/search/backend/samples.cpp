#include "checker/search/backend/samples.h"

#include "checker/search/run/evaluator.h"
#include "model/logic/simplify.h"
#include "obligations/backend/programs.h"

namespace authcheck::checker::search {

using namespace logic;
using namespace obligations;
using translate::Body;

namespace {

class Sampler {
 public:
  Sampler(const Codec& codec, const Backend& backend, Side side, const std::vector<Opening>& openings)
      : codec_(codec),
        translator_(codec.world.translator()),
        theory_(translator_.theory()),
        side_(side),
        openings_(openings),
        answer_(theory_.variable(Sort::Value, "returned", -1)),
        rejects_with_(side == Side::Verifier ? backend.rejects_with : std::vector<core::Symbol>{}) {
    const Kit& kit = backend.kits[side];
    for (const core::Symbol* one : {&kit.return_, &kit.bind, &kit.auth, &kit.unauth, &kit.run})
      members_.push_back(codec.world.value(side, *one));
  }

  Samples take(Term proof, InterpreterGuess trees) {
    trees_ = std::move(trees);
    samples_.interpreter = trees_.interpreter;
    Body idle(translator_);
    samples_.idle.push_back(heap(idle, {}));
    const Term made = idle.apply(members_[kReturn], {answer_});
    if (made.is_null()) throw NoGuess("`return` does not return");
    samples_.computation = common_pattern({made}, [&](const Terms& parts, bool) {
      return trees_.interpreter.exists || is_function(translator_, parts[0]) ? hole(theory_, "function")
                                                                             : Term();
    });

    constexpr std::size_t kMostArguments = 4;
    Term outcome;
    arity_ = trees_.count;
    do {
      if (++arity_ > kMostArguments + trees_.count)
        throw NoGuess("a computation is not a function of the state");
      lacks_argument_ = false;
      outcome = run(proof, false);
    } while (lacks_argument_);
    Samples samples = samples_;
    if (samples.moments.size() != kSteps - 1 || outcome.is_null() || !is_a(kReturned, outcome))
      throw NoGuess("a small client does not run to its end");
    if (side_ == Side::Prover && !is_a(kCons, outcome[0])) throw NoGuess("the prover's `run` gives no proof");
    samples.proof = side_ == Side::Prover ? outcome[0][0] : proof;
    run(proof, true);
    samples.idle = samples_.idle;
    return samples;
  }

 private:
  enum Member : std::uint8_t { kReturn, kBind, kAuth, kUnauth, kRun };
  static constexpr std::size_t kSteps = 5;

  Samples::Heap heap(Body& body, Args roots) {
    Samples::Heap contents;
    for (const translate::Cell cell :
         body.cells_of(theory_.tuple(Terms{theory_.tuple(members_), theory_.tuple(roots)})))
      contents[cell] = body.load(cell);
    return contents;
  }

  /// If it `raises`, the client's last step does.
  Term run(Term proof, bool raises) {
    Body body(translator_);
    body.on_example = [this](Term condition) {
      if (condition.is(Op::Boolean)) return condition;
      const Term value = evaluator_.value(replaced(condition, {{openings_[0].item, theory_.text("one item")},
                                                               {openings_[1].item, theory_.text("another")}}),
                                          {}, {});
      return value && value.is(Op::Boolean) ? value : condition;
    };
    std::optional<Programs> programs;
    if (trees_.interpreter.exists)
      programs_ = &programs.emplace(body, trees_.interpreter, trees_.code, trees_.count);
    samples_.moments.clear();
    Terms arguments{client(body, 0, raises)};
    if (side_ == Side::Verifier) arguments.push_back(proof);
    const Term outcome =
        arguments[0]
            ? codec_.world.attempt(body, rejects_with_, [&] { return body.apply(members_[kRun], arguments); })
            : Term();
    if (!lacks_argument_) samples_.idle.push_back(heap(body, {}));
    return outcome;
  }

  Term client(Body& body, std::size_t step, bool raises) {
    const Term own = watched(body, step, raises && step + 1 == kSteps);
    if (own.is_null() || step + 1 == kSteps) return own;
    const Term rest =
        translator_.native({1, [=, this](Body& later, Args) { return client(later, step + 1, raises); }});
    return body.apply(members_[kBind], {own, rest});
  }

  Term open(Body& body, const Opening& opening) {
    const Term evidence = evidence_for(codec_, side_, opening.value, opening.item);
    const Term auth = body.apply(members_[kAuth], {evidence, opening.value});
    return auth ? body.apply(members_[kUnauth], {evidence, auth}) : auth;
  }

  /// If the computation ends by calling one of its arguments, that becomes a hole, and this is the tuple of
  /// what it is given.
  Term resumption(const Body& body, Term computation, Terms& arguments) {
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      if (!is_function(translator_, arguments[i])) continue;
      Terms watching = arguments;
      watching[i] = translator_.make(collector_);
      const Term result = Body(body).apply(computation, watching);
      const translate::Opaque* own = result ? translator_.opaque(result) : nullptr;
      if (own == nullptr || *own != collector_ || result->args.empty()) continue;
      arguments[i] = hole(theory_, "continuation");
      return theory_.tuple(result->args);
    }
    return {};
  }

  /// The same for a tree, whose continuation comes last. What that is given is noted only once it is called.
  Term watch_leaf(Terms& arguments, Terms& shown) {
    const auto note = [this](Body& body, Args given) {
      last_result_ = theory_.tuple(given.subspan(1));
      return body.apply(given[0], last_result_->args);
    };
    arguments.back() = translator_.native({arity_, note}, {&arguments.back(), 1});
    return shown.back() = hole(theory_, "continuation");
  }

  Term watched(Body& body, std::size_t step, bool raises) {
    const Opening& opening = openings_[step + 2 == kSteps ? 1 : 0];
    const bool opens = step > 0 && step + 1 < kSteps;
    Term real = opens ? open(body, openings_[0]) : body.apply(members_[kReturn], {answer_});
    if (real && step + 2 == kSteps)
      real = body.apply(
          members_[kBind],
          {real, translator_.native({1, [this](Body& later, Args) { return open(later, openings_[1]); }})});
    if (real && programs_ != nullptr) real = programs_->function_of(real);
    Holes parts;
    if (fits(body, samples_.computation, real, parts).is_false() || parts.empty()) return {};
    const auto code = [=, this, answer = opens ? opening.value : answer_](Body& later, Args given) {
      Terms arguments(given.begin() + 1, given.end());
      Terms shown = arguments;
      const Term resumed =
          programs_ != nullptr ? watch_leaf(arguments, shown) : resumption(later, given[0], shown);
      if (step > 0)
        samples_.moments.push_back({last_answer_, last_result_, theory_.tuple(shown), heap(later, shown)});
      if (raises)
        return later.raise(
            translator_.make({translate::Opaque::Kind::Exception}, Terms(2, theory_.immediate(-1))));
      last_answer_ = answer;
      last_result_ = resumed;
      const Term result = later.apply(given[0], arguments);
      if (resumed.is_null()) last_result_ = result;
      lacks_argument_ = lacks_argument_ || (result && is_function(translator_, result));
      return lacks_argument_ ? Term() : result;
    };
    const Term function = hole(theory_, "function");
    const Term watching = translator_.native({arity_, code}, {&parts[function], 1});
    return programs_ != nullptr ? programs_->computation_of(watching)
                                : replaced(samples_.computation, {{function, watching}});
  }

  const Codec& codec_;
  translate::Translator& translator_;
  Theory& theory_;
  Side side_;
  const std::vector<Opening>& openings_;
  Term answer_;
  std::vector<core::Symbol> rejects_with_;
  Terms members_;
  std::size_t arity_ = 0;
  bool lacks_argument_ = false;
  Term last_answer_, last_result_;
  Samples samples_;
  InterpreterGuess trees_;
  Programs* programs_ = nullptr;  ///< Of the run that is under way.
  Evaluator evaluator_;
  /// A function that holds all the arguments that it has been given.
  translate::Opaque collector_ = *translator_.opaque(
      translator_.native({1, [this](Body&, Args given) { return translator_.make(collector_, given); }}));
};

}  // namespace

Samples take_samples(const Codec& codec, const Backend& backend, Side side,
                     const std::vector<Opening>& openings, Term proof) {
  return Sampler(codec, backend, side, openings)
      .take(proof, guess_interpreter(codec.world, backend, side, proof));
}

}  // namespace authcheck::checker::search
