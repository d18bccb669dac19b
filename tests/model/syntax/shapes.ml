(* For each line of its input, prints the tree that OCaml's own parser makes, as parser_test.cpp spells it. *)

open Parsetree

let node head parts = if parts = [] then head else "(" ^ String.concat " " (head :: parts) ^ ")"
let path name = String.concat "." (Longident.flatten name.Location.txt)
let optional shape part = Option.to_list (Option.map shape part)
let constant = function Pconst_integer (digits, _) -> string_of_int (int_of_string digits) | _ -> "_"

let rec pattern p =
  match p.ppat_desc with
  | Ppat_var name -> name.txt
  | Ppat_constant c -> constant c
  | Ppat_alias (p, name) -> node ("as-" ^ name.txt) [ pattern p ]
  | Ppat_tuple items -> node "," (List.map pattern items)
  | Ppat_or (a, b) -> node "|" [ pattern a; pattern b ]
  | Ppat_exception p -> node "exception" [ pattern p ]
  | Ppat_construct (name, argument) -> node (path name) (optional (fun (_, p) -> pattern p) argument)
  | _ -> "_"

let rec expression e =
  let all = List.map expression in
  let pair p e = "[" ^ pattern p ^ " " ^ expression e ^ "]" in
  let cases = List.map (fun c -> pair c.pc_lhs c.pc_rhs) in
  let argument = function
    | Asttypes.Nolabel, e -> expression e
    | (Labelled name | Optional name), e -> name ^ ":" ^ expression e
  in
  match e.pexp_desc with
  | Pexp_ident name -> path name
  | Pexp_constant c -> constant c
  | Pexp_apply (f, arguments) -> node (expression f) (List.map argument arguments)
  | Pexp_construct (name, argument) -> node (path name) (optional expression argument)
  | Pexp_tuple items -> node "," (all items)
  | Pexp_array items -> node "array" (all items)
  | Pexp_sequence (a, b) -> node ";" (all [ a; b ])
  | Pexp_let (_, bindings, body) -> node "let" (List.map (fun b -> pair b.pvb_pat b.pvb_expr) bindings @ all [ body ])
  | Pexp_fun (_, _, p, body) -> node "fun" [ pattern p; expression body ]
  | Pexp_function arms -> node "function" (cases arms)
  | Pexp_match (e, arms) -> node "match" (expression e :: cases arms)
  | Pexp_try (e, arms) -> node "try" (expression e :: cases arms)
  | Pexp_ifthenelse (a, b, c) -> node "if" (all [ a; b ] @ optional expression c)
  | Pexp_field (e, label) -> node ("." ^ path label) (all [ e ])
  | Pexp_setfield (e, label, value) -> node ("<-" ^ path label) (all [ e; value ])
  | Pexp_assert e -> node "assert" (all [ e ])
  | Pexp_open (_, e) -> node "open" (all [ e ])
  | _ -> "_"

let () =
  try
    while true do
      let line = Lexing.from_string (read_line ()) in
      print_endline (try expression (Parse.expression line) with Syntaxerr.Error _ | Lexer.Error _ -> "invalid")
    done
  with End_of_file -> ()
