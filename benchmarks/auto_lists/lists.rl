/* Three operations on a list of readings, each written in two ways. No invariant and no alignment is given. */

module Plain =
  class Reading { level: int; next: Reading }

  /* A new list of the running totals, latest first. */
  meth totals(first: Reading?, log: rgn) : Reading?
    requires { first in log union {null} /\ log`next subset log union {null} }
    effects { rd log`any; wr alloc }
  = var at: Reading := first, sum: int in
    while at <> null do
      var entry: Reading := new Reading in
      sum += at.level;
      entry.level := sum;
      entry.next := result;
      result := entry;
      at := at.next
    done

  /* Unlinks each reading that repeats the one before it. */
  meth squeeze(first: Reading, log: rgn)
    requires { first in log /\ log`next subset log union {null} }
    effects { rd log`any; wr log`next }
  = var at: Reading := first in
    while at.next <> null do
      if at.next.level = at.level then at.next := at.next.next else at := at.next end
    done

  meth has_peak(first: Reading?, log: rgn, limit: int) : bool
    requires { first in log union {null} /\ log`next subset log union {null} }
    effects { rd log`any }
  = var at: Reading := first in
    while at <> null do
      if at.level > limit then result := true end;
      at := at.next
    done
end

module Tuned =
  meth push(level: int, rest: Reading?) : Reading
    effects { wr alloc }
  = result := new Reading; result.level := level; result.next := rest

  /* The total so far is in the latest entry. */
  meth totals(first: Reading?, log: rgn) : Reading?
    requires { first in log union {null} /\ log`next subset log union {null} }
    effects { rd log`any; wr alloc }
  = while first <> null do
      result := push(if result = null then first.level else result.level + first.level end, result);
      first := first.next
    done

  meth squeeze(first: Reading, log: rgn)
    requires { first in log /\ log`next subset log union {null} }
    effects { rd log`any; wr log`next }
  = var kept: Reading := first, ahead: Reading := first.next in
    while ahead <> null do
      if ahead.level <> kept.level then kept := ahead else kept.next := ahead.next end;
      ahead := kept.next
    done

  /* It stops at the first. */
  meth has_peak(first: Reading?, log: rgn, limit: int) : bool
    requires { first in log union {null} /\ log`next subset log union {null} }
    effects { rd log`any }
  = while first <> null && not result do
      result := first.level > limit;
      first := first.next
    done
end

bimodule Same (Plain | Tuned) =
  predicate same_log(first: Reading, log: rgn | first: Reading, log: rgn) =
    Agree first /\ Agree log /\ Agree log`any /\ Both (first in log union {null} /\ log`next subset log union {null})

  meth totals(first: Reading?, log: rgn) : Reading?
    requires { same_log(first, log | first, log) }
    ensures { Agree result /\ Agree (alloc diff old(alloc))`any }
  = auto

  meth squeeze(first: Reading, log: rgn)
    requires { same_log(first, log | first, log) }
    ensures { Agree log`any }
  = auto

  meth has_peak(first: Reading?, log: rgn, limit: int) : bool
    requires { same_log(first, log | first, log) /\ Agree limit }
    ensures { Agree result }
  = auto
end
