/* In a method, beside a written invariant, in an aligned loop, within `|_ _|` and in a split. */
module M =
  class Vec { length: int; slots: int array }

  meth fill(a: Vec, v: int)
    ensures { forall k: int. 0 <= k < a.length -> a[k] = v }
    effects { rd {a}`any; wr {a}`slots }
  = var i: int in while i < a.length do invariant auto a[i] := v; i += 1 done

  meth triple(n: int) : int
    requires { n >= 0 }
    ensures { result = 3 * n }
  = var i: int in
    while i < n do
      invariant { result = 3 * i }
      invariant auto
      result += 3; i += 1
    done

  meth wrong(n: int) : int
    ensures { result = 3 * n } /* fails: postcondition */
  = var i: int in while i < n do invariant auto result += 3; i += 1 done
end

bimodule Aligned (M | M) =
  meth triple(n: int) : int requires { Agree n } ensures { Agree result }
  = Var i: int in While i < n | i < n do invariant auto |_ result += 3; i += 1 _| done
end

bimodule Together (M | M) =
  meth triple(n: int) : int requires { Agree n /\ Both n >= 0 } ensures { Agree result }
  = |_ var i: int in while i < n do invariant auto result += 3; i += 1 done _|
end

bimodule Apart (M | M) =
  meth triple(n: int) : int requires { n + 1 =:= n /\ Both n >= 0 } ensures { result + 3 =:= result }
  = ( var i: int in while i < n do invariant auto result += 3; i += 1 done
    | var j: int in while j < n do invariant auto result += 3; j += 1 done )
end
