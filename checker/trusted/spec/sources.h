// From the `sources` of a spec to files. Each function throws `InputError`.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "checker/trusted/spec/yaml.h"
#include "obligations/resolve/spec_text.h"

namespace authcheck::checker {

struct ListedFile {
  std::filesystem::path path;  ///< It may not exist.
  Place named_at;
  std::optional<Stanza> stanza;

  [[nodiscard]] std::filesystem::path interface() const { return path.native() + "i"; }
};

/// Each file once, with the globs expanded. Of those that one glob gives, the modules of `opens` come first.
std::vector<ListedFile> listed_files(const std::filesystem::path& spec, const yaml::Entry& sources,
                                     const std::vector<SourcePtr>& opens = {});

std::vector<obligations::SourceFile> read_sources(const std::vector<ListedFile>& files);

/// For `Build::unlisted`.
std::vector<std::string> unlisted_modules(const std::vector<ListedFile>& files);

/// What tells a repro file from the user's own OCaml.
inline constexpr std::string_view kReproOpening = "(* Written by authcheck: ";

/// Whether `--repro` wrote the file.
bool is_repro_file(const std::filesystem::path& file);

}  // namespace authcheck::checker
