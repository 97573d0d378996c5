interface I =
  lemma first : forall n: int. n * n > 0 /* fails: lemma */
  lemma second : forall n: int. n * n > 0
end
