/* The refperm stays a partial bijection, and only grows. */
interface I = class K { f: int; } end
module M : I = end
bimodule B (M | M) =
  meth pair (|) : (K | K) ensures { Agree result } effects { rw alloc | rw alloc }
  = |_ result := new K _|; Connect result with result;
  meth of_null (x: K? | y: K) : (unit | unit) requires { <| x = null <] }
  = Connect x with y; /* fails: connect */
  meth twice (|) : (K | K) effects { rw alloc | rw alloc }
  = |_ result := new K _|; Connect result with result;
    Connect result with result; /* fails: connect */
  meth right_is_taken (| y: K) : (K | unit) effects { rw alloc | }
  = ( result := new K | skip ); Connect result with y; /* fails: connect */
  meth one_branch (b: bool | b: bool) : (K | K) requires { Agree b } effects { rw alloc | rw alloc }
    ensures { <| b <] <-> Agree result }
    ensures { Agree result } /* fails: postcondition */
  = |_ result := new K _|; If b | b then Connect result with result; end;
  meth crossed (|) : (K | K) ensures { ~ Agree result } effects { rw alloc | rw alloc }
  = Var t: K | t: K in |_ result := new K _|; |_ t := new K _|; Connect result with t; Connect t with result;
  meth link (x: K | x: K) : (unit | unit)
    requires { (forall | y: K. ~ (x =:= y)) /\ (forall y: K | . ~ (y =:= x)) }
  = Connect x with x;
  meth grows_in_call (x: K | x: K) : (K | K) requires { Agree x } effects { rw alloc | rw alloc }
    ensures { Agree x }
    ensures { ~ Agree result } /* fails: postcondition */
  = |_ result := new K _|; |_ link(result) _|;
  meth grows_in_loop (x: K, n: int | x: K, n: int) : (K | K) requires { Agree x /\ Agree n }
    effects { rw alloc | rw alloc }
    ensures { Agree x }
    ensures { ~ Agree result } /* fails: postcondition */
  = |_ result := new K _|;
    While n = 1 | n = 1 . do
      invariant { Agree n }
      invariant { <| n = 1 <] -> (forall | y: K. ~ (result =:= y)) /\ (forall y: K | . ~ (y =:= result)) }
      Connect result with result; |_ n := 0 _|;
    done;
end
