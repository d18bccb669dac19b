(* What has a type here but no meaning. Code that names these type-checks, and is refused if it reaches one. *)

open struct
  let output _ = refuse "output"
  let input _ = refuse "input"
  let floating _ = refuse "floating-point arithmetic"
  let random _ = refuse "randomness"
  let system _ = refuse "the operating system"
end

let stdin : in_channel = magic input
let stdout : out_channel = magic output
let stderr : out_channel = magic output
let print_string : string -> unit = output
let print_endline : string -> unit = output
let print_newline : unit -> unit = output
let print_char : char -> unit = output
let print_int : int -> unit = output
let print_float : float -> unit = output
let prerr_string : string -> unit = output
let prerr_endline : string -> unit = output
let prerr_newline : unit -> unit = output
let open_out : string -> out_channel = output
let open_out_bin : string -> out_channel = output
let output_string : out_channel -> string -> unit = output
let output_char : out_channel -> char -> unit = output
let flush : out_channel -> unit = output
let close_out : out_channel -> unit = output
let read_line : unit -> string = input
let read_int : unit -> int = input
let read_int_opt : unit -> int option = input
let open_in : string -> in_channel = input
let open_in_bin : string -> in_channel = input
let input_line : in_channel -> string = input
let input_char : in_channel -> char = input
let input_byte : in_channel -> int = input
let input_value : in_channel -> 'a = input
let really_input_string : in_channel -> int -> string = input
let in_channel_length : in_channel -> int = input
let close_in : in_channel -> unit = input
let exit : int -> 'a = system
let at_exit (action : unit -> unit) : unit = system action
let ( +. ) : float -> float -> float = floating
let ( -. ) : float -> float -> float = floating
let ( *. ) : float -> float -> float = floating
let ( /. ) : float -> float -> float = floating
let ( ** ) : float -> float -> float = floating
let ( ~-. ) : float -> float = floating
let sqrt : float -> float = floating
let log : float -> float = floating
let ceil : float -> float = floating
let floor : float -> float = floating
let float : int -> float = floating
let float_of_int : int -> float = floating
let int_of_float : float -> int = floating
let truncate : float -> int = floating
let string_of_float : float -> string = floating
let float_of_string : string -> float = floating

module Random = struct
  let init : int -> unit = random
  let self_init : unit -> unit = random
  let bits : unit -> int = random
  let int : int -> int = random
  let bool : unit -> bool = random
  let float : float -> float = random
end

module Sys = struct
  external opaque_identity : 'a -> 'a = "%identity"

  let int_size = 63
  let word_size = 64
  let max_string_length = max_string_length
  let max_array_length = max_array_length
  let time : unit -> float = system
  let getenv : string -> string = system
  let getenv_opt : string -> string option = system
  let file_exists : string -> bool = system
  let command : string -> int = system
end

module Marshal = struct
  type extern_flags = No_sharing | Closures | Compat_32

  let to_string _ (_ : extern_flags list) : string = refuse "Marshal"
  let to_bytes _ (_ : extern_flags list) : bytes = refuse "Marshal"
  let from_string (_ : string) (_ : int) = refuse "Marshal"
  let from_bytes (_ : bytes) (_ : int) = refuse "Marshal"
end

module Printexc = struct
  let to_string (_ : exn) : string = refuse "Printexc.to_string"
  let register_printer (_ : exn -> string option) : unit = refuse "Printexc.register_printer"
end
