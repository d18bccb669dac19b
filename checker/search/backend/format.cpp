#include "checker/search/backend/format.h"

#include "checker/search/backend/late.h"
#include "model/core/models.h"
#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;
using namespace obligations;
using translate::Body;
using Writing = Format::Writing;
using Reading = Format::Reading;

namespace {

class FormatGuesser {
 public:
  FormatGuesser(World& world, const Backend& backend)
      : world_(world),
        theory_(world.theory()),
        backend_(backend),
        body_(world.translator()),
        example_(theory_.tuple(Terms{box(theory_.text("abc")), theory_.immediate(1001)})) {}

  FormatGuess guess() {
    const core::Constructor buffer = core::model_constructor("buffer_text");
    format_.buffer = make({Op::Block, theory_.add({Constructor::Family::Model, buffer.tag, 2, buffer.label})},
                          {named("unused"), named("bytes")});
    for (const Side side : {Side::Verifier, Side::Prover, Side::Ideal}) guess_evidence(side);
    FormatGuess made{.item = theory_.variable(Sort::String, "item", -1)};
    guess_auths(made);
    made.refusals = refusals();
    if (format_.is_late) format_.refusals = made.refusals;
    made.format = format_;
    return made;
  }

 private:
  Term named(std::string_view name) { return hole(theory_, name); }

  Term combine(Side side, const std::string& combinator, const Terms& arguments = {}) {
    const Term made = body_.apply(world_.value(side, backend_.kits[side].evidence.at(combinator)), arguments);
    if (made.is_null()) throw NoGuess("the combinator `" + combinator + "` gives no evidence");
    return made;
  }

  Term example_evidence(Side side) {
    return combine(side, "pair", {combine(side, "string"), combine(side, "int")});
  }

  /// What the work gives, if it surely returns.
  Term tried(const std::function<Term(Body&)>& work) {
    Body body = body_;
    const Term outcome = body.attempt([&] { return work(body); });
    return outcome && is_a(kReturned, outcome) ? outcome[0] : Term();
  }

  bool is_writer(Side side, Term function) {
    for (const Writing writing : {Writing::ToString, Writing::BufferFirst, Writing::BufferLast}) {
      Format format = format_;
      format.evidence[side] = named("write");
      format.writing[side] = writing;
      const Term bytes = tried([&](Body& body) {
        const Term text = Codec(world_, format).write(body, side, function, example_, theory_.text(""));
        return text ? box(text) : text;
      });
      if (bytes.is_null() || !bytes[0].is(Op::Text) || bytes[0]->text.empty()) continue;
      format_.writing[side] = writing;
      bytes_ = bytes[0];
      return true;
    }
    return false;
  }

  bool is_reader(Term function) {
    const Term padding = theory_.text("padding");
    const auto reads = [&](Reading reading, const Terms& arguments, Term remainder) {
      const Term given = tried([&](Body& body) { return body.apply(function, arguments); });
      if (given.is_null() || is_function(world_.translator(), given)) return false;
      const Term pattern = replaced(given, {{example_, named("value")}});
      format_.reading = reading;
      format_.success = remainder ? replaced(pattern, {{remainder, named("remainder")}}) : pattern;
      return pattern != given && (remainder.is_null() || format_.success != pattern);
    };
    return reads(Reading::Front, {box(bytes_ ^ padding)}, box(padding)) ||
           reads(Reading::Whole, {box(bytes_)}, {}) ||
           reads(Reading::AtOffset, {box(padding ^ bytes_ ^ padding), box(length(padding))},
                 box(length(padding ^ bytes_)));
  }

  void guess_evidence(Side side) {
    Terms examples{example_evidence(side)};
    for (const auto& [combinator, arity] : backend_.kits[side].arities)
      examples.push_back(combine(side, combinator, Terms(arity, combine(side, "string"))));
    obligations::Holes functions;
    Terms order;
    int holes = 0;
    const Term pattern = common_pattern(examples, [&](const Terms& parts, bool differ) {
      const bool is_code = is_function(world_.translator(), parts[0]);
      if (!differ && !is_code) return Term();
      const Term made = theory_.variable(Sort::Value, parts[0].is(Op::OfString) ? "text" : "unused", ++holes);
      if (is_code) functions[order.emplace_back(made)] = parts[0];
      return made;
    });
    obligations::Holes roles;
    const auto find = [&](std::string_view role, const std::function<bool(Term)>& is_it) {
      const auto found = std::ranges::find_if(order, [&](Term one) { return is_it(functions[one]); });
      if (found == order.end())
        throw NoGuess("the " + std::string(name(side)) + "'s evidence has no function to " +
                      std::string(role) + " a value");
      roles[*found] = named(role);
    };
    if (side != Side::Ideal) find("write", [&](Term function) { return is_writer(side, function); });
    if (side == Side::Verifier) find("read", [&](Term function) { return is_reader(function); });
    format_.evidence[side] = replaced(pattern, roles);
  }

