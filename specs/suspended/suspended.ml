(* Suspended disbelief. If a run opens a child, the verifier can compute its digest, so the parent's item has a gap
   in place of that. No hash is then checked until the run is over. *)

let gap = "_"

module Prover = struct
  type 'a auth = { mutable is_opened : bool; content : 'a; digest : string }
  type 'a m = (unit -> string) list ref -> 'a

  module Authenticatable = struct
    module W = Wire.Writer

    (* Each opening has its own copies of the children, so that a gap belongs to one item. *)
    type 'a evi = { unshared : 'a -> 'a; sent : 'a -> string; hashed : 'a -> string }

    let whole hashed unshared = { unshared; sent = hashed; hashed }
    let string = whole W.string Fun.id
    let int = whole W.int Fun.id
    let bool = whole W.bool Fun.id
    let unit = whole W.unit Fun.id
    let list e = whole (W.list e.hashed) (List.map e.unshared)
    let option e = { unshared = Option.map e.unshared; sent = W.option e.sent; hashed = W.option e.hashed }

    let pair e f =
      let unshared (a, b) = (e.unshared a, f.unshared b) in
      { unshared; sent = W.pair e.sent f.sent; hashed = W.pair e.hashed f.hashed }

    let triple e f g =
      let unshared (a, b, c) = (e.unshared a, f.unshared b, g.unshared c) in
      { unshared; sent = W.triple e.sent f.sent g.sent; hashed = W.triple e.hashed f.hashed g.hashed }

    let sum e f =
      let unshared = function `left a -> `left (e.unshared a) | `right b -> `right (f.unshared b) in
      { unshared; sent = W.sum e.sent f.sent; hashed = W.sum e.hashed f.hashed }

    let auth =
      { unshared = (fun child -> { child with is_opened = false });
        sent = (fun child -> if child.is_opened then gap else W.string child.digest);
        hashed = (fun child -> W.string child.digest) }
  end

  open Authenticatable

  let return a _ = a
  let bind c f drafts = f (c drafts) drafts
  let auth evi content = { is_opened = false; content; digest = Kit.hash (evi.hashed content) }

  let unauth evi node drafts =
    let own = evi.unshared node.content in
    node.is_opened <- true;
    drafts := (fun () -> evi.sent own) :: !drafts;
    own

  let run c =
    let drafts = ref [] in
    let a = c drafts in
    (List.fold_left (fun items draft -> draft () :: items) [] !drafts, a)
end

module Verifier = struct
  type node = { mutable source : source }
  and source = Gap | Digest of string | Content of (unit -> string)

  type claim = { found : node; promised : node }
  type session = { mutable claims : claim list; mutable items : string list }
  type 'a auth = node
  type 'a m = session -> 'a

  exception Forged

  let digest_of node =
    match node.source with
    | Gap -> raise Forged
    | Digest digest -> digest
    | Content write ->
        let digest = Kit.hash (write ()) in
        node.source <- Digest digest;
        digest

  module Authenticatable = struct
    include Wire.Codec

    let auth =
      let read s =
        if s = gap then Some { source = Gap } else Wire.tagged 's' Option.some (fun d -> { source = Digest d }) s
      in
      { read; write = (fun node -> Wire.Writer.string (digest_of node)) }
  end

  open Authenticatable

  let return a _ = a
  let bind c f session = f (c session) session
  let auth evi content = { source = Content (fun () -> evi.write content) }

  let unauth evi promised session =
    let item, later = match session.items with item :: later -> (item, later) | [] -> raise Forged in
    let content = match evi.read item with Some content -> content | None -> raise Forged in
    let found = auth evi content in
    session.items <- later;
    (match promised.source with
    | Gap -> promised.source <- found.source
    | _ -> session.claims <- { found; promised } :: session.claims);
    content

  let settle { found; promised } = if digest_of found <> digest_of promised then raise Forged

  (* Forged data can make the client raise, so its exception waits for the claims too. *)
  let run c items =
    let session = { claims = []; items } in
    let outcome = try Ok (c session) with e -> Error e in
    match (List.iter settle session.claims, outcome) with
    | (exception Forged) | (), Error Forged -> None
    | (), Error e -> raise e
    | (), Ok a -> Some a
end
