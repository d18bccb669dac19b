#include "model/wrappers.h"

#include <fmt/format.h>

#include <cctype>
#include <filesystem>
#include <map>
#include <set>

#include "model/syntax/literal.h"

namespace authcheck {

std::string module_name(const Source& source) {
  std::string name = std::filesystem::path(source.path).filename().string();
  name = name.substr(0, name.find('.'));
  if (!name.empty()) name[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(name[0])));
  return name;
}

std::string full_name(const std::optional<Stanza>& stanza, const std::string& module) {
  const bool is_wrapped = stanza && !stanza->wrapper.empty() && stanza->wrapper != module;
  return is_wrapped ? stanza->wrapper + "." + module : module;
}

std::vector<SourceFile> wrappers_of(const std::vector<SourceFile>& files,
                                    const std::vector<std::string>& unlisted) {
  std::set<std::string> modules(unlisted.begin(), unlisted.end());
  for (const SourceFile& file : files)
    modules.insert(full_name(file.stanza, module_name(*file.implementation)));
  std::map<std::string, std::string> aliases;
  for (const std::string& module : modules) {
    const std::size_t dot = module.find('.');
    const std::string member = module.substr(dot + 1);
    const bool can_be_named =
        syntax::is_capitalised(member) && std::ranges::all_of(member, syntax::is_name_part);
    if (dot != std::string::npos && can_be_named && !modules.contains(module.substr(0, dot)))
      aliases[module.substr(0, dot)] += fmt::format("module {0} = {0}\n", member);
  }
  std::vector<SourceFile> wrappers;
  wrappers.reserve(aliases.size());
  for (const auto& [name, text] : aliases)
    wrappers.push_back(
        {std::make_shared<const Source>(Source{name + ".ml-gen", text}), nullptr, Stanza{name}});
  return wrappers;
}

}  // namespace authcheck
