(* [Int32] and [Int64]. What they do with 63-bit integers alone is written so, since that is easier to prove. *)

open struct
  let checked_count bits count = if count < 0 || bits <= count then refuse "a shift by a count outside the integer" else count

  module Sized (N : sig
    type t

    val name : string
    val min_int : t
    val of_int : int -> t
    val to_big : t -> unbounded
    val of_big : unbounded -> t
    val add : t -> t -> t
    val sub : t -> t -> t
    val compare : t -> t -> int
  end) =
  struct
    open struct
      let half () = negated (N.to_big N.min_int)
      let modulus () = big 2 *| half ()
      let unsigned n = N.to_big n %| modulus ()
      let divided value by m n = if is_zero (value n) then raise Division_by_zero else N.of_big (by (value m) (value n))
    end

    let zero = N.of_int 0
    let one = N.of_int 1
    let minus_one = N.of_int (-1)
    let min_int = N.min_int
    let max_int = N.sub min_int one
    let succ n = N.add n one
    let pred n = N.sub n one
    let neg n = N.sub zero n
    let lognot n = N.sub minus_one n
    let abs n = if N.compare n zero < 0 then neg n else n
    let min m n = if 0 < N.compare m n then n else m
    let max m n = if N.compare m n < 0 then n else m
    let mul m n = N.of_big (N.to_big m *| N.to_big n)
    let div m n = divided N.to_big toward_zero m n
    let rem m n = divided N.to_big (fun y z -> y -| (z *| toward_zero y z)) m n
    let unsigned_div m n = divided unsigned ( /| ) m n
    let unsigned_rem m n = divided unsigned ( %| ) m n
    let unsigned_compare m n = N.compare (N.add m min_int) (N.add n min_int)
    let unsigned_to_int n = if fits (unsigned n) then Some (small (unsigned n)) else None

    (* A plain decimal must fit with its sign, and a numeral with a prefix without one. *)
    let of_string_opt text =
      let body = if starts '-' text || starts '+' text then suffix text 1 else text in
      let is_unsigned = starts '0' body && (starts 'u' (suffix body 1) || starts 'U' (suffix body 1)) in
      let base, digits = if is_unsigned then (10, suffix body 2) else prefixed body in
      let bound = if digits <> body then modulus () else if starts '-' text then half () +| big 1 else half () in
      match read_digits base (big 0) digits with
      | Some z when digits <> "" && (not (starts '_' digits)) && z <| bound ->
          Some (N.of_big (if starts '-' text then negated z else z))
      | _ -> None

    let of_string text = match of_string_opt text with Some n -> n | None -> failwith (N.name ^ ".of_string")
  end
end

module Int32 = struct
  type t = int32

  external equal : int32 -> int32 -> bool = "%equal"
  external compare : int32 -> int32 -> int = "%compare"

  let of_int n : int32 = magic { boxed = signed 32 n }
  let to_int (n : int32) = (magic n).boxed
  let to_string n = string_of_int (to_int n)
  let add m n = of_int (to_int m + to_int n)
  let sub m n = of_int (to_int m - to_int n)
  let logand m n = of_int (to_int m land to_int n)
  let logor m n = of_int (to_int m lor to_int n)
  let logxor m n = of_int (to_int m lxor to_int n)
  let shift_left n count = of_int (to_int n lsl checked_count 32 count)
  let shift_right n count = of_int (to_int n asr checked_count 32 count)
  let shift_right_logical n count = of_int ((to_int n land 0xffff_ffff) lsr checked_count 32 count)

  include Sized (struct
    type t = int32

    let name = "Int32" and min_int = -0x8000_0000l
    let of_int = of_int and add = add and sub = sub and compare = compare
    let to_big n = big (to_int n)
    let of_big z = of_int (low_32 z)
  end)
end

module Int64 = struct
  type t = int64

  external equal : int64 -> int64 -> bool = "%equal"
  external compare : int64 -> int64 -> int = "%compare"

  open struct
    let by_halves f m n = let a, b = to_halves m and c, d = to_halves n in halves (f a c) (f b d)
    let carrying f m n = let a, b = to_halves m and c, d = to_halves n in halves (f a c + (f b d asr 32)) (f b d)

    let right high low count =
      if checked_count 64 count < 32 then halves (high asr count) ((high lsl (32 - count)) + (low lsr count))
      else halves (high asr 32) (high asr (count - 32))
  end

  let of_int n = halves (n asr 32) n
  let to_int n = let high, low = to_halves n in (high * 0x1_0000_0000) + low
  let of_int32 n = of_int (Int32.to_int n)
  let to_int32 n = Int32.of_int (snd (to_halves n))
  let to_string n = decimal (big_of_int64 n)
  let add m n = carrying ( + ) m n
  let sub m n = carrying ( - ) m n
  let logand m n = by_halves ( land ) m n
  let logor m n = by_halves ( lor ) m n
  let logxor m n = by_halves ( lxor ) m n
  let shift_right n count = let high, low = to_halves n in right high low count
  let shift_right_logical n count = let high, low = to_halves n in right (high land 0xffff_ffff) low count

  let shift_left n count =
    let high, low = to_halves n in
    if checked_count 64 count < 32 then halves ((high lsl count) + (low lsr (32 - count))) (low lsl count)
    else halves (low lsl (count - 32)) 0

  include Sized (struct
    type t = int64

    let name = "Int64" and min_int = -0x8000_0000_0000_0000L
    let of_int = of_int and add = add and sub = sub and compare = compare
    let to_big = big_of_int64 and of_big = int64_of_big
  end)
end

