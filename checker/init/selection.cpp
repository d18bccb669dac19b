#include "checker/init/selection.h"

#include <fmt/format.h>
#include <yaml-cpp/emitter.h>

#include <algorithm>
#include <map>

#include "checker/trusted/spec/names.h"
#include "checker/trusted/spec/text_file.h"
#include "model/packages.h"
#include "model/syntax/lexer.h"

namespace authcheck::checker {
namespace {

namespace fs = std::filesystem;

/// The words of a file that may name another. None if it cannot be read, which the check will report.
std::vector<std::string> modules_named_in(const fs::path& file) {
  std::vector<std::string> names;
  try {
    const Source source{file, read_text_file(file, kMostSourceBytes, {})};
    std::set<std::string_view> own;
    std::string_view previous;
    for (const syntax::Token& token : syntax::tokenize(source)) {
      if (previous == "module") own.insert(token.text);
      if (token.kind == syntax::Token::Kind::Upper && (previous == "." || !own.contains(token.text)))
        names.emplace_back(token.text);
      previous = token.text;
    }
  } catch (const InputError&) {
    names.clear();
  }
  return names;
}

void require_module(const fs::path& file) {
  if (file.extension() != ".ml")
    throw InputError(Location{}, fmt::format("`{}` is not a `.ml` file", file.string()));
  read_text_file(file, kMostSourceBytes, {});
  if (is_module_name(module_of(file))) return;
  throw InputError(
      Location{.path = file},
      fmt::format("a spec cannot name the module `{}`: give the file a name of letters, digits and `_`",
                  module_of(file)));
}

class Selector {
 public:
  Selector(const std::vector<fs::path>& files, const std::vector<DuneTarget>& project) : project_(project) {
    for (const DuneTarget& target : project) {
      for (const fs::path& source : target.sources) owners_.emplace(fs::proximate(source), &target);
    }
    for (const fs::path& file : files) {
      require_module(file);
      const fs::path& first = given_.emplace(module_of(file), file).first->second;
      if (fs::equivalent(first, file) || owner_of(first) != owner_of(file)) continue;
      throw InputError(Location{.path = file}, fmt::format("the module `{}` already comes from `{}`",
                                                           module_of(file), first.string()));
    }
    for (const fs::path& file : files) add(file);
  }

  Selection finish() {
    for (const DuneTarget* target : used_) {
      for (const std::string& name : target->libraries) {
        if (name == "sha" || library_called(name) != nullptr) continue;
        (is_known_package(name) ? selection_.libraries : selection_.unknown_libraries).insert(name);
      }
      // The key holds for every later source.
      for (const std::string& path : target->opens) {
        const auto agrees = [&](const DuneTarget* other) {
          return std::ranges::count(other->opens, path) != 0 ||
                 gives_only(other, path.substr(0, path.find('.')));
        };
        if (!std::ranges::all_of(used_, agrees)) {
          selection_.unshared_opens.insert(path);
        } else if (std::ranges::count(selection_.opens, path) == 0) {
          selection_.opens.push_back(path);
        }
      }
    }
    return selection_;
  }

 private:
  [[nodiscard]] bool gives_only(const DuneTarget* target, const std::string& module) const {
    return std::ranges::all_of(selection_.files, [&](const fs::path& file) {
      return owner_of(file) != target || module_of(file) == module;
    });
  }

  [[nodiscard]] const DuneTarget* owner_of(const fs::path& file) const {
    const auto owner = owners_.find(fs::proximate(file));
    return owner != owners_.end() ? owner->second : nullptr;
  }

  /// A vendored authentikit is found by its name.
  [[nodiscard]] const DuneTarget* library_called(const std::string& name) const {
    const auto found = std::ranges::find_if(project_, [&](const DuneTarget& target) {
      return std::ranges::count(target.names, name) != 0 &&
             !target.folder.native().ends_with("vendor/authentikit");
    });
    return found != project_.end() ? &*found : nullptr;
  }

  /// The files that a target's text can name: its own first, and then those of its libraries.
  const std::map<std::string, fs::path>& visible_to(const DuneTarget* owner) {
    const auto [entry, is_new] = visible_.try_emplace(owner);
    if (!is_new) return entry->second;
    if (owner == nullptr) return entry->second = given_;
    std::vector<const DuneTarget*> reached{owner};
    for (std::size_t i = 0; i < reached.size(); ++i) {  // NOLINT(modernize-loop-convert)
      for (const fs::path& source : reached[i]->sources) entry->second.emplace(module_of(source), source);
      for (const std::string& name : reached[i]->libraries) {
        const DuneTarget* library = library_called(name);
        if (library != nullptr && std::ranges::count(reached, library) == 0) reached.push_back(library);
      }
    }
    return entry->second;
  }

  void add(const fs::path& file) {
    if (!seen_.insert(fs::proximate(file)).second) return;
    const DuneTarget* owner = owner_of(file);
    std::vector<std::string> names;
    if (owner != nullptr) {
      if (std::ranges::count(used_, owner) == 0) used_.push_back(owner);
      for (const std::string& path : owner->opens)
        std::ranges::move(words_of_path(path), std::back_inserter(names));
    }
    for (const fs::path& text : {file, fs::path(file.native() + "i")})
      std::ranges::move(modules_named_in(text), std::back_inserter(names));
    const std::map<std::string, fs::path>& visible = visible_to(owner);
    for (const std::string& name : names) {
      if (const auto needed = visible.find(name); needed != visible.end()) add(needed->second);
    }
    selection_.files.push_back(file);
  }

  static std::vector<std::string> words_of_path(const std::string& path) {
    return {path.substr(0, path.find('.')), path.substr(path.rfind('.') + 1)};
  }

  const std::vector<DuneTarget>& project_;
  std::map<fs::path, const DuneTarget*> owners_;
  std::map<std::string, fs::path> given_;
  std::map<const DuneTarget*, std::map<std::string, fs::path>> visible_;
  std::set<fs::path> seen_;
  std::vector<const DuneTarget*> used_;
  Selection selection_;
};

bool is_taken_whole(const fs::path& folder, const std::vector<fs::path>& files) {
  const auto is_source = [](const fs::path& file) { return file.extension() == ".ml"; };
  const auto taken = std::ranges::count(files, folder, folder_of);
  return taken > 1 && taken == std::count_if(fs::directory_iterator(folder), {}, is_source);
}

template <class Items>
std::string flow_list(std::string_view key, const Items& items) {
  YAML::Emitter list;
  list << YAML::Flow << YAML::BeginSeq;
  for (const std::string& item : items) list << item;
  list << YAML::EndSeq;
  return items.empty() ? "" : fmt::format("{}: {}\n", key, list.c_str());
}

}  // namespace

Selection select_sources(const std::vector<fs::path>& files, const std::vector<DuneTarget>& project) {
  return Selector(files, project).finish();
}

std::string build_keys(const Selection& selection, const fs::path& folder) {
  std::vector<std::string> sources;
  for (const fs::path& file : selection.files) {
    const fs::path way = fs::relative(fs::absolute(file).parent_path(), fs::absolute(folder));
    const bool is_glob = selection.has_globs && way.native().find_first_of("*?[\\") == std::string::npos &&
                         is_taken_whole(folder_of(file), selection.files);
    const std::string path = (way / (is_glob ? "*.ml" : file.filename())).lexically_normal();
    if (std::ranges::count(sources, path) == 0) sources.push_back(path);
  }
  return "format: 1\n" + flow_list("sources", sources) + flow_list("libraries", selection.libraries) +
         flow_list("open", selection.opens);
}

}  // namespace authcheck::checker
