/* A biprogram's projections are the methods' bodies. */
interface I = public n: int end
module M : I =
  meth tick () : bool effects { rw n } = result := n = 0; n := n + 1;
  meth differs () : int = result := 1;
  meth swapped (x: int, y: int) : int = result := x;
  meth hoisted (x: int) : int = while x > 0 do var t: int in t := t + 1; x := x - t; done;
  meth unrolled () : int effects { rw n } = while tick() do result := 1; done;
  meth annotated (x: int) : int = while x > 0 do x := x - 1; done;
end
bimodule B (M | M) =
  meth differs (|) : (int | int) = ( result := 1 | result := 2 ); /* error: adequacy */
  meth swapped (y: int, x: int | x: int, y: int) : (int | int) = |_ result := x _|; /* error: adequacy */
  meth hoisted (x: int | x: int) : (int | int)
  = Var t: int | t: int in While x > 0 | x > 0 . do |_ t := t + 1 _|; |_ x := x - t _|; done; /* error: adequacy */
  meth unrolled (|) : (int | int)
  = ( while tick() do result := 1; if tick() then result := 1; end; done /* error: adequacy */
    | while tick() do result := 1; done );
  meth annotated (x: int | x: int) : (int | int)
  = ( while x > 0 do x := x - 1; if x > 0 then x := x - 1; end; done; skip
    | { true }; while x > 0 do invariant { true } x := x - 1; done );
end
