// The kernel alone on the monads of trees.ml, and on twins that each break one rule.

#include "obligations/component/derive.h"
#include "tests/checker/search/backend/fixture.h"

namespace authcheck::checker {
namespace {

obligations::SpecText spec_of_trees(const std::string& backend, const test::Edits& edits) {
  obligations::SpecText spec = test::spec_for("Trees." + backend);
  spec.sources.push_back(
      {test::source("trees.ml", test::edited("tests/checker/search/backend/trees.ml", edits))});
  return spec;
}

std::string certify_trees(const std::string& backend, const test::Edits& edits = {}) {
  return test::certify(spec_of_trees(backend, edits));
}

/// For a rule that only a guess made by hand gets as far as.
bool holds_of_pauses(const test::Edits& edits,
                     const std::function<bool(obligations::BackendWorld&, translate::Body&)>& rule) {
  bool holds = false;
  with_large_stack([&] {
    const obligations::Resolved spec = obligations::resolve(spec_of_trees("Pauses", edits));
    obligations::BackendWorld world(spec.program, obligations::symbols_of(spec.backend, {}), spec.backend);
    translate::Body body(world.translator());
    holds = rule(world, body);
  });
  return holds;
}

TEST_CASE("a monad with an interpreter is certified, wherever it pauses") {
  const std::string backend = GENERATE("Pauses", "Thunks", "Suspensions", "Eager");
  CAPTURE(backend);
  CHECK(certify_trees(backend) == "certified");
}

/// Where no rule is named, the fault already stops the guess.
TEST_CASE("a graft or an interpreter that breaks a rule is not certified") {
  const std::string walk = "| item :: rest when hash item = digest -> unread := rest; walk (k item)";
  const std::string open = "| Open (digest, k) -> Open (digest, fun item -> onto (k item) f)";
  const std::string bind = "let bind c f () = onto (c ()) (fun a -> f a ())";
  const std::string later = "| Later next, _ -> run (next ()) proof";
  const auto [backend, old, fresh,
              rule] = GENERATE_COPY(table<std::string, std::string, std::string, std::string>({
      // The client would run on an item that has not been checked, twice, or under a handler.
      {"Thunks", walk,
       "| item :: rest -> let next = k item in if hash item = digest then (unread := rest; walk next) else "
       "None",
       "unauth: "},
      {"Thunks", "walk (k item)", "(if item = \"sa\" then ignore (k item); walk (k item))", "unauth: "},
      {"Thunks", "walk (k item)",
       "walk (if item = \"sa\" then try k item with Exit -> Refuse item else k item)", "unauth: "},
      {"Thunks", "walk (k item)", "(try walk (k item) with Exit -> None)", "unauth: "},
      {"Thunks", "walk (k item)",
       "(if item = \"sa\" then match k item with Return a -> Some a | _ -> None else walk (k item))",
       "unauth: "},
      // The graft is right on a leaf, and wrong on a command.
      {"Thunks", open,
       "| Open (digest, k) -> Open ((if digest = \"\" then \"a\" else digest), fun item -> onto (k item) f)",
       ""},
      {"Thunks", open,
       "| Open (digest, k) -> Open (digest, fun item -> if item = \"sa\" then ignore (k item); onto (k item) "
       "f)",
       "keeps each command"},
      {"Thunks", open,
       "| Open (digest, k) -> Open (digest, fun item -> try onto (k item) f with Exit -> Refuse \"\")",
       "keeps each command"},
      {"Pauses", "| Fail -> Fail", "| Fail -> Later (fun () -> f (Obj.magic 0))", "keeps each command"},
      {"Pauses", "Emit (item, bind rest f)", "Emit (String.trim item, bind rest f)", ""},
      // The client would run when a computation is made, or once too often.
      {"Pauses", "| Done a -> Later (fun () -> f a)", "| Done a -> f a", ""},
      {"Eager", "Later (fun () -> graft c f)", "let tree = graft c f in Later (fun () -> tree)", ""},
      {"Thunks", bind, "let bind c f = let tree = c () in fun () -> onto tree (fun a -> f a ())", ""},
      {"Thunks", bind,
       "let bind c f () = let tree = c () and f a = f a () in ignore (onto tree f); onto tree f", ""},
      {"Thunks", "walk (c ())", "(if List.length proof = 9 then ignore (c ()); walk (c ()))", "run: "},
      {"Thunks", "walk (c ())", "walk (try c () with Exit -> Return (Obj.magic 0))", "run: "},
      // A pause would cost an item, in a state that no computation leaves.
      {"Suspensions", later, "| Later next, [ \"x\" ] -> run (next ()) []\n" + later, ": "},
  }));
  CAPTURE(fresh);
  const std::string obstacle = certify_trees(backend, {{old, fresh}});
  CHECK(obstacle != "certified");
  CHECK_THAT(obstacle, Catch::Contains(rule));
}

TEST_CASE("code that a graft runs ahead of the interpreter cannot see the cells of the run") {
  const auto is_certified = [](const test::Edits& edits) {
    return certify_trees("Thunks", edits) == "certified";
  };
  CHECK(is_certified({{"walk (c ())", "try walk (c ()) with Not_found -> None"}}));
  CHECK_FALSE(is_certified({{"walk (c ())",
                             "let early = ref true in try let tree = c () in early := false; walk tree "
                             "with e -> if !early then Some (Obj.magic 0) else raise e"}}));
  const auto with_cursor = [](const std::string& continuation) {
    return test::Edits{
        {"| Refuse of string", "| Refuse of string | Get of (string list ref -> 'a tree)"},
        {"| Refuse why -> Refuse why", "| Refuse why -> Refuse why | Get k -> Get (fun r -> onto (k r) f)"},
        {"| Refuse _ -> None", "| Refuse _ -> None | Get k -> walk (k unread)"},
        {"unread := rest; walk (k item)", "let tree = k item in unread := rest; walk tree"},
        {"onto (c ()) (fun a -> f a ())", "Get (fun r -> onto (c ()) (fun a -> " + continuation + "))"}};
  };
  CHECK(is_certified(with_cursor("Get (fun _ -> f a ())")));
  CHECK_FALSE(is_certified(
      with_cursor("let old = !r in Get (fun _ -> if List.length old = 9 then r := old; f a ())")));
}

TEST_CASE("an interpreter cannot go back once a graft may have run the client") {
  const auto answer = [](const std::string& first_try) {
    return certify_trees(
        "Thunks", {{"| Send of", "| Try of (bool -> 'a tree) | Undo of 'a tree | Send of"},
                   {"Send (item, onto f rest)",
                    "Send (item, onto f rest) | Try k -> Try (fun b -> onto f (k b)) | Undo rest -> Undo "
                    "(onto f rest)"},
                   {"() = Send (write a, Return a)",
                    "() = Try (fun again -> if again then Send (write a, Return a) else " + first_try + ")"},
                   {"collect tree sent", "collect tree back sent"},
                   {"collect rest (item :: sent)",
                    "collect rest None (item :: sent) | Try k -> collect (k false) (Some k) sent "
                    "| Undo rest -> collect (match back with Some k -> k true | None -> rest) None sent"},
                   {"collect (c ()) []", "collect (c ()) None []"}});
  };
  CHECK(answer("Send (write a, Return a)") == "certified");
  CHECK(answer("Undo (Return a)") != "certified");
}

TEST_CASE("an interpreter cannot pass over a tree that a graft has gone through") {
  const auto answer = [](const std::string& first_try) {
    return certify_trees(
        "Pauses",
        {{"| Emit of", "| Try of (bool -> 'a m) | Undo of 'a m | Boom of int | Emit of"},
         {"Emit (item, bind rest f)",
          "Emit (item, bind rest f) | Try k -> Try (fun b -> bind (k b) f) "
          "| Undo rest -> Undo (bind rest f) | Boom _ -> raise Exit"},
         {"= Emit (write a, Done a)",
          "= Try (fun again -> if again then Emit (write a, Done a) else " + first_try + ")"},
         {"go sent", "go back sent"},
         {"go (item :: sent) rest",
          "go None (item :: sent) rest | Try k -> go (Some k) sent (k false) | Boom _ -> assert false "
          "| Undo rest -> go None sent (match back with Some k -> k true | None -> rest)"},
         {"go [] c", "go None [] c"}});
  };
  CHECK(answer("Emit (write a, Done a)") == "certified");
  CHECK_THAT(answer("if write a = \"sa\" then Undo (Boom 0) else Emit (write a, Done a)"),
             Catch::Contains("unauth: "));
}

TEST_CASE("a graft may leave no cell at a leaf, which two runs of the tree would share") {
  using namespace obligations;
  const auto is_graft = [](BackendWorld& world, translate::Body& body) {
    const Interpreter own{
        .leaf = body.apply(world.member(Side::Verifier, &Kit::return_), {hole(world.theory(), "answer")}),
        .graft = world.member(Side::Verifier, &Kit::bind)};
    return Programs(body, own, own.graft->symbol, 1).check_grafts(world.untyped);
  };
  CHECK(holds_of_pauses({}, is_graft));
  CHECK_FALSE(holds_of_pauses(
      {{"Later (fun () -> f a)", "let once = lazy (f a) in Later (fun () -> Lazy.force once)"}}, is_graft));
}

TEST_CASE("no slot keeps a closure that names a local exception") {
  using namespace obligations;
  const auto is_kept = [](BackendWorld& world, translate::Body& body) {
    const logic::Term slot = hole(world.theory(), "slot");
    const Layout layout{.idle = {.slots = {slot}}};
    const logic::Term made = body.apply(world.further.verifier.at("stopper"), {world.theory().immediate(0)});
    return State(body, layout, {}).read(layout.idle, slot, made)[0] == made;
  };
  const auto with = [](const std::string& code) {
    return test::Edits{{"let checked", code + " let checked"}};
  };
  CHECK(holds_of_pauses(
      with("exception Stop let stopper () = let n = -7 in fun () -> if n < 0 then raise Stop"), is_kept));
  CHECK_FALSE(holds_of_pauses(with("let stopper () = let exception Stop in fun () -> raise Stop"), is_kept));
}

}  // namespace
}  // namespace authcheck::checker
