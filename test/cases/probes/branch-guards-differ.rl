interface I = end
module M : I = end
bimodule B (M | M) =
  meth run (h: int | h: int) : (int | int)
    ensures { result =:= result }
  = If h > 0 | h > 0 then |_ result := 1 _| else |_ result := 2 _| end; /* fails: guard-agreement */
end
