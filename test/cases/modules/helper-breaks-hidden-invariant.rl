/* A client that can reach a method which need not keep the private invariant stays on trust. */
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
  meth spoil () : unit effects { wr count } = count := -1;
end
interface MID =
  meth go () : unit effects { wr count }
end
module Mid : MID =
  import Impl
  meth go () : unit = spoil();
end
module Main =
  import COUNTER
  import MID
  meth main () : int /* assumed: hidden-invariant */
    requires { count = 0 }
    ensures { result >= 0 }
    effects { rw count }
  = go(); result := peek();
end
