/* No formula tells the sides' references apart, so partners are taken to be equal. That proves nothing false. */
module M = class K { next: K } end
bimodule B (M | M) =
  meth pair (x: K | y: K) : (K | K)
    ensures { Agree result }
    ensures { x =:= y } /* fails: postcondition */
    effects { wr alloc }
  = |_ result := new K _|; Connect result with result
end
