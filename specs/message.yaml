# The reader of a framed proof ends, and raises nothing, on every string.
format: 1
sources: [../authentikit/wire.ml, ../authentikit/message.ml]
components:
  message:
    interface: |
      val decode : string -> string list option
    prover: Message
    verifier: Message
    ideal: Message
