/* On one side, an interface stands for one module. */
interface I = meth a () : int meth b () : int end
module L : I = meth a () : int = skip; meth b () : int = skip; end
module R : I = meth a () : int = result := 1; meth b () : int = result := 1; end
bimodule LL (L | L) = meth a (|) : (int | int) ensures { Both (result = 0) } = |_ skip _|; end
bimodule RR (R | R) = meth b (|) : (int | int) ensures { Both (result = 1) } = |_ result := 1 _|; end
interface C = end
module Client : C = import I meth run () : int = result := b() - a(); end
bimodule X (Client | Client) =
  import LL
  import RR
  meth run (|) : (int | int) ensures { Both (result = 1) } = |_ result := b() - a() _|; /* error: type "one module" */
end
