/* flags: -L elsewhere */
interface I =
  import theory Far
  extern const answer : int
  lemma found : answer = 3
end
