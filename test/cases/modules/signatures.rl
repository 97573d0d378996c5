/* A module may not change what its interface lets be null. */
interface I = class K { f: int; } meth take (x: K?) : unit meth give () : K end
module M : I =
  meth take (x: K) : unit = skip; /* error: type "signature" */
  meth give () : K? = skip; /* error: type "signature" */
end
