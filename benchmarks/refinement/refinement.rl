/* flags: --all-exists */

/* Greedy packing refines a specification that may fill each box with any amount that fits: whatever number of boxes
   the program uses, some run of the specification uses as many.

   The program is on the left and the specification on the right. The loops run in lockstep, and `HavocR` makes the
   specification choose the amount that the program took. */

module Greedy =
  meth pack(items: int, room: int) : int
  = var load: int in
    while items > 0 do
      if items < room then load := items else load := room end;
      items := items - load;
      result := result + 1
    done
end

module AnyLoad =
  meth pack(items: int, room: int) : int
  = var load: int in
    while items > 0 do
      havoc load;
      if load < 1 || load > room || load > items then load := 1 end;
      items := items - load;
      result := result + 1
    done
end

bimodule Refines (Greedy | AnyLoad) =
  meth pack(items: int, room: int | items: int, room: int) : (int | int)
    requires { Agree items /\ Agree room /\ Both room > 0 }
    ensures { Agree result }
  = Var load: int | load: int in
    While items > 0 | items > 0 do
      invariant { Agree items /\ Agree result }
      (if items < room then load := items else load := room end | skip);
      HavocR load { Agree load };
      (skip | if load < 1 || load > room || load > items then load := 1 end);
      |_ items := items - load _|;
      |_ result := result + 1 _|
    done
end
