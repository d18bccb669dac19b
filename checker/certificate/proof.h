// The proof of one goal, as text. Nothing in it is trusted: it is read through the public methods of the
// theory and of the kernel, which then checks it against a goal that comes from the sources.
//
// Each line adds to one of the tables, and names earlier entries by their places. A list has its length in
// front.
//
//     constructor FAMILY TAG ARITY LABEL       hash NAME WIDTH       domain IMMEDIATES TAGS OPEN CONSTRUCTORS
//     given_shape N                            shapes, each with: ANY HELD INTEGERS LENGTHS CASES
//     given_function N                         ghost NAME SORT PARAMETERS, more lines, and then: body TERM
//     choice PARAMETERS CHOSEN PROPERTY
//     Variable SORT NAME N                     Boolean N, Integer N, Text BYTES, and OPERATOR SYMBOL N
//     ARGUMENTS lemmas, each with: PARAMETERS CLAIM MEASURE BY_BITS USES goal USES the last line
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "checker/trusted/kernel/kernel.h"

namespace authcheck::checker::certificate {

/// All that these instances reach, and no more.
std::string write_proof(const obligations::Goal& goal, const Kernel& kernel,
                        const std::vector<Instance>& uses);

/// Adds its definitions to the goal's theory, proposes its lemmas, and gives the instances of the goal.
/// Throws `logic::Malformed` if it cannot be read, and if it takes too much work.
std::vector<Instance> read_proof(std::string_view text, const obligations::Goal& goal, Kernel& kernel);
/// The same, and the kernel checks it. `uses` gets those instances.
std::optional<Proved> replay(std::string_view text, const obligations::Goal& goal, Kernel& kernel,
                             std::vector<Instance>* uses = nullptr);

/// The same for some terms alone, which end in the line `terms TERMS`. The goal says which symbols are given.
std::string write_terms(const obligations::Goal& goal, const logic::Terms& terms);
logic::Terms read_terms(std::string_view text, const obligations::Goal& goal);

/// Limits the work of a theory while it lives.
class Limit {
 public:
  explicit Limit(logic::Theory& theory);
  Limit(const Limit&) = delete;
  Limit& operator=(const Limit&) = delete;
  ~Limit() { theory_.limit_work(INT64_MAX); }

 private:
  logic::Theory& theory_;
};

}  // namespace authcheck::checker::certificate
