(* The integers of the package zarith. Bits are those of two's complement, with the sign repeated for ever. *)

open Primitives
open Common

open struct
  type integer = { incomparable : (unit, unit) finite_map; unbounded : unbounded }

  let make unbounded = { incomparable = map_empty (); unbounded }
  let half z = z /| big 2
  let low_bit z = small (z %| big 2)
  let rec halved z count = if count = 0 then z else halved (half z) (count - 1)
  let rec doubled z count = if count = 0 then z else big 2 *| doubled z (count - 1)
  let rec power z count = if count = 0 then big 1 else z *| power z (count - 1)
  let rec width z = if is_zero z then 0 else 1 + width (half z)
  let rec ones z = if is_zero z then 0 else low_bit z + ones (half z)
  let rec zeros z = if low_bit z = 1 then 0 else 1 + zeros (half z)
  let rec divisor y z = if is_zero z then magnitude y else divisor z (y %| z)
  let rec of_text s = if s = "" then big 0 else big (Char.code s.[0]) +| (big 256 *| of_text (suffix s 1))
  let rec to_text z = if is_zero z then "" else byte (small (z %| big 256)) ^ to_text (z /| big 256)
  let is_all_sign z = is_zero z || is_zero (z +| big 1)

  let rec bitwise f y z =
    let low = f (low_bit y) (low_bit z) in
    if is_all_sign y && is_all_sign z then big (-low) else big low +| (big 2 *| bitwise f (half y) (half z))

  let natural count = if count < 0 then invalid "Z" else count
  let downward y z = if is_negative z then negated y /| negated z else y /| z
  let dividing f a b = if is_zero b.unbounded then raise Division_by_zero else make (f a.unbounded b.unbounded)
  let within bits a = not (a.unbounded <| doubled (big (-1)) (bits - 1)) && a.unbounded <| doubled (big 1) (bits - 1)
end

module Z = struct
  type t = integer

  exception Overflow

  let of_int n = make (big n)
  let of_int32 n = of_int (Int32.to_int n)
  let of_int64 n = make (big_of_int64 n)
  let zero = of_int 0 and one = of_int 1 and minus_one = of_int (-1)
  let fits_int a = fits a.unbounded and fits_int32 = within 32 and fits_int64 = within 64
  let to_int a = if fits_int a then small a.unbounded else raise Overflow
  let to_int32 a = if fits_int32 a then Int32.of_int (to_int a) else raise Overflow
  let to_int64 a = if fits_int64 a then int64_of_big a.unbounded else raise Overflow
  let to_string a = decimal a.unbounded
  let pp_print (_ : Format.formatter) (_ : t) : unit = refuse "output"

  let of_string_base base text =
    let after c s = if starts c s then suffix s 1 else s in
    let body = after '+' (after '-' text) in
    let base, digits = if base = 0 then prefixed body else (base, body) in
    match if base < 2 || 16 < base || starts '_' digits then None else read_digits base (big 0) digits with
    | Some z -> make (if starts '-' text then negated z else z)
    | None -> invalid "Z"

  let of_string text = of_string_base 0 text
  let of_bits s = make (of_text s)

  (* In whole words of 8 bytes. *)
  let to_bits a = let s = to_text (magnitude a.unbounded) in s ^ string_make (-string_length s land 7) '\000'
  let lt a b = a.unbounded <| b.unbounded
  let gt a b = lt b a
  let leq a b = not (lt b a)
  let geq a b = not (lt a b)
  let equal a b = leq a b && leq b a
  let compare a b = if lt a b then -1 else if lt b a then 1 else 0
  let sign a = compare a zero
  let min a b = if lt b a then b else a
  let max a b = if lt a b then b else a
  let add a b = make (a.unbounded +| b.unbounded)
  let sub a b = make (a.unbounded -| b.unbounded)
  let mul a b = make (a.unbounded *| b.unbounded)
  let succ a = add a one
  let pred a = sub a one
  let neg a = make (negated a.unbounded)
  let abs a = make (magnitude a.unbounded)
  let div = dividing toward_zero and fdiv = dividing downward and ediv = dividing ( /| ) and erem = dividing ( %| )
  let cdiv a b = neg (fdiv (neg a) b)
  let rem a b = sub a (mul b (div a b))
  let div_rem a b = let q = div a b in (q, rem a b)
  let ediv_rem a b = let q = ediv a b in (q, erem a b)
  let gcd a b = make (divisor a.unbounded b.unbounded)

  (* zarith raises for an exponent that could overflow its own representation. *)
  let pow a count = if 1 lsl 24 < count then refuse "Z.pow with an exponent above 2^24" else make (power a.unbounded (natural count))
  let shift_left a count = make (doubled a.unbounded (natural count))
  let shift_right a count = make (halved a.unbounded (natural count))
  let is_odd a = low_bit a.unbounded = 1
  let is_even a = low_bit a.unbounded = 0
  let testbit a position = is_odd (shift_right a position)
  let numbits a = width (magnitude a.unbounded)
  let log2 a = if 0 < sign a then numbits a - 1 else invalid "Z"
  let log2up a = if 0 < sign a then numbits (pred a) else invalid "Z"
  let popcount a = if sign a < 0 then raise Overflow else ones a.unbounded
  let trailing_zeros a = if sign a = 0 then max_int else zeros a.unbounded
  let extract a start count = if count < 1 then invalid "Z" else erem (shift_right a start) (shift_left one count)
  let logand a b = make (bitwise ( land ) a.unbounded b.unbounded)
  let logor a b = make (bitwise ( lor ) a.unbounded b.unbounded)
  let logxor a b = make (bitwise ( lxor ) a.unbounded b.unbounded)
  let lognot a = sub minus_one a

  module Compare = struct
    let ( = ) = equal and ( < ) = lt and ( > ) = gt and ( <= ) = leq and ( >= ) = geq
    let ( <> ) a b = not (equal a b)
  end

  let ( ~$ ) = of_int and ( ~- ) = neg and ( ~! ) = lognot and ( ~+ ) (a : t) = a
  let ( + ) = add and ( - ) = sub and ( * ) = mul and ( ** ) = pow
  let ( / ) = div and ( /< ) = fdiv and ( /> ) = cdiv and ( mod ) = rem
  let ( land ) = logand and ( lor ) = logor and ( lxor ) = logxor and ( lsl ) = shift_left and ( asr ) = shift_right
end
