// Decoders: functions of one string that take it apart in many ways, nearly all of which are ways to refuse
// it.
//
// A call on an unknown string becomes a `Call` fact, like that of a recursive function, so that those ways
// are one case until the string is known. Either treatment is sound. A decoder gives nothing longer than its
// text, so a call of it fits in memory wherever the text does.
#pragma once

#include "model/term/term.h"

namespace authcheck::symbolic {

class Engine;

class Decoders {
 public:
  explicit Decoders(Engine& engine) : engine_(&engine) {}

  bool enabled = false;

  /// Whether the closure, which takes one argument, is one.
  bool has(Term function);

 private:
  bool examine(Term function);

  Engine* engine_;
  TermMap<bool> known_;
};

}  // namespace authcheck::symbolic
