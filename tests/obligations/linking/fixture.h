// Links a client that is given as text.
#pragma once

#include <catch2/catch.hpp>

#include "obligations/linking/link.h"
#include "tests/real_ocaml.h"

namespace authcheck::obligations {

using Catch::Contains;
using test::source;

inline constexpr const char* kTree = "type tree = [ `left of string | `right of tree auth * tree auth ]\n";

/// Operations that are never run: linking looks at their interfaces.
inline ComponentText component(const std::string& name, const std::string& values,
                               const std::string& digest = "") {
  const SourcePtr side = source("spec.yaml", "Sides");
  ComponentText text{name, source("spec.yaml", kTree + values), {side, side, side}};
  if (!digest.empty()) text.digests = {{source("spec.yaml", "tree"), source("spec.yaml", digest)}};
  return text;
}

struct Outcome {
  std::string verdict;  ///< "generic", "rejected: reason", "doubted: reason" or "error: cause".
  Link link;
};

inline Outcome link_file(const std::string& client, const std::vector<ComponentText>& components = {},
                         SpecText spec = {}) {
  spec.components.insert(spec.components.end(), components.begin(), components.end());
  for (const char* name : {"kit", "wire", "ideal", "plain", "accumulator", "stateful"}) {
    spec.sources.push_back({test::read_source(std::string("authentikit/") + name + ".ml")});
  }
  spec.sources.push_back({source("sides.ml", R"(
    exception Refusal
    let hits = ref 0
    let digest _ = "" let other_digest _ = ""
    let leaf s = incr hits; Obj.magic s
    let size _ = raise Refusal
    module Counted () = struct let () = incr hits let size = size end
    module Resetting () = struct let () = hits := 0 let size = size end
    module Glancing () = struct let so_far = !hits let size = size end
    module Tallying () = struct let so_far = !hits let size _ = incr hits; raise Refusal end
    module Seeding () = struct let own = ref 0 let so_far = !own let size _ = incr own; incr hits; raise Refusal end
    module Throwing () = struct exception Own let size _ = incr hits; raise Own end
    module Peeking (K : sig val seen : Stateful.Digests.t ref end) = struct
      let is_early = Stateful.Digests.is_empty !K.seen
      let size = size
    end
    module Peeking_aloud (K : sig val seen : Stateful.Digests.t ref end) = struct
      open struct let seen = K.seen end
      let () = print_string ""; if not (Stateful.Digests.is_empty !seen) then raise Exit
      let size = size
    end)")});
  spec.sources.push_back({source("client.ml", client)});
  ClientText text{"client", source("spec.yaml", "Client.Make"), {}};
  for (const ComponentText& used : components) text.uses.push_back(used.name);
  try {
    Link result = link(spec, resolve(spec), text);
    if (!result.objections.empty()) return {"rejected: " + result.objections[0].reason, std::move(result)};
    return {result.doubts.empty() ? "generic" : "doubted: " + result.doubts[0].reason, std::move(result)};
  } catch (const InputError& error) {
    return {std::string("error: ") + error.what(), {}};
  }
}

/// `before ;; body`, or the body alone. It may use `a` and `b` of type `string auth`, and `opened ()`.
inline std::string client_of(const std::string& text) {
  const std::size_t split = text.find(";;");
  const std::string before = split == std::string::npos ? "" : text.substr(0, split);
  return before + R"(
    module Make (K : Kit.AUTHENTIKIT) = struct
      open K
      let a = auth Authenticatable.string "a" and b = auth Authenticatable.string "b"
      let opened () = unauth Authenticatable.string a
    )" + text.substr(split == std::string::npos ? 0 : split + 2) +
         "\nend";
}

inline void expect(const std::string& verdict, std::initializer_list<const char*> texts) {
  for (const char* text : texts) {
    INFO(text);
    CHECK_THAT(link_file(client_of(text)).verdict, Catch::Matches(verdict));
  }
}

}  // namespace authcheck::obligations
