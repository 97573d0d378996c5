/* What locals, results, fields and parameters hold at first. */
module M =
  class K { f: int; b: bool; next: K; r: rgn; }
  meth locals () : int ensures { result = 0 }
  = var i: int in var b: bool in var k: K in var r: rgn in { i = 0 /\ ~ b /\ k = null /\ r = {} };
  meth fields () : K effects { rw alloc }
    ensures { result.f = 0 /\ ~ result.b /\ result.next = null /\ result.r = {} /\ result notin old(alloc) }
  = result := new K;
  meth array_local () : unit = var v: int array in { length(v) = 0 }; /* fails: assertion */
  meth parameter (x: int) : int ensures { result = x + 1 } = x := x + 1; result := x;
  meth parameter_is_not_final (x: int) : int
    ensures { result = x } /* fails: postcondition */
  = x := x + 1; result := x;
  meth havoc_forgets () : int = havoc result; { result = 0 }; /* fails: assertion */
  meth havoc_is_well_formed () : K? ensures { result = null \/ result in alloc } = havoc result;
  meth shadowed (x: int) : int ensures { result = x }
  = if true then var x: int in x := 5; end; result := x;
end
