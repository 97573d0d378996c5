module Cells =
  class Cell { value: int }

  meth clear(c: Cell)
    ensures { c.value = 0 }
  = /* 𝔸 é */ c.value := 0
end
