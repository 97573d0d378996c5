/* The bimethods of interface methods require and ensure the coupling; others do not. */
interface I = public n: int boundary { n } meth bump () : unit effects { rw n } end
module One : I = meth bump () : unit = n := n + 1; end
module Two : I = meth bump () : unit = n := n + 2; end
bimodule Doubled (One | Two) =
  coupling twice = [< 2 * n <] = [> n >]
  meth bump (|) : (unit | unit) = ( n := n + 1 | n := n + 2 );
  meth helper (|) : (unit | unit) = |_ bump() _|; /* fails: precondition */
end
bimodule Same (One | Two) =
  coupling equal = Agree n /* fails: postcondition */
  meth bump (|) : (unit | unit) = ( n := n + 1 | n := n + 2 );
end
