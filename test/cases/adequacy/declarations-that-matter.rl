/* In each left projection some read sees another value than in the method. */
interface I =
  extern type token with default = blank
  class Box { item: int; }
  public shared: int
end
module M : I =
  class Box { item: int; }
  meth out_of_loop (n: int) : int =
    while n > 0 do var t: int in t := t + 1; result := t; n := n - 1 done;
  meth into_loop (n: int) : int =
    var t: int in while n > 0 do if n = 2 then t := 1 end; result := t; n := n - 1 done;
  meth merged (n: int) : int =
    var a: int in var b: int in a := 1; b := 2; result := a;
  meth shadowed (n: int) : int =
    var t: int in t := 1; if n > 0 then var t: int in t := 2 end; result := t;
  meth merged_choices () : bool =
    var a: token in var b: token in result := a = b;
  meth one_choice (n: int) : token =
    while n > 0 do var t: token in result := t; n := n - 1 done;
  meth before_allocation () : Box array effects { rw alloc } =
    var b: Box in b := new Box; var all: Box array in result := all;
  meth hides_parameter (n: int) : int = result := n;
  meth hides_global () : unit effects { rw shared } = shared := 1;
end
module None = end
bimodule B (M | None) =
  meth out_of_loop (n: int |) : (int | unit) =
    Var t: int | in ( while n > 0 do t := t + 1; result := t; n := n - 1 done | skip ); /* error: adequacy "`t` may hold" */
  meth into_loop (n: int |) : (int | unit) =
    ( while n > 0 do var t: int in if n = 2 then t := 1 end; result := t; n := n - 1 done | skip ); /* error: adequacy */
  meth merged (n: int |) : (int | unit) =
    Var t: int | in ( t := 1; t := 2; result := t | skip ); /* error: adequacy */
  meth shadowed (n: int |) : (int | unit) =
    Var t: int | in ( t := 1; if n > 0 then t := 2 end; result := t | skip ); /* error: adequacy */
  meth merged_choices (|) : (bool | unit) =
    Var t: token | in ( result := t = t | skip ); /* error: adequacy */
  meth one_choice (n: int |) : (token | unit) =
    Var t: token | in ( while n > 0 do result := t; n := n - 1 done | skip ); /* error: adequacy */
  meth before_allocation (|) : (Box array | unit) =
    Var all: Box array | in Var b: Box | in ( b := new Box; result := all | skip ); /* error: adequacy */
  meth hides_parameter (n: int |) : (int | unit) =
    Var n: int | in ( result := n | skip ); /* error: adequacy "different variables" */
  meth hides_global (|) : (unit | unit) =
    Var shared: int | in ( shared := 1 | skip ); /* error: adequacy "different variables" */
end
