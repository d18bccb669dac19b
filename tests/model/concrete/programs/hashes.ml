(* The packages sha, cryptokit and mirage-crypto. *)

open Check

let texts = List.map (fun n -> String.make n '\255') [ 0; 1; 55; 56; 64; 200 ]

module type SHA = sig
  type t and ctx

  val string : string -> t
  val substring : string -> int -> int -> t
  val to_bin : t -> string
  val to_hex : t -> string
  val equal : t -> t -> bool
  val init : unit -> ctx
  val copy : ctx -> ctx
  val update_string : ctx -> string -> unit
  val update_substring : ctx -> string -> int -> int -> unit
  val finalize : ctx -> t
end

module Sha (H : SHA) = struct
  open H

  let cases =
    [
      each texts (fun s -> let d = string s in (to_bin d, to_hex d));
      each2 [ ""; "b" ] [ ""; "b" ] (fun s t -> equal (string s) (string t));
      each [ (0, 0); (1, 2); (4, 0) ] (fun (i, n) -> to_hex (substring "abc" i n));
      case (fun () ->
          let first = init () in
          update_string first "a";
          let second = copy first in
          update_substring second "xbc" 1 2;
          (to_hex (finalize first), to_hex (finalize second)));
    ]
end

module Of_1 = Sha (Sha1)
module Of_256 = Sha (Sha256)
module Of_512 = Sha (Sha512)

module Mirage (H : Mirage_crypto.Hash.S) = struct
  let cases =
    let text = Cstruct.to_string and data = Cstruct.shift (Cstruct.of_string "xabc") 1 in
    let twice feed = feed data; feed data in
    [ case (fun () -> H.(digest_size, text (digest data), text (digesti twice), text (get (feed (feedi empty twice) data)))) ]
end

module Of_md5 = Mirage (Mirage_crypto.Hash.MD5)
module Of_224 = Mirage (Mirage_crypto.Hash.SHA224)

let sized =
  Cryptokit.Hash.(
    List.concat_map (fun f -> List.map (fun bits () -> f bits) [ 256; 384; 512 ]) [ sha2; sha3; keccak; blake2b ]
    @ [ md5; sha1; sha256; sha384; sha512; blake2b512; blake2s256; (fun () -> blake2b 8); (fun () -> blake2s 160); (fun () -> sha3 224) ])

let cases =
  Of_1.cases @ Of_256.cases @ Of_512.cases @ Of_md5.cases @ Of_224.cases
  @ [
      case (fun () -> let d = Sha256.string "a" in Sha256.(equal d (of_bin (Bytes.of_string (to_bin d))), to_bin (of_hex (String.uppercase_ascii (to_hex d)))));
      case (fun () -> let d = Sha1.string "a" in Sha1.(equal d (of_bin (Bytes.of_string (to_bin d))), to_bin (of_hex (to_hex d))));
      each2 Mirage_crypto.Hash.hashes texts (fun chosen s ->
          let open Mirage_crypto.Hash in
          let data = Cstruct.of_string s in
          (digest_size chosen, Cstruct.to_string (digest chosen data), Cstruct.to_string (digesti chosen (fun feed -> feed data))));
      each2 (Cryptokit.Hash.[ sha224; ripemd160; (fun () -> sha2 224); (fun () -> keccak 224) ] @ sized) texts (fun make s ->
          Cryptokit.(transform_string (Hexa.encode ()) (hash_string (make ()) s)));
      each sized (fun make ->
          let h = make () in
          h#add_string "a";
          h#add_char 'b';
          List.iter h#add_byte [ 1; 258; -1 ];
          let refused = valid (fun () -> h#add_substring (Bytes.of_string "xyz") 2 2) in
          h#add_substring (Bytes.of_string "xyz") 1 2;
          (h#hash_size, refused, h#result));
      each2 strings strings Cryptokit.string_equal;
    ]
