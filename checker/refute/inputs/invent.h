// Guesses: values of the types that a backend has evidence for, clients, and tampered proofs.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "checker/refute/inputs/mutate.h"

namespace authcheck::checker::refuter {

class Inventor {
 public:
  Inventor(Stage& stage, Chance& chance);

  /// Values at which encodings tend to break or to meet, smallest first.
  std::vector<Sample> catalogue();

  Trial trial();
  /// A neighbour of a trial that showed something new.
  Trial vary(Trial trial);

  [[nodiscard]] const Constants& constants() const { return oddities_.constants(); }

 private:
  [[nodiscard]] bool offers(const std::string& combinator) const {
    return kit_.evidence.contains(combinator);
  }
  std::vector<Sample> atoms();
  void add_containers(const Sample& a, const Sample& b, std::vector<Sample>& values);

  const Type* type(std::size_t depth);
  Sample value(const Type& type);
  std::string text();
  std::size_t size(std::size_t limit);
  Action client(std::size_t depth);
  Action step();
  Round round();
  Sample tamper(const Action& client, Sample proof);
  Sample proof_of_neighbour(Action client);

  const obligations::Kit& kit_;
  Types& types_;
  Stage& stage_;
  Chance& chance_;
  Generator oddities_;
  Mutator mutator_;
  std::vector<Sample> cast_;  ///< The values of the trial that is being made, which it opens again and again.
};

}  // namespace authcheck::checker::refuter
