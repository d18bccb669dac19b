// Blind changes to a trial: other arguments, tampered proofs, and more that happens around the call.
#pragma once

#include <string>
#include <vector>

#include "checker/refute/component/generate.h"
#include "checker/refute/component/replay.h"

namespace authcheck::checker::refuter {

/// What earlier plays on the same structure gave, for a forger to work with.
struct Material {
  std::vector<Proof> proofs;
  std::vector<std::string> strings;  ///< Digests, what they were taken of, items and leaves.
  std::vector<Sample> results;
};

class Mutator {
 public:
  Mutator(Stage& stage, Generator& generator, Chance& chance);

  /// One call, with the honest proof if there is a prover.
  Trial fresh(std::size_t leaves);

  /// Changes one place in the arguments. With `query_only`, one outside the authenticated structure if it
  /// can.
  void change_arguments(Trial& trial, bool query_only, const Material& material);

  /// Draws all the arguments of one call again that are not authenticated, or else all.
  void change_query(Trial& trial, bool and_structure);

  void tamper(Proof& proof, const Material& material);
  void extend(Proof& proof, const Material& material);

  /// Adds an earlier run, or another computation to the last one. That one's proof is then honest, if it can
  /// be.
  void change_history(Trial& trial, const Material& material);

 private:
  void change(Sample& node, const std::vector<Sample*>& nodes, const Material& material);
  void change_integer(Sample& node, const std::vector<Sample*>& nodes);
  void change_list(Sample& node, const std::vector<Sample*>& nodes);
  void change_shape(Sample& node, const std::vector<Sample*>& nodes);
  void change_bytes(std::string& bytes, const Material& material);
  void move_items(Proof& proof, const Material& material);
  std::string any_string(const Material& material);

  Action what_follows(const Material& material);
  Action neighbour(Trial& trial, const Material& material);
  Action other_call(const Action& call, const std::vector<Sample*>& nodes, const Material& material);
  void add_round(Trial& trial, const Material& material);

  Stage& stage_;
  const Subject& subject_;
  Generator& generator_;
  Chance& chance_;
};

}  // namespace authcheck::checker::refuter
