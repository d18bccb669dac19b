#include "checker/trusted/spec/authentikit.h"

#include <algorithm>

#include "checker/trusted/spec/dune.h"
#include "checker/trusted/spec/names.h"
#include "checker/trusted/spec/text_file.h"
#include "model/prelude/authentikit.h"

namespace authcheck::checker {
namespace {

namespace fs = std::filesystem;

std::vector<SourcePtr> read_vendored(const std::vector<fs::path>& files) {
  std::vector<SourcePtr> modules;
  for (const SourcePtr& own : prelude::authentikit_modules()) {
    const auto file = std::ranges::find(files, fs::path(own->path).filename(), &fs::path::filename);
    if (file != files.end())
      modules.push_back(
          std::make_shared<const Source>(Source{*file, read_text_file(*file, kMostSourceBytes, {})}));
  }
  for (const fs::path& file : files) {
    if (std::ranges::count(modules, file.native(), &Source::path) != 0) continue;
    throw InputError(
        Location{.path = file},
        "authentikit has no such file: to check a changed library, list its files under `sources`, "
        "and take it out of `libraries`");
  }
  return modules;
}

}  // namespace

std::vector<fs::path> vendored_authentikit(const fs::path& spec) {
  std::vector<fs::path> files;
  std::error_code missing;
  const std::optional<fs::path> root = dune_root(folder_of(spec));
  if (!root) return files;
  for (const auto& entry :
       fs::directory_iterator((*root / "vendor/authentikit").lexically_normal(), missing)) {
    if (is_ocaml_file(entry.path()) && !entry.path().stem().has_extension() &&
        is_module_name(module_of(entry)))
      files.push_back(entry);
  }
  std::ranges::sort(files);
  return files;
}

std::vector<SourcePtr> authentikit_for(const Source& spec, const obligations::SpecText& text) {
  if (std::ranges::count(text.build.libraries, "authentikit", &Source::text) == 0) return {};
  const std::vector<fs::path> vendored = vendored_authentikit(spec.path);
  std::vector<SourcePtr> modules =
      vendored.empty() ? prelude::authentikit_modules() : read_vendored(vendored);
  // A cast makes every comparison harder to prove. Dune links no module that nothing names, so none is
  // missed.
  std::string users = spec.text;
  for (const auto& file : text.sources)
    users += file.implementation->text + (file.interface ? file.interface->text : "");
  for (std::size_t i = modules.size(); i-- > 0;) {
    const bool is_needless = modules[i]->text.find("Obj.") != std::string::npos &&
                             users.find(module_of(modules[i]->path)) == std::string::npos;
    if (is_needless) {
      modules.erase(modules.begin() + static_cast<std::ptrdiff_t>(i));
    } else {
      users += modules[i]->text;
    }
  }
  return modules;
}

}  // namespace authcheck::checker
