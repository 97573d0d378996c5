/* A predicate of one side's heap says nothing of the other's. */
interface I =
  public g: int
  inductive upto (n: int) = | top : upto(g) | down : forall n: int. upto(n) -> upto(n - 1)
end
module M : I = end
bimodule B (M | M) =
  meth run (|) : (unit | unit) requires { <| upto(0) <] }
    ensures { <| upto(-1) <] }
    ensures { [> upto(0) |> } /* fails: postcondition */
  = ( skip | g := -1 );
end
