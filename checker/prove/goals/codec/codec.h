// The interpretation of `t evi`: lawful evidence for a type of which nothing is known.
//
// A value of such a type is `Abstract` around a variable, which stands for the verifier's view of it. The
// prover and the ideal are given the same term for their own views. That is sound because they can do only
// two things with it: hand it on, or write it, which by the laws gives the verifier's bytes.
#pragma once

#include <cstdint>

#include "checker/prove/goals/backend/members.h"
#include "checker/prove/goals/codec/format.h"

namespace authcheck::obligations::inline by_paths {

class Codec {
 public:
  /// Unknown types are numbered from 0. This one is that of a value which is not known to be of any of them.
  static constexpr std::int64_t kForeignType = 2 * kMaxArity;
  /// Which of its functions a piece of evidence lets a goal's code call.
  struct Offer {
    bool writer = true;
    bool reader = true;
  };

  /// The engine must not call the evidence once the codec is gone.
  Codec(symbolic::Engine& engine, Format format, const Purity& purity);
  Codec(const Codec&) = delete;
  Codec& operator=(const Codec&) = delete;

  [[nodiscard]] const Format& format() const { return format_; }
  [[nodiscard]] const symbolic::Shape* values(std::int64_t type) const;
  [[nodiscard]] symbolic::Term abstract(std::int64_t type, symbolic::Term value) const;

  /// Any lawful evidence for an unknown type.
  symbolic::Term evidence(symbolic::Path& path, Side side, std::int64_t type, Offer offer) const;
  /// Evidence that writes these bytes for a value of the foreign type.
  symbolic::Term evidence_writing(symbolic::Path& path, Side side, symbolic::Term bytes) const;
  /// What lawful evidence writes for an abstract value.
  symbolic::Term encoding(symbolic::Run& run, symbolic::Term value) const;

  // Using evidence that the backend has made. Each requires that it is laid out as the format says.

  void require_layout(symbolic::Path& path, Side side, symbolic::Term evidence) const;
  /// What is in the buffer afterwards, or for a writer that takes none, `before` and its result.
  symbolic::Term write(symbolic::Run& run, Side side, symbolic::Term evidence, symbolic::Term value,
                       symbolic::Term before) const;
  /// The offset is for a reader that takes one.
  symbolic::Outcome read(symbolic::Run& run, symbolic::Term evidence, symbolic::Term bytes,
                         symbolic::Term offset) const;

 private:
  using Arguments = std::span<const symbolic::Term>;

  symbolic::TermList parts(symbolic::Path& path, Side side, symbolic::Term evidence) const;
  symbolic::Term assemble(symbolic::Path& path, Side side, symbolic::Term writer,
                          symbolic::Term reader) const;
  symbolic::Term define_writer(EvidenceLayout::Writing writing);
  symbolic::Term define_reader();
  symbolic::Term bytes_of(symbolic::Run& run, symbolic::Term source, symbolic::Term value) const;
  symbolic::Term read_whole(symbolic::Run& run, symbolic::Term type, symbolic::Term bytes) const;
  std::pair<symbolic::Term, symbolic::Term> read_front(symbolic::Run& run, symbolic::Term type,
                                                       symbolic::Term bytes) const;
  [[nodiscard]] symbolic::Term success(symbolic::Term value, symbolic::Term remainder) const;

  symbolic::Engine* engine_;
  Format format_;
  const Purity* purity_;
  std::vector<const symbolic::Shape*> values_;
  symbolic::Term encode_, decode_;  ///< Uninterpreted, from a type's number and a value or bytes.
  Sides<symbolic::Term> writers_;   ///< Each holds a type's number, or the bytes to write.
  symbolic::Term reader_;           ///< It holds a type's number.
};

/// A cell like the prelude's `Buffer.t`, of which only the text is known.
symbolic::Term make_buffer(symbolic::Run& run, symbolic::Term text);

}  // namespace authcheck::obligations::inline by_paths
