/* An alias of a built-in type keeps its own default. */
module M =
  import theory Aliases
  extern type level with default = ground
  extern type group with default = nobody
  class Lift { floor: level; riders: group }
  class Shaft { length: int; slots: level array }

  meth starts() : level ensures { result = 7 } = skip
  meth fields() effects { rw alloc } =
    var lift: Lift in var shaft: Shaft in
    lift := new Lift; shaft := new Shaft[1];
    assert { lift.floor = 7 /\ lift.riders = {} /\ shaft[0] = 7 }
  meth local() =
    var here: level in
    assert { here = 0 \/ here = 7 } /* fails: assertion */
end
