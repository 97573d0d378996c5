/* Loop tiling: one loop fills a flat array with f(0), f(1), ..., and two nested loops fill a matrix of n rows and m
   columns. For any f, the cell of the matrix at row r and column c equals the flat cell r * m + c.

   The flat loop is conditionally aligned with the loop over rows. It steps alone until it is at the last cell of a
   tile, and that step is aligned with the filling of a whole row. */

interface CELLS =
  extern f (int) : int

  class Vector { length: int; slots: int array }
  class Matrix { row_length: int; row_slots: Vector array }
end

module Flat =
  import CELLS

  meth fill(n: int, m: int) : Vector
    requires { n >= 0 /\ m > 0 }
    effects { wr alloc }
  = var x: int in
    result := new Vector[n * m];
    while x < n * m do
      invariant { 0 <= x }
      result[x] := f(x);
      x := x + 1
    done
end

module Tiled =
  import CELLS

  meth fill(n: int, m: int) : Matrix
    requires { n >= 0 /\ m > 0 }
    effects { wr alloc }
  = var i: int in
    var j: int in
    var row: Vector in
    result := new Matrix[n];
    while i < n do
      invariant { 0 <= i }
      row := new Vector[m];
      j := 0;
      while j < m do
        invariant { 0 <= j }
        row[j] := f(i * m + j);
        j := j + 1
      done;
      result[i] := row;
      i := i + 1
    done
end

bimodule Tiling (Flat | Tiled) =
  /* The first `rows` rows of the matrix are m wide, and each of their cells equals the matching flat cell. */
  predicate same_cells(flat: Vector, m: int | matrix: Matrix, rows: int, m: int) =
    [> forall r: int. 0 <= r < rows -> matrix[r] <> null /\ matrix[r].length = m |> /\
    forall r: int, c: int | r: int, c: int.
      Agree r /\ Agree c /\ [> 0 <= r < rows /\ 0 <= c < m |> -> flat[r * m + c] =:= matrix[r][c]

  meth fill(n: int, m: int | n: int, m: int) : (Vector | Matrix)
    requires { Agree n /\ Agree m /\ Both (n >= 0 /\ m > 0) }
    ensures { <| result.length = n * m <] /\ [> result.row_length = n |> }
    ensures { same_cells(result, m | result, n, m) }
  = Var x: int | i: int in
    Var | j: int in
    Var | row: Vector in
    (result := new Vector[n * m] | result := new Matrix[n]);
    While x < n * m | i < n . [< x + 1 <] < [> i * m + m >] | false do
      /* The left side is within tile i, and has filled it up to x. */
      invariant { [> 0 <= i <= n |> /\ [> i * m >] <= [< x <] /\ [< x <] < [> i * m + m >] /\ <| x <= n * m <] }
      invariant { forall k: int | . [> i * m >] <= [< k <] /\ <| k < x <] -> <| result[k] = f(k) <] }
      invariant { same_cells(result, m | result, i, m) }
      ( result[x] := f(x);
        x := x + 1
      | row := new Vector[m];
        j := 0;
        while j < m do
          invariant { 0 <= j /\ forall c: int. 0 <= c < j -> row[c] = f(i * m + c) }
          row[j] := f(i * m + j);
          j := j + 1
        done;
        result[i] := row;
        i := i + 1 )
    done
end
