#include "checker/init/proposal.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "checker/init/functions.h"
#include "checker/init/selection.h"
#include "checker/init/subjects.h"
#include "checker/trusted/spec/names.h"
#include "checker/trusted/spec/spec.h"
#include "obligations/resolve/resolve.h"

namespace authcheck::checker {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kMostTargetsTried = 5;

const std::string kHeading =
    std::string(kSchemaComment) +
    "# A guess from the names and types in the sources: read it before you rely on it.\n";

constexpr const char* kSkeleton = R"(# proofs:
#   inclusion:
#     commit: fun data -> ...              # The root: all that the verifier trusts.
#     claim: fun data query -> ...         # What an accepted proof is meant to show.
#     prove: fun data query -> ...         # Optional.
#     verify: fun root query proof -> ...
)";

constexpr const char* kNothingFound =
    "a Boolean function named like `verify` of a root and a proof, modules named like `Verifier` and `Ideal` "
    "with a function in common, or a functor of a backend";

enum class Merit : std::uint8_t { NoGuess, Unfinished, PartlyCheckable, Checkable };

std::string as_comment(const std::string& lines) {
  std::string text;
  for (const char c : lines) text += (text.empty() || text.back() == '\n' ? "# " : "") + std::string{c};
  return text;
}

/// A proposal for one selection of sources. A key that `check` would refuse is left as a comment.
class Draft {
 public:
  Draft(const fs::path& folder, Selection selection)
      : folder_(folder),
        selection_(std::move(selection)),
        home_(fs::is_directory(folder) ? folder : folder_of(selection_.files.back())) {
    GuessedSubjects subjects;
    // A spec must have a subject, but only its sources are wanted yet.
    if (passes([&] { subjects = guess_subjects(load("clients: {none: {functor: None}}")); }) &&
        subjects.keys.empty())
      subjects.missing = {kNothingFound};
    std::string body;
    bool has_subject = false;
    for (const std::string& key : subjects.keys) {
      const bool fits = key[0] != '#' && passes([&] { obligations::resolve(load(body + key)); });
      has_subject = has_subject || fits;
      body += fits || key[0] == '#' ? key : as_comment(key);
    }
    if (!body.empty())
      merit = !has_subject ? Merit::Unfinished : proposal.flaw ? Merit::PartlyCheckable : Merit::Checkable;
    if (!has_subject && !proposal.flaw) proposal.flaw = InputError(Location{}, "found nothing to check");
    proposal.text = kHeading + build_keys(selection_, folder) + (body.empty() ? kSkeleton : body);
    proposal.missing = subjects.missing;
    note_omissions();
  }

  Proposal proposal;
  Merit merit = Merit::NoGuess;

 private:
  void note_omissions() {
    if (!selection_.unshared_opens.empty()) {
      proposal.notes.push_back(fmt::format(
          "only some of the sources open {}. `check` sees that in a stanza's own `flags`, but not in `env`",
          fmt::join(selection_.unshared_opens, ", ")));
    }
    if (selection_.unknown_libraries.empty()) return;
    proposal.notes.push_back(fmt::format(
        "left out of `libraries`, as not known: {}. Make sure that none hides a module of OCaml's own",
        fmt::join(selection_.unknown_libraries, ", ")));
  }

  [[nodiscard]] obligations::SpecText load(const std::string& subjects) const {
    return load_spec_text({home_ / kStandIn, kHeading + build_keys(selection_, home_) + subjects});
  }

  /// Keeps the first error as the flaw.
  template <class Step>
  bool passes(const Step& step) {
    try {
      step();
      return true;
    } catch (const InputError& error) {
      Location location = error.location();
      if (location.path == home_ / kStandIn) location.path = folder_ / "spec.yaml";
      if (!proposal.flaw) proposal.flaw = InputError(location, error.what());
      return false;
    }
  }

  static constexpr const char* kStandIn = "the proposal";

  fs::path folder_;
  Selection selection_;
  fs::path home_;  ///< Where it is tried, since the spec's own folder may not exist yet.
};

/// How much its text speaks of proofs.
std::size_t promise_of(const DuneTarget& target) {
  std::size_t mentions = 0;
  for (const fs::path& file : target.sources) {
    const std::string text = lower_case(file.filename().string() + first_bytes(file, kMostSourceBytes));
    for (const std::string_view word : {"merkle", "proof", "verif", "unauth"}) {
      for (std::size_t at = text.find(word); at != std::string::npos; at = text.find(word, at + 1))
        ++mentions;
    }
  }
  return mentions;
}

/// Libraries before programs, and the more promising first.
std::vector<const DuneTarget*> candidates_under(const fs::path& code,
                                                const std::vector<DuneTarget>& project) {
  std::multimap<std::tuple<bool, bool, std::size_t>, const DuneTarget*, std::greater<>> ranked;
  for (const DuneTarget& target : project) {
    const fs::path way = fs::relative(target.folder, code);
    if (*way.begin() == ".." || (!target.is_own && way != ".")) continue;
    const std::size_t promise = promise_of(target);
    ranked.emplace(std::tuple(promise > 0, !target.names.empty(), promise), &target);
  }
  std::vector<const DuneTarget*> candidates;
  for (const auto& [rank, target] : ranked) {
    if (std::get<0>(rank) || candidates.empty()) candidates.push_back(target);
  }
  return candidates;
}

}  // namespace

Proposal propose_spec(const fs::path& folder, const std::vector<fs::path>& files) {
  std::vector<fs::path> sources = files;
  std::erase_if(sources, [](const fs::path& file) { return file.extension() == ".mli"; });
  if (sources.empty()) throw InputError(Location{}, "name the `.ml` files: a `.mli` beside one is read too");
  const fs::path home = folder_of(sources.back());
  const std::vector<DuneTarget> project =
      is_dune_folder(home) ? read_dune_project(home) : std::vector<DuneTarget>();
  return Draft(folder, select_sources(sources, project)).proposal;
}

std::optional<Proposal> propose_for_project(const fs::path& folder, const fs::path& code) {
  const std::vector<DuneTarget> project = read_dune_project(code);
  const std::vector<const DuneTarget*> candidates = candidates_under(code, project);
  std::optional<Draft> best;
  fs::path chosen;
  for (std::size_t i = 0;
       i < std::min(candidates.size(), kMostTargetsTried) && (!best || best->merit < Merit::Checkable); ++i) {
    Selection selection = select_sources(candidates[i]->sources, project);
    selection.has_globs = true;
    Draft draft(folder, selection);
    if (best && best->merit >= draft.merit) continue;
    best = std::move(draft);
    chosen = candidates[i]->folder;
  }
  if (!best) return std::nullopt;
  std::set<std::string> others;
  for (const DuneTarget* target : candidates) {
    if (target->folder != chosen && others.size() < kMostTargetsTried) others.insert(target->folder);
  }
  if (!others.empty()) {
    best->proposal.notes.push_back(
        fmt::format("the spec is for {}. For other code, such as {}, run `authcheck init DIR FOLDER`",
                    chosen.string(), fmt::join(others, ", ")));
  }
  return best->proposal;
}

}  // namespace authcheck::checker
