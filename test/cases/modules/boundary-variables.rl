/* A client's use of a boundary variable is an error, except in a formula. */
interface I = public n: int boundary { n } end
module M : I = end
module Stranger = meth poke () : unit effects { wr n } = n := 1; end
interface C = end
module Client : C =
  import I
  import Stranger
  meth formula () : unit = { n = n };
  meth writing () : unit effects { wr n } = n := 1; /* error: encapsulation */
  meth havocked () : unit effects { wr n } = havoc n; /* error: encapsulation */
  meth guard () : unit effects { rd n } = if n > 0 then skip; end; /* error: encapsulation */
  meth callee () : unit effects { wr n } = poke(); /* error: encapsulation */
end
bimodule B (Client | Client) =
  meth right_guard (|) : (int | int) = If true | n > 0 then |_ skip _| end; /* error: encapsulation */
end
