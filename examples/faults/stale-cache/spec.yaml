# refuted security: a cache outlives the run that filled it.
format: 1
sources: [pages.ml]
components:
  pages:
    interface: |
      type page = Page of string
      val read : string -> page auth -> string m
    verifier: Pages.Verifier
    ideal: Pages.Ideal
    digests: {page: Pages.Verifier.digest}
