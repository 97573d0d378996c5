/* A step of one side skips relational annotations, so one that no other step reaches gets a warning. */
module M = class K { f: int; } end
bimodule B (M | M) =
  meth asserts (n: int | n: int) : (int | int)
  = While n > 0 | n > 0 . <| true <] | [> true |> do
      Assert { Both false }; /* warning: vacuous "never checked" */
      |_ n := n - 1 _|
    done
  meth connects (n: int, x: K? | n: int, x: K?) : (int | int)
  = While n > 0 | false . <| true <] | [> false |> do
      Connect x with x; /* warning: vacuous */
      |_ n := n - 1 _|
    done
  meth one_branch (n: int | n: int) : (int | int) requires { Agree n }
  = While n > 0 | n > 0 . <| n = 1 <] | [> n = 1 |> do
      invariant { Agree n \/ (<| n = 0 <] /\ [> n = 1 |>) }
      Assert { Both (n > 1) };
      If n = 1 | n = 1 then Assert { Both false } end; /* warning: vacuous */
      |_ n := n - 1 _|
    done
  meth inner_loops (n: int | n: int) : (int | int)
  = While n > 0 | n > 0 . <| true <] | [> true |> do
      While false | false do invariant { Both (n > 0) } |_ skip _| done;
      While false | false do invariant { [< n <] < [> n >] } |_ skip _| done; /* warning: vacuous */
      WhileL true do variant { [-1] } |_ skip _| done /* warning: vacuous */
    done
  meth arms (n: int | n: int) : (int | int)
  = While n > 0 | false . <| true <] | [> false |> do
      If4 true | false thenThen |_ skip _| thenElse ( assert { false } | skip ) /* warning: vacuous */
      elseThen |_ skip _| elseElse |_ skip _| end
    done
  meth reached (n: int | n: int) : (int | int)
  = While n > 0 | n > 0 . [> n <= 0 |> | <| n <= 0 <] do
      Assert { Both (n > 0) };
      |_ n := n - 1 _|
    done
end
