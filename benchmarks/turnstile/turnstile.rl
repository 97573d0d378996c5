/* No client can tell a turnstile that keeps one running count from one that counts entries and exits apart.

   The coupling says that the count is the difference of the other two. Each method keeps it, with the left body aligned
   with the right one as a whole. The client needs no biprogram: `related by` links it to both modules. */

interface TURNSTILE =
  public inside: int
  public entries: int
  public exits: int
  boundary { inside, entries, exits }

  meth enter() effects { rw inside, entries }

  /* Lets one person out, if there is any, and says whether it did. */
  meth leave() : bool effects { rw inside, exits; rd entries }

  meth occupancy() : int
    ensures { result >= 0 }
    effects { rd inside, entries, exits }
end

module OneCount : TURNSTILE =
  private invariant natural = inside >= 0

  meth enter() = inside := inside + 1
  meth leave() : bool = if inside > 0 then inside := inside - 1; result := true end
  meth occupancy() : int = result := inside
end

module TwoCounts : TURNSTILE =
  private invariant ordered = exits <= entries

  meth enter() = entries := entries + 1
  meth leave() : bool = result := exits <> entries; if result then exits := exits + 1 end
  meth occupancy() : int = result := entries - exits
end

bimodule Counts (OneCount | TwoCounts) =
  coupling difference = inside =:= entries - exits

  meth enter(|) = (inside := inside + 1 | entries := entries + 1)

  meth leave(|) : (bool | bool)
    ensures { Agree result }
  = ( if inside > 0 then inside := inside - 1; result := true end
    | result := exits <> entries; if result then exits := exits + 1 end )

  meth occupancy(|) : (int | int)
    ensures { Agree result }
  = (result := inside | result := entries - exits)
end

module Main =
  import TURNSTILE related by Counts

  meth main(arrivals: int, departures: int) : int
    requires { inside = 0 /\ entries = 0 /\ exits = 0 }
    ensures { result >= 0 }
    effects { rw inside, entries, exits }
  = while arrivals > 0 do enter(); arrivals := arrivals - 1 done;
    while departures > 0 && leave() do departures := departures - 1 done;
    result := occupancy()
end
