# A hash chain: appending needs no proof, and reading the latest entries needs at most one digest.
format: 1
sources: [chain.ml]
components:
  chain:
    interface: |
      type chain = Start | Link of string * chain auth
      val append : string -> chain auth -> chain auth
      val latest : int -> chain auth -> string list m
    prover: Chain.Prover
    verifier: Chain.Verifier
    ideal: Chain.Ideal
    digests: {chain: Chain.Verifier.digest}
