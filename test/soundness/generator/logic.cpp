#include "test/soundness/generator/logic.h"

#include <fmt/core.h>

#include "test/soundness/generator/commands.h"

namespace whyrel::test::soundness {

Part predicates(Dice& dice, const Scope& scope) {
  Part all;
  for (const char* pattern : {
           "predicate above (o: Node, k: int) = o <> null /\\ o.val > k",
           "inductive reach (o: Node, e: Node) = | here : forall o: Node. reach(o, o) "
           "| on : forall o: Node, e: Node. ($proviso /\\ reach(o.next, e)) -> reach(o, e)",
           "inductive chain (o: Node, k: int) = | nil : chain(null, 0) "
           "| more : forall o: Node, k: int. (k > 0 /\\ $proviso /\\ chain(o.next, k - 1)) -> chain(o, k)",
           "inductive good (o: Node) = | leaf : forall o: Node. $proviso -> good(o) "
           "| inner : forall o: Node. (forall e: Node in $below. good(e)) -> good(o)",
           "inductive steps (k: int) = | base : $base "
           "| up : forall k: int. (k > -4 /\\ steps(k - $stride)) -> steps(k)",
       }) {
    if (scope.admits(pattern)) all.parts.push_back(optional(Phrases(dice, scope).text(pattern)));
  }
  return all;
}

Part lemmas(Dice& dice, const Scope& scope) {
  constexpr std::size_t kDrafted = 5;
  const Scope bound = scope.at_entry().without("c r v u");
  Part group;
  while (group.parts.size() < kDrafted) {
    const std::string formula = Phrases(dice, bound).text("$law");
    Scope used = bound;
    for (const std::string& name : parameter_names(bound)) {
      if (bound.without(name).admits(formula)) used = used.without(name);
    }
    const std::string binders = parameters(used);
    group.parts.push_back(claim(fmt::format("lemma law{}", group.parts.size()),
                                binders.empty() ? formula : fmt::format("forall {}. {}", binders, formula)));
  }
  return group;
}

Theory theory(Dice& dice) {
  constexpr std::size_t kGoals = 2;
  Phrases phrases(dice, {});
  Theory made{.claims = fmt::format("module {} =\n", Theory::kName)};
  std::string postcondition;
  if (dice.percent(50)) {
    const std::string bound = phrases.text("$order $term");
    postcondition = "    ensures { result " + bound + " }\n";
    made.claims += "lemma sum : forall a: int. a >= 0 -> sum(a) " + bound + "\n";
  }
  made.text =
      fmt::format("module {}\n", Theory::kName) +
      phrases.text(
          "  use list.List\n"
          "  use int.ComputerDivision\n"
          "  use prelude.Prelude\n"
          "  type numbers = list int\n"
          "  constant none : numbers = Nil\n"
          "  function total (l: numbers) : int = match l with Nil -> $k | Cons a rest -> $term + total rest end\n"
          "  let rec function range (a: int) : numbers variant { $measure }\n"
          "  = if a <= 0 then Nil else Cons $term (range (a - $stride))\n"
          "  let rec function sum (a: int) : int requires { a >= 0 } variant { $measure }\n" +
          postcondition +
          "  = if a < $stride1 then $k else $term + sum (a - $stride1)\n"
          "  let function part (a b: int) : int requires { b <> 0 } = if a $order $k then div a b else mod $term b\n"
          "  predicate near (a b: int) = $term $order b\n"
          "  function pick (c: bool) (p q: reference) : reference = if c then p else q\n");
  for (std::size_t number = 0; number < kGoals; ++number) {
    const std::string statement = fmt::format("claim{} : forall a: int. {}\n", number, phrases.text("$theorem"));
    made.text += "  goal " + statement;
    made.claims += "lemma " + statement;
  }
  made.text += "end\n";
  made.claims += "end\n";
  return made;
}

Part externs(const Scope& scope) {
  Part all = fixed(fmt::format("import theory {}", Theory::kName));
  for (const char* text : {"extern type numbers with default = none", "extern total (numbers) : int",
                           "extern range (int) : numbers", "extern sum (int) : int", "extern part (int, int) : int",
                           "extern predicate near (int, int)", "extern pick (bool, Node, Node) : Node"}) {
    if (scope.admits(text)) all.parts.push_back(fixed(text));
  }
  return all;
}

}  // namespace whyrel::test::soundness
