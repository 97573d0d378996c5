/* Two ways to multiply give the same result: adding 1 in a nested loop, and adding m in a single one.

   The outer loops run in lockstep, and the whole inner loop on the left is aligned with one addition on the right.
   So the proof needs only that the two results stay equal. It never says that they are n * m. */

module Nested =
  meth mult(n: int, m: int) : int
  = var i: int in
    var j: int in
    while i < n do
      j := 0;
      while j < m do result := result + 1; j := j + 1 done;
      i := i + 1
    done
end

module Single =
  meth mult(n: int, m: int) : int
  = var i: int in
    while i < n do
      result := result + m;
      i := i + 1
    done
end

bimodule Mult (Nested | Single) =
  meth mult(n: int, m: int | n: int, m: int) : (int | int)
    /* With a negative m the inner loop would add nothing. */
    requires { Agree n /\ Agree m /\ Both m >= 0 }
    ensures { Agree result }
  = Var i: int | i: int in
    Var j: int | in
    While i < n | i < n do
      invariant { Agree i /\ Agree result }
      (j := 0 | skip);
      WhileL j < m do
        /* The left side is j ahead of the right, which waits. */
        invariant { <| j <= m <] /\ result - j =:= result }
        (result := result + 1; j := j + 1 | skip)
      done;
      (skip | result := result + m);
      |_ i := i + 1 _|
    done
end
