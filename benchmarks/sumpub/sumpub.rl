/* Noninterference: the sum of a list's public elements does not depend on its secret ones, nor on their number or place.

   The program is related to itself, on two lists with the same sequence of public values. The loops are conditionally
   aligned: a side that is at a secret node steps alone, and the two step together when both are at public nodes. So the
   sums stay equal, and the proof never says what they are. */

module Sum =
  import theory Sequences
  extern type sequence with default = nil
  extern cons (int, sequence) : sequence

  class Node { value: int; pub: bool; next: Node }
  class List { head: Node; ghost nodes: rgn }

  /* The public values from `p` to the end of its list are `xs`. */
  inductive shows(p: Node, xs: sequence) =
    | at_end : shows(null, nil)
    | at_public : forall p: Node, xs: sequence. p.pub -> shows(p.next, xs) -> shows(p, cons(p.value, xs))
    | at_secret : forall p: Node, xs: sequence. not p.pub -> shows(p.next, xs) -> shows(p, xs)

  /* A walk along the list never leaves `l.nodes`. */
  predicate closed(l: List) = l.head in l.nodes /\ l.nodes`next subset l.nodes

  meth sumpub(l: List) : int
    requires { closed(l) }
    effects { rd {l}`head, l.nodes`any }
  = var p: Node in
    p := l.head;
    while p <> null do
      invariant { p in l.nodes }
      if p.pub then result := result + p.value end;
      p := p.next
    done
end

bimodule Noninterference (Sum | Sum) =
  predicate look_alike(p: Node | p: Node) = exists xs: sequence | xs: sequence. Agree xs /\ Both shows(p, xs)

  meth sumpub(l: List | l: List) : (int | int)
    requires { look_alike(l.head | l.head) }
    ensures { Agree result }
  = Var p: Node | p: Node in
    |_ p := l.head _|;
    While p <> null | p <> null . <| not p.pub <] | [> not p.pub |> do
      invariant { look_alike(p | p) /\ Agree result }
      |_ if p.pub then result := result + p.value end _|;
      |_ p := p.next _|
    done
end
