/* No word of the everyday forms is reserved. */
module M =
  class IfL { elif: int }
  meth elif(IfR: int) : int ensures { result = IfR } = result := IfR
  meth return(fresh: int) = skip
  predicate fresh(n: int) = n > 0
  meth for(IfL: IfL, elif: int) : int
    requires { fresh(elif) }
    ensures { result = 1 }
    effects { rw IfL.elif }
  = var break: int, modifies: int in
    if elif > 0 then elif := 1; elif(2); IfL.elif := elif; return(elif)
    elif IfL.elif > 0 then break := 1 end;
    if IfL.elif = elif then result := elif end
end
