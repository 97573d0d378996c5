/* A side that imports one module of an interface cannot take another to stand behind it. */
interface I = meth a () : int end
module L : I = meth a () : int = skip end
module R : I = meth a () : int = result := 1 end
bimodule LL (L | L) = meth a (|) : (int | int) ensures { Both (result = 0) } = |_ skip _| end
module Lib = import I meth ask () : int = result := a() end
bimodule Zero (Lib | Lib) =
  import LL
  meth ask (|) : (int | int) ensures { Both (result = 0) } = |_ result := a() _| /* error: type "one module" */
end
module Client = import R import Lib meth run () : int = result := ask() end
bimodule X (Client | Client) =
  import Zero
  meth run (|) : (int | int) ensures { Both (result = 0) } = |_ result := ask() _|
end
