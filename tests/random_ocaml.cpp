#include "tests/random_ocaml.h"

#include <fmt/format.h>

#include <map>
#include <random>
#include <string_view>
#include <vector>

#include "tests/real_ocaml.h"

namespace authcheck::test {
namespace {

// Each type is a letter, and the variable of that name has it. All variables are bound at the top, so any
// expression is well scoped anywhere, and the binders of the forms shadow them.
constexpr std::string_view kHeading = R"(open Check
type tree = Leaf | Node of tree * int * tree | Named of string
type record = { first : int; mutable second : int; label : string }
exception Own of int
let i = 3 and j = -2 and b = true and s = "a:b" and l = [ 2; 0; 5 ] and o = Some 1 and p = (4, "p") and u = ()
let t = Node (Leaf, 1, Named "n") and f x = x + 1
let v : [ `A | `B of int | `C of string * int ] = `B 1
let add3 x y z = x - y + z
let labelled ~x ?(y = 7) () = x - y
)";

using Forms = std::vector<std::string_view>;

struct Grammar {
  Forms leaves;
  Forms nodes;  ///< `$x` is an expression of the type `x`, and `$_` one of the form's own type.
};

const std::map<char, Grammar>& grammars() {
  static const std::map<char, Grammar> all{
      {'i',
       {{"i", "j", "0", "1", "2", "-1", "255", "max_int", "min_int", "!r"},
        {"$i + $i",
         "$i - $i",
         "$i * $i",
         "$i / $i",
         "$i mod $i",
         "$i land $i",
         "$i lor $i",
         "$i lxor $i",
         "$i lsl ($i land 63)",
         "$i lsr ($i land 63)",
         "$i asr ($i land 63)",
         "- $i",
         "$f $i",
         "$i |> $f",
         "add3 $i $i $i",
         "labelled ~x:$i ()",
         "labelled ?y:$o ~x:$i ()",
         "String.length $s",
         "List.length $l",
         "Char.code $s.[$i land 3]",
         "int_of_string $s",
         "fst $p",
         "List.nth $l ($i land 1)",
         "compare $t $t",
         "compare $v $v",
         "compare ($s, $l) ($s, $l)",
         "Option.value $o ~default:$i",
         "List.fold_left (fun i j -> $i) $i $l",
         "String.index $s ':'",
         "[| $i; $i |].($i land 3)",
         "let q = { label = $s; second = $i; first = $i } in q.second <- $i; { q with first = $i }.second"}}},
      {'b',
       {{"b", "true", "false"},
        {"$i < $i", "$i = $i", "$s <= $s", "$l = $l", "$o > $o", "$t <> $t", "$b && $b", "$b || $b", "not $b",
         "List.mem $i $l", "List.exists (fun i -> $b) $l"}}},
      {'s',
       {{"s", R"("")", R"("12")", R"("\255:")", R"("0x1f")"},
        {"$s ^ $s", "string_of_int $i", "String.sub $s ($i land 1) ($i land 3)",
         "String.make ($i land 3) 'x'", "snd $p", "String.concat $s (List.map string_of_int $l)",
         "Sha256.(to_bin (string $s))", R"(Printf.sprintf "%d:%s" $i $s)", "min $s $s"}}},
      {'l',
       {{"l", "[]", "[ i ]"},
        {"$i :: $l", "[ $i; $i ]", "$l @ $l", "List.rev $l", "List.map $f $l", "List.filter (fun i -> $b) $l",
         "List.sort compare $l", "List.init ($i land 3) $f", "List.tl $l"}}},
      {'o',
       {{"o", "None"},
        {"Some $i", "Option.map $f $o", "int_of_string_opt $s", "Option.bind $o (fun i -> $o)",
         "let h = Hashtbl.create 1 in List.iter (fun i -> Hashtbl.add h i $i) $l; Hashtbl.find_opt h $i"}}},
      {'p', {{"p"}, {"$i, $s"}}},
      {'t', {{"t", "Leaf"}, {"Node ($t, $i, $t)", "Named $s"}}},
      {'v', {{"v", "`A"}, {"`B $i", "`C ($s, $i)"}}},
      {'f',
       {{"f", "succ", "double"}, {"fun i -> $i", "add3 $i $i", "( - ) $i", "function 0 -> $i | j -> $i"}}},
      {'u',
       {{"u", "incr r"},
        {"r := $i", "note $i", "note $s", "if $b then $u", "for i = $i land 1 to $i land 3 do $u done",
         "for j = 1 downto $i land 1 do $u done", "List.iter (fun i -> $u) $l",
         "let n = ref 0 in while !n < 2 && $b do incr n; $u done"}}},
  };
  return all;
}

/// The forms that every type has.
const Forms& control() {
  static const Forms forms{
      "if $b then $_ else $_",
      "$u; $_",
      "let i = $i in $_",
      "let s = $s in $_",
      "let f = $f in $_",
      "let l = $l and j = $i in $_",
      "let i, s = $p in $_",
      "let r = ref $i in $_",
      "(fun i t -> $_) $i $t",
      "match $l with [] -> $_ | [ i ] when $b -> $_ | j :: l -> $_",
      "match $o with Some i -> $_ | None -> $_",
      "match $t with Node (Leaf, i, t) | Node (t, i, _) -> $_ | Named s -> $_ | Leaf -> $_",
      "match $v with `A -> $_ | `B (0 | 1 as i) | `C (_, i) -> $_ | _ -> $_",
      "let x = ($i, $s) in match x with 0, _ | _, \"\" -> $_ | i, s -> $_",
      "match $i with i -> $_ | exception Own j -> $_",
      "try $_ with Own i when $b -> $_ | Failure s -> $_",
      "try $_ with Division_by_zero | Not_found | Invalid_argument _ -> $_",
      "if $b then raise (Own $i) else $_",
      "let rec walk l j = match l with [] -> $_ | i :: rest -> walk rest $i in walk $l $i",
      "let module M = struct let i = $i let s = $s end in M.($_)"};
  return forms;
}

class Generator {
 public:
  explicit Generator(std::uint32_t seed) : random_(seed) {}

