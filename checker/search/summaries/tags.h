// A digest that tells many constructors apart by a tag in front of what it hashes. To unfold it against each
// tag that a verifier reads would take each constructor against each tag. One lemma reads the tag back:
//
//     Real(digest v)  =>  tagged (the first bytes of what was hashed) v
//     tagged "007" v   =  v is a C7
#pragma once

#include <map>

#include "checker/search/path/path.h"

namespace authcheck::checker::search {

class Tags {
 public:
  explicit Tags(Context& context) : context_(context) {}

  /// Pushes which constructors an atom may have, where its tag is known. Answers whether it has.
  bool apply(Path& path);

 private:
  struct Law {
    Term text;      ///< What the call has hashed. This and the next are over its parameter.
    Term untagged;  ///< That it has a constructor with no tag.
    std::size_t width = std::string::npos;
    Symbol tagged = 0;
    std::size_t lemma = 0;
  };
  std::optional<Law> prove(Symbol function, Symbol shape);
  Term read_back(Path& path, const Law& law, Term text, Term value);

  Context& context_;
  std::map<std::pair<Symbol, Symbol>, std::optional<Law>> laws_;
};

}  // namespace authcheck::checker::search
