/* An `If` that holds only a `Connect` runs no code. */
module Prog =
  class Box { item: int }
  meth make_box(n: int) : Box effects { wr alloc } = result := new Box
end
bimodule Claim (Prog | Prog) =
  meth make_box(n: int | n: int) : (Box | Box)
    requires { Agree n }
    ensures { <| n > 0 <] -> Agree result }
  = |_ result := new Box _|;
    If n > 0 | n > 0 then Connect result with result end
end
