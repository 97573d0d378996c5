/* The client must be determinate, in its callees too, and able to read what it may write. */
interface I = public out: int end
module M : I = end
bimodule B (M | M) = end
module Main =
  import I related by B
  meth guess () : int = havoc result; /* warning: linking "havoc" */
  meth unused () : int = havoc result;
  meth main () : int effects { rd alloc; wr out } /* warning: linking "may write" */
  = var s: rgn in var v: int array in var w: int array in
    s := alloc; /* warning: linking "alloc" */
    w := make(1, 0); result := length(w) + guess();
    result := length(v); /* warning: linking "first value" */
end
