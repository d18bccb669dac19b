// The call that a function of the logic stands for, as OCaml in a file of hints.
#pragma once

#include "checker/search/explain/kinds.h"
#include "checker/search/explain/names.h"
#include "checker/search/skeleton/route.h"

namespace authcheck::checker::search {

class WrittenCall {
 public:
  struct Parameter {
    std::string name, type;
  };

  /// `example` is a call that the goal makes, and `kinds` has learnt from the goal. With `is_unchecked`, each
  /// function is named through `local`, which no signature and no label can object to. Throws
  /// `logic::Malformed` if a hint cannot make the call.
  WrittenCall(Term example, const translate::Translator& translator, const HintScope& scope, Kinds& kinds,
              bool is_unchecked);

  /// A name that the call does not use yet.
  std::string fresh(const std::string& name);
  [[nodiscard]] bool uses(const std::string& name) const { return taken_.contains(name); }

  std::vector<Parameter> parameters;  ///< The variables in the two below.
  std::vector<std::string> cells;     ///< Each is a `let ... in`.
  std::string text;
  bool has_local = false;  ///< If so, OCaml cannot infer the types of the parameters.

 private:
  std::string applied(Args call);
  std::string closure(Term value);
  std::string atom(Term value);
  std::string parameter(Term variable, std::string name);
  std::string cell(Term value);
  std::string contents(Term block, Term cell, const std::string& name);
  [[nodiscard]] std::span<const translate::Legend::Mention> mentions() const;
  [[nodiscard]] std::optional<std::string> type_at(const Place& variable) const;
  std::optional<std::string> type_of(Kinds& kinds, Kinds::Kind kind, int depth = 0);

  Term example_;
  Symbol function_;
  const translate::Translator& translator_;
  const HintScope& scope_;
  Kinds& of_goal_;
  Kinds of_function_;  ///< Surer, since a goal may use one function of the library at several types.
  bool is_unchecked_;
  std::set<std::string> taken_{"local", "ref", "run"};
  TermMap<std::string> written_;
};

}  // namespace authcheck::checker::search
