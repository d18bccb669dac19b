#include "model/typing/library_history.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <span>

#include "model/base/words.h"

namespace authcheck::typing {
namespace {

struct Change {
  enum class Kind : std::uint8_t { Adds, Removes };
  std::string_view library;
  Release release;
  Kind kind;
  std::string_view names;  ///< Separated by spaces.
};

using enum Change::Kind;

constexpr std::array kChanges{
    Change{"Array", {5, 0}, Removes, "create create_matrix make_float"},
    Change{"Array", {5, 1}, Adds, "find_index find_mapi map_inplace mapi_inplace"},
    Change{"Array", {5, 2}, Adds, "init_matrix shuffle"},
    Change{"Array", {5, 4}, Adds, "compare equal"},
    Change{"Bool", {5, 1}, Adds, "hash seeded_hash"},
    Change{"Bool", {5, 4}, Adds, "logand logor logxor"},
    Change{"Bytes",
           {4, 14},
           Adds,
           "get_utf_16be_uchar get_utf_16le_uchar get_utf_8_uchar is_valid_utf_16be is_valid_utf_16le "
           "is_valid_utf_8 set_utf_16be_uchar set_utf_16le_uchar set_utf_8_uchar"},
    Change{"Bytes", {5, 0}, Adds, "unsafe_escape"},
    Change{"Bytes", {5, 0}, Removes, "capitalize lowercase uncapitalize uppercase"},
    Change{"Char", {5, 0}, Removes, "lowercase uppercase"},
    Change{"Char", {5, 1}, Adds, "hash seeded_hash"},
    Change{"Char", {5, 4}, Adds, "Ascii"},
    Change{"Digest", {5, 2}, Adds, "BLAKE128 BLAKE256 BLAKE512 MD5 S of_hex"},
    Change{"Either", {5, 4}, Adds, "get_left get_right retract"},
    Change{"Filename", {5, 0}, Removes, "temp_dir_name"},
    Change{"Filename", {5, 1}, Adds, "temp_dir"},
    Change{"Float", {5, 1}, Adds, "quiet_nan seeded_hash signaling_nan"},
    Change{"Format",
           {5, 0},
           Adds,
           "get_err_formatter get_std_formatter get_stdbuf get_str_formatter make_synchronized_formatter "
           "synchronized_formatter_of_out_channel"},
    Change{"Format",
           {5, 0},
           Removes,
           "bprintf close_tag formatter_tag_functions get_all_formatter_output_functions "
           "get_formatter_tag_functions kprintf open_tag pp_close_tag pp_get_all_formatter_output_functions "
           "pp_get_formatter_tag_functions pp_open_tag pp_set_all_formatter_output_functions "
           "pp_set_formatter_tag_functions set_all_formatter_output_functions set_formatter_tag_functions"},
    Change{"Format", {5, 1}, Adds, "pp_print_array pp_print_iter"},
    Change{"Format", {5, 2}, Adds, "pp_infinity pp_print_nothing"},
    Change{"Format",
           {5, 3},
           Adds,
           "pp_print_substring pp_print_substring_as print_substring print_substring_as"},
    Change{"Fun", {5, 2}, Adds, "compose"},
    Change{"Gc", {5, 0}, Removes, "get_bucket get_credit huge_fallback_count"},
    Change{"Int", {5, 1}, Adds, "hash seeded_hash"},
    Change{"Int32", {5, 0}, Removes, "format"},
    Change{"Int32", {5, 1}, Adds, "hash seeded_hash"},
    Change{"Int64", {5, 0}, Removes, "format"},
    Change{"Int64", {5, 1}, Adds, "hash seeded_hash"},
    Change{"Lazy", {5, 0}, Removes, "lazy_from_fun lazy_from_val lazy_is_val"},
    Change{"List", {5, 1}, Adds, "find_index find_mapi is_empty"},
    Change{"List", {5, 3}, Adds, "drop drop_while take take_while"},
    Change{"List", {5, 4}, Adds, "singleton"},
    Change{"Map.Make", {5, 1}, Adds, "add_to_list of_list to_list"},
    Change{"Obj", {4, 14}, Removes, "marshal unmarshal"},
    Change{"Obj", {5, 0}, Adds, "compare_and_swap_field cont_tag forcing_tag is_shared"},
    Change{"Obj",
           {5, 0},
           Removes,
           "extension_constructor extension_id extension_name final_tag set_tag truncate"},
    Change{"Obj", {5, 1}, Removes, "compare_and_swap_field is_shared"},
    Change{"Obj", {5, 2}, Removes, "Closure"},
    Change{"Printexc", {5, 0}, Adds, "string_of_extension_constructor"},
    Change{"Queue", {5, 3}, Adds, "drop"},
    Change{"Random", {4, 14}, Adds, "bits32 bits64 nativebits"},
    Change{"Random", {5, 0}, Adds, "split"},
    Change{"Random", {5, 2}, Adds, "int32_in_range int64_in_range int_in_range nativeint_in_range"},
    Change{"Result", {5, 4}, Adds, "Syntax error_to_failure get_ok' product retract"},
    Change{"Scanf", {5, 0}, Adds, "bscanf_opt scanf_opt scanner_opt sscanf_opt"},
    Change{"Scanf", {5, 0}, Removes, "fscanf kfscanf"},
    Change{"Seq",
           {4, 14},
           Adds,
           "Forced_twice compare cycle drop drop_while equal exists exists2 find find_map fold_left2 "
           "fold_lefti for_all for_all2 forever group init interleave ints is_empty iter2 iterate iteri "
           "length map2 map_product mapi memoize of_dispenser once partition partition_map product repeat "
           "scan sorted_merge split take take_while to_dispenser transpose uncons unzip zip"},
    Change{"Seq", {5, 1}, Adds, "find_index find_mapi"},
    Change{"Seq", {5, 4}, Adds, "filteri singleton"},
    Change{"Set.Make", {5, 1}, Adds, "to_list"},
    Change{"Stack", {5, 1}, Adds, "drop"},
    Change{"Stdlib", {4, 14}, Adds, "In_channel Out_channel"},
    Change{"Stdlib", {5, 0}, Adds, "Condition Domain Effect Mutex Semaphore do_domain_local_at_exit"},
    Change{"Stdlib", {5, 0}, Removes, "& Genlex Pervasives Stream or"},
    Change{"Stdlib", {5, 1}, Adds, "Type"},
    Change{"Stdlib", {5, 2}, Adds, "Dynarray"},
    Change{"Stdlib", {5, 4}, Adds, "Iarray Pair Pqueue Repr"},
    Change{"String",
           {4, 14},
           Adds,
           "get_utf_16be_uchar get_utf_16le_uchar get_utf_8_uchar is_valid_utf_16be is_valid_utf_16le "
           "is_valid_utf_8"},
    Change{"String", {5, 0}, Adds, "hash seeded_hash"},
    Change{"String",
           {5, 0},
           Removes,
           "capitalize copy create fill lowercase set uncapitalize unsafe_fill unsafe_set uppercase"},
    Change{"String", {5, 4}, Adds, "edit_distance is_empty spellcheck"},
    Change{"Sys",
           {4, 14},
           Adds,
           "Plus Tilde development_version extra_info extra_prefix ocaml_release ocaml_release_info"},
    Change{"Sys", {5, 1}, Adds, "is_regular_file"},
    Change{"Sys", {5, 3}, Adds, "poll_actions"},
    Change{"Unix", {5, 2}, Adds, "read_bigarray single_write_bigarray write_bigarray"},
};

static_assert(std::ranges::is_sorted(kChanges, {}, &Change::library));

std::span<const Change> changes_to(std::string_view library) {
  return {std::ranges::lower_bound(kChanges, library, {}, &Change::library),
          std::ranges::upper_bound(kChanges, library, {}, &Change::library)};
}

bool concerns(const Change& change, std::string_view name) {
  return change.names.find(name) != std::string_view::npos && is_word_of(change.names, name);
}

}  // namespace

bool is_in_some(Releases releases, std::string_view library, std::string_view name) {
  return std::ranges::none_of(changes_to(library), [&](const Change& change) {
    const bool all_lack =
        change.kind == Adds ? !releases.any_since(change.release) : releases.all_since(change.release);
    return all_lack && concerns(change, name);
  });
}

std::string history_of(Releases releases, std::string_view library, std::string_view name) {
  for (const Change& change : changes_to(library)) {
    if (releases.all_since(change.release) || !releases.any_since(change.release) || !concerns(change, name))
      continue;
    return fmt::format(", which OCaml {}.{} {} {} (the key `ocaml` names one version)", change.release.major,
                       change.release.minor, change.kind == Adds ? "added to" : "removed from", library);
  }
  return "";
}

}  // namespace authcheck::typing
