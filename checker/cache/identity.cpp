#include "checker/cache/identity.h"

#include <elf.h>
#include <fmt/format.h>
#include <link.h>

#include <cstring>
#include <span>
#include <string_view>
#include <vector>

#include "checker/trusted/smt/version.h"
#include "model/base/sha256.h"

namespace authcheck::checker {
namespace {

/// Empty if the notes hold none.
std::string_view build_id_among(std::string_view notes, std::size_t alignment) {
  const auto padded = [&](std::size_t size) { return (size + alignment - 1) / alignment * alignment; };
  ElfW(Nhdr) note{};
  while (notes.size() >= sizeof(note)) {
    std::memcpy(&note, notes.data(), sizeof(note));
    const std::size_t start = padded(sizeof(note) + note.n_namesz);
    if (start + note.n_descsz > notes.size()) break;
    if (note.n_type == NT_GNU_BUILD_ID && notes.substr(sizeof(note)).starts_with(ELF_NOTE_GNU))
      return notes.substr(start, note.n_descsz);
    notes.remove_prefix(std::min(notes.size(), padded(start + note.n_descsz)));
  }
  return {};
}

int add_build_id(dl_phdr_info* object, std::size_t /*size*/, void* all) {
  std::string& id = static_cast<std::vector<std::string>*>(all)->emplace_back();
  for (const auto& segment : std::span(object->dlpi_phdr, object->dlpi_phnum)) {
    if (segment.p_type != PT_NOTE) continue;
    const auto* notes = reinterpret_cast<const char*>(object->dlpi_addr + segment.p_vaddr);
    id += hex(build_id_among({notes, segment.p_memsz}, std::max<std::size_t>(segment.p_align, 4)));
  }
  return 0;
}

}  // namespace

// It reads what is in memory, for the file may have been replaced since the program started.
std::optional<std::string> build_identity() {
  std::vector<std::string> ids;
  dl_iterate_phdr(add_build_id, &ids);
  if (ids.empty() || ids.front().empty()) return std::nullopt;
  return fmt::format("{} {}", fmt::join(ids, ","), solver_version());
}

}  // namespace authcheck::checker
