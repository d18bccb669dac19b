#include "checker/report/scene.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "model/base/quote.h"
#include "model/base/sha256.h"

namespace authcheck::checker {
namespace {

/// A shorter digest could turn up inside a string by chance.
constexpr std::size_t kShortestNamedDigest = 16;

class Stagehand {
 public:
  explicit Stagehand(std::vector<const ShownRun*> runs) : runs_(std::move(runs)) {}

  Scene build(const std::vector<std::string>& walk) {
    for (const ShownRun* run : runs_) {
      for (const Argument& argument : run->arguments) name_digests(argument.value);
      for (const Answer& answer : run->answers) name_digests(answer.value);
    }
    for (const std::string& digest : walk) note_step(digest);
    for (const ShownRun* run : runs_) scene_.acts.push_back(act(*run));
    return std::move(scene_);
  }

 private:
  /// A value whose digest is not known is told apart by its content.
  static std::string identity(const Datum& auth) { return auth.text.empty() ? to_ocaml(auth) : auth.text; }

  void name_digests(const Datum& datum) {
    if (datum.kind == Datum::Kind::Auth) {
      const std::string name = fmt::format("h{}", names_.size() + 1);
      if (names_.emplace(identity(datum), name).second && !datum.text.empty())
        scene_.digests.push_back({name, datum.text});
    }
    for (const Datum& part : datum.parts) name_digests(part);
  }

  /// A node's digest may be the hash in hexadecimal, or have more around it.
  void note_step(const std::string& hash) {
    const std::string digits = hex(hash);
    for (const Scene::Digest& known : scene_.digests) {
      if (known.bytes.find(hash) != std::string::npos || known.bytes.find(digits) != std::string::npos)
        steps_.emplace(known.name, steps_.size() + 1);
    }
  }

  /// Such as `"\x01" ^ h2 ^ h3`.
  [[nodiscard]] std::vector<std::string> pieces(std::string_view bytes) const {
    std::vector<std::string> all;
    std::string plain;
    while (!bytes.empty()) {
      const auto digest = std::ranges::find_if(scene_.digests, [&](const Scene::Digest& known) {
        return known.bytes.size() >= kShortestNamedDigest && bytes.starts_with(known.bytes);
      });
      if (digest == scene_.digests.end()) {
        plain += bytes[0];
        bytes.remove_prefix(1);
        continue;
      }
      if (!plain.empty()) all.push_back(quote(std::exchange(plain, "")));
      all.push_back(digest->name);
      bytes.remove_prefix(digest->bytes.size());
    }
    if (!plain.empty() || all.empty()) all.push_back(quote(plain));
    return all;
  }

  [[nodiscard]] bool in_proof(const std::string& digest) const {
    const auto holds = [&](const ProofItem& item) { return item.bytes.find(digest) != std::string::npos; };
    return digest.size() >= kShortestNamedDigest && std::ranges::any_of(runs_, [&](const ShownRun* run) {
             return run->proof && std::ranges::any_of(*run->proof, holds);
           });
  }

  /// With names for its digests. Each authenticated value is drawn once, into `trees`.
  Datum abridged(const Datum& datum, std::vector<Scene::Tree>& trees) {
    if (datum.kind == Datum::Kind::String) {
      const std::vector<std::string> parts = pieces(datum.text);
      return {.text = parts.size() == 1 ? parts[0] : fmt::format("({})", fmt::join(parts, " ^ "))};
    }
    if (datum.kind != Datum::Kind::Auth) {
      Datum copy{datum.kind, datum.text, {}, datum.labels};
      for (const Datum& part : datum.parts) copy.parts.push_back(abridged(part, trees));
      return copy;
    }
    const std::string& name = names_.at(identity(datum));
    // Two contents may share a digest, and that may be the very fault.
    if (!datum.parts.empty() && drawn_.insert(name + to_ocaml(datum)).second) {
      Scene::Tree tree{name, "", in_proof(datum.text), steps_.contains(name) ? steps_.at(name) : 0};
      tree.content = to_ocaml(abridged(datum.parts[0], tree.children));
      trees.push_back(std::move(tree));
    }
    return {.text = name};
  }

  Scene::Row row(std::string label, const std::string& verb, const Datum& value) {
    Scene::Row result{std::move(label)};
    result.text = verb + to_ocaml(abridged(value, result.trees));
    return result;
  }

  Scene::Row answer_row(const Answer& answer) {
    const std::string side(name(answer.side));
    switch (answer.kind) {
      case Answer::Kind::Returned: return row(side, "returns ", answer.value);
      case Answer::Kind::Rejected: return {side, "rejects"};
      case Answer::Kind::Raised: return row(side, "raises ", answer.value);
      case Answer::Kind::Misused: break;
    }
    return {side, "misuses a value: " + answer.value.text};
  }

  Scene::Act act(const ShownRun& run) {
    Scene::Act result{run.call};
    for (const Argument& argument : run.arguments) {
      const std::string label =
          argument.name.empty() ? fmt::format("x{}", result.rows.size() + 1) : argument.name;
      result.heading += " " + label;
      result.rows.push_back(row(label, "", argument.value));
    }
    if (!run.followed_by.empty()) result.rows.push_back({"followed by", run.followed_by});
    if (run.proof && run.proof->empty()) result.rows.push_back({"proof", "no item"});
    for (std::size_t i = 0; run.proof && i < run.proof->size(); ++i) {
      const ProofItem& item = (*run.proof)[i];
      result.rows.push_back({fmt::format("proof item {}", i + 1),
                             fmt::format("{}", fmt::join(pieces(item.bytes), " ^ ")),
                             {},
                             item.forged});
    }
    for (const Answer& answer : run.answers) result.rows.push_back(answer_row(answer));
    return result;
  }

  std::vector<const ShownRun*> runs_;
  std::map<std::string, std::string> names_;
  std::map<std::string, std::size_t> steps_;
  std::set<std::string> drawn_;
  Scene scene_;
};

}  // namespace

bool is_one_tree(const Scene::Row& row) { return row.trees.size() == 1 && row.trees[0].name == row.text; }

Scene stage(const Counterexample& counterexample) {
  std::vector<const ShownRun*> runs;
  for (const ShownRun& run : counterexample.earlier_runs) runs.push_back(&run);
  runs.push_back(&counterexample.run);
  return Stagehand(std::move(runs)).build(counterexample.walk);
}

}  // namespace authcheck::checker
