format: 1
sources: [../../../../authentikit/kit.ml, ../../../../authentikit/wire.ml, ../../../../authentikit/plain.ml, liabilities.ml]
components:
  liabilities:
    interface: |
      type tree = Account of string * int | Node of (int * tree auth) * (int * tree auth)
      val audit : [ `L | `R ] list -> string -> tree auth -> (int * int) option m
    prover: Liabilities.Prover
    verifier: Liabilities.Verifier
    ideal: Liabilities.Reference
    digests: {tree: Liabilities.Verifier.digest}
    provable_when: {audit: Liabilities.Reference.passes}
