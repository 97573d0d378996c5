/* Ghost code needs no counterpart, and is still held to its goals. */
module M =
  class Node { item: int }
  meth looped (n: int) : int = result := n
  meth branched (n: int) : int = result := n
  meth phases (n: int) : int = while n > 0 do n := n - 1 done
  meth shared (n: int) : int = var ghost t: int in t := n; result := t
  meth wrong_variant (n: int) : int = skip
  meth faults (p: Node?) : int = skip
end
bimodule B (M | M) =
  meth looped (n: int | n: int) : (int | int)
    requires { Agree n /\ Both n >= 0 }
  = Var ghost i: int in
    While i < n | i < n do invariant { Agree i /\ Both i <= n } variant { [< n - i <] } |_ i += 1 _| done;
    {{ Both i = n }};
    |_ result := n _|
  meth branched (n: int | n: int) : (int | int)
  = Var ghost size: int := n | in
    ( if size < 0 then size := -size end | skip ); {{ <| size >= 0 <] }};
    IfL size > 3 then |_ result := n _| else |_ result := n _| end
  meth phases (n: int | n: int) : (int | int)
  = Var ghost i: int in
    |_ while n > 0 && i < 4 do n := n - 1; i += 1 done; while n > 0 do n := n - 1 done _|
  meth shared (n: int | n: int) : (int | int)
  = Var ghost t: int, ghost extra: int in |_ extra := 1 _|; |_ t := n _|; |_ result := t _|
  meth wrong_variant (n: int | n: int) : (int | int)
    ensures { false }
  = ( var ghost i: int in while true do variant { i } i -= 1 done | skip ) /* fails: variant */
  meth faults (p: Node? | p: Node?) : (int | int)
  = ( var ghost g: int := p.item in skip | skip ) /* fails: null-dereference */
end
