// A counterexample laid out for a reader: trees as trees, and digests under short names.
#pragma once

#include <string>
#include <vector>

#include "checker/trusted/ledger/counterexample.h"

namespace authcheck::checker {

struct Scene {
  /// An authenticated value.
  struct Tree {
    std::string name;       ///< Of its digest: "h1".
    std::string content;    ///< With names for its children: "`right (h2, h3)".
    bool in_proof = false;  ///< Some proof item holds its digest.
    std::size_t step = 0;   ///< Its place among the nodes whose digests the verifier computed, from 1.
    std::vector<Tree> children;
  };
  struct Row {
    std::string label;
    std::string text;
    std::vector<Tree> trees;  ///< Of the digests that `text` is the first to name.
    bool forged = false;
  };
  /// One run.
  struct Act {
    std::string heading;
    std::vector<Row> rows;
  };
  struct Digest {
    std::string name;
    std::string bytes;
  };
  std::vector<Act> acts;
  std::vector<std::string> notes;
  std::vector<Digest> digests;
};

/// Whether the text says no more than the name of the row's tree.
bool is_one_tree(const Scene::Row& row);

Scene stage(const Counterexample& counterexample);

}  // namespace authcheck::checker
