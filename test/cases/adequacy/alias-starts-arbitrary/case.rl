/* `number` is `int`, but a local of it starts at any value and a result at `seven`. */
module M =
  import theory Numbers
  extern type number with default = seven
  meth local () : int = var t: number in result := t;
  meth given () : number = skip;
end
bimodule B (M | M) =
  meth local (|) : (int | int) = Var t: int | t: number in |_ result := t _|; /* error: adequacy "left projection" */
  meth given (|) : (number | int) = |_ skip _|; /* error: adequacy "right signature" */
end
