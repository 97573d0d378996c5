/* A reference from an extern function must be shown to be null or allocated. */
module M =
  class K { f: int; }
  extern invent (int) : K
  meth unchecked () : K? = result := invent(0); /* fails: well-formed-value */
  meth checked () : K? requires { invent(0) = null } = result := invent(0);
end
