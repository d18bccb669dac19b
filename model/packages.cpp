#include "model/packages.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "model/base/words.h"

namespace authcheck {
namespace {

/// A module that has a model, or whose names are known. Without its package, the name could mean anything.
struct Provided {
  std::string_view module;
  std::string_view packages;  ///< Its own, and then those that depend on that.
};

constexpr std::array kProvided{
    Provided{"Base64", "base64"},
    Provided{"Cryptokit", "cryptokit"},
    Provided{"Cstruct", "cstruct hex mirage-crypto"},
    Provided{"Digestif", "digestif"},
    Provided{"Fmt", "fmt"},
    Provided{"Hex", "hex"},
    Provided{"Lwt", "lwt"},
    Provided{"Lwt_result", "lwt"},
    Provided{"Mirage_crypto", "mirage-crypto"},
    Provided{"Sexplib", "sexplib"},
    Provided{"Z", "zarith cryptokit"},
};

/// Each stands for its parts and variants too: `lwt.unix`, `cohttp-lwt`.
constexpr std::string_view kPackages =
    "alcotest angstrom asn1-combinators astring async async_kernel async_unix atdgen authentikit base base58 "
    "base64 base_bigstring base_quickcheck batteries bechamel benchmark bheap bignum bigarray bigstring "
    "bigstringaf "
    "bin_prot biniou bitstring bitv blake3 bls12-381 bos bytes calendar camlp-streams camlzip caqti cbor "
    "checkseum cmdliner cohttp compiler-libs conduit containers core core_bench core_kernel core_unix "
    "crowbar "
    "cryptokit csexp cstruct csv ctypes data-encoding decompress digestif domain-name domainslib dream "
    "dune-build-info duration dynlink eio eio_linux eio_main eio_posix either eqaf ezjsonm faraday fieldslib "
    "fileutils fmt fpath gen git h2 hacl hacl_x25519 hashcons hex hkdf httpaf httpun index integers ipaddr "
    "irmin iter js_of_ocaml jsonm jsont kcas kdf ke lmdb logs lru lwt lwt_log lwt_react lwt_ssl memtrace "
    "menhirLib mirage mtime nocrypto num ocamlgraph ocplib-endian ohex optint oseq ounit ounit2 parsexp "
    "pbkdf pbrt pcre piaf pprint printbox progress psq ptime qcheck re react repr result rresult saturn "
    "secp256k1 sedlex seq sexplib sexplib0 sha sodium sqlite3 ssl stdcompat stdint stdio stdlib str "
    "stringext threads tls toml tyxml uchar unix uri uuidm uutf variantslib x509 xmlm yaml yojson zarith "
    "zarith_stubs_js zip";

/// Their packages have this in their names, by convention.
bool is_preprocessor(std::string_view name) { return name.find("ppx") != std::string_view::npos; }

std::string_view whole_package(std::string_view name) { return name.substr(0, name.find('.')); }

/// If it runs, a deriver that it does not find is a compile error, and so is never skipped.
bool runs_ppx_deriving(std::string_view name) {
  return whole_package(name) == "ppx_deriving" && !name.ends_with(".runtime") && !name.ends_with(".api");
}

}  // namespace

bool is_known_package(std::string_view name) {
  name = whole_package(name);
  return is_preprocessor(name) || std::ranges::any_of(words_of(kPackages), [&](std::string_view known) {
           return name.starts_with(known) && (name == known || name[known.size()] == '-');
         });
}

std::vector<std::string> known_packages() {
  std::vector<std::string> names{"mirage-crypto"};
  for (const std::string_view name : words_of(kPackages)) names.emplace_back(name);
  return names;
}

typing::Surroundings surroundings_of(const Build& build) {
  const auto names = [&](const auto& is_wanted) {
    return std::ranges::any_of(build.libraries, [&](const SourcePtr& one) { return is_wanted(one->text); });
  };
  typing::Surroundings around{.unlisted = build.unlisted,
                              .preprocessing = {names(is_preprocessor), names(runs_ppx_deriving)}};
  for (const Provided& provided : kProvided) {
    if (names([&](std::string_view name) { return is_word_of(provided.packages, whole_package(name)); }))
      continue;
    around.absent.emplace_back(provided.module,
                               fmt::format("{} is not listed in `sources`, nor is {} in `libraries`",
                                           provided.module, words_of(provided.packages).front()));
  }
  return around;
}

typing::Preprocessing preprocessing_of(const Stanza& stanza, typing::Preprocessing libraries) {
  const auto has = [&](const auto& is_wanted) {
    return std::ranges::any_of(stanza.preprocess, is_wanted, &Source::text);
  };
  return {
      .is_run = libraries.is_run || has([](std::string_view word) { return word.ends_with("pps"); }),
      .derives = has(runs_ppx_deriving) && !has([](std::string_view word) { return word == "per_module"; })};
}

}  // namespace authcheck
