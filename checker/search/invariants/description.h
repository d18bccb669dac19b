// What some values are like: the blocks that group them, the shapes of what those hold, and linear bounds on
// the integers and sizes among that. A description is a guess, made by joining one sample after another.
#pragma once

#include "checker/search/invariants/bounds.h"
#include "checker/search/invariants/tallies.h"

namespace authcheck::checker::search {

struct Description {
  struct Leaf {
    Term place;  ///< One of the values, or a field in it.
    Symbol shape;
    std::size_t root;  ///< Which of the values.
  };
  std::vector<Leaf> leaves;
  Terms quantities;
  Bounds bounds;
  Terms flaws, flawless;  ///< The tallies of its flaws, and those of them or of the given ones that are 0.
  Term formula;           ///< Null before the first sample.
  Term outline;           ///< It without the bounds.
  /// It with shapes alone, and with none. A path takes in each of these with no split.
  Term shapes, numbers;
  int joins = 0;
};

/// Terms of a path, in place of some variables.
struct Sample {
  Path& path;
  Terms variables, values;

  [[nodiscard]] Term at(Term general) const { return substitute(general, variables, values); }
};

/// Whether a description looks into the block.
bool is_grouping(Term value);

struct Describer {
  Lattice& lattice;
  Vocabulary vocabulary;
  /// It has more templates, and compares the depths of trees.
  bool is_fine = false;
  /// It looks into the blocks of every constructor, but for those of lists.
  bool opens_all = false;
  /// It says nothing of the state that goes with an exception, and compares nothing with what is given.
  bool is_brief = false;
  Tallies* flaws = nullptr;    ///< If set, it says which flaws the values lack.
  Tallies* weights = nullptr;  ///< If set, the weights of lists are among its quantities.

  /// Makes the description of `roots` cover the sample. It may speak of the quantities of `given`, which
  /// holds wherever it is used.
  void widen(Description& description, const Terms& roots, const Sample& sample,
             const Description* given = nullptr) const;
  /// A formula about the value that holds in each case of `cases`. Null if there are many, or if they differ
  /// in how something has turned out.
  Term of_cases(Path& path, Term value, Term cases) const;
};

}  // namespace authcheck::checker::search
