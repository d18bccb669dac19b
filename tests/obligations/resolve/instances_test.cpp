#include "obligations/resolve/instances.h"

#include <catch2/catch.hpp>

#include "tests/real_ocaml.h"

namespace authcheck::obligations {
namespace {

/// Empty if the spec is in order.
std::string fault_of(const std::string& backend, const std::string& component) {
  const auto text = [](const std::string& ocaml) { return test::source("spec.yaml", ocaml); };
  SpecText spec{
      .backend = {{text("Plain.Prover"), text(backend), text("Ideal")}},
      .components = {{"c", text("val seen : string -> bool"), {nullptr, text(component), text("M.Pure")}}}};
  for (const char* name : {"kit", "wire", "plain", "ideal"})
    spec.sources.push_back({test::read_source(std::string("authentikit/") + name + ".ml")});
  spec.sources.push_back({test::source("m.ml", R"(
    module Pure = struct let seen _ = false end
    let noting known evi digest proof = Hashtbl.replace known digest (); Plain.Verifier.unauth evi digest proof
    module Caching () = struct
      include Plain.Verifier
      let known = Hashtbl.create 1
      let unauth evi = noting known evi
      let seen digest = Hashtbl.mem known digest
    end
    module Quick (K : sig val known : (string, unit) Hashtbl.t end) = struct let seen = Hashtbl.mem K.known end
    module Inside () = struct open Caching () let seen digest = Hashtbl.mem known digest end
    module Own (K : sig val next : string Plain.Verifier.m end) = struct
      let table = [| true |]
      let seen _ = table.(0) && K.next [] = None
    end
    module Once = Caching ())")});
  try {
    require_one_instance(resolve(spec));
    return "";
  } catch (const InputError& error) {
    return error.what();
  }
}

TEST_CASE("an operation holds no second instance of the backend's state") {
  for (const char* component :
       {"M.Quick (M.Caching ())", "M.Caching ()", "M.Inside ()", "M.Quick (M.Once)"}) {
    CAPTURE(component);
    CHECK_THAT(fault_of("M.Caching ()", component), Catch::Contains("second instance of the backend"));
  }
  CHECK_THAT(fault_of("M.Once", "M.Quick (M.Caching ())"), Catch::Contains("second instance"));
  CHECK(fault_of("M.Once", "M.Quick (M.Once)") == "");
  CHECK(fault_of("M.Caching ()", "M.Own (M.Caching ())") == "");
}

}  // namespace
}  // namespace authcheck::obligations
