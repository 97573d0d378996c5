/* Paired references need not be equal, and their objects need not be alike. */
interface I = class A { length: int; slots: int array; } end
module M : I = class A { length: int; slots: int array; } end
bimodule B (M | M) =
  lemma one_partner : forall x: A | y: A, z: A. x =:= y -> x =:= z -> [> y = z |>
  lemma identical : forall x: A | y: A. x =:= y -> [< x <] = [> y >] /* fails: lemma */
end
