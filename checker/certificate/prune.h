// Cuts a proof down to the instances that Z3 needs. It needs no trust, since the kernel checks what is left.
#pragma once

#include <map>
#include <vector>

#include "checker/trusted/kernel/kernel.h"

namespace authcheck::checker::certificate {

class Pruner {
 public:
  Pruner(Kernel& kernel, Solver& solver) : kernel_(kernel), solver_(solver) {}

  /// Whether the kernel proves the goal. Then `uses` are fewer, and cite shorter copies of their lemmas.
  bool prove(const obligations::Goal& goal, std::vector<Instance>& uses);

 private:
  std::vector<Instance> core_of(const Kernel::Entry& entry);
  std::vector<Instance> citing_copies(std::vector<Instance> uses);
  std::size_t copy_of(std::size_t lemma);

  Kernel& kernel_;
  Solver& solver_;
  std::map<std::size_t, std::size_t> copies_;  ///< By the first lemma of a group.
};

}  // namespace authcheck::checker::certificate
