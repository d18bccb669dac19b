(** A list of names that a short root stands for. *)

type t
type proof

val one : string -> t
val union : t -> t -> t
val mem : string -> t -> bool
val root : t -> string

val prove : t -> string -> proof option
(** [None] for a name that is not on the list. *)

val verify : root:string -> string -> proof -> bool
