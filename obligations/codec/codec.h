// The interpretation of `t evi`: evidence that a goal makes up, and the use of evidence that the backend has
// made.
#pragma once

#include "obligations/codec/format.h"
#include "obligations/codec/pattern.h"

namespace authcheck::obligations {

class Codec {
 public:
  /// Each is given the values that its function holds. The first gives a string, and the second what the
  /// reader does on a string from an offset.
  using Encode = std::function<logic::Term(translate::Body&, logic::Args held, logic::Term value)>;
  using Decode =
      std::function<logic::Term(translate::Body&, logic::Args held, logic::Term text, logic::Term offset)>;

  Codec(World& its_world, Format its_format) : world(its_world), format(std::move(its_format)) {}
  Codec(const Codec&) = delete;
  Codec& operator=(const Codec&) = delete;

  World& world;
  const Format format;

  [[nodiscard]] logic::Term auth(Side side, logic::Term value, logic::Term bytes, logic::Term digest) const;
  /// That the value is a string which evidence for `auth` must be able to carry.
  [[nodiscard]] logic::Term is_digest(logic::Term value) const;

  // Evidence that is made up.

  [[nodiscard]] logic::Term writer(Format::Writing writing, logic::Args held, Encode encode) const;
  [[nodiscard]] logic::Term reader(logic::Args held, Decode decode) const;
  /// A function that is null cannot be called, and no other can unless it is among `holes`.
  [[nodiscard]] logic::Term evidence(Side side, logic::Term writer, logic::Term reader,
                                     Holes holes = {}) const;
  /// That the reader finds these bytes there, and what it then gives.
  [[nodiscard]] logic::Term finds(logic::Term text, logic::Term offset, logic::Term bytes) const;
  [[nodiscard]] logic::Term success(logic::Term value, logic::Term text, logic::Term end) const;
  /// Ends in any of the format's refusals. `way` is an arbitrary value.
  logic::Term refuse(translate::Body& body, logic::Term way) const;
  logic::Term is_refusal(translate::Body& body, logic::Term outcome) const;
  /// A new function of one value, of which nothing is known.
  [[nodiscard]] logic::Symbol arbitrary(std::string name) const;

  // Evidence of the backend. Each fails unless it has the form that the format says.

  bool take_apart(translate::Body& body, Side side, logic::Term evidence, Holes& parts) const;
  /// The string `before`, and then the encoding.
  logic::Term write(translate::Body& body, Side side, logic::Term evidence, logic::Term value,
                    logic::Term before) const;
  logic::Term read(translate::Body& body, logic::Term evidence, logic::Term text, logic::Term offset) const;

 private:
  [[nodiscard]] logic::Term named(std::string_view name) const { return hole(world.theory(), name); }
  [[nodiscard]] logic::Term buffer_with(logic::Term text) const;
  logic::Term text_in(translate::Body& body, logic::Term buffer) const;
};

}  // namespace authcheck::obligations
