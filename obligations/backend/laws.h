// The laws of one combinator, on the bytes. Its arguments are lawful evidence for types of which nothing is
// known, so by induction on the type the laws hold of all evidence.
//
// A value of such a type is a block that nothing can look into. The prover is given the verifier's value for
// its own. That is sound, since it can only hand it on, or write it, which by the laws gives the verifier's
// bytes.
#pragma once

#include "obligations/backend/backend.h"
#include "obligations/codec/codec.h"

namespace authcheck::obligations {

class Laws {
 public:
  /// The arguments must outlive it.
  Laws(const Codec& codec, const Backend& backend, std::string combinator);

  /// The combinator gives evidence, whose writer ends on every value.
  [[nodiscard]] Goal writes(Side side) const;
  /// `read (write v) = v`.
  [[nodiscard]] Goal round_trip() const;
  /// The prover writes what the verifier writes.
  [[nodiscard]] Goal agreement() const;
  /// On any string, the reader ends in one of the format's refusals, or in a value of its type.
  [[nodiscard]] Goal reads_anything() const;
  /// A value that is encoded as one of another combinator is that value.
  [[nodiscard]] Goal untyped(const Laws& another) const;

  // For a late backend. The law of a list speaks of that of its tail.

  /// The prover's `copy` gives the value with a copy of each part.
  [[nodiscard]] Goal copies() const;
  /// If the verifier's writer of some part raises for a missing digest, so does that of the value.
  [[nodiscard]] Goal waits() const;
  /// The prover's `send` is its `write`, so it leaves out no digest.
  [[nodiscard]] Goal sends_all() const;

  [[nodiscard]] const std::string& combinator() const { return combinator_; }

 private:
  /// A type of which nothing is known. `decode` gives `Some v` for the encoding of a value `v` of it.
  struct Unknown {
    logic::Symbol wrapper, shape, encode, decode, on_rubbish;
    Sides<logic::Term> writers;
  };

  Unknown make_unknown();
  [[nodiscard]] logic::Shape make_shape() const;
  [[nodiscard]] logic::Term reader(const Unknown& type, logic::Term written, bool is_lenient) const;
  logic::Term build(translate::Body& body, Side side, bool may_write, logic::Args readers = {}) const;
  logic::Term combine(translate::Body& body, Side side, logic::Args arguments) const;
  /// It is given the constructor of a value, and one of its parts with its type. That is null for a list's
  /// tail.
  using Image = std::function<logic::Term(logic::Symbol, const Unknown*, logic::Term)>;
  [[nodiscard]] logic::Term with_parts(logic::Term value, const Image& image) const;
  [[nodiscard]] logic::Symbol define_read(bool is_lenient) const;
  Sides<logic::Term> any_value(Goal& goal) const;
  [[nodiscard]] logic::Term write(Side side, logic::Term value, logic::Term before) const;
  logic::Term encoding(Goal& goal, Side side, logic::Term value) const;
  [[nodiscard]] const Place& place(Side side) const {
    return backend_->kits[side].evidence.at(combinator_).place;
  }

  const Codec* codec_;
  const Backend* backend_;
  logic::Theory* theory_;
  std::string combinator_;
  std::vector<Unknown> types_;
  logic::Symbol shape_;  ///< Of the verifier's values.
  Sides<logic::Symbol> write_{};
};

}  // namespace authcheck::obligations
