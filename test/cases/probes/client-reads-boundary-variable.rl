interface COUNTER =
  public count: int
  boundary { count }
end
module Main =
  import COUNTER
  meth main () : int
    effects { rd count }
  = result := count; /* error: encapsulation */
end
