/* None of this can be left out of the methods. */
module M =
  class Node { ghost mark: int }
  ghost total: int
  meth value (n: int) : int = result := n
  meth steers (n: int) : int = result := 1
  meth stale (n: int) : int = var t: int in result := t
  meth endless (n: int) : int = skip
  meth projected (n: int) : int = while n > 0 do n := n - 1 done
  meth outer_loop (n: int) : int = skip
  meth allocates () : int = skip
  meth global () : int = skip
  meth field (p: Node) : int = skip
  meth real () : int = skip
end
module None = end
bimodule B (M | None) =
  meth value (n: int |) : (int | unit) = ( var ghost g: int := n + 1 in result := g | skip ) /* error: adequacy "cannot steer" */
  meth steers (n: int |) : (int | unit) = ( var ghost g: int := n in if g > 0 then result := 1 end | skip ) /* error: adequacy */
  meth stale (n: int |) : (int | unit) = ( var ghost t: int in if n > 0 then t := 1 end; result := t | skip ) /* error: adequacy */
  meth endless (n: int |) : (int | unit) = ( var ghost g: int in while g >= 0 do g += 1 done | skip ) /* error: adequacy "variant" */
  meth projected (n: int |) : (int | unit)
  = Var ghost g: int | in
    While n > 0 | false . true | false do
      ( n := n - 1 | skip );
      WhileL g >= 0 do variant { [< g <] } ( g += 1 | skip ) done /* error: adequacy "variant" */
    done
  meth outer_loop (n: int |) : (int | unit)
  = ( var ghost g: int in while n > 0 do g := 3; while g > 0 do variant { g } g -= 1 done done | skip ) /* error: adequacy */
  meth allocates (|) : (int | unit) = ( var ghost g: Node := new Node in skip | skip ) /* error: adequacy */
  meth global (|) : (int | unit) = ( total := 1 | skip ) /* error: adequacy */
  meth field (p: Node |) : (int | unit) = ( p.mark := 1 | skip ) /* error: adequacy */
  meth real (|) : (int | unit) = ( var t: int := 1 in skip | skip ) /* error: adequacy */
end
