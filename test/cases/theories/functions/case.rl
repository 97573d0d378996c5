interface I =
  import theory Functions
  extern type table with default = nought
  extern put (table, int, int) : table
  extern at (table, int) : int
  extern adder (int, int) : int
  lemma stored : forall t: table. at(put(t, 1, 5), 1) = 5
  lemma curried : adder(2, 3) = 5
  lemma other_key : forall t: table. at(put(t, 1, 5), 2) = 5 /* fails: lemma */
end
