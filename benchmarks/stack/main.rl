/* Sums 0, 1, ..., n - 1 by way of a stack. No spec says what the result is, yet it is the same under both modules. */
module Main =
  import STACK related by SameStacks

  meth main(n: int) : int
    requires { n >= 0 /\ pool = {} }
    effects { rw pool; wr alloc }
  = var s: Stack in
    var c: Cell in
    var i: int in
    s := new Stack;
    Stack(s, n);
    while i < n do
      invariant { separate() /\ s.rep # old(alloc) }
      invariant { s.size = i /\ s.capacity = n }
      push(s, i);
      i := i + 1
    done;
    while not isEmpty(s) do
      invariant { separate() /\ s.rep # old(alloc) }
      c := pop(s);
      result := result + c.val
    done
end
