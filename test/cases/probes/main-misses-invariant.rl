/* Main never establishes the hidden invariant that peek relies on. */
interface COUNTER =
  public count: int
  boundary { count }
  meth peek () : int
    ensures { result >= 0 }
    effects { rd count }
end
module Impl : COUNTER =
  private invariant natural = count >= 0
  meth peek () : int = result := count;
end
bimodule SAME (Impl | Impl) =
  coupling equal = Agree count
  meth peek (|) : (int | int)
    ensures { Agree result }
    effects { rd count | rd count }
  = |_ result := count _|;
end
module Main =
  import COUNTER related by SAME
  meth main () : int /* fails: linking */
    ensures { result >= 0 }
    effects { rd count }
  = result := peek();
end
