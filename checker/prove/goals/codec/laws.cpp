#include "checker/prove/goals/codec/laws.h"

#include <fmt/format.h>

#include "checker/prove/goals/backend/pattern.h"
#include "model/typing/types.h"

namespace authcheck::obligations::inline by_paths {

using namespace symbolic;
using Reading = Format::Reading;

namespace {

/// The second of two combinators that meet in a goal takes its arguments at the types from this one on.
constexpr std::int64_t kOtherTypes = kMaxArity;

/// All the values that the verifier can hold at the type of a combinator.
const Shape* make_values(Engine& engine, const Codec& codec, const std::string& combinator, std::size_t arity,
                         std::int64_t type) {
  Shapes& shapes = engine.shapes;
  Terms& terms = engine.terms;
  const Shape* first = codec.values(type);
  const Shape* second = codec.values(type + 1);
  if (combinator == "string") return shapes.strings();
  if (combinator == "int") return shapes.integers();
  if (combinator == "auth") return codec.format().digests;
  if (combinator == "option") return shapes.option_of(terms, first);
  if (combinator == "list") return shapes.list_of(terms, first);
  Shape* shape = shapes.blank();
  if (combinator == "unit") {
    shape->constants = {terms.unit()};
  } else if (combinator == "bool") {
    shape->constants = {terms.boolean(false), terms.boolean(true)};
  } else if (combinator == "sum") {
    shape->cases = {{{Head::Kind::Variant, typing::hash_tag("left")}, {first}, "`left"},
                    {{Head::Kind::Variant, typing::hash_tag("right")}, {second}, "`right"}};
  } else {
    Shape::Case& tuple = shape->cases.emplace_back();
    while (tuple.parts.size() < arity) tuple.parts.push_back(codec.values(type++));
  }
  return shape;
}

Term any_string(Run& run, std::string_view name) {
  return run.path().fresh(run.path().shapes().strings(), name);
}

}  // namespace

Laws::Laws(Engine& engine, const Sides<Members>& members, const Codec& codec, const Purity& purity)
    : engine_(&engine), members_(&members), codec_(&codec), purity_(&purity) {
  for (const auto& [combinator, arity] : members.verifier.arities) {
    for (const std::int64_t type : {std::int64_t{0}, kOtherTypes})
      values_[{combinator, type}] = make_values(engine, codec, combinator, arity, type);
  }
}

const Shape* Laws::values(const std::string& combinator, std::int64_t first_type) const {
  return values_.at({combinator, first_type});
}

Term Laws::build(Run& run, Side side, const std::string& combinator, Codec::Offer offer,
                 std::int64_t first_type) const {
  TermList arguments;
  while (arguments.size() < (*members_)[side].arities.at(combinator))
    arguments.push_back(codec_->evidence(run.path(), side, first_type++, offer));
  const Term evidence = purity_->call(run, fmt::format("{}'s `{}`", the(side), combinator),
                                      (*members_)[side].evidence.at(combinator), arguments);
  codec_->require_layout(run.path(), side, evidence);
  return evidence;
}

Term Laws::honest_auth(Run& run, Side side, Term evidence, Term value) const {
  Run apart(*engine_, run.path());
  apart.stamp = run.stamp;
  apart.on_call = run.on_call;
  const std::string who = the(side) + "'s `auth`";
  const Term made = require_return(apart, who, [&] {
    return apart.apply((*members_)[side].auth, {evidence, value});
  });
  for (const Term cell : apart.cells_of(made))
    require(cell->head.tag < kFirstFreshCell, who + " makes no mutable state");
  return made;
}

/// Any value of the combinator's type. Only at `auth` does the prover's differ from the verifier's.
Term Laws::value(Run& run, Side side, const std::string& combinator) const {
  if (combinator != "auth" || side == Side::Verifier) return run.path().fresh(values(combinator), "value");
  return honest_auth(run, side, codec_->evidence(run.path(), side, 0, {}),
                     run.path().fresh(codec_->values(0), "value"));
}

Goal Laws::writes(Side side, const std::string& combinator) const {
  const auto body = [=, this](Run& run) {
    const Term evidence = build(run, side, combinator);
    if (side == Side::Ideal) return;
    const Term written = value(run, side, combinator);
    const Term bytes = codec_->write(run, side, evidence, written, run.terms().text(""));
    if (codec_->format().layouts[side].writing == EvidenceLayout::Writing::ToString) return;
    const Term before = any_string(run, "before");
    require(run.path().equal(codec_->write(run, side, evidence, written, before),
                             run.terms().concat(before, bytes)),
            the(side) + "'s writer adds the same bytes to any buffer");
  };
  return {body, false};
}

/// A reader that takes a part of its input must do so whatever stands around that part.
void Laws::require_read_back(Run& run, const std::string& combinator, Term writing, Term reading) const {
  Terms& terms = run.terms();
  const Reading style = codec_->format().reading;
  const Term written = value(run, Side::Verifier, combinator);
  const Term before = style == Reading::AtOffset ? any_string(run, "before") : terms.text("");
  const Term after = style == Reading::Whole ? terms.text("") : any_string(run, "after");
  const Term front =
      terms.concat(before, codec_->write(run, Side::Verifier, writing, written, terms.text("")));
  const Outcome outcome = codec_->read(run, reading, terms.concat(front, after), terms.length(before));
  const Term result = require_returned(run, "the verifier's reader, on what its writer wrote,", outcome);
  TermList found(2);
  require(match(run.path(), codec_->format().success, result, found),
          "the verifier's reader accepts what its writer wrote");
  require(found[Format::kValue] && run.path().equal(found[Format::kValue], written),
          "the verifier's reader gives back the value that was written");
  if (style == Reading::Whole) return;
  const Term remainder = found[Format::kRemainder];
  require(remainder && run.path().equal(remainder, style == Reading::Front ? after : terms.length(front)),
          "the verifier's reader stops where the encoding ends");
}

Goal Laws::round_trip(const std::string& combinator) const {
  const auto body = [=, this](Run& run) {
    const Term evidence = build(run, Side::Verifier, combinator);
    require_read_back(run, combinator, evidence, evidence);
  };
  return {body, false};
}

void Laws::require_same_bytes(Run& run, const std::string& combinator, Term provers, Term verifiers) const {
  const auto bytes = [&](Side side, Term own) {
    return codec_->write(run, side, build(run, side, combinator), own, run.terms().text(""));
  };
  const Term written = bytes(Side::Prover, provers);
  require(run.path().equal(written, bytes(Side::Verifier, verifiers)),
          "the prover writes the bytes that the verifier writes");
}

Goal Laws::agreement(const std::string& combinator) const {
  const auto body = [=, this](Run& run) {
    const bool is_auth = combinator == "auth";
    const Term common = run.path().fresh(is_auth ? codec_->values(0) : values(combinator), "value");
    const auto own = [&](Side side) {
      return is_auth ? honest_auth(run, side, codec_->evidence(run.path(), side, 0, {}), common) : common;
    };
    const Term provers = own(Side::Prover);
    require_same_bytes(run, combinator, provers, own(Side::Verifier));
  };
  return {body, false};
}

std::optional<Outcome> Laws::refusal(Run& run, const std::string& combinator) const {
  require(codec_->format().reading == Reading::Whole, "the verifier's reader is given encodings only");
  const Term evidence = build(run, Side::Verifier, combinator);
  const Outcome outcome = codec_->read(run, evidence, any_string(run, "bytes"), {});
  if (outcome.ending == Ending::Raised) return outcome;
  const Term result = require_returned(run, "the verifier's reader", outcome);
  TermList found(2);
  if (!match(run.path(), codec_->format().success, result, found)) return outcome;
  require(found[Format::kValue] && run.path().has_shape(found[Format::kValue], values(combinator)),
          "the verifier's reader gives only values of its type");
  return std::nullopt;
}

Goal Laws::reads_anything(const std::string& combinator) const {
  const auto body = [=, this](Run& run) {
    const std::optional<Outcome> outcome = refusal(run, combinator);
    const Format::Refusals& known = codec_->format().refusals.value();
    require(!outcome ||
                run.path().has_shape(outcome->value, outcome->returned() ? known.results : known.exceptions),
            "the verifier's reader refuses a string in one of its usual ways");
  };
  return {body, false};
}

// By induction on the depth of values. The hypothesis says that one reader inverts the writers of all types,
// on smaller values. For two uses of one combinator, build a reader from that one: it needs no type, and it
// gives both values back from the same bytes. So the writer must not read, and the reader must not write.
Goal Laws::untyped(const std::string& combinator, const std::string& other) const {
  const auto body = [=, this](Run& run) {
    const Term writing = build(run, Side::Verifier, combinator, {.reader = false});
    if (combinator == other)
      return require_read_back(run, combinator, writing,
                               build(run, Side::Verifier, combinator, {.writer = false}));
    Path& path = run.path();
    const bool whole = codec_->format().reading == Reading::Whole;
    const auto bytes = [&](Term evidence, Term value, Term after) {
      return run.terms().concat(codec_->write(run, Side::Verifier, evidence, value, run.terms().text("")),
                                after);
    };
    const auto anything = [&] { return whole ? run.terms().text("") : any_string(run, "after"); };
    const TermList one{path.fresh(values(combinator), "value"), anything()};
    const TermList another{path.fresh(values(other, kOtherTypes), "other"), anything()};
    const Term first = bytes(writing, one[0], one[1]);
    path.unify(first, bytes(build(run, Side::Verifier, other, {.reader = false}, kOtherTypes), another[0],
                            another[1]));
    require(
        path.equal(run.terms().tuple(one), run.terms().tuple(another)),
        fmt::format("a value that `{}` encodes as `{}` does another is that other, since a cache holds both",
                    combinator, other));
  };
  return {body, false};
}

}  // namespace authcheck::obligations::inline by_paths
