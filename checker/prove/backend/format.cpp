#include "checker/prove/backend/format.h"

#include <fmt/format.h>

#include <algorithm>

#include "checker/prove/goals/backend/pattern.h"

namespace authcheck::checker::guess {

using namespace symbolic;
using namespace obligations;
using Writing = EvidenceLayout::Writing;
using Reading = Format::Reading;

namespace {

constexpr int kMaxRounds = 4;

/// The result, or null if there is none.
Term try_call(Run& run, Term function, const TermList& arguments) {
  try {
    const Outcome outcome = run.attempt([&] { return run.apply(function, arguments); });
    return outcome.returned() ? outcome.value : Term();
  } catch (const Stuck&) {
    return {};
  }
}

struct Writer {
  Position position;
  Writing writing;
  Term bytes;  ///< Of the example.
};

std::vector<Writer> writers_in(Run& run, Term evidence) {
  std::vector<Writer> found;
  for (const Position& position : positions(evidence, is_function)) {
    for (const Writing writing : {Writing::ToString, Writing::BufferFirst, Writing::BufferLast}) {
      if (const Term bytes =
              try_writing(run, part_at(evidence, position), writing, example_value(run.terms(), 0)))
        found.push_back({position, writing, bytes});
    }
  }
  return found;
}

/// Sets the way of reading, if the function gives back the example from its bytes.
bool try_reading(Run& run, Term function, Term bytes, Format& format) {
  Terms& terms = run.terms();
  const Term value = example_value(terms, 0);
  const Term padding = terms.text("padding");
  const Term followed = terms.concat(bytes, padding);
  const auto reads = [&](Reading reading, const TermList& arguments, Term remainder) {
    Term result = try_call(run, function, arguments);
    if (!result || is_function(result) || !contains(result, value)) return false;
    result = replace(terms, result, {{value, hole(run.engine(), Format::kValue, "value")}});
    if (remainder && !contains(result, remainder)) return false;
    format.reading = reading;
    format.success =
        remainder ? replace(terms, result, {{remainder, hole(run.engine(), Format::kRemainder, "remainder")}})
                  : result;
    return true;
  };
  return reads(Reading::Front, {followed}, padding) || reads(Reading::Whole, {bytes}, {}) ||
         reads(Reading::AtOffset, {terms.concat(padding, followed), terms.length(padding)},
               terms.length(followed));
}

EvidenceLayout layout_of(Run& run, const Members& members, const Writer* writer, const Position* reader) {
  Engine& engine = run.engine();
  TermList examples{example_evidence(run, members)};
  for (const auto& [combinator, code] : members.evidence) {
    const std::size_t arity = members.arities.at(combinator);
    examples.push_back(run.apply(code, TermList(arity, members.evidence.at("string"))));
  }
  EvidenceLayout layout{.writing = writer != nullptr ? writer->writing : Writing::ToString};
  layout.pattern =
      generalize(engine.terms, examples, [&](const TermList& parts, const Position& here, bool forced) {
        if (writer != nullptr && here == writer->position)
          return hole(engine, EvidenceLayout::kWriter, "write");
        if (reader != nullptr && here == *reader) return hole(engine, EvidenceLayout::kReader, "read");
        if (!forced && !is_function(parts[0])) return Term();
        const Shape* shape = widen(engine, parts);
        layout.extras.push_back(shape->any || !shape->cases.empty() ? nullptr : shape);
        return hole(engine, EvidenceLayout::kFirstExtra + layout.extras.size() - 1, "_");
      });
  return layout;
}

/// The values that look like the example: its strings are as long, and hexadecimal if it is so.
const Shape* shape_like(Context& context, Term example) {
  if (example.is_string()) {
    Alphabet hexadecimal;
    for (const char digit : std::string_view("0123456789abcdef"))
      hexadecimal.set(static_cast<unsigned char>(digit));
    const bool is_hex = (alphabet(example) & ~hexadecimal).none();
    return context.shapes.strings(bounds(context.terms.length(example)), is_hex ? hexadecimal : ~Alphabet{});
  }
  if (!example.is(Head::Kind::Block) && !example.is(Head::Kind::Variant)) return widen(context, {example});
  Shape* shape = context.shapes.blank();
  shape->cases.push_back({example->head, {}, example->label});
  for (const Term part : example->parts) shape->cases[0].parts.push_back(shape_like(context, part));
  return shape;
}

}  // namespace

Term example_value(Terms& terms, int number) {
  return terms.tuple({terms.text(fmt::format("example {}", number)), terms.integer(1000 + number)});
}

Term example_evidence(Run& run, const Members& members) {
  return run.apply(members.evidence.at("pair"), {members.evidence.at("string"), members.evidence.at("int")});
}

Term try_writing(Run& run, Term function, Writing writing, Term value) {
  if (writing == Writing::ToString) {
    const Term bytes = try_call(run, function, {value});
    return bytes && bytes.is_string() ? bytes : Term();
  }
  const Term buffer = make_buffer(run, run.terms().text(""));
  const Term result = try_call(
      run, function, writing == Writing::BufferFirst ? TermList{buffer, value} : TermList{value, buffer});
  const Term bytes = run.peek(buffer)[1];
  return result && bytes.is_string() && !segments(bytes).empty() ? bytes : Term();
}

Format guess_format(Engine& engine, const Sides<Members>& members) {
  Format format;
  on_examples(engine, "the evidence", [&](Run& run) {
    const Term evidence = example_evidence(run, members.verifier);
    Term bytes;
    for (const Writer& writer : writers_in(run, evidence)) {
      for (const Position& reader : positions(evidence, is_function)) {
        if (bytes || !try_reading(run, part_at(evidence, reader), writer.bytes, format)) continue;
        bytes = writer.bytes;
        format.layouts.verifier = layout_of(run, members.verifier, &writer, &reader);
      }
    }
    if (!bytes)
      throw Stuck("the verifier's evidence has no function that writes a value and one that reads it back");
    const std::vector<Writer> writers = writers_in(run, example_evidence(run, members.prover));
    if (writers.empty()) throw Stuck("the prover's evidence has no function that writes a value");
    const auto same = std::ranges::find(writers, bytes, &Writer::bytes);
    format.layouts.prover =
        layout_of(run, members.prover, same != writers.end() ? &*same : writers.data(), nullptr);
    format.layouts.ideal = layout_of(run, members.ideal, nullptr, nullptr);
    format.digests =
        shape_like(engine, run.apply(members.verifier.auth, {evidence, example_value(run.terms(), 0)}));
  });
  return format;
}

const Shape* with_any_strings(Context& context, const Shape* shape) {
  if (shape->is_string()) return context.shapes.strings();
  if (shape->cases.empty()) return shape;
  Shape* wider = context.shapes.blank();
  *wider = *shape;
  for (const Shape*& part : wider->cases[0].parts) part = with_any_strings(context, part);
  return wider;
}

std::optional<Format> with_refusals(Engine& engine, const Sides<Members>& members, const Purity& purity,
                                    Format format) {
  TermList results;
  TermList exceptions;
  for (int round = 0; round < kMaxRounds; ++round) {
    const Format::Refusals known{widen(engine, results), widen(engine, exceptions)};
    format.refusals = known;
    const Codec codec(engine, format, purity);
    const Laws laws(engine, members, codec, purity);
    bool grew = false;
    for (const auto& [combinator, code] : members.verifier.evidence) {
      const auto observe = [&, &name = combinator](Run& run) {
        const std::optional<Outcome> outcome = laws.refusal(run, name);
        if (!outcome ||
            run.path().has_shape(outcome->value, outcome->returned() ? known.results : known.exceptions))
          return;
        (outcome->returned() ? results : exceptions)
            .push_back(run.path().resolve(run.path().expose(outcome->value)));
        grew = true;
      };
      if (!open_cases(engine, {observe}).empty()) return std::nullopt;
    }
    if (!grew) return format;
  }
  return std::nullopt;
}

}  // namespace authcheck::checker::guess
