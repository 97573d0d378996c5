/* A client inherits what its callees in other units rely on. */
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
module Mid =
  import COUNTER
  meth look () : int ensures { result >= 0 } effects { rd count } = result := peek();
  meth careful () : int requires { count = 0 } effects { rd count } = result := look();
end
module Main =
  import Mid
  meth main () : int /* assumed: hidden-invariant */
    requires { count = -1 }
    ensures { result >= 0 }
    effects { rd count }
  = result := look();
end
