/* A client may write limit, and so break an invariant that it cannot see. */
interface COUNTER =
  public count: int
  public limit: int
  boundary { count }
end
module Impl : COUNTER =
  private invariant bounded = count <= limit /* fails: framing */
end
