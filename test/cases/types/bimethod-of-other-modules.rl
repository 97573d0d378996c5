/* An imported bimethod says nothing of methods that merely share its name. */
module A = meth value() : int = result := 1 end
module Z = meth value() : int = result := 2 end
bimodule AA (A | A) =
  meth value() : int ensures { Agree result } = |_ result := 1 _|
end

bimodule Applies (A | A) =
  import AA
  meth use() : int ensures { Agree result } = |_ result := value() _|
end

bimodule DoesNot (A | Z) =
  import AA
  meth use() : int
    ensures { Agree result } /* fails: postcondition */
  = |_ result := value() _|
end
