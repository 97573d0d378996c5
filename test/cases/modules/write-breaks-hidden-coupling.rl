/* A direct write in the boundary breaks a hidden coupling as an unaligned call does. */
interface COUNTER =
  public count: int
  boundary { count }
  meth peek () : int
    effects { rd count }
end
module Impl : COUNTER =
  meth peek () : int = result := count;
end
bimodule SAME (Impl | Impl) =
  coupling equal = Agree count
  meth peek (|) : (int | int)
    ensures { Agree result }
    effects { rd count | rd count }
  = |_ result := count _|;
end
bimodule X (Impl | Impl) =
  import SAME
  meth run (|) : (int | int)
    requires { Agree count }
    ensures { Agree result }
    effects { rw count | rw count }
  = ( count := 1 | count := 2 ); |_ result := peek() _|; /* fails: aligned-call */
end
