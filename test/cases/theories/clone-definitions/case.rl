interface I =
  import theory Clone_definitions
  extern type tree with default = leaf
  extern total (tree) : int
  lemma sign : forall t: tree. total(t) >= 0
end
