#include "checker/prove/goals/monad.h"

namespace authcheck::obligations::inline by_paths {
namespace {

using namespace symbolic;

/// The prover is `unit -> string list * 'a`, the verifier `string list -> (string list * 'a) option`, and the
/// ideal `unit -> 'a`.
class PlainExecution final : public Execution {
 public:
  explicit PlainExecution(Run& run)
      : run_(run),
        path_(run.path()),
        streams_(path_.shapes().list_of(run.terms(), path_.shapes().strings())) {}

  Term prove(Term computation) override {
    const Term pair = call("the prover", computation, run_.terms().unit());
    items_ = stream_in(pair, "the prover");
    return run_.block(pair)[1];
  }

  std::optional<Term> verify(Term computation) override {
    const Term rest = path_.fresh(streams_, items_ ? "rest" : "proof");
    const Term stream = items_ ? run_.terms().append(path_.resolve(items_), rest) : rest;
    const Term answer = run_.inspect(call("the verifier", computation, stream));
    if (answer.constant() == 0) return std::nullopt;
    require(answer.is(Head::Kind::Block) && answer->head.tag == 0 && answer->parts.size() == 1,
            "the verifier gives an option");
    const Term unread = stream_in(answer[0], "the verifier");
    if (items_) require(path_.equal(unread, rest), "the verifier reads exactly the prover's items");
    return run_.block(answer[0])[1];
  }

  Term refer(Term computation) override { return call("the ideal", computation, run_.terms().unit()); }

 private:
  Term call(const std::string& who, Term computation, Term argument) {
    return require_return(run_, who, [&] { return run_.apply(computation, {argument}); });
  }

  Term stream_in(Term pair, const std::string& who) {
    pair = run_.inspect(pair);
    require(pair.is_cons() && path_.has_shape(pair[0], streams_),
            who + " gives a list of strings and a result");
    return pair[0];
  }

  Run& run_;
  Path& path_;
  const Shape* streams_;
  Term items_;
};

class PlainMonad final : public Monad {
 public:
  std::unique_ptr<Execution> start(Run& run, Sides<bool> /*sides*/) const override {
    return std::make_unique<PlainExecution>(run);
  }
};

}  // namespace

std::unique_ptr<Monad> plain_monad() { return std::make_unique<PlainMonad>(); }

}  // namespace authcheck::obligations::inline by_paths
