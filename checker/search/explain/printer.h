// Terms as OCaml-like text, in the user's own names.
#pragma once

#include "checker/search/explain/kinds.h"
#include "checker/search/explain/names.h"

namespace authcheck::checker::search {

/// An unknown keeps one name in all that one printer writes, and no two have the same.
class Printer {
 public:
  /// It learns names and types from the terms, which are all those of one statement.
  Printer(const translate::Translator& translator, Args terms);

  /// A part that would make it very long is written `...`.
  std::string operator()(Term term);
  /// From now on the term is written as a name, which is the result.
  std::string abbreviate(Term term, const std::string& name);
  /// From now on the term is written as another with the same value.
  void write_as(Term term, Term other) { others_.emplace(term, other); }

 private:
  using Kind = Kinds::Kind;
  /// How tightly a text holds together.
  enum Level : std::uint8_t { kOpen, kOr, kAnd, kComparison, kSequence, kSum, kProduct, kApplication, kAtom };
  struct Text {
    std::string words;
    Level level = kAtom;
  };

  void suggest(Term term, const std::string& name);
  std::string unknown(Term atom);
  std::string at(Level level, Term term) { return at(level, term, kinds_.of(term)); }
  std::string at(Level level, Term term, Kind kind);
  Text text(Term term, Kind kind);
  Text applied(std::string function, Args arguments);
  Text infix(Term left, std::string_view sign, Term right, Level level);
  Text choice(Term term, Kind kind);
  Text literal(Term term, bool holds);
  std::optional<Text> truth(Term subject, Term value, bool holds);
  Text comparison(Term term, bool holds);
  Text sum(Term term);
  Text block(Term term, Kind kind);
  Text list(Term term, Kind kind);
  Text call(Term term);
  std::string argument(Term call, std::size_t position);

  const translate::Translator& translator_;
  Names names_;
  Kinds kinds_;
  TermMap<std::string> suggested_, given_;
  TermMap<Term> others_;
  std::set<std::string> taken_;
  int parts_left_ = 0;
};

}  // namespace authcheck::checker::search
