#include "checker/report/scene.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <span>
#include <utility>

#include "checker/report/abridge.h"
#include "model/base/sha256.h"

namespace authcheck::checker {
namespace {

class Stagehand {
 public:
  explicit Stagehand(std::vector<const ShownRun*> runs) : runs_(std::move(runs)) {}

  Scene build(const Counterexample& counterexample) {
    for (const ShownRun* run : runs_) {
      for (const Argument& argument : run->arguments) name_digests(argument.value);
      for (const Answer& answer : run->answers) name_digests(answer.value);
    }
    for (const std::string& digest : counterexample.walk) note_step(digest);
    for (const std::string& digest : counterexample.walk) abridger_.know(digest);
    const std::size_t of_trees = abridger_.named().size();
    for (const ShownRun* run : runs_) scene_.acts.push_back(act(*run));
    for (const std::string& note : counterexample.notes) scene_.notes.push_back(abridger_.literals_in(note));
    for (const std::string& digest : std::span(abridger_.named()).subspan(of_trees))
      scene_.digests.push_back({abridger_.name(digest), digest});
    return std::move(scene_);
  }

 private:
  /// A value whose digest is not known is told apart by its content.
  static std::string identity(const Datum& auth) { return auth.text.empty() ? to_ocaml(auth) : auth.text; }

  void name_digests(const Datum& datum) {
    if (datum.kind == Datum::Kind::Auth) {
      const std::size_t known = abridger_.named().size();
      const std::string& name = abridger_.name(identity(datum));
      if (abridger_.named().size() > known && !datum.text.empty()) {
        scene_.digests.push_back({name, datum.text});
        abridger_.know(datum.text);
      }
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

  [[nodiscard]] bool in_proof(const std::string& digest) const {
    const auto holds = [&](const ProofItem& item) { return item.bytes.find(digest) != std::string::npos; };
    return digest.size() >= kShortestNamedDigest && std::ranges::any_of(runs_, [&](const ShownRun* run) {
             return run->proof && std::ranges::any_of(*run->proof, holds);
           });
  }

  /// With a name for each authenticated value, which is drawn once, into `trees`.
  Datum with_names(const Datum& datum, std::vector<Scene::Tree>& trees) {
    if (datum.kind != Datum::Kind::Auth) {
      Datum copy{datum.kind, datum.text, {}, datum.labels};
      for (const Datum& part : datum.parts) copy.parts.push_back(with_names(part, trees));
      return copy;
    }
    const std::string& name = abridger_.name(identity(datum));
    // Two contents may share a digest, and that may be the very fault.
    if (!datum.parts.empty() && drawn_.insert(name + to_ocaml(datum)).second) {
      Scene::Tree tree{name, "", in_proof(datum.text), steps_.contains(name) ? steps_.at(name) : 0};
      tree.content = text_of(datum.parts[0], tree.children);
      trees.push_back(std::move(tree));
    }
    return {.text = name};
  }

  std::string text_of(const Datum& datum, std::vector<Scene::Tree>& trees) {
    return to_ocaml(abridger_.value(with_names(datum, trees)));
  }

  Scene::Row row(std::string label, const std::string& verb, const Datum& value) {
    Scene::Row result{std::move(label)};
    result.text = verb + text_of(value, result.trees);
    return result;
  }

  Scene::Row answer_row(const Answer& answer) {
    const std::string side(answer.function.empty() ? name(answer.side) : answer.function);
    switch (answer.kind) {
      case Answer::Kind::Returned: return row(side, "returns ", answer.value);
      case Answer::Kind::Rejected: return {side, "rejects"};
      case Answer::Kind::Raised: return row(side, "raises ", answer.value);
      case Answer::Kind::Misused: break;
    }
    return {side, "misuses a value: " + answer.value.text};
  }

  /// Three or more equal items share a row.
  void add_items(const std::vector<ProofItem>& items, std::vector<Scene::Row>& rows) {
    for (std::size_t i = 0; i < items.size();) {
      const ProofItem& item = items[i];
      std::size_t end = i;
      while (end < items.size() && items[end].bytes == item.bytes && items[end].forged == item.forged) ++end;
      const bool is_run = end - i >= 3;
      rows.push_back(
          {is_run ? fmt::format("items {} to {}", i + 1, end) : fmt::format("proof item {}", i + 1),
           abridger_.string(item.bytes),
           {},
           item.forged});
      i = is_run ? end : i + 1;
    }
  }

  Scene::Act act(const ShownRun& run) {
    Scene::Act result{abridger_.literals_in(run.call)};
    for (const Argument& argument : run.arguments) {
      const std::string label =
          argument.name.empty() ? fmt::format("x{}", result.rows.size() + 1) : argument.name;
      result.heading += " " + label;
      result.rows.push_back(row(label, "", argument.value));
    }
    if (!run.followed_by.empty())
      result.rows.push_back({"followed by", abridger_.literals_in(run.followed_by)});
    if (run.proof && run.proof->empty()) result.rows.push_back({"proof", "no item"});
    if (run.proof) add_items(*run.proof, result.rows);
    for (const Answer& answer : run.answers) result.rows.push_back(answer_row(answer));
    return result;
  }

  std::vector<const ShownRun*> runs_;
  Abridger abridger_;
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
  return Stagehand(std::move(runs)).build(counterexample);
}

}  // namespace authcheck::checker
