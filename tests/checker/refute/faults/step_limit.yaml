# Breaks correctness.
format: 1
sources: [common.ml, step_limit.ml]
components:
  trie:
    interface: |
      type trie = Value of int | Edges of (char * trie auth) list
      val find : string -> trie auth -> unit m
    prover: Step_limit.Prover
    verifier: Step_limit.Verifier
    ideal: Step_limit.Ideal
    digests: {trie: Step_limit.Verifier.digest}
    provable_when: {find: Step_limit.Ideal.has}
