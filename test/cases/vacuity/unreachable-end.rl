/* Assumptions that cut off the end get a warning; ordinary dead code does not. */
module M =
  meth blocked (x: int) : int requires { x > 0 } ensures { result = 9 } /* warning: vacuous "unreachable" */
  = assume { x < 0 }; /* assumed: assume */
  meth magic () : unit ensures { false } /* assumed: no-body */
  meth trusting () : unit = magic(); /* warning: vacuous "unreachable" */
  meth one_branch (x: int) : int = if x > 0 then assume { false }; end; /* assumed: assume */
  meth dead_branch (x: int) : int requires { x > 0 } = if x < 0 then result := 1; end;
end
