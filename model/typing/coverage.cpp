#include "model/typing/coverage.h"

#include <algorithm>
#include <map>

#include "model/base/overloaded.h"

namespace authcheck::typing {
namespace {

/// The patterns that are still to be tested, the next one last. Null is a wildcard.
using Line = std::vector<const tree::Pattern*>;
using Matrix = std::vector<Line>;

/// A matrix, split by the constructor in its next column.
struct Split {
  struct Branch {
    std::size_t arity = 0;
    Matrix lines;
  };
  std::map<std::pair<bool, std::int64_t>, Branch> branches;
  Matrix rest;  ///< The lines with a wildcard there.
  const tree::Pattern* sample = nullptr;
};

void place(Split& split, const tree::Pattern* head, Line line) {
  if (head == nullptr || std::holds_alternative<core::Wildcard>(head->node)) {
    split.rest.push_back(std::move(line));
  } else if (const auto* bind = std::get_if<tree::Bind>(&head->node)) {
    place(split, bind->inner.get(), std::move(line));
  } else if (const auto* either = std::get_if<tree::Either>(&head->node)) {
    place(split, either->first.get(), line);
    place(split, either->second.get(), std::move(line));
  } else if (const auto* integer = std::get_if<core::Integer>(&head->node)) {
    split.sample = head;
    split.branches[{false, integer->value}].lines.push_back(std::move(line));
  } else if (const auto* block = std::get_if<tree::Destructure>(&head->node)) {
    split.sample = head;
    for (std::size_t i = block->fields.size(); i-- > 0;) line.push_back(block->fields[i].get());
    Split::Branch& branch = split.branches[{true, block->constructor.tag}];
    branch.arity = block->fields.size();
    branch.lines.push_back(std::move(line));
  } else {
    // Strings, ranges and exceptions never complete a type, so they may share a branch.
    split.branches[{true, -1 - (std::int64_t{1} << 32)}].lines.push_back(std::move(line));
  }
}

class Coverage {
 public:
  enum class Rows : std::uint8_t {
    AsTheyAre,
    AssumeClosed,
    Close,
  };

  explicit Coverage(Types& types) : types_(types) {}

  bool covers(const Matrix& matrix, Rows rows) {
    if (matrix.empty()) return false;
    if (matrix[0].empty()) return true;
    // Each step copies its lines, so wide ones cost more.
    const std::size_t cost = matrix.size() * (1 + matrix[0].size() / 16);
    fuel_ -= static_cast<std::int64_t>(cost);
    if (fuel_ < 0) return false;
    types_.spend(4 * cost);
    Split split;
    for (const Line& line : matrix) place(split, line.back(), Line(line.begin(), line.end() - 1));
    if (split.branches.empty()) return covers(split.rest, rows);
    const bool complete = is_complete(split, rows);
    if (rows != Rows::Close) return complete ? covers_branches(split, rows) : covers(split.rest, rows);

    const bool branches = covers_branches(split, rows);
    Type* row =
        split.sample != nullptr && split.sample->row != nullptr ? types_.expand(split.sample->row) : nullptr;
    if (row != nullptr && !row->closed && !row->rigid && !covers(split.rest, Rows::AssumeClosed))
      row->closed = true;
    return complete ? branches : covers(split.rest, rows);
  }

 private:
  bool covers_branches(Split& split, Rows rows) {
    bool all = true;
    for (auto& [head, branch] : split.branches) {
      for (Line line : split.rest) {
        line.resize(line.size() + branch.arity);
        branch.lines.push_back(std::move(line));
      }
      all = (all || rows == Rows::Close) && covers(branch.lines, rows) && all;
    }
    return all;
  }

  bool is_complete(const Split& split, Rows rows) {
    if (split.sample == nullptr) return false;
    if (split.sample->row == nullptr) return split.branches.size() == split.sample->constructors;
    const Type* row = types_.expand(split.sample->row);
    const bool closing = !row->closed && !row->rigid && rows != Rows::AsTheyAre;
    if (row->kind != Type::Kind::Row || (!row->closed && !closing)) return false;
    return std::ranges::all_of(row->tags, [&](const Tag& tag) {
      return (closing && !tag.required) || split.branches.contains({tag.has_argument, hash_tag(tag.name)});
    });
  }

  Types& types_;
  std::int64_t fuel_ = 1'000'000;
};

Matrix matrix_of(const std::vector<tree::PatternPtr>& patterns) {
  Matrix matrix;
  for (const tree::PatternPtr& pattern : patterns) matrix.push_back({pattern.get()});
  return matrix;
}

}  // namespace

bool covers_all(Types& types, const std::vector<tree::PatternPtr>& patterns) {
  return Coverage(types).covers(matrix_of(patterns), Coverage::Rows::AsTheyAre);
}

void close_rows(Types& types, const std::vector<tree::PatternPtr>& patterns) {
  Coverage(types).covers(matrix_of(patterns), Coverage::Rows::Close);
}

bool reads_mutable(const tree::PatternPtr& pattern) {
  return match(
      pattern->node, [](const tree::Bind& node) { return reads_mutable(node.inner); },
      [](const tree::Destructure& node) {
        return node.reads_mutable || std::ranges::any_of(node.fields, reads_mutable);
      },
      [](const tree::Catch& node) { return std::ranges::any_of(node.arguments, reads_mutable); },
      [](const tree::Either& node) { return reads_mutable(node.first) || reads_mutable(node.second); },
      [](const auto&) { return false; });
}

bool is_timeless(Types& types, const tree::PatternPtr& pattern) {
  return tree::sole_variable(*pattern) != nullptr ||
         (!reads_mutable(pattern) && covers_all(types, {pattern}));
}

}  // namespace authcheck::typing
