(* The sides give their types different names, and may seal them. So values are handled by their shapes. *)

type shape =
  | Unit
  | Bool
  | Char
  | Int
  | String
  | Tuple of shape list
  | Record of (string * shape) list
  | List of shape
  | Variant of (string * int * shape list) list
  | Polymorphic of (string * int * shape list) list
  | Auth of hashing * shape
  | Library of string * shape

and hashing = Evidence of string * hashing list | Digest_function of string

(* Where a side's [auth] keeps what. *)
type layout = Content | Digest | Block of int * layout list | Constant of int | Other
type side = { values : (string * Obj.t) list Lazy.t; layout : layout }

let absent = { values = lazy []; layout = Other }
let apply f arguments = List.fold_left (fun f a -> (Obj.obj f : Obj.t -> Obj.t) a) f arguments
let has side name = List.mem_assoc name (Lazy.force side.values)
let call side name arguments = apply (List.assoc name (Lazy.force side.values)) arguments

exception Ill_typed

let case shape v =
  let is (_, tag, fields) =
    match shape with
    | _ when Obj.is_int v -> fields = [] && tag = Obj.obj v
    | Polymorphic _ -> List.length fields = 1 && Obj.tag v = 0 && Obj.field v 0 == Obj.repr tag
    | _ -> List.length fields = Obj.size v && tag = Obj.tag v
  in
  match shape with
  | (Variant cases | Polymorphic cases) when List.exists is cases -> List.find is cases
  | _ -> raise Ill_typed

(* The shapes of the fields of a block. *)
let fields shape v =
  let block parts = if Obj.tag v = 0 && Obj.size v = List.length parts then parts else raise Ill_typed in
  match shape with
  | Tuple parts -> block parts
  | Record parts -> block (List.map snd parts)
  | List item -> if v == Obj.repr [] then [] else block [ item; shape ]
  | Variant _ -> (fun (_, _, parts) -> parts) (case shape v)
  | Polymorphic _ -> ( match case shape v with _, _, [] -> [] | _, _, parts -> Int :: parts)
  | _ -> []

let map_fields f shape v =
  match fields shape v with
  | [] -> v
  | parts ->
      let copy = Obj.dup v in
      List.iteri (fun i part -> Obj.set_field copy i (f part (Obj.field v i))) parts;
      copy

let rec part wanted layout v =
  match layout with
  | Block (_, parts) -> List.find_map Fun.id (List.mapi (fun i p -> part wanted p (Obj.field v i)) parts)
  | _ -> if layout = wanted then Some v else None

let rec wrap layout content digest =
  match layout with
  | Block (tag, parts) ->
      let block = Obj.new_block tag (List.length parts) in
      List.iteri (fun i p -> Obj.set_field block i (wrap p content digest)) parts;
      block
  | Constant n -> Obj.repr n
  | Digest -> Lazy.force digest
  | Content | Other -> content

let rec evidence side = function
  | Evidence (name, parts) -> call side ("Authenticatable." ^ name) (List.map (evidence side) parts)
  | Digest_function _ -> invalid_arg "evidence"

(* A bare value has the content of each [auth] in its place, and what each value of a library means. It can be
   written as a literal, and sent to another process. This is a side's fresh, honest value for one. *)
let rec honest verifier side shape v =
  match shape with
  | Auth (Digest_function name, inner) ->
      let content = honest verifier side inner v in
      let seen () = if side == verifier then content else honest verifier verifier inner v in
      wrap side.layout content (lazy (call verifier name [ seen () ]))
  | Auth (hashing, inner) ->
      let content = honest verifier side inner v in
      call side "auth" [ evidence side hashing; content ]
  | Library (name, inner) -> call side ("make " ^ name) [ honest verifier side inner v ]
  | _ -> map_fields (honest verifier side) shape v

let rec bare side shape v =
  match shape with
  | Auth (_, inner) -> Option.fold ~none:(Obj.repr ()) ~some:(bare side inner) (part Content side.layout v)
  | Library (name, inner) -> bare side inner (call side ("view " ^ name) [ v ])
  | _ -> map_fields (bare side) shape v

(* Of a side's value. [Content] is the layout of a bare one. *)
let rec show layout shape v =
  let parts () = List.mapi (fun i s -> show layout s (Obj.field v i)) (fields shape v) in
  let tuple texts = "(" ^ String.concat ", " texts ^ ")" in
  let below bound = Obj.is_int v && 0 <= Obj.obj v && Obj.obj v < bound in
  let rec items v = if fields shape v = [] then [] else Obj.field v 0 :: items (Obj.field v 1) in
  match shape with
  | Unit when below 1 -> "()"
  | Bool when below 2 -> string_of_bool (Obj.obj v)
  | Char when below 256 -> Printf.sprintf "%C" (Obj.obj v)
  | Int when Obj.is_int v -> string_of_int (Obj.obj v)
  | String when Obj.tag v = Obj.string_tag -> Printf.sprintf "%S" (Obj.obj v)
  | Tuple _ -> tuple (parts ())
  | Record named -> "{ " ^ String.concat "; " (List.map2 (fun (n, _) t -> n ^ " = " ^ t) named (parts ())) ^ " }"
  | List item -> "[" ^ String.concat "; " (List.map (show layout item) (items v)) ^ "]"
  | Variant _ | Polymorphic _ -> (
      match (case shape v, shape) with
      | (label, _, []), _ -> label
      | (label, _, _), Polymorphic _ -> label ^ " " ^ tuple (List.tl (parts ()))
      | (label, _, _), _ -> label ^ " " ^ tuple (parts ()))
  | Auth (_, inner) -> (
      let shown wanted shape = Option.to_list (Option.map (show layout shape) (part wanted layout v)) in
      match shown Content inner @ shown Digest String with [] -> "<auth>" | known -> "auth " ^ tuple known)
  | Library (_, inner) -> show layout inner v
  | _ -> raise Ill_typed

