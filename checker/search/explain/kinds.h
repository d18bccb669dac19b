// A guess at the types of terms, by unification. To the logic `[]`, `None`, `false` and `Left` are all 0, and
// a reader needs to see which is meant.
#pragma once

#include <deque>
#include <map>

#include "checker/search/path/context.h"
#include "model/translate/legend.h"

namespace authcheck::checker::search {

class Kinds {
 public:
  using Kind = std::size_t;

  /// What is known of the terms of one kind.
  struct Class {
    Kind parent;
    std::map<std::pair<Symbol, std::size_t>, Kind> fields;  ///< By a constructor and an index.
    std::map<Number, std::string> labels;
    std::vector<Place> variables;  ///< Where the code names one.
    bool is_chosen = false;        ///< Some branch gives a constant, as a test does.
    bool is_number = false;
    bool is_string = false;
  };

  explicit Kinds(const translate::Legend& legend) : legend_(legend) {}

  /// It learns from the term, and from the definitions of the functions that it calls.
  Kind of(Term term) { return of(term, kOutside); }
  /// A term over the parameters of a function.
  Kind of(Term term, Symbol function);
  Kind of_parameter(Term call, std::size_t position);
  Kind of_field(Kind block, Symbol constructor, std::size_t index);
  Kind unknown();
  Class& find(Kind kind);

  /// How an immediate of this kind is written.
  std::string label(Kind kind, Number value);
  bool is_list(Kind kind);

 private:
  static constexpr Symbol kOutside = UINT32_MAX;

  void learn(Term term, Symbol function, Kind own);
  void learn_shape(const logic::Theory& theory, Symbol shape, Kind kind, int depth);
  Kind of_result(const logic::Theory& theory, Symbol function);
  void unify(Kind a, Kind b);

  const translate::Legend& legend_;
  std::deque<Class> classes_;
  std::map<std::pair<Symbol, std::uint32_t>, Kind> terms_;
  std::map<Symbol, Kind> results_;
};

}  // namespace authcheck::checker::search
