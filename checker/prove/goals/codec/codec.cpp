#include "checker/prove/goals/codec/codec.h"

#include <algorithm>

#include "checker/prove/goals/backend/pattern.h"
#include "model/core/models.h"

namespace authcheck::obligations::inline by_paths {

using namespace symbolic;
using Writing = EvidenceLayout::Writing;
using Reading = Format::Reading;

namespace {

constexpr const char* kUnchecked = "a reader is given bytes that may be no encoding";
constexpr const char* kNotOffered = "a part of the evidence is used for which no law is known";

/// The tags of what `decode` gives.
enum Decoded : std::uint8_t { kSucceeds, kRefuses, kRaises, kDoesAnything };

Term buffer_contents(Terms& terms, Term text) {
  const core::Constructor buffer = core::model_constructor("buffer_text");
  return terms.compound(head_of(buffer), {untouchable(terms, "a buffer is compared"), text}, buffer.label);
}

void append_to_buffer(Run& run, Term buffer, Term bytes) {
  buffer = run.inspect(buffer);
  const Term contents = run.block(buffer);
  if (!buffer.is(Head::Kind::Cell) || contents->head != buffer_contents(run.terms(), bytes)->head)
    run.fail("a writer is not given a buffer");
  run.store(buffer,
            run.terms().rebuild(contents, {contents[0], run.terms().concat(run.string(contents[1]), bytes)}));
}

/// Two digests that were compared byte by byte are equal by the solver's knowledge only. This tells the path.
void identify_digests(Path& path) {
  TermList digests;
  for (const Call& call : path.facts().calls) {
    const auto is_byte = [](Term segment) { return segment.is(Term::Kind::Byte); };
    if (call.function == Call::Function::Hash && std::ranges::all_of(segments(call.result), is_byte))
      digests.push_back(call.result);
  }
  const auto same = [&](Term a, Term b) { return path.entails(path.same(a[0], b[0])); };
  for (std::size_t later = 1; later < digests.size(); ++later) {
    for (const Term earlier : std::span(digests).first(later)) {
      if (std::ranges::equal(segments(earlier), segments(digests[later]), same))
        path.unify(earlier, digests[later]);
    }
  }
}

}  // namespace

Term make_buffer(Run& run, Term text) { return run.allocate(buffer_contents(run.terms(), text)); }

Codec::Codec(Engine& engine, Format format, const Purity& purity)
    : engine_(&engine), format_(std::move(format)), purity_(&purity) {
  Shapes& shapes = engine.shapes;
  for (std::int64_t type = 0; type <= kForeignType; ++type) {
    Shape* shape = shapes.blank();
    shape->cases = {{{Head::Kind::Abstract, type}, {shapes.any()}, ""}};
    values_.push_back(shape);
  }
  Shape* decoded = shapes.blank();
  const auto may = [&](Decoded tag, const Shape* part, std::string_view label) {
    if (!part->empty()) decoded->cases.push_back({{Head::Kind::Block, tag}, {part}, label});
  };
  may(kSucceeds, shapes.any(), "Value");
  if (format_.refusals) {
    may(kRefuses, format_.refusals->results, "Refusal");
    may(kRaises, format_.refusals->exceptions, "Exception");
  } else {
    may(kDoesAnything, shapes.any(), "No_encoding");
  }
  const auto uninterpreted = [&](const char* name, const Shape* result) {
    return engine.define({name, 2, Native::Kind::Uninterpreted,
                          [result](Run& run, Arguments) { return run.path().fresh(result); }});
  };
  encode_ = uninterpreted("encoding", shapes.strings());
  decode_ = uninterpreted("decoding", decoded);
  for (const Side side : kSides) writers_[side] = define_writer(format_.layouts[side].writing);
  reader_ = define_reader();
}

const Shape* Codec::values(std::int64_t type) const { return values_.at(static_cast<std::size_t>(type)); }

Term Codec::abstract(std::int64_t type, Term value) const {
  return engine_->terms.compound({Head::Kind::Abstract, type}, {value});
}

// ---- Evidence that is not known ----

/// The law `read (write v) = v` is assumed for each value that is written.
Term Codec::encoding(Run& run, Term value) const {
  Terms& terms = run.terms();
  const Term type = terms.integer(value->head.tag);
  const Term bytes = run.apply(encode_, {type, value[0]});
  if (format_.reading == Reading::Whole) {
    run.path().unify(run.apply(decode_, {type, bytes}),
                     terms.compound({Head::Kind::Block, kSucceeds}, {value[0]}, "Value"));
  }
  return bytes;
}

Term Codec::bytes_of(Run& run, Term source, Term value) const {
  source = run.inspect(source);
  value = run.path().expose(value);
  const bool fixed = source.is_string();
  if (!value.is(Head::Kind::Abstract) || (fixed ? kForeignType : source.constant()) != value->head.tag)
    run.stuck("a writer is given a value that may not be of its type");
  return fixed ? source : encoding(run, value);
}

Term Codec::define_writer(Writing writing) {
  const auto code = [this, writing](Run& run, Arguments given) {
    if (writing == Writing::ToString) return bytes_of(run, given[0], given[1]);
    const bool first = writing == Writing::BufferFirst;
    append_to_buffer(run, given[first ? 1 : 2], bytes_of(run, given[0], given[first ? 2 : 1]));
    return run.terms().unit();
  };
  return engine_->define({"write", writing == Writing::ToString ? 1U : 2U, Native::Kind::Pure, code});
}

Term Codec::success(Term value, Term remainder) const {
  return fill(engine_->terms, format_.success,
              [&](std::size_t hole) { return hole == Format::kValue ? value : remainder; });
}

Term Codec::read_whole(Run& run, Term type, Term bytes) const {
  const Term decoded = run.path().expose(run.apply(decode_, {type, bytes}));
  switch (decoded->head.tag) {
    case kSucceeds: return success(abstract(static_cast<std::int64_t>(type->constant), decoded[0]), {});
    case kRefuses: return decoded[0];
    case kRaises: return run.operate(core::Primitive::Raise, decoded->parts);
    default: run.fail(kUnchecked);
  }
}

/// The value whose encoding the bytes start with, and what follows it.
std::pair<Term, Term> Codec::read_front(Run& run, Term type, Term bytes) const {
  Path& path = run.path();
  const auto number = static_cast<std::int64_t>(type->constant);
  const TermList all = segments(path.resolve(bytes));
  for (const Call& call : path.facts().calls) {
    if (call.function != Call::Function::Apply || call.argument[0][0] != encode_ ||
        call.argument[0][1] != type)
      continue;
    const TermList front = segments(path.resolve(call.result[0][0]));
    if (front.size() > all.size() || !std::equal(front.begin(), front.end(), all.begin())) continue;
    return {abstract(number, call.argument[0][2]), run.terms().concat(std::span(all).subspan(front.size()))};
  }
  if (path.choose(2) == 0) run.fail(kUnchecked);
  const Term value = path.fresh(values(number), "value");
  const Term rest = path.fresh(path.shapes().strings(), "rest");
  path.unify(bytes, run.terms().concat(encoding(run, value), rest));
  return {value, rest};
}

Term Codec::define_reader() {
  const auto code = [this](Run& run, Arguments given) {
    Path& path = run.path();
    Terms& terms = run.terms();
    identify_digests(path);
    const Term type = run.integer(given[0]);
    const Term bytes = run.string(given[1]);
    if (!type.is_ground()) run.stuck("a recursion changes its evidence");
    if (format_.reading == Reading::Whole) return read_whole(run, type, bytes);
    if (format_.reading == Reading::Front) {
      const auto [value, rest] = read_front(run, type, bytes);
      return success(value, rest);
    }
    const Term offset = run.integer(given[2]);
    if (!path.test(path.at_most(terms.integer(0), offset)) ||
        !path.test(path.at_most(offset, terms.length(bytes))))
      run.fail(kUnchecked);
    const auto [value, rest] = read_front(run, type, path.cut(bytes, offset).second);
    return success(value, terms.subtract(terms.length(bytes), terms.length(rest)));
  };
  return engine_->define({"read", format_.reading == Reading::AtOffset ? 2U : 1U, Native::Kind::Pure, code});
}

Term Codec::assemble(Path& path, Side side, Term writer, Term reader) const {
  const EvidenceLayout& layout = format_.layouts[side];
  TermList parts{writer, reader};
  for (const Shape* extra : layout.extras)
    parts.push_back(extra != nullptr ? path.fresh(extra, "field") : Term());
  return fill(path.terms(), layout.pattern, [&](std::size_t hole) {
    return parts[hole] ? parts[hole] : untouchable(path.terms(), kNotOffered);
  });
}

Term Codec::evidence(Path& path, Side side, std::int64_t type, Offer offer) const {
  const auto of_type = [&](Term function) {
    return path.terms().rebuild(function, {path.terms().integer(type)});
  };
  return assemble(path, side, offer.writer && side != Side::Ideal ? of_type(writers_[side]) : Term(),
                  offer.reader && side == Side::Verifier ? of_type(reader_) : Term());
}

Term Codec::evidence_writing(Path& path, Side side, Term bytes) const {
  return assemble(path, side, path.terms().rebuild(writers_[side], {bytes}), {});
}

// ---- Evidence that the backend has made ----

TermList Codec::parts(Path& path, Side side, Term evidence) const {
  const EvidenceLayout& layout = format_.layouts[side];
  TermList found(EvidenceLayout::kFirstExtra + layout.extras.size());
  bool fits = match(path, layout.pattern, evidence, found);
  for (std::size_t i = 0; fits && i < layout.extras.size(); ++i) {
    fits = layout.extras[i] == nullptr ||
           path.has_shape(found[EvidenceLayout::kFirstExtra + i], layout.extras[i]);
  }
  require(fits, "all of " + the(side) + "'s evidence has one form");
  return found;
}

void Codec::require_layout(Path& path, Side side, Term evidence) const { parts(path, side, evidence); }

Term Codec::write(Run& run, Side side, Term evidence, Term value, Term before) const {
  const std::string who = the(side) + "'s writer";
  const Term writer = parts(run.path(), side, evidence)[EvidenceLayout::kWriter];
  require(static_cast<bool>(writer), the(side) + "'s evidence has a writer");
  const Writing writing = format_.layouts[side].writing;
  const auto work = [&] {
    if (writing == Writing::ToString)
      return run.terms().concat(before, run.string(run.apply(writer, {value})));
    const Term buffer = make_buffer(run, before);
    const bool first = writing == Writing::BufferFirst;
    const Term staged = purity_->call(run, who, writer, TermList{first ? buffer : value});
    require(run.inspect(run.apply(staged, {first ? value : buffer})).constant() == 0, who + " returns ()");
    const Term text = run.string(run.block(buffer)[1]);
    require(run.path().resolve(run.block(buffer)) == buffer_contents(run.terms(), text),
            who + " only writes");
    return text;
  };
  return require_returned(run, who, purity_->attempt(run, who, work));
}

Outcome Codec::read(Run& run, Term evidence, Term bytes, Term offset) const {
  const std::string who = "the verifier's reader";
  const Term reader = parts(run.path(), Side::Verifier, evidence)[EvidenceLayout::kReader];
  require(static_cast<bool>(reader), "the verifier's evidence has a reader");
  const bool staged = format_.reading == Reading::AtOffset;
  const Term function = staged ? purity_->call(run, who, reader, TermList{bytes}) : reader;
  return purity_->attempt(run, who, [&] { return run.apply(function, {staged ? offset : bytes}); });
}

}  // namespace authcheck::obligations::inline by_paths
