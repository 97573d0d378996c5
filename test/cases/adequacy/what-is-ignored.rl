/* flags: --all-exists */
interface I = class Box { item: int; } end
module L : I =
  class Box { item: int; }
  meth annotated (n: int) : Box effects { rw alloc } =
    skip; assert { n = n }; (result := new Box; skip); while false do n := 1 done; result.item := 007;
  meth unrolled (n: int) : int =
    while n > 0 do var t: int in t := n; n := t - 1 done;
  meth chosen () : int = havoc result;
end
module R : I =
  class Box { item: int; }
  meth annotated (n: int) : Box effects { rw alloc } = result := new Box; result.item := 7;
  meth unrolled (n: int) : int = skip;
  meth chosen () : int = havoc result;
end
bimodule B (L | R) =
  meth annotated (n: int | n: int) : (Box | Box) =
    |_ result := new Box _|; Connect result with result; Assert { Agree result }; |_ result.item := 7 _|;
  meth unrolled (n: int | n: int) : (int | int) =
    WhileL n > 0 do
      ( var t: int in t := n; n := t - 1; if n > 0 then t := n; n := t - 1 end | skip )
    done;
  meth chosen (|) : (int | int)
    ensures { Agree result }
  = ( havoc result | skip ); HavocR result { Agree result };
end
