/* The programs return a secret global. The biprogram has the same text but reads a new local. */
interface I =
  public secret: int
  meth run () : int
    effects { rd secret }
end
module M : I = meth run () : int = result := secret; end
bimodule B (M | M) =
  meth run (|) : (int | int)
    ensures { Agree result }
  = Var secret: int | secret: int in |_ result := secret _|; /* error: adequacy */
end
