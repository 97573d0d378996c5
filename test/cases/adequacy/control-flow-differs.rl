/* Each left projection differs from its method on some path. */
module M =
  class Node { item: int }
  public count: int
  meth tick () : bool effects { rw count } = count := count + 1
  meth unguarded (n: int) : int = while n > 0 do n := n - 1 done
  meth cut_short (n: int, k: int) : int = while n > 0 do n := n - 1 done
  meth not_swapped (n: int) : int = if n > 0 then result := 1 else result := 2 end
  meth hoisted (n: int) : int = n := n - 1; if n > 0 then result := 1 end
  meth drops_fault (p: Node?) : int effects { rd alloc`item } = if p.item > 0 then skip end
  meth delays_fault (p: Node?, b: bool) : int effects { rd alloc`item } = if p.item > 0 && b then result := 1 end
  meth drops_call () : int effects { rw count } = if tick() then skip end
  meth repeats_call () : int effects { rw count } = while tick() do result := 1 done
  meth reorders_calls (b: bool) : int effects { rw count } = if tick() && b then result := 1 end
  meth spins (b: bool) : int = skip
  meth ends (b: bool) : int = while b do skip done
  meth arbitrary () : int array = var a: int array in result := a
end
module None = end
bimodule B (M | None) =
  meth unguarded (n: int |) : (int | unit) = ( n := n - 1; while n > 0 do n := n - 1 done | skip ) /* error: adequacy "no counterpart" */
  meth cut_short (n: int, k: int |) : (int | unit) = ( while n > 0 && n > k do n := n - 1 done | skip ) /* error: adequacy "missing" */
  meth not_swapped (n: int |) : (int | unit) = ( if n <= 0 then result := 1 else result := 2 end | skip ) /* error: adequacy */
  meth hoisted (n: int |) : (int | unit) = ( if n > 0 then n := n - 1; result := 1 else n := n - 1 end | skip ) /* error: adequacy */
  meth drops_fault (p: Node? |) : (int | unit) = ( skip | skip ) /* error: adequacy "can fault" */
  meth delays_fault (p: Node?, b: bool |) : (int | unit) = ( if b && p.item > 0 then result := 1 end | skip ) /* error: adequacy "can fault" */
  meth drops_call (|) : (int | unit) = ( skip | skip ) /* error: adequacy "missing" */
  meth repeats_call (|) : (int | unit) = ( if tick() then result := 1 end; while tick() do result := 1 done | skip ) /* error: adequacy */
  meth reorders_calls (b: bool |) : (int | unit) = ( if b && tick() then result := 1 end | skip ) /* error: adequacy */
  meth spins (b: bool |) : (int | unit) = ( while b do skip done | skip ) /* error: adequacy "for ever" */
  meth ends (b: bool |) : (int | unit) = ( skip | skip ) /* error: adequacy */
  meth arbitrary (|) : (int array | unit) = ( var a: int array, b: int array in if length(a) > length(b) then result := a else result := b end | skip ) /* error: adequacy */
end
