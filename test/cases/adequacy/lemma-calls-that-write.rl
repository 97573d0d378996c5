/* A call that may write, or whose code is unknown, needs its counterpart. */
interface I = meth hidden () end
module M =
  import I
  class K { f: int }
  public n: int
  meth writes () effects { wr n } = n := 1
  meth relays () effects { wr n } = writes()
  meth allocates () : K effects { wr alloc } = result := new K
  meth pure (k: K) = skip
  meth unknown () ensures { false }
  meth a () = skip
  meth b () = skip
  meth c () = skip
  meth d () = skip
  meth e () : int = skip
  meth one () : int = result := 1
end
bimodule B (M | M) =
  meth a (|) = ( relays() | skip ) /* error: adequacy "writes nothing" */
  meth b (|) = ( pure(allocates()) | skip ) /* error: adequacy */
  meth c (|) = ( unknown() | skip ) /* error: adequacy */
  meth d (|) = ( hidden() | skip ) /* error: adequacy */
  meth e (|) : int = ( result := one() | skip ) /* error: adequacy */
end
