#include "obligations/codec/codec.h"

namespace authcheck::obligations {

using namespace logic;
using translate::Body;
using Writing = Format::Writing;
using Reading = Format::Reading;

namespace {

Terms holes_in(Term pattern) {
  Terms all;
  if (pattern.is_null()) throw Malformed("a part of a guess is missing");
  walk({&pattern, 1}, [&](Term part) {
    if (part.is(Op::Variable)) all.push_back(part);
  });
  return all;
}

}  // namespace

Symbol Codec::arbitrary(std::string name) const { return world.translator().declare(std::move(name), {"x"}); }

Term Codec::auth(Side side, Term value, Term bytes, Term digest) const {
  Holes holes{{named("digest"), digest}};
  if (side != Side::Verifier) holes.insert({{named("value"), value}, {named("bytes"), bytes}});
  return fill(format.auth[side], holes);
}

Term Codec::is_digest(Term value) const {
  return make(Op::IsString, {value}) && fill(format.digests, {{named("digest"), value}});
}

/// The text is null if it is not known.
Term Codec::buffer_with(Term text) const {
  const Term unusable = world.translator().make({translate::Opaque::Kind::Refused});
  return fill(format.buffer, {{named("bytes"), text ? box(text) : unusable}, {named("unused"), unusable}});
}

Term Codec::text_in(Body& body, Term buffer) const {
  Holes found;
  const auto cell = cell_of(world.translator(), buffer);
  if (!cell || !body.check(fits(body, format.buffer, body.load(*cell), found)))
    return body.fail("a writer is not given a buffer");
  return body.string(found[named("bytes")]);
}

/// A late verifier's writer may raise when it has added some of its bytes. Those of the buffer are then
/// unusable.
Term Codec::writer(Writing writing, Args held, Encode encode) const {
  const std::size_t count = held.size();
  const auto code = [=, this, encode = std::move(encode)](Body& body, Args given) {
    const auto encoding = [&] {
      return encode(body, given.first(count), writing == Writing::BufferFirst ? given.back() : given[count]);
    };
    if (writing == Writing::ToString) {
      const Term bytes = encoding();
      return bytes ? box(bytes) : bytes;
    }
    const Term buffer = writing == Writing::BufferFirst ? given[count] : given.back();
    const Term before = text_in(body, buffer);
    if (before.is_null()) return before;
    const translate::Cell cell = cell_of(world.translator(), buffer).value();
    if (format.is_late && !body.store(cell, buffer_with({}))) return Term();
    const Term bytes = encoding();
    return bytes && body.store(cell, buffer_with(before ^ bytes)) ? body.theory().immediate(0) : Term();
  };
  return world.translator().native({writing == Writing::ToString ? 1U : 2U, code}, held);
}

Term Codec::reader(Args held, Decode decode) const {
  const std::size_t count = held.size();
  const bool has_offset = format.reading == Reading::AtOffset;
  const auto code = [=, decode = std::move(decode)](Body& body, Args given) {
    const Term text = body.string(given[count]);
    const Term offset = has_offset ? body.integer(given.back()) : body.theory().integer(0);
    return text.is_null() || offset.is_null() ? Term() : decode(body, given.first(count), text, offset);
  };
  return world.translator().native({has_offset ? 2U : 1U, code}, held);
}

Term Codec::evidence(Side side, Term writer, Term reader, Holes holes) const {
  const Term unusable = world.translator().make({translate::Opaque::Kind::Refused});
  const Term unit = world.theory().immediate(0);
  holes.insert({{named("write"), writer && side != Side::Ideal ? writer : unusable},
                {named("read"), reader && side == Side::Verifier ? reader : unusable}});
  for (const Term one : holes_in(format.evidence[side]))
    holes.emplace(one,
                  one->text == "text" ? box(text_of(world.call(arbitrary("text"), {&unit, 1}))) : unusable);
  return fill(format.evidence[side], holes);
}

Term Codec::finds(Term text, Term offset, Term bytes) const {
  if (format.reading == Reading::Whole) return equal(text, bytes);
  return 0 <= offset && offset + length(bytes) <= length(text) &&
         equal(make(Op::Sub, {text, offset, length(bytes)}), bytes);
}

Term Codec::success(Term value, Term text, Term end) const {
  Holes holes{{named("value"), value}};
  if (format.reading != Reading::Whole)
    holes[named("remainder")] =
        box(format.reading == Reading::Front ? make(Op::Sub, {text, end, length(text) - end}) : end);
  return fill(format.success, holes);
}

Term Codec::refuse(Body& body, Term way) const {
  const auto from = [&](const auto& self, Args patterns, Term rest) -> Term {
    const auto by_first = [&] {
      Holes holes;
      for (const Term one : holes_in(patterns[0])) holes[one] = part(0, 2, rest = part(1, 2, rest));
      const Term outcome = fill(patterns[0], holes);
      return body.branch(
          is(kRaised, outcome), [&] { return body.raise(field(kRaised, 0, outcome)); },
          [&] { return field(kReturned, 0, outcome); });
    };
    if (patterns.size() == 1) return by_first();
    return body.branch(is_true(part(0, 2, rest)), by_first,
                       [&, later = part(1, 2, rest)] { return self(self, patterns.subspan(1), later); });
  };
  return from(from, format.refusals, way);
}

Term Codec::is_refusal(Body& body, Term outcome) const {
  Term any = body.theory().boolean(false);
  for (const Term pattern : format.refusals) {
    Holes found;
    any = any || fits(body, pattern, outcome, found);
  }
  return any;
}

bool Codec::take_apart(Body& body, Side side, Term evidence, Holes& parts) const {
  return body.check(fits(body, format.evidence[side], evidence, parts)) &&
         std::ranges::all_of(holes_in(format.evidence[side]), [&](Term one) {
           return one->text != "text" || !body.string(parts[one]).is_null();
         });
}

Term Codec::write(Body& body, Side side, Term evidence, Term value, Term before) const {
  Holes parts;
  if (!take_apart(body, side, evidence, parts)) return {};
  const Term writer = fill(named("write"), parts);
  if (format.writing[side] == Writing::ToString) {
    const Term bytes = body.string(apply_purely(body, writer, {&value, 1}));
    return bytes ? before ^ bytes : bytes;
  }
  // The buffer cannot be read before the last argument is given, for it may change in between.
  const Term buffer = body.allocate(world.translator().make({translate::Opaque::Kind::Refused}));
  const translate::Cell cell = cell_of(world.translator(), buffer).value();
  const Terms given =
      format.writing[side] == Writing::BufferFirst ? Terms{buffer, value} : Terms{value, buffer};
  const Term staged = apply_purely(body, writer, {given.data(), 1});
  body.store(cell, buffer_with(before));
  const Term result = body.moment([&] { return body.apply(staged, {given[1]}); }, {cell});
  return result && body.check(equal(result, body.theory().immediate(0))) ? text_in(body, buffer) : Term();
}

Term Codec::read(Body& body, Term evidence, Term text, Term offset) const {
  Holes parts;
  if (!take_apart(body, Side::Verifier, evidence, parts)) return {};
  return apply_purely(body, fill(named("read"), parts),
                      format.reading == Reading::AtOffset ? Terms{text, offset} : Terms{text});
}

}  // namespace authcheck::obligations