  Term length_of(Term text) {
    return rewrite(length(text), [&](Term part) {
      if (!part.is(Op::Length)) return Term();
      if (part[0].is(Op::Hash)) return theory_.integer(theory_.hashes()[part[0]->symbol].width);
      return part[0].is(Op::Hex) ? 2 * length_of(part[0][0]) : part;
    });
  }

  void guess_auths(FormatGuess& made) {
    made.digest = guess_late_format(world_, backend_, format_, made.item);
    const Codec codec(world_, format_);
    for (const Side side : {Side::Verifier, Side::Prover, Side::Ideal}) {
      if (format_.is_late && side != Side::Ideal) continue;
      const Term evidence = evidence_for(codec, side, named("value"), made.item);
      const Term auth = tried([&](Body& body) {
        return body.apply(world_.value(side, backend_.kits[side].auth), {evidence, named("value")});
      });
      if (auth.is_null()) throw NoGuess("`auth` does not always return");
      walk({&auth, 1}, [&](Term part) {
        if (side == Side::Verifier && part.is(Op::OfString)) made.digest = part[0];
      });
      if (made.digest.is_null()) throw NoGuess("the verifier's `auth` gives no string");
      format_.auth[side] =
          replaced(auth, {{box(made.digest), named("digest")}, {box(made.item), named("bytes")}});
    }
    const Term bytes = text_of(named("bytes"));
    format_.digest = box(made.digest_of(bytes));
    format_.is_honest = made.is_honest(bytes);
    format_.digests = theory_.boolean(true);
    const Term width = length_of(made.digest);
    made.exact_digests =
        width.is(Op::Integer) ? equal(length(text_of(named("digest"))), width) : format_.digests;
  }

  /// How the reader ends on damaged encodings of the example, with holes for the reasons.
  Terms refusals() {
    if (format_.reading != Reading::Whole) return {};
    const Codec codec(world_, format_);
    const Term evidence = example_evidence(Side::Verifier);
    const std::string bytes = codec.write(body_, Side::Verifier, evidence, example_, theory_.text(""))->text;
    Terms all;
    for (std::size_t size = 0; size < 2 * bytes.size(); ++size) {
      const Term damaged = box(theory_.text(bytes.substr(0, size / 2) + std::string(size % 2, '?')));
      Body body = body_;
      const Term end = body.attempt([&] { return codec.read(body, evidence, damaged, {}); });
      Holes parts;
      if (end.is_null() || !end.is(Op::Block) || !is_built(end[0]) ||
          !fits(body, returning(format_.success), end, parts).is_false())
        continue;
      Term how = end[0];
      if (how.is(Op::Block) && !how->args.empty()) {
        Terms fields = how->args;
        fields.back() = named("reason");
        how = make(how.head(), fields);
      }
      if (const Term pattern = make(end.head(), {how}); !contains(all, pattern)) all.push_back(pattern);
    }
    return all;
  }

  World& world_;
  Theory& theory_;
  const Backend& backend_;
  Body body_;
  Term example_;
  Term bytes_;  ///< Of the example, by the last writer that was found.
  Format format_;
};

}  // namespace

Term FormatGuess::is_honest(Term bytes) const {
  Term all = bytes.theory().boolean(true);
  walk({&digest, 1}, [&](Term part) {
    if (part.is(Op::Hash)) all = all && equal(make({Op::Preimage, part->symbol}, {part}), box(part[0]));
  });
  return substitute(all, {&item, 1}, {&bytes, 1});
}

FormatGuess guess_format(World& world, const Backend& backend) {
  return FormatGuesser(world, backend).guess();
}

Term evidence_for(const Codec& codec, Side side, Term value, Term bytes) {
  const auto read = [&codec](Body& body, Args held, Term text, Term) {
    if (codec.format.reading == Reading::Front) text = body.theory().text("");
    return codec.success(held[0], text, length(text));
  };
  const auto write = [](Body&, Args held, Term) { return text_of(held[1]); };
  const Terms held{value, box(bytes)};
  const Term writer = codec.writer(codec.format.writing[side], held, write);
  Holes late;
  if (codec.format.is_late)
    late = {{hole(value.theory(), "send"), writer},
            {hole(value.theory(), "copy"),
             codec.world.translator().native({1, [](Body&, Args given) { return given[0]; }})}};
  return codec.evidence(side, writer, codec.reader(held, read), late);
}

}  // namespace authcheck::checker::search
