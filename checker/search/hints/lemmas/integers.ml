(* Powers of two, and the bits of an index. *)

let rec is_power k = k = 1 || (k > 1 && k land 1 = 0 && is_power (k / 2))

(* [k] is the largest power of two below [n]. *)
let splits n k = 0 < k && k < n && n - k <= k && is_power k

let rec powers_apart a b =
  requires (0 < a && a < b && is_power a && is_power b);
  ensures (a <= b - a);
  decreases a;
  if a > 1 then powers_apart (a / 2) (b / 2)

let halved_mask n =
  requires (n > 1);
  ensures ((n land (n - 1) = 0) = (n land 1 = 0 && n / 2 land ((n / 2) - 1) = 0))

let one_mask n = requires (n = 1); ensures (n land (n - 1) = 0)

let rec power_by_mask n =
  requires (n > 0);
  ensures ((n land (n - 1) = 0) = is_power n);
  decreases n;
  if n > 1 then (halved_mask n; power_by_mask (n / 2)) else one_mask n

let differs seen a b = ensures ((seen lor (a lxor b) = 0) = (seen = 0 && a = b))

let shifted_once n bits =
  requires (0 <= n && 0 <= bits && bits <= 62 && n lsr bits > 0);
  ensures (bits < 62 && (n lsr bits) / 2 = n lsr (bits + 1))
