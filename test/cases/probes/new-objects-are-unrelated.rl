interface I = class Box { item: int; } end
module M : I = class Box { item: int; } end
bimodule B (M | M) =
  meth run (|) : (Box | Box)
    ensures { Agree result } /* fails: postcondition */
    effects { rw alloc | rw alloc }
  = |_ result := new Box _|;
end
