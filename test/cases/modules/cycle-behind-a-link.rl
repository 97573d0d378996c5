/* A link uses bimethods, so it answers for no method's spec. Nothing calls this cycle, and from n = 2 `m` returns 2. */
interface J = public n: int boundary { n } meth get () : int ensures { result = 1 } effects { rd n } end
module JM : J = private invariant one = n = 1 meth get () : int = result := n end
interface I = import J meth m (k: int) : int ensures { result = 1 } effects { rd n } end
module L : I =
  meth below () : int ensures { result = 1 } effects { rd n } = result := get()
  meth m (k: int) : int = result := h(k) /* assumed: hidden-invariant */
  meth h (k: int) : int ensures { result = 1 } effects { rd n }
  = if k > 0 then result := m(k - 1) else result := below() end
end
bimodule B (L | L) = meth m (k: int | k: int) : (int | int) ensures { Agree result } = |_ result := h(k) _| end
module Main = import I related by B meth main () : unit requires { n = 1 } = skip end
