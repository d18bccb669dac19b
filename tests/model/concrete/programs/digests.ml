(* The package digestif, which Debian lacks. Each of [facts] is true under its version 1.3.0. *)

open Digestif

module Facts (H : S) = struct
  open H

  let raw = to_raw_string
  let abc = digest_string "abc"
  let raises f = match f () with _ -> false | exception Invalid_argument _ -> true
  let zeros n = String.make (digest_size - n) '\000'

  let hold start =
    let into = Bytes.make (digest_size + 1) '.' and b = Bytes.of_string in
    get_into_bytes (feed_string empty "abc") ~off:1 into;
    String.starts_with ~prefix:start (to_hex abc)
    && Bytes.to_string into = "." ^ raw abc
    && List.for_all (equal abc)
         [
           get (feed_bytes (feed_string (init ()) ~off:1 "xa") ~len:2 (b "bcx"));
           get (feedi_bytes (feedi_string empty (fun feed -> feed "a"; feed "b")) (fun feed -> feed (b "c")));
           digest_bytes ~off:1 ~len:3 (b "xabcx");
           digesti_string (fun feed -> feed "abc");
           digesti_bytes (fun feed -> feed (b "abc"));
           digestv_string [ "a"; ""; "bc" ];
           digestv_bytes [ b "ab"; b "c" ];
           of_raw_string (raw abc);
           of_hex (" \n" ^ to_hex abc ^ "?");
           consistent_of_hex (String.uppercase_ascii (to_hex abc));
         ]
    && (not (equal abc (get empty)))
    && unsafe_compare abc (get empty) = String.compare (raw abc) (raw (get empty))
    && raw (of_hex "f 0") = "\240" ^ zeros 1
    && List.for_all Option.is_none [ of_hex_opt "f"; of_hex_opt "fg"; consistent_of_hex_opt "f0"; consistent_of_hex_opt (to_hex abc ^ "00"); of_raw_string_opt "a" ]
    && List.for_all raises
         [ (fun () -> digest_string ~off:4 "abc"); (fun () -> digest_string ~len:(-1) "abc"); (fun () -> of_hex "f"); (fun () -> of_raw_string "") ]
    && raises (fun () -> get_into_bytes empty ~off:2 into)

  let printer = pp
end

module Blake2b_256 = Make_BLAKE2B (struct let digest_size = 32 end)
module Blake2s_128 = Make_BLAKE2S (struct let digest_size = 16 end)

let facts () =
  [
    (let module F = Facts (MD5) in F.hold "900150983cd24fb0");
    (let module F = Facts (SHA1) in F.hold "a9993e364706816a");
    (let module F = Facts (RMD160) in F.hold "8eb208f7e05d987a");
    (let module F = Facts (SHA224) in F.hold "23097d223405d822");
    (let module F = Facts (SHA256) in F.hold "ba7816bf8f01cfea");
    (let module F = Facts (SHA384) in F.hold "cb00753f45a35e8b");
    (let module F = Facts (SHA512) in F.hold "ddaf35a193617aba");
    (let module F = Facts (SHA3_224) in F.hold "e642824c3f8cf24a");
    (let module F = Facts (SHA3_256) in F.hold "3a985da74fe225b2");
    (let module F = Facts (SHA3_384) in F.hold "ec01498288516fc9");
    (let module F = Facts (SHA3_512) in F.hold "b751850b1a57168a");
    (let module F = Facts (KECCAK_256) in F.hold "4e03657aea45a94f");
    (let module F = Facts (WHIRLPOOL) in F.hold "4e2448a4c6f486bb");
    (let module F = Facts (BLAKE2B) in F.hold "ba80a53f981c4d0d");
    (let module F = Facts (BLAKE2S) in F.hold "508c5e8c327c14e2");
    (let module F = Facts (Blake2b_256) in F.hold "bddd813c63423972");
    (let module F = Facts (Blake2s_128) in F.hold "aa4938119b1dc7b8");
  ]

(* The positions of those that are false. *)
let main () = String.concat " " (List.concat (List.mapi (fun i holds -> if holds then [] else [ string_of_int i ]) (facts ())))
