#include "checker/trusted/spec/sources.h"

#include <fmt/core.h>
#include <glob.h>

#include <algorithm>
#include <map>
#include <set>

#include "checker/trusted/spec/dune.h"
#include "checker/trusted/spec/names.h"
#include "checker/trusted/spec/shapes.h"
#include "checker/trusted/spec/text_file.h"
#include "model/base/reversed.h"
#include "model/wrappers.h"

namespace authcheck::checker {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kSourceList = "a list of `.ml` files";

/// A link that leads nowhere is there too.
bool is_there(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(fs::symlink_status(path, ignored));
}

/// Dune makes no module of `tree.pp.ml`, nor of an editor's `.#tree.ml`.
bool makes_module(const fs::path& file) {
  return is_ocaml_file(file) && file.stem().native().find('.') == std::string::npos;
}

std::string as_glob(const fs::path& folder) {
  std::string pattern;
  for (const char c : folder.native()) {
    if (std::string_view("*?[\\").find(c) != std::string_view::npos) pattern += '\\';
    pattern += c;
  }
  return pattern;
}

std::vector<fs::path> matches_of(const fs::path& folder, const yaml::Node& pattern) {
  // glob(3) would take it for `*`, and leave the deeper files out.
  if (pattern.text.find("**") != std::string::npos)
    throw InputError(pattern.place, "a glob has no `**`: name each level, as in `[lib/*.ml, lib/*/*.ml]`");
  glob_t found{};
  const int status = glob((fs::path(as_glob(folder)) / pattern.text).c_str(), GLOB_ERR, nullptr, &found);
  std::vector<fs::path> files(found.gl_pathv, found.gl_pathv + found.gl_pathc);
  globfree(&found);
  if (status != 0 && status != GLOB_NOMATCH)
    throw InputError(pattern.place,
                     fmt::format("a folder of `{}` is missing, or cannot be read", pattern.text));
  std::erase_if(files, [](const fs::path& file) {
    return file.extension() != ".ml" || !makes_module(file) || is_repro_file(file);
  });
  if (files.empty()) throw InputError(pattern.place, fmt::format("`{}` matches no `.ml` file", pattern.text));
  return files;
}

std::vector<fs::path> files_named(const fs::path& folder, const yaml::Entry& item) {
  const std::string& text = text_of(item, kSourceList);
  const fs::path path = folder / text;
  if (path.extension() == ".mli")
    throw InputError(item.value->place, "list only the `.ml` file: a `.mli` beside it is read too");
  if (text.find_first_of("*?[") != std::string::npos && !is_there(path))
    return matches_of(folder, *item.value);
  if (path.extension() != ".ml")
    throw InputError(item.value->place, fmt::format("`{}` is not a `.ml` file", text));
  return {path};
}

/// Without `.` and `..`, unless that names another file, as it does after a linked folder.
fs::path shortened(const fs::path& path) {
  std::error_code missing;
  return fs::equivalent(path, path.lexically_normal(), missing) ? path.lexically_normal() : path;
}

SourcePtr read_listed(const fs::path& path, const Place& named_at) {
  return std::make_shared<const Source>(
      Source{shortened(path), read_text_file(path, kMostSourceBytes, locate(named_at))});
}

}  // namespace

std::vector<ListedFile> listed_files(const fs::path& spec, const yaml::Entry& sources,
                                     const std::vector<SourcePtr>& opens) {
  DuneFiles dune;
  std::vector<ListedFile> files;
  std::map<std::string, fs::path> file_of_module;
  for (const yaml::Entry& item : items_of(sources, kSourceList)) {
    std::vector<fs::path> paths = files_named(spec.parent_path(), item);
    for (const SourcePtr& opened : reversed(opens)) {
      const std::string root = opened->text.substr(0, opened->text.find('.'));
      std::stable_partition(paths.begin(), paths.end(),
                            [&](const fs::path& path) { return module_of(path) == root; });
    }
    for (const fs::path& path : paths) {
      const std::optional<Stanza> stanza = dune.stanza_of(path);
      const auto [first, is_new] = file_of_module.emplace(full_name(stanza, module_of(path)), path);
      std::error_code missing;
      if (is_new) {
        files.push_back({path, item.value->place, stanza});
      } else if (!fs::equivalent(path, first->second, missing)) {
        throw InputError(
            item.value->place,
            fmt::format("the module `{}` already comes from `{}`, so it cannot come from `{}`", first->first,
                        shortened(first->second).string(), shortened(path).string()));
      }
    }
  }
  if (files.empty()) throw InputError(sources.key->place, "`sources` names no file");
  return files;
}

std::vector<obligations::SourceFile> read_sources(const std::vector<ListedFile>& files) {
  std::vector<obligations::SourceFile> sources;
  sources.reserve(files.size());
  for (const ListedFile& file : files) {
    obligations::SourceFile& source = sources.emplace_back();
    source = {read_listed(file.path, file.named_at), nullptr, file.stanza};
    // Dune pairs `tree.ml` with `Tree.mli` too.
    std::string name = file.interface().filename();
    for (const int initial : {std::tolower(name[0] & 0xFF), std::toupper(name[0] & 0xFF)}) {
      name[0] = static_cast<char>(initial);
      if (const fs::path path = file.path.parent_path() / name;
          is_there(path) && (!source.interface || path == file.interface()))
        source.interface = read_listed(path, file.named_at);
    }
  }
  return sources;
}

std::vector<std::string> unlisted_modules(const std::vector<ListedFile>& files) {
  DuneFiles dune;
  std::map<fs::path, Place> folders;
  std::set<std::string> listed;
  std::set<fs::path> unplaced;  // A source with no stanza may be built with any file beside it.
  for (const ListedFile& file : files) {
    folders.emplace(folder_of(file.path), file.named_at);
    listed.insert(full_name(file.stanza, module_of(file.path)));
    if (!file.stanza) unplaced.insert(folder_of(file.path));
  }
  for (const auto& [folder, named_at] : std::map(folders)) {
    for (const fs::path& other : dune.folders_built_with(folder)) folders.emplace(other, named_at);
  }
  std::set<std::string> modules;
  for (const auto& [folder, named_at] : folders) {
    try {
      std::vector<fs::path> paths(fs::directory_iterator(folder), {});
      for (const fs::path& name : dune.files_from_elsewhere(folder)) {
        const auto is_it = [&](const ListedFile& file) { return module_of(file.path) == module_of(name); };
        if (makes_module(name) && std::ranges::none_of(files, is_it)) paths.push_back(folder / name);
      }
      for (const fs::path& path : paths) {
        if (!makes_module(path)) continue;
        const std::string module = module_of(path);
        const std::string name = full_name(dune.stanza_of(path), module);
        if (listed.contains(name)) continue;
        modules.insert(name);
        if (unplaced.contains(folder) && !listed.contains(module)) modules.insert(module);
      }
    } catch (const fs::filesystem_error& error) {
      throw InputError(named_at,
                       fmt::format("cannot list `{}`: {}", folder.string(), error.code().message()));
    }
  }
  return {modules.begin(), modules.end()};
}

bool is_repro_file(const fs::path& file) { return first_bytes(file, kReproOpening.size()) == kReproOpening; }

}  // namespace authcheck::checker
