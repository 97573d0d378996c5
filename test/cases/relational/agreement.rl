/* Agreement on each type. */
interface I =
  class K { f: int; next: K; }
  class Ks { length: int; slots: K array; }
end
module M : I = end
bimodule B (M | M) =
  lemma nulls : forall x: K? | y: K?. x =:= y -> (<| x = null <] <-> [> y = null |>)
  lemma injective : forall x: K, u: K | y: K. x =:= y /\ u =:= y -> <| x = u <]
  lemma onto : forall s: rgn | t: rgn, y: K. s =:= t /\ [> y in t |> -> exists x: K in s | . x =:= y
  lemma null_in_regions : forall s: rgn | t: rgn. s =:= t -> (<| null in s <] <-> [> null in t |>)
  lemma arrays : forall a: K array | a: K array. Agree a /\ <| length(a) > 0 <] -> get(a, 0) =:= get(a, 0)
  lemma image : forall x: K | x: K. Agree x /\ Agree {x}`any -> x.f =:= x.f /\ x.next =:= x.next
  lemma from_the_right : forall s: rgn | s: rgn, y: K in s. Agree s`f -> exists x: K | . x =:= y
  meth fields_do_not_follow (x: K | x: K) : (unit | unit) requires { Agree x }
    ensures { Agree {x}`f } /* fails: postcondition */
  = |_ skip _|;
  meth objects_do_not_follow (x: K | x: K) : (unit | unit) requires { Agree {x}`f }
    ensures { Agree x } /* fails: postcondition */
  = |_ skip _|;
  meth subset_only (s: rgn | s: rgn) : (rgn | rgn) requires { Agree s }
    ensures { Agree result } /* fails: postcondition */
  = ( result := s | result := s union {null} );
  meth sides_are_apart (x: K | x: K) : (unit | unit) requires { Agree x } effects { wr {x}`f | }
    ensures { [> x.f = old(x.f) |> }
    ensures { Agree {x}`f } /* fails: postcondition */
  = ( x.f := 1 | skip );
end
