/* Where no formula compares references across the sides, each side still has its own heap. */
interface I = class A { length: int; slots: int array; } end
module M : I = class A { length: int; slots: int array; } end
bimodule B (M | M) =
  lemma by_slots : forall x: A | x: A. x.slots =:= x.slots -> x.length =:= x.length
  lemma by_pairing : forall x: A | x: A. Agree x -> x.length =:= x.length /* fails: lemma */
end
