#include "obligations/resolve/meanings.h"

#include <fmt/format.h>

#include <vector>

#include "model/typing/library.h"
#include "model/typing/units.h"

namespace authcheck::obligations {
namespace {

/// The functions are OCaml that means the same with the prelude and with the real library.
struct LibraryType {
  enum class Over : std::uint8_t { Lists, Strings, Integers };
  std::string module;  ///< Whose `t` it is, and which is open in the functions.
  Over over;
  std::string make;
  std::string view;
  std::size_t width = 0;
  std::optional<int> bits;
  std::string make_in_model;  ///< If `make` has no meaning there.
};

std::vector<LibraryType> library_types() {
  using enum LibraryType::Over;
  constexpr const char* kOfBin = "of_bin (Stdlib.Bytes.of_string x)";
  std::vector<LibraryType> all{
      {"Array", Lists, "of_list x", "to_list x"},
      {"Bytes", Strings, "of_string x", "to_string x"},
      {"Cstruct", Strings, "of_string x", "to_string x"},
      {"Int32", Integers, "of_int x", "to_int x"},
      {"Int64", Integers, "of_int x", "assert (equal (of_int (to_int x)) x); to_int x", 0, 64},
      {"Z", Integers, "of_int x", "to_int x", 0, 0},
      {"Sha1", Strings, kOfBin, "to_bin x", 20},
      {"Sha256", Strings, kOfBin, "to_bin x", 32},
      // Its `of_bin` and `of_hex` drop half the digest. Its C code reads a digest's block as it would a
      // string.
      {"Sha512",
       Strings,
       "(Stdlib.Obj.magic (x : string) : t)",
       "to_bin x",
       64,
       {},
       "{ incomparable = Primitives.map_empty (); raw_digest = x }"}};
  const std::map<std::string, std::size_t> digestif{
      {"MD5", 16},      {"SHA1", 20},       {"RMD160", 20},   {"SHA224", 28},   {"SHA256", 32},
      {"SHA384", 48},   {"SHA512", 64},     {"SHA3_224", 28}, {"SHA3_256", 32}, {"SHA3_384", 48},
      {"SHA3_512", 64}, {"KECCAK_256", 32}, {"BLAKE2B", 64},  {"BLAKE2S", 32},  {"WHIRLPOOL", 64}};
  for (const auto& [name, width] : digestif)
    all.push_back({"Digestif." + name, Strings, "of_raw_string x", "to_raw_string x", width});
  return all;
}

bool is_type_of(const LibraryType& library, const typing::Type& type, typing::Units& units) {
  std::optional<typing::Located> found;
  for (std::uint32_t unit = 0; unit < units.size() && !found; ++unit) {
    if (unit == 0 || units.text(unit).is_model)
      found = typing::locate(units.module(unit), typing::Space::Type, library.module + ".t");
  }
  const auto* declaration = found ? found->member->as<typing::Declaration*>() : nullptr;
  if (declaration == nullptr) return false;
  typing::Types& types = units.world().types;
  return types.expand(types.named(*declaration, (*declaration)->parameters))->declaration == type.declaration;
}

std::shared_ptr<const Conversion> load_conversion(const LibraryType& library, Loader& loader) {
  const bool is_standard = is_in_stdlib(typing::Space::Module, library.module);
  const auto functions = [&](const std::string& make) {
    return fmt::format("open {}{} let make x = {} let view x = {}", is_standard ? "Stdlib." : "",
                       library.module, make, library.view);
  };
  const std::string text = functions(library.make_in_model.empty() ? library.make : library.make_in_model);
  LoadedModule module =
      loader.add_hidden_file(std::make_shared<const Source>(Source{library.module + ".ml", text, 1, true}));
  module.text = "struct " + functions(library.make) + " end";
  return std::make_shared<const Conversion>(Conversion{library.module, loader.find(module, "make").value(),
                                                       loader.find(module, "view").value(), library.bits});
}

}  // namespace

std::optional<Meanings::Range> Meanings::range_of(const typing::Type& type) {
  typing::World& world = loader_.units().world();
  for (const LibraryType& library : library_types()) {
    if (!is_type_of(library, type, loader_.units())) continue;
    std::shared_ptr<const Conversion>& conversion = loaded_[type.declaration];
    if (!conversion) conversion = load_conversion(library, loader_);
    typing::Type* meant = library.over == LibraryType::Over::Lists     ? world.list_of(type.parts[0])
                          : library.over == LibraryType::Over::Strings ? world.predefined.string
                                                                       : world.predefined.integer;
    return Range{meant, library.width, conversion};
  }
  return std::nullopt;
}

}  // namespace authcheck::obligations
