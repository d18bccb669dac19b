# Breaks security.
format: 1
sources: [common.ml, trie_prefix.ml]
components:
  trie_prefix:
    interface: |
      type trie = Value of string | Edge of string * trie auth
      val lookup : string -> trie auth -> string option m
    verifier: Trie_prefix.Verifier
    ideal: Trie_prefix.Ideal
    digests: {trie: Trie_prefix.Verifier.digest}