  std::string expression(char type, std::size_t depth) {
    const Grammar& grammar = grammars().at(type);
    const bool is_leaf = depth == 0 || random_() % 5 == 0;
    const Forms& forms = is_leaf ? grammar.leaves : random_() % 3 == 0 ? control() : grammar.nodes;
    const std::string_view form = forms[random_() % forms.size()];
    std::string text = "(";
    for (std::size_t i = 0; i < form.size(); ++i) {
      if (form[i] != '$') {
        text += form[i];
      } else {
        ++i;
        text += expression(form[i] == '_' ? type : form[i], depth - 1);
      }
    }
    return text + ")";
  }

 private:
  std::mt19937 random_;
};

/// `frame` has a hole for the expression.
SourcePtr program(std::uint32_t seed, std::size_t cases, std::size_t depth,
                  fmt::format_string<std::string> frame) {
  constexpr std::string_view kResults = "isliboptv";
  Generator generator(seed);
  std::string text = fmt::format("{}let cases = [\n", kHeading);
  for (std::size_t i = 0; i < cases; ++i) {
    text += "  " + fmt::format(frame, generator.expression(kResults[i % kResults.size()], depth)) + ";\n";
  }
  return source(fmt::format("generated_{}.ml", seed), text + "]\n");
}

}  // namespace

SourcePtr generated_program(std::uint32_t seed, std::size_t cases) {
  return program(seed, cases, 4, "case (fun () -> let r = ref 0 in let result = {} in (result, !r))");
}

SourcePtr generated_functions(std::uint32_t seed, std::size_t cases) {
  return program(seed, cases, 3,
                 "(fun (i : int) (j : int) (s : string) (l : int list) -> let r = ref 0 in let result = {} "
                 "in Obj.repr (result, !r))");
}

}  // namespace authcheck::test
