/* Two theories of one name, with a predicate of one name. */
module M =
  import theory Both_sets
  extern predicate zero (int)
  extern predicate one (int)
  lemma each : zero(0) /\ one(1)
  lemma mixed : zero(0) -> one(0) /* fails: lemma */
end
