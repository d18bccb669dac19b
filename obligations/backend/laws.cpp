#include "obligations/backend/laws.h"

#include "model/typing/types.h"

namespace authcheck::obligations {

using namespace logic;
using translate::Body;
using Reading = Format::Reading;

namespace {

/// With a `max_length`, the laws of reading speak only of strings within it.
Term is_short(Term text, std::optional<std::int64_t> most) {
  return most ? length(text) <= *most : text.theory().boolean(true);
}

}  // namespace

Laws::Laws(const Codec& codec, const Backend& backend, std::string combinator)
    : codec_(&codec), backend_(&backend), theory_(&codec.world.theory()), combinator_(std::move(combinator)) {
  while (types_.size() < backend.kits.verifier.arities.at(combinator_)) types_.push_back(make_unknown());
  shape_ = theory_->add({make_shape()});
  for (const Side side : kSides) {
    write_[side] = codec.world.define("write", {"value", "before"}, [&](Body& body, Args given) {
      const Term evidence = build(body, side, true);
      Holes parts;
      if (side == Side::Ideal) return codec.take_apart(body, side, evidence, parts) ? given[0] : Term();
      const Term bytes = codec.write(body, side, evidence, given[0], text_of(given[1]));
      return bytes ? box(bytes) : bytes;
    });
  }
}

/// The law `decode (encode v) = Some v` is stated for each value that is written.
Laws::Unknown Laws::make_unknown() {
  const auto tag = -100 - std::ssize(theory_->constructors());
  Unknown type{.wrapper = theory_->add(Constructor{Constructor::Family::Opaque, tag, 1, "abstract"}),
               .encode = codec_->arbitrary("encode"),
               .decode = codec_->arbitrary("decode"),
               .on_rubbish = codec_->arbitrary("on_rubbish")};
  const Symbol any = theory_->add({Shape{.any = true}});
  type.shape = theory_->add({Shape{.cases = {{type.wrapper, {any}}}}});
  const auto encode = [type, most = backend_->max_length](Body& body, Args, Term value) {
    const Terms inside = body.fields(type.wrapper, value);
    if (inside.empty()) return Term();
    const Term bytes = text_of(make({Op::Call, type.encode}, inside));
    body.suppose(implies(is_short(bytes, most), equal(make({Op::Call, type.decode}, {box(bytes)}),
                                                      make({Op::Block, kSome}, inside))));
    return bytes;
  };
  const Sides<Format::Writing>& writing = codec_->format.writing;
  type.writers.verifier = codec_->writer(writing.verifier, {}, encode);
  type.writers.prover =
      writing.prover == writing.verifier ? type.writers.verifier : codec_->writer(writing.prover, {}, encode);
  return type;
}

Shape Laws::make_shape() const {
  std::vector<Symbol> parts;
  for (const Unknown& type : types_) parts.push_back(type.shape);
  const auto variant = [&](const std::string& label, Symbol payload) {
    return Shape::Case{theory_->add({Constructor::Family::Variant, typing::hash_tag(label), 1, "`" + label}),
                       {payload}};
  };
  const auto self = static_cast<Symbol>(theory_->shapes().size());
  if (combinator_ == "string" || combinator_ == "auth") return {.lengths = Range{0, kMaxSize}};
  if (combinator_ == "int") return {.integers = {{kMinInt, kMaxInt}}};
  if (combinator_ == "bool") return {.integers = {{0, 1}}};
  if (combinator_ == "unit") return {.integers = {{0, 0}}};
  if (combinator_ == "option") return {.integers = {{0, 0}}, .cases = {{kSome, parts}}};
  if (combinator_ == "list") return {.integers = {{0, 0}}, .cases = {{kCons, {parts.at(0), self}}}};
  if (combinator_ == "sum") return {.cases = {variant("left", parts.at(0)), variant("right", parts.at(1))}};
  return {.cases = {{theory_->tuple_of(parts.size()), parts}}};
}

/// One that stops by itself is known to read back one value alone: the first of its type in what was
/// `written`.
Term Laws::reader(const Unknown& type, Term written, bool is_lenient) const {
  const Codec* codec = codec_;
  if (codec->format.reading == Reading::Whole) {
    return codec->reader({}, [=](Body& body, Args, Term text, Term) {
      const auto accept = [&](Term value) {
        return codec->success(make({Op::Block, type.wrapper}, {value}), {}, {});
      };
      const Term decoded = make({Op::Call, type.decode}, {box(text)});
      const Term way = make({Op::Call, type.on_rubbish}, {box(text)});
      if (!is_lenient) return body.check(is(kSome, decoded)) ? accept(field(kSome, 0, decoded)) : Term();
      return body.branch(
          is(kSome, way), [&] { return accept(field(kSome, 0, way)); },
          [&] { return codec->refuse(body, way); });
    });
  }
  Term expected = theory_->immediate(0);
  for (const auto& [constructor, fields] : theory_->shapes()[shape_].cases) {
    const auto place = static_cast<std::size_t>(std::ranges::find(fields, type.shape) - fields.begin());
    if (place < fields.size())
      expected = ite(is(constructor, written), field(constructor, place, written), expected);
  }
  return codec->reader({&expected, 1},
                       [=, most = backend_->max_length](Body& body, Args held, Term text, Term offset) {
                         const Terms inside = body.fields(type.wrapper, held[0]);
                         if (inside.empty()) return Term();
                         const Term bytes = text_of(make({Op::Call, type.encode}, inside));
                         return body.check(is_short(text, most) && codec->finds(text, offset, bytes))
                                    ? codec->success(held[0], text, offset + length(bytes))
                                    : Term();
                       });
}

Term Laws::build(Body& body, Side side, bool may_write, Args readers) const {
  Terms arguments;
  for (std::size_t i = 0; i < types_.size(); ++i)
    arguments.push_back(codec_->evidence(side, may_write ? types_[i].writers[side] : Term(),
                                         readers.empty() ? Term() : readers[i]));
  return combine(body, side, arguments);
}

Term Laws::combine(Body& body, Side side, Args arguments) const {
  return apply_purely(body, codec_->world.value(side, backend_->kits[side].evidence.at(combinator_)),
                      arguments);
}

/// It gives `Some` of what the reader gives, if that is a success, and else `None` if it is a refusal.
///
/// The untyped law is by induction on values. Its hypothesis says that one reader inverts the writers of all
/// types, on smaller values. A reader that is built from that one needs no type, if it calls no writer.
Symbol Laws::define_read(bool is_lenient) const {
  const Format& format = codec_->format;
  return codec_->world.define("read", {"written", "bytes", "offset"}, [&](Body& body, Args given) {
    Terms readers;
    for (const Unknown& type : types_) readers.push_back(reader(type, given[0], is_lenient));
    const Term evidence = build(body, Side::Verifier, !format.is_untyped && !format.is_late, readers);
    const Term outcome = body.attempt([&] { return codec_->read(body, evidence, given[1], given[2]); });
    Holes found;
    const auto by_success = [&] {
      for (auto& [name, value] : found) value = kept(body.translator(), value);
      const Term value = fill(hole(*theory_, "value"), found);
      return make({Op::Block, kSome}, {theory_->tuple(Terms{value, fill(format.success, found)})});
    };
    return body.branch(fits(body, returning(format.success), outcome, found), by_success, [&] {
      const Term is_refusal = is_lenient ? codec_->is_refusal(body, outcome) : theory_->boolean(false);
      return body.check(is_refusal) ? theory_->immediate(0) : Term();
    });
  });
}

/// Only at `auth` does the prover's value differ from the verifier's.
Sides<Term> Laws::any_value(Goal& goal) const {
  const Term value = goal.arbitrary("value");
  goal.assume(make({Op::Has, shape_}, {value}));
  if (combinator_ != "auth") return {value, value, value};
  goal.assume(codec_->is_digest(value));
  const Term inside = goal.arbitrary("inside");
  const Term bytes = box(goal.arbitrary("bytes", Sort::String));
  return {codec_->auth(Side::Prover, inside, bytes, value), codec_->auth(Side::Verifier, {}, {}, value),
          inside};
}

Term Laws::write(Side side, Term value, Term before) const {
  return make({Op::Call, write_[side]}, {value, box(before)});
}

Term Laws::encoding(Goal& goal, Side side, Term value) const {
  const Term call = write(side, value, theory_->text(""));
  goal.assume(real(call));
  return text_of(call);
}

Goal Laws::writes(Side side) const {
  Goal goal(*theory_);
  const bool has_buffer = side != Side::Ideal && codec_->format.writing[side] != Format::Writing::ToString;
  const Term value = any_value(goal)[side];
  const Term before = has_buffer ? goal.arbitrary("before", Sort::String) : theory_->text("");
  const Term call = write(side, value, before);
  goal.claim(ends(call), "the evidence is made, and its writer gives a string and uses no state",
             place(side));
  if (!has_buffer) return goal;
  const Term alone = write(side, value, theory_->text(""));
  goal.assume(ends(alone));
  goal.claim(equal(text_of(call), before ^ text_of(alone)), "the writer adds the same bytes to any buffer",
             place(side));
  return goal;
}

/// A reader that takes a part of its input must do so whatever stands around that part.
Goal Laws::round_trip() const {
  Goal goal(*theory_);
  const Reading reading = codec_->format.reading;
  const Term value = any_value(goal).verifier;
  const Term before =
      reading == Reading::AtOffset ? goal.arbitrary("before", Sort::String) : theory_->text("");
  const Term after = reading == Reading::Whole ? theory_->text("") : goal.arbitrary("after", Sort::String);
  const Term front = before ^ encoding(goal, Side::Verifier, value);
  goal.assume(length(front ^ after) <= backend_->longest());
  if (backend_->max_length) goal.expect_some_run();
  const Term call = make({Op::Call, define_read(false)}, {value, box(front ^ after), box(length(before))});
  goal.claim(ends(call), "the reader accepts what its writer wrote", place(Side::Verifier));
  goal.claim(equal(part(1, 2, field(kSome, 0, call)), codec_->success(value, front ^ after, length(front))),
             "the reader gives back the value that was written, and stops where the encoding ends",
             place(Side::Verifier));
  return goal;
}

Goal Laws::agreement() const {
  Goal goal(*theory_);
  const Sides<Term> value = any_value(goal);
  const Term provers = encoding(goal, Side::Prover, value.prover);
  goal.claim(equal(provers, encoding(goal, Side::Verifier, value.verifier)),
             "the prover writes the bytes that the verifier writes", place(Side::Prover));
  return goal;
}

Goal Laws::reads_anything() const {
  Goal goal(*theory_);
  if (codec_->format.reading != Reading::Whole) throw Malformed("only a reader of whole strings may refuse");
  const Term text = goal.arbitrary("bytes", Sort::String);
  goal.assume(length(text) <= kMaxSize);
  const Term call =
      make({Op::Call, define_read(true)}, {theory_->immediate(0), box(text), theory_->immediate(0)});
  goal.claim(ends(call), "the reader accepts a string, or refuses it in one of its usual ways",
             place(Side::Verifier));
  goal.assume(is(kSome, call));
  Term value = part(0, 2, field(kSome, 0, call));
  if (combinator_ == "auth") {
    Holes found;
    Body body(codec_->world.translator());
    const Term is_auth = fits(body, codec_->format.auth.verifier, value, found);
    value = fill(hole(*theory_, "digest"), found);
    goal.claim(is_auth && codec_->is_digest(value), "the reader gives only digests", place(Side::Verifier));
  }
  goal.claim(make({Op::Has, shape_}, {value}), "the reader gives only values of its type",
             place(Side::Verifier));
  return goal;
}

Goal Laws::untyped(const Laws& another) const {
  Goal goal(*theory_);
  const auto any_encoding = [&](const Laws& laws) {
    const Term value = laws.any_value(goal).verifier;
    const Term after =
        codec_->format.reading == Reading::Whole ? theory_->text("") : goal.arbitrary("after", Sort::String);
    return std::pair(theory_->tuple(Terms{value, box(after)}),
                     laws.encoding(goal, Side::Verifier, value) ^ after);
  };
  const auto [own, bytes] = any_encoding(*this);
  const auto [other, its_bytes] = any_encoding(another);
  goal.assume(is_short(bytes, backend_->max_length));
  goal.claim(
      implies(equal(bytes, its_bytes), equal(own, other)),
      "a value that `" + another.combinator_ + "` encodes alike is the same value, since a cache holds both",
      place(Side::Verifier));
  return goal;
}

Term Laws::with_parts(Term value, const Image& image) const {
  Term whole = value;
  for (const auto& [constructor, fields] : theory_->shapes()[shape_].cases) {
    Terms parts;
    for (const Symbol shape : fields) {
      const auto type = std::ranges::find(types_, shape, &Unknown::shape);
      parts.push_back(image(constructor, type == types_.end() ? nullptr : &*type,
                            field(constructor, parts.size(), value)));
    }
    whole = ite(is(constructor, value), make({Op::Block, constructor}, parts), whole);
  }
  return whole;
}

Goal Laws::copies() const {
  Goal goal(*theory_);
  const Symbol copy = codec_->arbitrary("copy");
  const Term role = hole(*theory_, "copy");
  const Symbol function = codec_->world.define("copy", {"value"}, [&](Body& body, Args given) {
    Terms arguments;
    for (const Unknown& type : types_) {
      const auto code = [=](Body& own, Args part) {
        const Terms inside = own.fields(type.wrapper, part[0]);
        return inside.empty() ? Term() : make({Op::Block, type.wrapper}, {make({Op::Call, copy}, inside)});
      };
      arguments.push_back(
          codec_->evidence(Side::Prover, {}, {}, {{role, body.translator().native({1, code})}}));
    }
    Holes parts;
    if (!codec_->take_apart(body, Side::Prover, combine(body, Side::Prover, arguments), parts)) return Term();
    const Term made = apply_purely(body, fill(role, parts), given);
    return made ? kept(body.translator(), made) : made;
  });
  const Term value = any_value(goal).prover;
  const Term call = make({Op::Call, function}, {value});
  const auto copied = [&](Symbol, const Unknown* type, Term part) {
    if (type == nullptr) return make({Op::Call, function}, {part});
    return make({Op::Block, type->wrapper}, {make({Op::Call, copy}, {field(type->wrapper, 0, part)})});
  };
  goal.claim(ends(call) && equal(call, with_parts(value, copied)),
             "a copy is the value with a copy of each part", place(Side::Prover));
  return goal;
}

Goal Laws::waits() const {
  Goal goal(*theory_);
  const Symbol waits = codec_->arbitrary("waits");
  const Term missing = fill(codec_->format.missing, {});
  const Symbol function = codec_->world.define("write", {"value"}, [&](Body& body, Args given) {
    Terms arguments;
    for (const Unknown& type : types_) {
      const auto encode = [=](Body& own, Args, Term part) {
        const Terms inside = own.fields(type.wrapper, part);
        if (inside.empty()) return Term();
        return own.branch(
            is_true(make({Op::Call, waits}, inside)), [&] { return own.raise(missing); },
            [&] {
              return text_of(make({Op::Call, type.encode}, inside));
            });
      };
      arguments.push_back(
          codec_->evidence(Side::Verifier, codec_->writer(codec_->format.writing.verifier, {}, encode), {}));
    }
    const Term evidence = combine(body, Side::Verifier, arguments);
    return body.attempt([&] {
      const Term bytes = codec_->write(body, Side::Verifier, evidence, given[0], theory_->text(""));
      return bytes ? box(bytes) : bytes;
    });
  });
  const Term value = any_value(goal).verifier;
  const auto raises = [&](Term one) {
    return equal(make({Op::Call, function}, {one}), make({Op::Block, kRaised}, {missing}));
  };
  Term some_part = theory_->boolean(false);
  (void)with_parts(value, [&](Symbol constructor, const Unknown* type, Term part) {
    const Term own =
        type == nullptr ? raises(part) : is_true(make({Op::Call, waits}, {field(type->wrapper, 0, part)}));
    return some_part = some_part || (is(constructor, value) && own), part;
  });
  goal.claim(ends(make({Op::Call, function}, {value})) && implies(some_part, raises(value)),
             "the writer raises if a digest in some part is yet to come", place(Side::Verifier));
  return goal;
}

Goal Laws::sends_all() const {
  Goal goal(*theory_);
  const Symbol function = codec_->world.define("send", {"unit"}, [&](Body& body, Args) {
    Holes parts;
    if (!codec_->take_apart(body, Side::Prover, build(body, Side::Prover, true), parts)) return Term();
    return body.of_truth(equal(fill(hole(*theory_, "send"), parts), fill(hole(*theory_, "write"), parts)));
  });
  const Term call = make({Op::Call, function}, {theory_->immediate(0)});
  goal.claim(ends(call) && is_true(call), "a list is sent by the very function that writes it for its digest",
             place(Side::Prover));
  return goal;
}

}  // namespace authcheck::obligations
