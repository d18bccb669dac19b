format: 1
sources: [../../../../authentikit/kit.ml, ../../../../authentikit/wire.ml, ../../../../authentikit/plain.ml, trie.ml]
components:
  trie:
    interface: |
      type trie = Nil | Value of string * trie auth | Edge of char * trie auth * trie auth
      val find : string -> trie auth -> string option m
    prover: Trie.Prover
    verifier: Trie.Verifier
    ideal: Trie.Reference
    digests: {trie: Trie.Verifier.digest}
