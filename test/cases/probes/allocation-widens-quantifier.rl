/* A callee that only allocates still changes what "all boxes" means. */
interface I =
  class Box { item: int; }
  meth create () : Box
    effects { rw alloc }
  meth run () : unit
    requires { forall b: Box. b.item = 1 }
    ensures { forall b: Box. b.item = 1 } /* fails: postcondition */
    effects { rw alloc }
end
module M : I =
  class Box { item: int; }
  meth create () : Box = result := new Box;
  meth run () : unit = var b: Box in b := create();
end
