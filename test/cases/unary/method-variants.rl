/* A method's variant is checked at each recursive call, or there is a warning. */
interface I =
  meth inherits (n: int) : unit variant { n }
  meth inherits_wrongly (n: int) : unit variant { 0 }
  meth overrides (n: int) : unit variant { -1 } /* warning: redundant */
end
module M : I =
  meth inherits (n: int) : unit = if n > 0 then inherits(n - 1) end
  meth inherits_wrongly (n: int) : unit = inherits_wrongly(n) /* fails: termination */
  meth overrides (n: int) : unit variant { n } = if n > 0 then overrides(n - 1) end
  meth no_floor (n: int) : unit variant { n } = no_floor(n - 1) /* fails: termination "not negative" */
  meth not_recursive () : unit variant { -1 } = skip /* warning: redundant */
  meth ping () : unit variant { 0 } = pong() /* warning: redundant "has none" */
  meth pong () : unit = ping()
  meth asks_nothing () : unit = asks_nothing()
end
