/* An arm that no run takes does not excuse the others from doing the same on the right. */
module M = end
bimodule B (M | M) =
  meth m (b: bool |) : (int | int)
  = IfL b && not b then ( skip | while true do variant { 0 } skip done )
    elif b then ( skip | result := 1 ) else ( skip | result := 2 ) end /* error: adequacy */
end
