// Guesses: values of the types that a backend has evidence for, clients, and tampered proofs.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "checker/refute/backend/replay.h"
#include "checker/refute/component/generate.h"

namespace authcheck::checker::refuter::backend {

class Inventor {
 public:
  Inventor(const obligations::Kit& kit, Constants constants, Types& types, Stage& stage);

  /// Values at which encodings tend to break or to meet, smallest first.
  std::vector<Sample> catalogue();

  Trial trial();
  /// A neighbour of a trial that showed something new.
  Trial vary(Trial trial);

  [[nodiscard]] Chance& chance() { return chance_; }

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
  Client client(std::size_t depth);
  Client step();
  Round round();
  Proof tamper(const Client& client, Proof proof);
  std::string tamper(std::string item);
  Proof proof_of_neighbour(Client client);

  const obligations::Kit& kit_;
  Types& types_;
  Stage& stage_;
  Chance chance_;
  Generator oddities_;
  std::vector<Sample> cast_;  ///< The values of the trial that is being made, which it opens again and again.
};

}  // namespace authcheck::checker::refuter::backend
