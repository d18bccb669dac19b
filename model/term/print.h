// Terms and facts as OCaml, for reports.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "model/term/facts.h"

namespace authcheck::symbolic {

/// Variables with one name are told apart by a number, which stays the same for as long as the printer lives.
class Printer {
 public:
  std::string operator()(Term term) { return print(term, 0); }
  std::string operator()(const Constraint& constraint);
  std::string operator()(const Call& call);
  /// One line for each fact, apart from the calls that are unfolded.
  std::vector<std::string> operator()(const Facts& facts);

 private:
  std::string print(Term term, int context);
  std::string print_all(std::span<const Term> terms, std::string_view separator, int context);
  std::string name(Term variable);
  std::string sum(Term term, int sign);
  std::string compound(Term term, int context);
  std::string application(Term argument);

  TermMap<std::string> names_;
  std::map<std::string, int> uses_;
};

}  // namespace authcheck::symbolic
