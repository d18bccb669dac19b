# Breaks holds.
format: 1
sources: [lost_subtree.ml]
properties:
  keeps: fun key other t -> Lost_subtree.(mem other t <= mem other (add key t))
