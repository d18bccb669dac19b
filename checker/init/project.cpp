#include "checker/init/project.h"

#include <fmt/core.h>
#include <fnmatch.h>

#include <algorithm>
#include <map>
#include <set>

#include "checker/trusted/spec/dune.h"
#include "checker/trusted/spec/names.h"

namespace authcheck::checker {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> atoms_in(const DuneForm& form, const std::string& name) {
  std::vector<std::string> atoms;
  if (!form.fields.contains(name)) return atoms;
  for (const SourcePtr& atom : form.fields.at(name)) atoms.push_back(atom->text);
  return atoms;
}

std::vector<std::string> packages_of(const DuneForm& form) {
  std::vector<std::string> packages = atoms_in(form, "libraries");
  // The words of `(re_export a)` and of `(select b.ml from (c -> d.ml))`.
  std::erase_if(packages, [](const std::string& word) {
    return word == "re_export" || word == "select" || word == "from" || word == "->" ||
           word.starts_with('!') || is_ocaml_file(word);
  });
  bool is_package = false;
  for (const std::string& word : atoms_in(form, "preprocess")) {
    if (word.starts_with('-')) is_package = false;
    if (word.ends_with("pps")) {
      is_package = true;
    } else if (is_package && !is_module_name(word)) {
      packages.push_back(word);
    }
  }
  return packages;
}

/// What a folder has from those around it.
struct Inherited {
  bool is_vendored = false;
  std::vector<SourcePtr> opens;  ///< By `env`.
};

class ProjectReader {
 public:
  std::vector<DuneTarget> targets;

  void read(const fs::path& folder, Inherited around) {
    for (const DuneForm& form : dune_.forms_in(folder)) {
      const auto profile = form.fields.find(form.fields.contains("dev") ? "dev" : "_");
      if (form.kind == "env" && profile != form.fields.end())
        std::ranges::copy(opens_among(profile->second), std::back_inserter(around.opens));
    }
    std::set<fs::path> paths;
    for (const auto& entry : fs::directory_iterator(folder, fs::directory_options::skip_permission_denied))
      paths.insert(entry.path().lexically_normal());
    for (const fs::path& path : paths) {
      const std::string name = path.filename();
      // A folder `NAME.t` holds the data of a test.
      if (name.starts_with('.') || name.starts_with('_') || path.extension() == ".t") continue;
      if (!fs::is_directory(fs::symlink_status(path))) {
        if (name == path.stem().stem().string() + ".ml" && is_module_name(module_of(path))) add(path, around);
      } else if (!is_listed(folder, "data_only_dirs", name)) {
        read(path, {around.is_vendored || is_listed(folder, "vendored_dirs", name), around.opens});
      }
    }
  }

 private:
  bool is_listed(const fs::path& folder, std::string_view kind, const std::string& name) {
    return std::ranges::any_of(dune_.forms_in(folder), [&](const DuneForm& form) {
      return form.kind == kind && std::ranges::any_of(form.fields, [&](const auto& field) {
               return fnmatch(field.first.c_str(), name.c_str(), 0) == 0;
             });
    });
  }

  void add(const fs::path& file, const Inherited& around) {
    const DuneForm* form = dune_.owner_of(file);
    if (form == nullptr) return;
    const auto [index, is_new] = index_of_.emplace(form, targets.size());
    if (is_new) {
      DuneTarget& target =
          targets.emplace_back(DuneTarget{.folder = dune_.folders_built_with(folder_of(file)).front(),
                                          .libraries = packages_of(*form),
                                          .is_own = !around.is_vendored && !form->kind.starts_with("test")});
      for (const char* key : {"name", "public_name"}) {
        if (form->kind == "library")
          std::ranges::move(atoms_in(*form, key), std::back_inserter(target.names));
      }
      std::vector<SourcePtr> opens = dune_.stanza_of(file).value_or(Stanza()).opens;
      if (!form->fields.contains("flags") || std::ranges::count(atoms_in(*form, "flags"), ":standard") != 0)
        opens.insert(opens.begin(), around.opens.begin(), around.opens.end());
      for (const SourcePtr& path : opens) target.opens.push_back(path->text);
    }
    targets[index->second].sources.push_back(file);
  }

  DuneFiles dune_;
  std::map<const DuneForm*, std::size_t> index_of_;
};

}  // namespace

bool is_dune_folder(const fs::path& folder) {
  std::error_code missing;
  return fs::is_regular_file(folder / "dune", missing) ||
         fs::is_regular_file(folder / "dune-project", missing);
}

std::vector<DuneTarget> read_dune_project(const fs::path& folder) {
  ProjectReader reader;
  try {
    reader.read(dune_root(folder).value_or(fs::proximate(folder)), {});
  } catch (const fs::filesystem_error& error) {
    throw InputError(Location{},
                     fmt::format("cannot read `{}`: {}", error.path1().string(), error.code().message()));
  }
  return reader.targets;
}

}  // namespace authcheck::checker
