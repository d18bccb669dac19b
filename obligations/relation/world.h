// The three processes of a spec after start-up, in one theory.
#pragma once

#include "model/translate/body.h"
#include "obligations/obligation.h"
#include "obligations/relation/goal.h"

namespace authcheck::obligations {

class World {
 public:
  /// Each side loads the modules of its symbols. The program must outlive the world.
  World(const core::Program& program, const Sides<std::vector<core::Symbol>>& symbols);

  [[nodiscard]] logic::Theory& theory() { return theory_; }
  [[nodiscard]] translate::Translator& translator() { return translator_; }
  logic::Term value(Side side, const core::Symbol& symbol);

  /// A function of the logic that runs this code.
  logic::Symbol define(std::string name, const std::vector<std::string>& parameters,
                       const std::function<logic::Term(translate::Body&, logic::Args)>& code);
  /// One that applies a function of a side, and gives `returns v` or `raises e`. It may set no older cell.
  logic::Symbol define_call(Side side, const core::Symbol& function,
                            const std::vector<std::string>& parameters);
  /// As `Body::attempt`, but an exception of the verifier that passes one of the tests gives `returns 0`,
  /// which is both `false` and `None`.
  logic::Term attempt(translate::Body& body, const std::vector<core::Symbol>& rejections,
                      const translate::Body::Work& work);
  logic::Term call(logic::Symbol function, logic::Args arguments) {
    return theory_.make({logic::Op::Call, function}, arguments);
  }

 private:
  Sides<concrete::Machine> machines_;
  logic::Theory theory_;
  translate::Translator translator_{theory_};
};

/// What a goal says of a call: that it ends, that it is a part of the run, and what `returns v` holds.
inline logic::Term ends(logic::Term call) { return about(logic::Op::Ends, call); }
inline logic::Term real(logic::Term call) { return about(logic::Op::Real, call); }
inline logic::Term returns(logic::Term call) { return is(logic::kReturned, call); }
inline logic::Term result(logic::Term call) { return field(logic::kReturned, 0, call); }
inline logic::Term is_true(logic::Term value) { return equal(value, value.theory().immediate(1)); }
inline logic::Term is_boolean(logic::Term value) {
  return is_true(value) || equal(value, value.theory().immediate(0));
}

}  // namespace authcheck::obligations
