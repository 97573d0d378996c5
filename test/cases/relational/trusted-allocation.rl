/* A bimethod with no body may extend the refperm if it may allocate, and only then. */
interface I = class K { f: int; } end
module M : I = end
bimodule B (M | M) =
  meth quiet (|) : (unit | unit) /* assumed: no-body */
  meth allocating (|) : (unit | unit) effects { rw alloc | rw alloc } /* assumed: no-body */
  meth keeps (x: K | x: K) : (unit | unit) requires { ~ Agree x } ensures { ~ Agree x } = |_ quiet() _|;
  meth extends (x: K, y: K | x: K, y: K) : (unit | unit) requires { ~ Agree x /\ Agree y }
    ensures { Agree y }
    ensures { ~ Agree x } /* fails: postcondition */
  = |_ allocating() _|;
end
