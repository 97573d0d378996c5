module Client =
  import Counting

  meth four() : int
    ensures { result = 4 }
  = result := twice(2)
end
