module M =
  class K { rep: rgn }
  lemma words : (true and true or false) AND NOT false OR False
  lemma ascii : forall k: K iin alloc. k iin {k} ** {} /\ {k} ^^ {null} << {}
  lemma signs : ∀ k: K ∈ alloc. k ∈ {k} ∪ ∅ ∧ k ∉ {k} ∩ ∅ ∧ ∅ ⊆ k.rep ∧ (k ≠ null ⇔ True)
  lemma logic : (∃ x: int. 1 ≤ x ∧ 1 ≥ x) ∨ false ⇒ ¬ 1 = 2
  lemma sign_stops_at_and : (¬ true && false) = false
end

bimodule B (M | M) =
  meth fresh(n: int) : K
    requires { *<| n > 0 *<] /\ [< n <] = [> n >] + [0] }
    ensures { Agree result /\ [> n > 0 |> }
    reads/writes { alloc }
  = ⌊ result := new K ⌋; Link result with result
end
