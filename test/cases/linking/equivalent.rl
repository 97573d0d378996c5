/* Every condition and proviso holds, so there is no warning. */
interface I =
  public n: int
  boundary { n }
  meth next () : int effects { rw n }
end
module Up : I = private invariant natural = n >= 0 meth next () : int = n := n + 1; result := n; end
module Down : I = private invariant negative = n <= 0 meth next () : int = n := n - 1; result := -n; end
bimodule B (Up | Down) =
  coupling mirrored = [< n <] = [> -n >]
  meth next (|) : (int | int) ensures { Agree result } = ( n := n + 1; result := n | n := n - 1; result := -n );
end
module Main =
  import I related by B
  public total: int
  meth main () : int requires { n = 0 } effects { rw n, total } = total := total + next(); result := next();
end
