/* `HavocR` means nothing in a forall-forall proof. */
interface I = end
module M : I = end
bimodule B (M | M) =
  meth run (|) : (int | int) = HavocR result { Agree result }; /* error: type "--all-exists" */
end
