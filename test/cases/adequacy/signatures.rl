module M =
  class Box { item: int; }
  meth count (a: int) : unit = skip;
  meth typed (a: int) : unit = skip;
  meth gives () : int = skip;
  meth needs_object (b: Box) : unit = skip;
  meth allows_null (b: Box?) : unit = skip;
  meth declared (a: int) : int
end
bimodule B (M | M) =
  meth count (a: int | a: int, b: int) : (unit | unit) = |_ skip _|; /* error: adequacy "numbers of parameters" */
  meth typed (a: bool | a: int) : (unit | unit) = |_ skip _|; /* error: adequacy "another type" */
  meth gives (|) : (int | bool) = |_ skip _|; /* error: adequacy "right signature" */
  meth needs_object (b: Box? | b: Box) : (unit | unit) = |_ skip _|; /* error: adequacy "may be null" */
  meth allows_null (b: Box | b: Box?) : (unit | unit) = |_ skip _|;
  meth declared (|) : (bool | bool) = |_ result := true _|;
end
