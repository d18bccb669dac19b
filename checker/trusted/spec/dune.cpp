#include "checker/trusted/spec/dune.h"

#include <fnmatch.h>

#include <algorithm>

#include "checker/trusted/spec/names.h"
#include "checker/trusted/spec/text_file.h"
#include "model/base/words.h"

namespace authcheck::checker {
namespace {

namespace fs = std::filesystem;

/// Just past the comment, string, atom or other byte that starts here.
std::size_t end_of_dune_token(std::string_view text, std::size_t at) {
  if (text[at] == ';') return std::min(text.find('\n', at), text.size());
  if (text[at] != '"') return std::clamp(text.find_first_of("();\" \t\r\n\f", at), at + 1, text.size());
  // `"\|` and `"\>` start a string that ends with its line.
  if (text.substr(at, 3) == "\"\\|" || text.substr(at, 3) == "\"\\>")
    return std::min(text.find('\n', at), text.size());
  for (++at; at < text.size() && text[at] != '"'; ++at) at += text[at] == '\\' ? 1 : 0;
  return std::min(at + 1, text.size());
}

std::vector<DuneForm> parse_dune(const std::string& path, std::string_view text) {
  std::vector<DuneForm> forms;
  std::vector<SourcePtr>* field = nullptr;
  std::vector<std::size_t> differences;  // The depth of each `\` that is in force.
  std::uint32_t line = 1;
  for (std::size_t at = 0, depth = 0; at < text.size();) {
    std::string_view token = text.substr(at, end_of_dune_token(text, at) - at);
    at += token.size();
    line += std::ranges::count(token, '\n');
    if (token == "(" && ++depth == 1) forms.emplace_back();
    if (token == ")" && depth > 0 && --depth <= 1) field = nullptr;
    if (token == "\\") differences.push_back(depth);
    for (; !differences.empty() && differences.back() > depth; differences.pop_back()) {
      if (field != nullptr) field->push_back(std::make_shared<const Source>(Source{path, "\\", line}));
    }
    if (depth == 0 || token.find_first_of("(); \t\r\n\f") == 0) continue;
    if (token[0] == '"') token = token.substr(1, token.size() - 2);
    if (depth == 1 && forms.back().kind.empty()) {
      forms.back().kind = token;
    } else if (field == nullptr) {
      std::vector<SourcePtr>& atoms = forms.back().fields[std::string(token)];
      field = depth == 1 ? nullptr : &atoms;
    } else {
      field->push_back(std::make_shared<const Source>(Source{path, std::string(token), line}));
    }
  }
  return forms;
}

std::string first_atom(const DuneForm& form, const std::string& name) {
  const auto field = form.fields.find(name);
  return field == form.fields.end() || field->second.empty() ? "" : field->second[0]->text;
}

/// `(modules a b)`, `(modules :standard \ a)`, or no such field.
bool has_module(const DuneForm& form, const std::string& module) {
  const auto field = form.fields.find("modules");
  if (field == form.fields.end()) return true;
  bool has = false;
  bool adds = true;
  for (const SourcePtr& atom : field->second) {
    if (atom->text == "\\") adds = !adds;
    if (atom->text == ":standard" || module_of(atom->text) == module) has = adds;
    // A list that comes from a file may have any module.
    if (adds && (atom->text == ":include" || atom->text.starts_with("%{"))) has = true;
  }
  return has;
}

void read_flags(const std::vector<SourcePtr>& atoms, Stanza& stanza) {
  std::vector<SourcePtr> flags;
  bool adds = true;
  for (const SourcePtr& atom : atoms) {
    if (atom->text == "\\") adds = !adds;
    if (adds) flags.push_back(atom);
  }
  std::ranges::copy(opens_among(flags), std::back_inserter(stanza.opens));
  for (const SourcePtr& flag : flags) {
    const std::string name = flag->text.substr(0, flag->text.find('='));
    if (is_word_of("-unsafe -noassert -nolabels -nopervasives -unboxed-types -pp -ppx", name))
      stanza.obstacle = flag;
  }
}

Stanza stanza_from(const DuneForm& form) {
  const std::string name = first_atom(form, form.fields.contains("name") ? "name" : "public_name");
  Stanza stanza{form.kind == "library" ? module_of(name) : "Dune__exe"};
  const bool is_wrapped = !form.fields.contains("wrapped") || first_atom(form, "wrapped") == "true";
  if (!is_wrapped || !is_module_name(stanza.wrapper)) stanza.wrapper.clear();
  for (const auto& [field, atoms] : form.fields) {
    if (is_word_of("flags ocamlc_flags ocamlopt_flags", field)) read_flags(atoms, stanza);
    if (field == "preprocess") stanza.preprocess = atoms;
  }
  const auto action = std::ranges::find(stanza.preprocess, "action", &Source::text);
  if (action != stanza.preprocess.end()) stanza.obstacle = *action;
  return stanza;
}

}  // namespace

std::optional<fs::path> dune_root(const fs::path& folder) {
  std::error_code missing;
  for (fs::path above = fs::canonical(folder, missing); above.has_relative_path();
       above = above.parent_path()) {
    if (fs::exists(above / "dune-project", missing)) return fs::proximate(above, missing);
  }
  return std::nullopt;
}

std::vector<SourcePtr> opens_among(const std::vector<SourcePtr>& flags) {
  std::vector<SourcePtr> opens;
  for (std::size_t i = 0; i < flags.size(); ++i) {
    Source opened = *flags[i];
    const bool is_joined = opened.text.starts_with("-open=");
    if (is_joined) opened.text.erase(0, opened.text.find('=') + 1);
    if (is_joined || (i > 0 && flags[i - 1]->text == "-open"))
      opens.push_back(std::make_shared<const Source>(opened));
  }
  return opens;
}

const std::vector<DuneForm>& DuneFiles::forms_in(const fs::path& folder) {
  const fs::path file = folder / "dune";
  const auto [entry, is_new] = forms_.try_emplace(file);
  std::error_code missing;
  if (is_new && fs::is_regular_file(file, missing))
    entry->second = parse_dune(file, read_text_file(file, kMostSpecBytes, {.path = file}));
  return entry->second;
}

std::optional<fs::path> DuneFiles::joined_under(const fs::path& folder) {
  const auto [root, is_new] = roots_.try_emplace(folder);
  if (!is_new) return root->second;
  std::error_code missing;
  for (fs::path above = fs::canonical(folder, missing); above.has_relative_path();
       above = above.parent_path()) {
    const std::vector<DuneForm>& forms = forms_in(above);
    const auto subfolders = std::ranges::find(forms, "include_subdirs", &DuneForm::kind);
    if (subfolders != forms.end() && subfolders->fields.contains("unqualified"))
      root->second = fs::proximate(above, missing);
    if (subfolders != forms.end() || fs::exists(above / "dune-project", missing)) break;
  }
  return root->second;
}

std::vector<fs::path> DuneFiles::folders_built_with(const fs::path& folder) {
  const std::optional<fs::path> root = joined_under(folder);
  std::vector<fs::path> folders{root.value_or(folder)};
  std::error_code unreadable;
  for (std::size_t i = 0; root && i < folders.size(); ++i) {
    for (const fs::directory_entry& entry : fs::directory_iterator(folders[i], unreadable)) {
      const bool is_skipped =
          entry.is_symlink(unreadable) || entry.path().filename().native().find_first_of("._") == 0;
      if (!is_skipped && entry.is_directory(unreadable) && joined_under(entry) == root)
        folders.push_back(entry);
    }
  }
  return folders;
}

std::vector<fs::path> DuneFiles::qualifying(const fs::path& folder) {
  std::vector<fs::path> folders;
  std::error_code missing;
  for (fs::path above = fs::canonical(folder, missing); above.has_relative_path();
       above = above.parent_path()) {
    const std::vector<DuneForm>& forms = forms_in(folders.emplace_back(above));
    const auto subfolders = std::ranges::find(forms, "include_subdirs", &DuneForm::kind);
    if (subfolders != forms.end() && subfolders->fields.contains("qualified")) return folders;
    if (subfolders != forms.end() || fs::exists(above / "dune-project", missing)) break;
  }
  return {};
}

std::vector<fs::path> DuneFiles::files_from_elsewhere(const fs::path& folder) {
  std::vector<fs::path> files;
  std::error_code missing;
  const auto add_word = [&](const DuneForm& form, const fs::path& word) {
    if (!word.has_parent_path()) files.push_back(word);
    if (!form.kind.starts_with("copy_files")) return;
    const bool has_choice = word.filename().native().find('{') != std::string::npos;
    for (const fs::path& entry : fs::directory_iterator(folder / word.parent_path(), missing)) {
      if (has_choice || fnmatch(word.filename().c_str(), entry.filename().c_str(), 0) == 0)
        files.push_back(entry.filename());
    }
  };
  for (const DuneForm& form : forms_in(folder)) {
    for (const auto& [name, atoms] : form.fields) {
      add_word(form, name);
      for (const SourcePtr& atom : atoms) add_word(form, atom->text);
    }
  }
  for (const fs::path& above : qualifying(folder)) {
    for (const fs::path& entry : fs::directory_iterator(above, missing)) {
      const bool is_module = fs::is_directory(entry, missing) && qualifying(entry).size() > 1;
      files.emplace_back(entry.filename().native() + (is_module ? ".ml" : ""));
    }
  }
  return files;
}

std::vector<const DuneForm*> DuneFiles::owners_in(const fs::path& folder, const fs::path& file) {
  std::vector<const DuneForm*> owners;
  for (const DuneForm& form : forms_in(folder)) {
    if (is_word_of("library executable executables test tests", form.kind) &&
        has_module(form, module_of(file)))
      owners.push_back(&form);
  }
  return owners;
}

const DuneForm* DuneFiles::owner_of(const fs::path& file) {
  const std::vector<const DuneForm*> owners =
      owners_in(joined_under(folder_of(file)).value_or(folder_of(file)), file);
  return owners.size() == 1 ? owners[0] : nullptr;
}

std::optional<Stanza> DuneFiles::stanza_of(const fs::path& file) {
  if (const DuneForm* owner = owner_of(file)) return stanza_from(*owner);
  // Flags that change what the file means count even where its library is not followed.
  const std::vector<fs::path> above = qualifying(folder_of(file));
  const std::vector<const DuneForm*> owners =
      owners_in(above.empty() ? joined_under(folder_of(file)).value_or(folder_of(file)) : above.back(), file);
  for (const DuneForm* owner : owners) {
    Stanza stanza = stanza_from(*owner);
    if (stanza.opens.empty() && !stanza.obstacle) continue;
    if (owners.size() > 1 && !stanza.obstacle)
      stanza.obstacle = std::make_shared<const Source>(
          Source{stanza.opens[0]->path, "-open in one of several stanzas", stanza.opens[0]->first_line});
    return stanza;
  }
  return std::nullopt;
}

}  // namespace authcheck::checker
