/* A bimethod with no interface method need not keep the private invariant, so the client stays on trust. */
interface I =
  public n: int
  boundary { n }
  meth peek () : int ensures { result >= 0 } effects { rd n }
end
module M : I = private invariant natural = n >= 0 meth peek () : int = result := n; end
bimodule Own (M | M) = meth spoil (|) : (unit | unit) = |_ n := -1 _|; end
interface C = end
module Client : C = import I end
bimodule X (Client | Client) =
  import Own
  meth run (|) : (int | int) requires { Both (n = 0) } ensures { Both (result >= 0) } = |_ spoil() _|; |_ result := peek() _|; /* assumed: hidden-invariant */
end
