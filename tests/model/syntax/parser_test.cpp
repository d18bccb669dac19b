#include "model/syntax/parser.h"

#include <catch2/catch.hpp>
#include <filesystem>
#include <fstream>
#include <random>
#include <sstream>

#include "model/base/overloaded.h"
#include "model/base/stack.h"
#include "tests/scratch.h"

namespace authcheck::syntax {
namespace {

std::string shape(const ExprPtr& expression);
std::string shape(const PatternPtr& root);
std::string shape(const TypePtr& root);

std::string shape(const Case& arm) { return "[" + shape(arm.pattern) + " " + shape(arm.body) + "]"; }
std::string shape(const Binding& binding) {
  return "[" + shape(binding.pattern) + " " + shape(binding.value) + "]";
}
std::string shape(const expr::Apply::Argument& argument) {
  return (argument.label.name.empty() ? "" : argument.label.name + ":") + shape(argument.value);
}

template <class T>
std::string shape(const std::vector<T>& items) {
  std::string text;
  for (const T& item : items) text += (text.empty() ? "" : " ") + shape(item);
  return text;
}

template <class... Parts>
std::string node(const std::string& head, const Parts&... parts) {
  std::string text;
  for (const std::string& part : {shape(parts)...}) text += part.empty() ? "" : " " + part;
  return text.empty() ? head : "(" + head + text + ")";
}

std::string shape(const TypePtr& root) {
  return match(
      root->node, [](const type::Constr& t) { return node(to_string(t.path), t.arguments); },
      [](const type::Arrow& t) { return node(t.label.name + "->", t.from, t.to); },
      [](const type::Tuple& t) { return node("*", t.items); },
      [](const type::Alias& t) { return node("as", t.type); }, [](const auto&) { return std::string("_"); });
}

std::string shape(const PatternPtr& root) {
  if (!root) return "";
  return match(
      root->node, [](const pattern::Var& p) { return p.name; },
      [](const Constant& p) { return std::to_string(p.number); },
      [](const pattern::Alias& p) { return node("as-" + p.name.text, p.pattern); },
      [](const pattern::Tuple& p) { return node(",", p.items); },
      [](const pattern::Or& p) {
        std::string left = shape(p.alternatives[0]);
        for (std::size_t i = 1; i < p.alternatives.size(); ++i)
          left = "(| " + left + " " + shape(p.alternatives[i]) + ")";
        return left;
      },
      [](const pattern::Exception& p) { return node("exception", p.pattern); },
      [](const pattern::Construct& p) { return node(to_string(p.constructor), p.argument); },
      [](const auto&) { return std::string("_"); });
}

/// The tree with every node in parentheses, its operator first.
std::string shape(const ExprPtr& expression) {
  if (!expression) return "";
  return match(
      expression->node, [](const expr::Ident& e) { return to_string(e.path); },
      [](const Constant& e) { return e.text.empty() ? std::to_string(e.number) : e.text; },
      [](const expr::Apply& e) { return node(shape(e.function), e.arguments); },
      [](const expr::Construct& e) { return node(to_string(e.constructor), e.argument); },
      [](const expr::Tuple& e) { return node(",", e.items); },
      [](const expr::List& e) { return node("list", e.items); },
      [](const expr::Array& e) { return node("array", e.items); },
      [](const expr::Sequence& e) {
        std::string right = shape(e.items.back());
        for (std::size_t i = e.items.size() - 1; i-- > 0;)
          right = "(; " + shape(e.items[i]) + " " + right + ")";
        return right;
      },
      [](const expr::Function& e) { return node("function", e.cases); },
      [](const expr::Try& e) { return node("try", e.body, e.cases); },
      [](const expr::Let& e) { return node("let", e.bindings, e.body); },
      [](const expr::Fun& e) { return node("fun", e.parameter, e.body); },
      [](const expr::Match& e) { return node("match", e.subject, e.cases); },
      [](const expr::If& e) { return node("if", e.condition, e.then, e.otherwise); },
      [](const expr::GetField& e) { return node("." + to_string(e.label), e.record); },
      [](const expr::SetField& e) { return node("<-" + to_string(e.label), e.record, e.value); },
      [](const expr::Assert& e) { return node("assert", e.condition); },
      [](const expr::Open& e) { return node("open", e.body); },
      [](const Unsupported& e) { return "<" + e.what + ">"; }, [](const auto&) { return std::string("_"); });
}

std::string expression_shape(const std::string& text) { return shape(parse_expression({"a.ml", text})); }

/// "line:column: cause", or nothing if the text is a valid file.
std::string complaint(const std::string& text) {
  try {
    with_large_stack([&] { parse_structure({"", text}); });
    return "";
  } catch (const InputError& error) {
    return to_string(error.location()).substr(1) + ": " + error.what();
  }
}

std::string repeated(const std::string& text, int times) {
  std::string all;
  for (int i = 0; i < times; ++i) all += text;
  return all;
}

using Examples = std::vector<std::pair<const char*, const char*>>;

void check_shapes(const Examples& examples) {
  for (const auto& [text, expected] : examples) {
    INFO(text);
    CHECK(expression_shape(text) == expected);
  }
}

TEST_CASE("operators have OCaml's precedence and associativity") {
  check_shapes({
      {"a - b - c * d mod e", "(- (- a b) (mod (* c d) e))"},
      {"a land b lsl c lsr d + e", "(+ (land a (lsl b (lsr c d))) e)"},
      {"a ^ b @ c :: d + e :: f", "(^ a (@ b (:: (, c (:: (, (+ d e) f))))))"},
      {"a = b != c |> d ^ e", "(|> (!= (= a b) c) (^ d e))"},
      {"a || b && c < d || e", "(|| a (|| (&& b (< c d)) e))"},
      {"a &&& b or c & d", "(or (&&& a b) (& c d))"},
      {"f @@ a = b", "(= (@@ f a) b)"},
      {"a := b, c || d, e", "(:= a (, b (|| c d) e))"},
      {"a, b := c := d", "(:= (, a b) (:= c d))"},
      {"- a ** b", "(** (~- a) b)"},
      {"- f a * - b", "(* (~- (f a)) (~- b))"},
      {"f -1", "(- f 1)"},
      {"f (-1) ~-a", "(f -1 (~- a))"},
      {"f !a.b c.(i).[j]", "(f (.b (! a)) (String.get (Array.get c i) j))"},
      {"f a ## b.c ## d", "(f (## (## a (.c b)) d))"},
      {"a + b.c <- d, e", "(+ a (<-c b (, d e)))"},
      {"a.M.%{i} <- b", "(M..%{}<- a i b)"},
      {"a + b [@x] * c", "(* (+ a b) c)"},
      {"Some a.b :: f None ~x ~y:c d", "(:: (, (Some (.b a)) (f None x:x y:c d)))"},
      {"assert a = b", "(= (assert a) b)"},
      {"M.(a + b).c M.( + )", "((.c (open (+ a b))) M.+)"},
  });
}

TEST_CASE("keyword forms reach as far as they do in OCaml") {
  check_shapes({
      {"if a then b; c", "(; (if a b) c)"},
      {"if a then b := c else d, e; f", "(; (if a (:= b c) (, d e)) f)"},
      {"if a then if b then c else d", "(if a (if b c d))"},
      {"if a then let x = b in c; d", "(if a (let [x b] (; c d)))"},
      {"a * if b then c else d + e", "(* a (if b c (+ d e)))"},
      {"a >>= fun x -> b; c >>= d", "(>>= a (fun x (; b (>>= c d))))"},
      {"match a with A -> match b with B -> c | C -> d; e", "(match a [A (match b [B c] [C (; d e)])])"},
      {"[fun x -> a; b]", "(list (fun x (; a b)))"},
      {"[if a then b; c, d;]", "(list (if a b) (, c d))"},
      {"let f x y = a and p, q = b in begin c; end", "(let [f (fun x (fun y a))] [(, p q) b] c)"},
      {"let%lwt x = a in b", "<an extension node>"},
      {"f a#m", "(f (# m a))"},
  });
}

TEST_CASE("patterns and types have OCaml's precedence") {
  check_shapes({
      {"match a with A b :: c, d | e as f -> g", "(match a [(as-f (| (, (:: (, (A b) c)) d) e)) g])"},
      {"match a with b, c as d, e -> f", "(match a [(, (as-d (, b c)) e) f])"},
      {"match a with exception A | B C -1 -> b", "(match a [(| (exception A) (B (C -1))) b])"},
  });
  CHECK(shape(parse_type({"", "a * b c -> l:d * e -> (f, g) F(X).h as 'a"})) ==
        "(as (-> (* a (c b)) (l-> (* d e) (F(X).h f g))))");
}

/// In each form, E stands for an expression and P for a pattern. Not every text is valid.
std::string random_text(char kind, int depth, std::mt19937& random) {
  static const std::vector<std::string> kExpressions{"E + E",
                                                     "E - E",
                                                     "E * E",
                                                     "E ** E",
                                                     "E mod E",
                                                     "E lsl E",
                                                     "E land E",
                                                     "E ^ E",
                                                     "E @@ E",
                                                     "E :: E",
                                                     "E = E",
                                                     "E < E",
                                                     "E != E",
                                                     "E |> E",
                                                     "E >>= E",
                                                     "E && E",
                                                     "E & E",
                                                     "E || E",
                                                     "E or E",
                                                     "E , E",
                                                     "E := E",
                                                     "E ; E",
                                                     "E ;",
                                                     "- E",
                                                     "-. E",
                                                     "! E",
                                                     "~- E",
                                                     "E ## E",
                                                     "E E",
                                                     "E E",
                                                     "E ~l: E",
                                                     "C E",
                                                     "E .f",
                                                     "E .f <- E",
                                                     "E .( E )",
                                                     "E .[ E ] <- E",
                                                     "E .%( E )",
                                                     "E [@a]",
                                                     "( E )",
                                                     "M.( E )",
                                                     "[| E |]",
                                                     "begin E end",
                                                     "assert E",
                                                     "lazy E",
                                                     "if E then E",
                                                     "if E then E else E",
                                                     "let P = E in E",
                                                     "let f P = E and g = E in E",
                                                     "fun P -> E",
                                                     "function P -> E | P -> E",
                                                     "match E with P when E -> E | P -> E",
                                                     "try E with P -> E",
                                                     "let open M in E"};
  static const std::vector<std::string> kPatterns{"P :: P", "P , P",       "P | P",  "P as x", "C P",
                                                  "( P )",  "exception P", "lazy P", "P [@a]"};
  static const std::vector<std::string> kLeaves{"a", "b", "c", "d", "1", "C"};
  const auto& forms = depth == 0 || random() % 5 == 0 ? kLeaves : kind == 'E' ? kExpressions : kPatterns;
  std::string text;
  for (const char c : forms[random() % forms.size()])
    text += c == 'E' || c == 'P' ? random_text(c, depth - 1, random) : std::string{c};
  return text;
}

TEST_CASE("random expressions get the tree, or the refusal, that OCaml's parser gives") {
  std::mt19937 random(1);
  std::string texts;
  for (int i = 0; i < 5000; ++i) texts += random_text('E', 2 + i % 3, random) + "\n";
  const test::Scratch folder;
  const std::string command = "ocaml -I +compiler-libs ocamlcommon.cma tests/model/syntax/shapes.ml <" +
                              folder.write("texts", texts).string() + " >" +
                              (folder.path() / "shapes").string();
  REQUIRE(std::system(command.c_str()) == 0);
  std::istringstream lines(texts);
  std::ifstream shapes(folder.path() / "shapes");
  int valid = 0;
  for (std::string text, expected; std::getline(lines, text) && std::getline(shapes, expected);) {
    INFO(text);
    if (expected == "invalid") {
      CHECK_THROWS_AS(expression_shape(text), InputError);
    } else {
      CHECK(expression_shape(text) == expected);
      ++valid;
    }
  }
  CHECK(valid > 2500);
}

TEST_CASE("literals and comments are read as OCaml reads them") {
  check_shapes({
      {"0x1f + 0o17 + 0b1_1 + 1_0", "(+ (+ (+ 31 15) 3) 10)"},
      {"0x7fff_ffff_ffff_ffff, 0xffffffffl, -4611686018427387904", "(, -1 -1 -4611686018427387904)"},
      {R"('\n', '\255', '\x41', '\o101', '\'', '"')", "(, 10 255 65 65 39 34)"},
      {R"("a\065\x42\u{e9}\q\\")", "aAB\xC3\xA9\\q\\"},
      {"\"a\\\r\n   b\"", "ab"},
      {R"({x|a\n|}|x})", R"(a\n|})"},
      {"- 1.5e3", "-1.5e3"},
      {"(* (* \"*)\" *) '\"' don't {|*)|} \"\\999\" caf\xC3\xA9 *) a", "a"},
      {"\xEF\xBB\xBF"
       "f\r\n# 1 \"b.ml\"\r\n( * )",
       "(f *)"},
  });
}

TEST_CASE("declarations keep what decides a representation") {
  const Source source{"",
                      "type (+'a, 'b) t = A of int * int | B of (int * int) and u = U of int [@@unboxed]"};
  const auto types = std::get<item::Types>(parse_structure(source).at(0).node).declarations;
  CHECK(types.at(0).covariant == std::vector{true, false});
  CHECK(types.at(0).constructors.at(0).arguments.size() == 2);
  CHECK(types.at(0).constructors.at(1).arguments.size() == 1);
  CHECK_FALSE(types.at(0).unboxed);
  CHECK(types.at(1).unboxed);
}

TEST_CASE("the forms that the standard library lacks parse too") {
  for (const char* text : {
           "class virtual ['a] c ?(x = 1) y : int -> object method m : 'a end = fun z -> let a = 1 in object "
           "(self : 's) inherit [int] d 1 as super val mutable v = 0 method private virtual p : 'b. 'b -> "
           "unit method! m : type a. a -> a = fun x -> v <- 1; {< v = 2; w >} initializer self#m () "
           "constraint 'a = int end and e = (c 1 : t)",
           "class type t = object ('s) inherit u val mutable x : int method m : < a : int; .. > -> #c end",
           "module type S = sig class c : x:int -> [ `A ] list -> [int] d module M := N type t := int module "
           "rec A : S and B : T module type U := V open F(X) end",
           "module F (X : S) () : T with type 'a t := 'a u and module M = N and module type V = W = (val x : "
           "S with type t = int) (X) ()",
           "module type T = functor (_ : S) () -> S -> module type of struct include M end",
           "let f (type a b) (module M : S) ~(x : int) ?y:(Some z = None) M.{ a; b = c; _ } = (x : t :> u)",
           "let ( let* ) = f and ( .%[;..]<- ) = g let x = let* a and+ b : t = c in { M.r with a; b : t = 1 "
           "}",
           "type _ t = A : int t | B : { mutable x : 'a. 'a } -> 'b t | [] | (::) of int and e = | and o = "
           "private ..",
           "type M.o += private A | B = C exception E = F type t = [< `A of & int & bool | u > `A ]",
           "[@@@warning \"-1\"] [%%x: int] {%%y|z|} let[@inline] f = function [%p ? _] -> 1z | _ -> . [@@a [ "
           "[| |] ]]",
           "let a = 1 in a;; for _ = 1 downto 0 do a.{1, 2} <- 3 done;; let exception E in let module M = N "
           "in ()",
       }) {
    INFO(text);
    CHECK(complaint(text).empty());
  }
}

TEST_CASE("an error has a place and a cause") {
  const Examples examples{
      {"let a =\n  (b\nlet c = 1", "3:1: syntax error: expected `)` for the `(` on line 2, found `let`"},
      {"let a =\n\n", "1:8: syntax error: expected an expression, found the end of the text"},
      {"let a = 1 let b = 2 in b", "1:21: syntax error: expected a definition, found `in`"},
      {"let a = Some 1 2", "1:16: syntax error: expected a definition, found `2`"},
      {"let a = f b.c <- 1", "1:15: syntax error: expected a definition, found `<-`"},
      {"let exception A = B in 1", "1:17: syntax error: expected `in` for the `let` on line 1, found `=`"},
      {"let a = 1 [@@b c +]", "1:19: syntax error: expected an expression, found `]`"},
      {"let a = 1 (* (* *)", "1:11: this comment is never closed"},
      {"let a = \"b", "1:9: this string is never closed"},
      {"let a = \"\\256\"", "1:10: this escape is not a byte: the largest is 255"},
      {"let a = 4611686018427387905", "1:9: this integer does not fit in 63 bits"},
      {"let a = 12ab", "1:9: this is not a number"},
      {"let caf\xCE\xB1 = 1", "1:8: the byte 0xce may stand only in a string or a comment"},
  };
  for (const auto& [text, expected] : examples) CHECK(complaint(text) == expected);
}

TEST_CASE("nesting has a limit, and length has none") {
  const int many = 2 * max_nesting;
  for (const char* part : {"(", "1 + ", "1 :: ", "- ", "! ", "let a = 1 in ", "fun a -> ", "{ ", "M.("}) {
    CHECK_THAT(complaint("let a = " + repeated(part, many) + "1"), Catch::Contains("nested more than"));
  }
  for (const std::string& text : {"let a = b" + repeated(".c", many), "type t = a" + repeated(" list", many),
                                  "type t = " + repeated("(", many), "let " + repeated("A ", many),
                                  "let " + repeated("a :: ", many), "module M = F" + repeated("(X)", many),
                                  repeated("module M = struct ", many), "class c = " + repeated("(", many)}) {
    CHECK_THAT(complaint(text), Catch::Contains("nested more than"));
  }
  CHECK_THAT(complaint("let a = [" + repeated("1;", 350'000) + "]"), Catch::Contains("700000 tokens"));
  CHECK(complaint("let a = " + repeated("let a = 1 in ", max_nesting - 10) + "1").empty());
  CHECK(complaint("let a = [" + repeated("1 + 1; ", many) + "]" + repeated(" let b = a; a;;", many)).empty());
}

TEST_CASE("every file of OCaml's standard library parses") {
  int files = 0;
  for (const auto& entry : std::filesystem::directory_iterator(OCAML_LIBRARY)) {
    const std::filesystem::path extension = entry.path().extension();
    if (extension != ".ml" && extension != ".mli") continue;
    const Source source{entry.path(), test::read_file(entry.path())};
    INFO(source.path);
    CHECK_NOTHROW(extension == ".ml" ? parse_structure(source).size() : parse_signature(source).size());
    ++files;
  }
  CHECK(files > 100);
}

}  // namespace
}  // namespace authcheck::syntax
