/* Induction proves nothing false. Each lemma has its own module, so that none can use another. */
interface I =
  inductive even (n: int) =
    | zero : even(0)
    | step : forall n: int. even(n) -> even(n + 2)
end
module Base : I = lemma positive : forall n: int. even(n) -> n > 0 end /* fails: lemma */
module Step : I = lemma small : forall n: int. even(n) -> n < 6 end /* fails: lemma */
module Below : I = lemma any_sign : forall n: int. even(2 * n) end /* fails: lemma */
