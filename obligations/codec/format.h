// How a backend represents evidence and `auth`s. It is a guess: the goals are sound whatever it says.
#pragma once

#include "model/logic/term.h"
#include "obligations/obligation.h"

namespace authcheck::obligations {

struct Format {
  enum class Writing : std::uint8_t {
    ToString,     ///< `write value`
    BufferFirst,  ///< `write buffer value`
    BufferLast,   ///< `write value buffer`
  };
  enum class Reading : std::uint8_t {
    Whole,     ///< `read bytes` takes all the bytes.
    Front,     ///< `read bytes` also gives the bytes that follow the value.
    AtOffset,  ///< `read bytes offset` also gives the offset after the value.
  };

  /// With the holes `write` and `read`. Any other that is named `text` is a string, and the rest are not
  /// used.
  Sides<logic::Term> evidence;
  Sides<Writing> writing{};
  logic::Term buffer;  ///< The contents of one, with the holes `bytes` and `unused`.
  Reading reading = Reading::Whole;
  logic::Term success;  ///< What the reader gives for an encoding, with the holes `value` and `remainder`.
  /// How else it may end on any string, as patterns of `returns v` or `raises e`. With none, a reader must be
  /// given encodings only.
  logic::Terms refusals;

  /// With the holes `value`, `bytes` and `digest`. The verifier's has only the last.
  Sides<logic::Term> auth;
  /// Over the hole `bytes`: its digest, and a formula that holds once that has really been computed.
  logic::Term digest, is_honest;
  logic::Term digests;  ///< Which strings the hole `digest` may be.

  /// Whether `BackendWorld::untyped` is taken to give the one verifier's value with an encoding, at whatever
  /// type. The laws that this needs become goals.
  bool is_untyped = false;

  /// Whether the verifier checks late. An `auth` of the prover or the verifier is then a cell, and the
  /// patterns under `auth` are its contents while it is not opened, and once its digest is known. The
  /// prover's evidence also has the holes `send` and `copy`.
  bool is_late = false;
  logic::Term opened, awaited;  ///< The other contents of the prover's cell, and of the verifier's.
  logic::Term force;            ///< The verifier's function from a cell to its digest.
  logic::Term missing;          ///< What that raises for one that is yet to come.
};

}  // namespace authcheck::obligations
