// Blind changes to a trial: other arguments, tampered proofs, and more that happens around the call.
#pragma once

#include <string>
#include <vector>

#include "checker/refute/inputs/generate.h"
#include "checker/refute/judge/stage.h"

namespace authcheck::checker::refuter {

/// What earlier plays on the same structure gave, for a forger to work with.
struct Material {
  /// What a scheme's verifier has accepted.
  struct Opening {
    Sample root, query, proof;
  };
  std::vector<Sample> proofs;
  std::vector<std::string> strings;  ///< Digests, what they were taken of, items and leaves.
  std::vector<Sample> results;
  std::vector<Opening> openings;
};

class Mutator {
 public:
  Mutator(Stage& stage, Generator& generator, Chance& chance)
      : stage_(stage), subject_(stage.subject()), generator_(generator), chance_(chance) {}

  /// One call, with the honest proof if there is a prover.
  Trial fresh(std::size_t leaves);

  /// Changes one place in the arguments. With `query_only`, one outside the structure if it can.
  void change_arguments(Trial& trial, bool query_only, const Material& material);

  /// Draws all the arguments of one call again that are outside the structure, or else all.
  void change_query(Trial& trial, bool and_structure);

  /// Gives the round a proof of its own to change, if it has none.
  void forge(Round& round, const Material& material);
  void tamper(Sample& proof, const Material& material);
  void extend(Sample& proof, const Material& material);

  /// Makes the last round one of two openings under one root, if there are any.
  void equivocate(Trial& trial, const Material& material);

  /// Adds an earlier run, or another computation to the last one. That one's proof is then honest, if it can
  /// be.
  void change_history(Trial& trial, const Material& material);

 private:
  void change(Sample& node, const std::vector<Sample*>& nodes, const Material& material);
  void change_integer(Sample& node, const std::vector<Sample*>& nodes);
  void change_list(Sample& node, const std::vector<Sample*>& nodes);
  void change_shape(Sample& node, const std::vector<Sample*>& nodes);
  void rearrange(std::vector<Sample>& items);

  Sample invented_proof(const Round& round);
  void tamper_with(Sample& part, const Material& material);
  void change_bytes(std::string& bytes, const Material& material);
  void change_header(std::string& bytes);
  void move_items(Sample& list, const Material& material);
  void add_item(Sample& list, std::size_t position, const Material& material);
  const Sample* donor(const Type& type, const Material& material);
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

template <class Items>
auto at(Items& items, std::size_t index) {
  return items.begin() + static_cast<std::ptrdiff_t>(index);
}

std::vector<Sample*> of_type(const Type& type, const std::vector<Sample*>& nodes);

}  // namespace authcheck::checker::refuter
