module Dice =
  meth roll() : int = havoc result
end

// This needs --all-exists.
bimodule Matched (Dice | Dice) =
  meth roll() : int
    ensures { Agree result }
  = (havoc result | skip); HavocR result { Agree result }
end
