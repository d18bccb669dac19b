// The laws of evidence, on the bytes. Each is a goal for one combinator whose arguments are lawful, so by
// induction on the type they hold for all evidence.
//
// A type has one way to be built from the combinators, and these are pure. So all evidence for it writes the
// same.
#pragma once

#include <string>

#include "checker/prove/goals/codec/codec.h"

namespace authcheck::obligations::inline by_paths {

class Laws {
 public:
  /// The arguments must outlive the laws, and these their goals.
  Laws(symbolic::Engine& engine, const Sides<Members>& members, const Codec& codec, const Purity& purity);

  /// The combinator gives evidence, whose writer returns for every value.
  [[nodiscard]] Goal writes(Side side, const std::string& combinator) const;
  /// `read (write v) = v`.
  [[nodiscard]] Goal round_trip(const std::string& combinator) const;
  /// The prover writes what the verifier writes.
  [[nodiscard]] Goal agreement(const std::string& combinator) const;
  /// On any string, the reader ends in one of the format's `refusals`, or in a value of its type.
  [[nodiscard]] Goal reads_anything(const std::string& combinator) const;
  /// Values that the two combinators encode alike are alike, whatever their types.
  [[nodiscard]] Goal untyped(const std::string& combinator, const std::string& other) const;

  /// The claim of `agreement`, for a value of the prover and one of the verifier.
  void require_same_bytes(symbolic::Run& run, const std::string& combinator, symbolic::Term provers,
                          symbolic::Term verifiers) const;

  /// What the verifier's reader does on an arbitrary string, unless it succeeds.
  std::optional<symbolic::Outcome> refusal(symbolic::Run& run, const std::string& combinator) const;
  /// What `auth` gives for a value, in a process that has just started. All that it hashes is really hashed,
  /// if it is so for `run`.
  symbolic::Term honest_auth(symbolic::Run& run, Side side, symbolic::Term evidence,
                             symbolic::Term value) const;

 private:
  symbolic::Term build(symbolic::Run& run, Side side, const std::string& combinator, Codec::Offer offer = {},
                       std::int64_t first_type = 0) const;
  [[nodiscard]] const symbolic::Shape* values(const std::string& combinator,
                                              std::int64_t first_type = 0) const;
  symbolic::Term value(symbolic::Run& run, Side side, const std::string& combinator) const;
  void require_read_back(symbolic::Run& run, const std::string& combinator, symbolic::Term writing,
                         symbolic::Term reading) const;

  symbolic::Engine* engine_;
  const Sides<Members>* members_;
  const Codec* codec_;
  const Purity* purity_;
  std::map<std::pair<std::string, std::int64_t>, const symbolic::Shape*> values_;
};

}  // namespace authcheck::obligations::inline by_paths
