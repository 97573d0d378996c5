/* An owner may write its boundary. A client can be called wherever the invariant is seen to hold. */
interface I =
  class K { f: int; }
  public n: int
  ghost pool: rgn
  boundary { n, pool, pool`f }
  meth peek () : int ensures { result >= 0 } effects { rd n }
  meth bump () : unit effects { rw n }
end
module M : I =
  private invariant natural = n >= 0
  meth peek () : int = result := n
  meth bump () : unit = n := n + 1
end
module Lib =
  import I
  meth look () : int ensures { result >= 0 } effects { rd n } = result := peek()
  meth step () : unit effects { rw n } = bump()
  meth start () : int requires { n = 0 } effects { rw n } = step(); result := look()
end
bimodule B (M | M) =
  import Lib
  meth repaired (|) : (int | int) requires { Both (n = 0) } ensures { Both (result >= 0) }
  = |_ n := -1 _|; |_ n := 5 _|; |_ step() _|; |_ result := look() _|
  meth broken_last (|) : (int | int) requires { Both (n = 0) } ensures { Both (result >= 0) }
  = |_ result := look() _|; |_ n := -1 _|
  meth outside (x: K | x: K) : (int | int) requires { Both (n = 0 /\ x notin pool) }
  = |_ step() _|; |_ x.f := 1 _|; |_ result := look() _|
  meth other_side (|) : (int | int) requires { Both (n = 0) } = ( step() | n := -1 ); ( result := look() | skip )
  meth in_a_loop (|) : (int | int) requires { Both (n = 0) }
  = While result < 3 | result < 3 do invariant { Agree result } |_ step() _|; |_ n := 1 _|; |_ result := result + 1 _| done
end
