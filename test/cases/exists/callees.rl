/* flags: --all-exists */
/* What the right side runs must terminate and not block, through any depth of calls. */
interface LIB = meth behind () : unit end
module Lib : LIB = meth behind () : unit = while true do skip; done; end /* fails: termination */
interface I = end
module M : I =
  import LIB
  meth left_only () : unit = while true do skip; done;
  meth blocks (x: int) : unit = assume { x > 0 }; /* fails: right-assume */
  meth relay () : unit = blocks(0); behind();
  meth even (n: int) : unit requires { n >= 0 } variant { n } = if n > 0 then odd(n - 1); end;
  meth odd (n: int) : unit requires { n >= 0 } variant { n } = if n > 0 then even(n - 1); end;
  meth no_variant (n: int) : unit = if n > 0 then no_variant(n - 1); end; /* fails: termination */
  meth no_descent (n: int) : unit requires { n >= 0 } variant { n } = no_descent(n); /* fails: termination */
  meth no_floor (n: int) : unit variant { n } = no_floor(n - 1); /* fails: termination */
  meth opaque () : unit /* assumed: no-body */ /* assumed: termination */
  meth in_guard () : bool = while true do skip; done; /* fails: termination */
end
bimodule B (M | M) =
  meth run (|) : (int | int) = ( left_only() | relay(); even(4); no_variant(1); no_descent(1); no_floor(1); opaque() );
  meth guard (|) : (int | int) = ( skip | if in_guard() then skip; end );
end
