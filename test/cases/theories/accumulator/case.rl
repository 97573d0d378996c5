/* The induction hypothesis is used at a constructor, where no fuel is left. */
interface REVERSAL =
  import theory Rev
  extern type numbers with default = none
  extern total (numbers) : int
  extern onto (numbers, numbers) : numbers

  lemma general : forall l: numbers, acc: numbers. total(onto(l, acc)) = total(l) + total(acc)
  lemma wanted : forall l: numbers. total(onto(l, none)) = total(l)
end
