/* Each left projection is its method, written another way. */
module M =
  class Node { next: Node }
  meth thrice (n: int) : int = while n > 0 do n := n - 1 done
  meth split (n: int, k: int) : int = while n > 0 do n := n - 1 done
  meth swapped (n: int) : int = if n > 0 then result := 1 else result := 2 end
  meth compared (n: int) : int = if n > 0 then result := 1 else result := 2 end
  meth cases (n: int, b: bool) : int = result := n; result := result + 1
  meth nested (a: bool, b: bool) : int = if a && not b then result := 1 else result := 2 end
  meth sunk (a: bool) : int = if a then result := 1 else result := 2 end; result := result * 2
  meth idles (a: bool, b: bool) : int = while a do if b then a := false end done
  meth walks (p: Node?) : int effects { rd alloc`next } = while p <> null && p.next <> null do p := p.next done
  meth local (n: int) : int = while n > 0 do var t: int in t := t + 1; n := n - t done
end
module None = end
bimodule B (M | None) =
  meth thrice (n: int |) : (int | unit)
  = ( while n > 0 do n := n - 1; if n > 0 then n := n - 1 end; if n > 0 then n := n - 1 end done | skip )
  meth split (n: int, k: int |) : (int | unit)
  = ( while n > 0 && n > k do n := n - 1 done; while n > 0 do n := n - 1 done | skip )
  meth swapped (n: int |) : (int | unit) = ( if not (n > 0) then result := 2 else result := 1 end | skip )
  meth compared (n: int |) : (int | unit) = ( if 0 >= n then result := 2 else result := 1 end | skip )
  meth cases (n: int, b: bool |) : (int | unit)
  = ( result := n; if b then result := result + 1 else result := result + 1 end | skip )
  meth nested (a: bool, b: bool |) : (int | unit)
  = ( if b then result := 2 elif a then result := 1 else result := 2 end | skip )
  meth sunk (a: bool |) : (int | unit)
  = ( if a then result := 1; result := result * 2 else result := 2; result := result * 2 end | skip )
  meth idles (a: bool, b: bool |) : (int | unit)
  = ( if a && b then a := false end; while a do if b then a := false end done | skip )
  meth walks (p: Node? |) : (int | unit)
  = ( if p <> null && p.next <> null then p := p.next end; while p <> null && p.next <> null do p := p.next done | skip )
  meth local (n: int |) : (int | unit)
  = ( if n > 0 then var u: int in u := u + 1; n := n - u end;
      while n > 0 do var t: int in t := t + 1; n := n - t done | skip )
end
