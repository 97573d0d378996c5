/* The call pairs only objects that it allocates, so the left `result` is still unpaired after it. */
module Early =
  class Box { inner: Box }
  meth nest(n: int) : Box? effects { wr alloc }
  = var b: Box in if n > 0 then result := new Box; b := nest(n - 1); result.inner := b end
end
module Late =
  class Box { inner: Box }
  meth nest(n: int) : Box? effects { wr alloc }
  = var b: Box in if n > 0 then b := nest(n - 1); result := new Box; result.inner := b end
end
bimodule Claim (Early | Late) =
  meth nest(n: int | n: int) : (Box? | Box?)
    requires { Agree n }
    ensures { Agree result }
  = Var b: Box | b: Box in
    If n > 0 | n > 0 then
      (result := new Box | skip);
      |_ b := nest(n - 1) _|;
      (result.inner := b | result := new Box; result.inner := b);
      Connect result with result
    end
end
