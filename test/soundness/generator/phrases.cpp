#include "test/soundness/generator/phrases.h"

#include <algorithm>
#include <cctype>
#include <map>
#include <optional>

namespace whyrel::test::soundness {
namespace {

struct Template {
  std::size_t weight;
  std::string_view text;
  std::string_view need = {};
};

// clang-format off
const std::vector<Template>& templates_of(std::string_view sort) {
  static const std::map<std::string_view, std::vector<Template>> table{
      {"k", {{3, "0"}, {3, "1"}, {2, "2"}, {1, "3"}, {1, "(-1)"}}},
      {"far", {{1, "11"}, {1, "14"}, {1, "23"}}},  // Beyond all fuel, so only evaluation gets there.
      {"divisor", {{3, "2"}, {1, "3"}, {1, "(-2)"}}},
      {"order", {{1, "<"}, {2, "<="}, {1, ">"}, {2, ">="}, {2, "="}, {1, "<>"}}},
      {"setop", {{2, "union"}, {1, "inter"}, {1, "diff"}}},

      // What can be assigned.
      {"intplace", {{4, "result"}, {2, "x"}, {1, "a"}, {3, "g"}, {8, "$object.val"}, {6, "$cell"}}},
      {"nodeplace", {{3, "n"}, {2, "head"}, {4, "$object.next"}, {4, "$link"}}},
      {"regionplace", {{2, "t"}, {3, "pool"}, {3, "$object.rep"}}},
      {"counter", {{1, "g"}, {1, "p.val"}}},  // Of a loop, and within a callee's reach.
      {"cell", {{1, "$array1[$index2]", "0 <= $index2 && $index2 < $array1.length"}}},
      {"link", {{1, "u[$index1]", "0 <= $index1 && $index1 < u.nlength"}}},

      // Expressions. An object or an array is dereferenced, and a node may be null.
      {"index", {{2, "0"}, {1, "1"}, {2, "a"}, {1, "b"}, {2, "i"}}},
      {"array", {{4, "v"}, {1, "w", "w <> null"}}},
      {"object", {{6, "p"}, {5, "q"}, {3, "n", "n <> null"}, {1, "head", "head <> null"},
                  {2, "p.next", "p.next <> null"}}},
      {"node", {{3, "p"}, {3, "q"}, {1, "null"}, {7, "$nodeplace"}, {2, "pick(a $order $k, p, $object)"}}},
      {"atom", {{3, "$k"}, {3, "a"}, {2, "b"}, {1, "i"}, {6, "$intplace"}, {1, "$array.length"}}},
      {"int", {{6, "$atom"}, {3, "($atom + $atom)"}, {2, "($atom - $atom)"}, {2, "($atom + 1)"}, {1, "($k * $atom)"},
               {3, "($atom / $divisor)"}, {3, "($atom mod $divisor)"}, {1, "($atom / $atom1)", "$atom1 <> 0"},
               {1, "($atom mod $atom1)", "$atom1 <> 0"},
               {1, "get(set(v.slots, 0, $atom), $index1)", "0 <= $index1 && $index1 < v.length"},
               {4, "sum($atom1)", "$atom1 >= 0"}, {3, "total(range($atom))"}, {3, "part($atom, $atom1)", "$atom1 <> 0"}}},
      {"set", {{3, "r"}, {5, "$regionplace"}, {4, "{$node}"}, {1, "{}"}, {1, "alloc"}}},
      {"region", {{4, "$set"}, {5, "($set $setop $set)"}, {2, "$set`next"}, {2, "$set`rep"}, {1, "$set`any"},
                  {1, "{u}`nslots"}, {1, "(Node of $set)"}, {1, "($set`next $setop $set)"}}},
      {"test", {{5, "$atom $order $k"}, {4, "$int $order $atom"}, {2, "c"}, {2, "$node = $node"}, {1, "$node <> null"},
                {1, "p <> q"}, {2, "($node in $region)"}, {2, "near($atom, $atom)"}}},
      {"probe", {{4, "($object in t`any)"}, {1, "($node in $set`any)"}, {1, "not ($object in $regionplace`any)"},
                 {1, "($node in (t`any $setop $set))"}}},
      {"bool", {{8, "$test"}, {1, "($test && $test)"}, {1, "($test || $test)"}, {1, "not ($test)"}}},

      // Formulas of one state. `$then` is an integer on entry.
      {"then", {{1, "old($atom)"}}},
      {"fact", {{3, "$intplace $order $k"}, {2, "$intplace $order $int"}, {1, "$bool"},
                {2, "$node in $region"}, {2, "$node notin $region"}, {2, "$region subset $region"},
                {1, "$region # $region"}, {1, "$region = $region"}, {1, "Type($region, Node)"},
                {1, "forall o: Node in $region. o.val $order $k"}, {1, "exists o: Node in $region. o.val $order $atom"},
                {1, "forall o: Node in $set1. o.next in $set1 union {null}"}, {1, "forall o: Node. o.next <> $node"},
                {1, "forall k: int. 0 <= k /\\ k < v.length -> v[k] $order $k"}, {1, "above($object, $k)"},
                {1, "$atom2 <> 0 -> (($atom1 + $atom2) mod $atom2) = ($atom1 mod $atom2)"},
                {1, "exists s: rgn. $region subset s /\\ s # $region"},
                {1, "exists k: int. 0 <= k < 3 /\\ $atom = k * $atom"},
                {1, "$atom2 <> 0 -> (($atom1 * $atom1) mod $atom2) = ((($atom1 mod $atom2) * $atom1 + $k) mod $atom2)"},
                {1, "exists k: int. -3 <= k <= 3 /\\ k * $divisor1 <= $atom2 /\\ $atom2 < k * $divisor1 + $k"},
                // No run shows that there is no such array. The last part is false where a witness must not be assumed.
                {1, "exists s: int array. length(s) = $atom1 /\\ (forall k: int. 0 <= k < $atom1 -> s[k] $order k) /\\ $atom1 >= $k"},
                {1, R"(exists s: int array. length(s) = 1 /\ s[0] = $atom1 /\ s[0] $order2 $atom2 /\ $atom1 $order2 $atom2)"},
                // So many values that the claim is split by cases.
                {1, "forall k: int. $k <= k <= 12 + $k -> (k = 0 || k = 1 || k = 2 || k = 3 || k = 4 || k = 5 || k = 7 || k = 8 "
                    "|| k = 9 || k = 10 || k = 11 || k = 12 || k = 13 || k $order $atom + 6)"},
                {2, "sum($far1) $order sum($far1 - $stride) + $atom"}, {2, "total(range($far)) $order $atom"},
                {2, "($atom mod $divisor) $order 0"}, {2, "($atom1 / $divisor2) * $divisor2 $order $atom1"},
                {6, "$derived"}, {6, "~$derived"}, {3, "sum($k) $order $k"}, {2, "total(range($k)) $order $k"}}},
      {"derived", {{3, "reach($object, $node)"}, {3, "chain($node, $index)"}, {3, "good($object)"},
                   {3, "steps($atom)"}}},
      {"premise", {{4, "$atom $order $k"}, {2, "a $order b"}, {2, "p <> q"}, {1, "p = q"}, {3, "v.length > 1"},
                   {2, "$object in $set"}, {1, "$set # $set"}, {1, "p.next <> null"}, {1, "$fact"},
                   {12, "$derived"}}},

      // Parts of inductive predicates, whose rules bind `o`.
      {"proviso", {{2, "true"}, {3, "o.val $order $k"}, {1, "g $order $k"}, {1, "o in pool"}, {1, "o <> head"},
                   {1, "(forall z: Node. z.val >= 0)"}}},
      {"below", {{2, "o.rep"}, {2, "{o.next}"}, {1, "{o}`any"}, {1, "(pool diff {o})"}}},
      {"base", {{2, "steps($k)"}, {2, "steps(g)"}, {2, "forall o: Node. steps(o.val)"}}},
      {"stride", {{3, "1"}, {1, "2"}}},

      // Lemmas, over the parameters.
      {"law", {{2, "$fact"}, {2, "($premise) -> ($fact)"}, {4, "$derived -> ($fact)"}, {2, "$derived -> $derived"},
               {3, "chain(p, a) -> a $order $k"}, {2, "(chain(p, a) /\\ chain(p, b)) -> a $order b"},
               {3, "steps(a) -> a $order $atom"}, {2, "reach(p, q) -> q $inside"}, {2, "good(p) -> p $inside"},
               {2, "(reach(p, q) /\\ reach(q, $node1)) -> reach(p, $node1)"}, {8, "$theorem"}}},
      {"inside", {{1, "in alloc"}, {1, "in $region"}, {1, "<> $node"}}},

      // What reads the same in a theory.
      {"term", {{3, "a"}, {2, "$k"}, {1, "(a + $k)"}, {1, "(2 * a)"}, {1, "($k - a)"}}},
      {"measure", {{12, "a"}, {2, "a + $k"}, {1, "$term"}}},
      {"theorem", {{2, "a >= 0 -> sum(a) $order $term"}, {2, "total(range(a)) $order $term"},
                   {1, "a > $k -> total(range(a)) $order total(range(a - 1))"},
                   {1, "a > 1 -> sum(a) $order sum(a - $stride)"}}},

      // Formulas of two states.
      {"frame", {{2, "result = 0"}, {6, "$kept1 = old($kept1)"}, {2, "p <> q -> q.val = old(q.val)"},
                 {2, "forall o: Node in old(alloc) diff {$object}. o.val = old(o.val)"},
                 {1, "forall o: Node in old(alloc diff $set). o.next = old(o.next)"},
                 {2, "$owned1 = old($owned1)"}, {1, "old($owned1) subset $owned1"},
                 {2, "$held1 = old($held1)"}, {1, "$nodeplace in old(alloc) union {null}"},
                 {1, "$nodeplace notin old(alloc)"}, {1, "alloc = old(alloc)"},
                 {8, "old($derived1) <-> $derived1"}, {6, "~old($derived1) \\/ $derived1"},
                 {2, "forall k: int. 0 <= k /\\ k < v.length /\\ k <> $index -> v[k] = old(v[k])"}}},
      {"kept", {{1, "a"}, {3, "g"}, {3, "p.val"}, {3, "q.val"}, {2, "v.slots"}, {1, "u.nslots"}}},
      {"owned", {{2, "pool"}, {1, "p.rep"}, {1, "q.rep"}, {1, "r`next"}, {1, "r`rep"}, {1, "r"}}},
      {"held", {{2, "head"}, {2, "p.next"}, {2, "q.next"}, {1, "p"}}},
      {"claim", {{4, "$frame"}, {3, "$fact"}, {3, "$intplace $order $then"}, {1, "old($test) -> $fact"},
                 {1, "old(a) = $k -> $intplace $order $k"}}},

      // Relational formulas.
      {"span", {{3, "alloc"}, {3, "{p}"}, {2, "{p, q}"}, {1, "r"}, {1, "pool"}}},
      {"agreement", {{4, "$intplace1 =:= $intplace1"}, {3, "$nodeplace1 =:= $nodeplace1"}, {2, "$region1 =:= $region1"},
                     {1, "$node =:= $node"}, {2, "Agree $span`val"}, {2, "Agree $span`next"}, {1, "Agree $span`rep"},
                     {1, "Agree {$node}`any"}, {1, "Agree {v}`slots"}, {1, "Agree {u}`nslots"}}},
      {"relation", {{6, "$agreement"}, {1, "~($agreement)"}, {2, "[< $intplace1 <] $order [> $intplace1 >]"},
                    {1, "[< $intplace <] $order [> $then >]"}, {2, "Both ($claim)"}, {1, "<| $claim <]"},
                    {1, "[> $claim |>"}, {1, "(old(a) =:= old(a)) -> ($agreement)"},
                    {1, "forall o: Node | o: Node. o =:= o -> o.val =:= o.val"}}},
      {"choice", {{3, "result { Agree result }"}, {3, "x { Agree x }"}, {2, "g { Agree g }"},
                  {2, "result { [> result >] = [< $int <] }"}, {2, "x { [> x >] $order [< $atom <] }"},
                  {1, "result { [> $k < result /\\ result < $atom |> }"}, {1, "result { [> result + result >] = [< $atom <] }"},
                  {2, "n { $node =:= n }"}, {1, "n { [> n <> null /\\ n <> $node |> }"}, {1, "n { [> n in $set |> }"},
                  {1, "t { [> $node in t |> }"}, {1, "t { [> t = $region |> }"}}},
      {"alignment", {{2, "<| True <] | [> True |>"}, {2, "<| i mod 2 = 0 <] | [> i mod 2 = 0 |>"},
                     {2, "[< i <] <= [> i >] | [> True |>"}, {1, "<| False <] | [> True |>"},
                     {1, "<| a $order $k <] | [> a $order $k |>"}}},
  };
  return table.at(sort);
}
// clang-format on

bool is_letter(char character) { return std::isalpha(static_cast<unsigned char>(character)) != 0; }

// The name or hole at the start of `text`, or else its first character.
std::string_view first_word(std::string_view text) {
  if (text[0] != '$' && !is_letter(text[0])) return text.substr(0, 1);
  return {text.begin(), std::find_if_not(text.begin() + 1, text.end(), is_letter)};
}

// Follows `text` word by word, to tell what lies within `old(...)`.
class OldTracker {
 public:
  bool within_after(std::string_view word) {
    if (word == "old" && depth_ == 0) opening_ = true;
    if (word == "(" && (std::exchange(opening_, false) || depth_ > 0)) ++depth_;
    if (word == ")" && depth_ > 0) --depth_;
    return depth_ > 0;
  }

 private:
  bool opening_ = false;
  unsigned depth_ = 0;
};

}  // namespace

Scope Scope::without(std::string_view words) const {
  Scope smaller = *this;
  for (; !words.empty(); words.remove_prefix(first_word(words).size())) {
    if (words[0] != ' ') smaller.banned_.emplace(first_word(words));
  }
  return smaller;
}

// A hole is admitted if some template can fill it. No sort is recursive.
bool Scope::admits(std::string_view text) const {
  OldTracker old;
  std::optional<Scope> entry;
  for (; !text.empty(); text.remove_prefix(first_word(text).size())) {
    const std::string_view word = first_word(text);
    if (old.within_after(word)) {
      if (!entry) entry = at_entry();
      if (!entry->admits(word)) return false;
    } else if (word == "/" && text.starts_with("/\\")) {
      continue;
    } else if (banned_.contains(word)) {
      return false;
    } else if (word[0] == '$') {
      const auto fits = [&](const Template& candidate) { return admits(candidate.text); };
      if (std::ranges::none_of(templates_of(word.substr(1)), fits)) return false;
    }
  }
  return true;
}

Phrase Phrases::expand(std::string_view sort, const Scope& scope) {
  for (;;) {
    const Template& chosen = dice_.weighted(templates_of(sort));
    if (scope.admits(chosen.text)) return fill(chosen.text, chosen.need, scope);
  }
}

Phrase Phrases::fill(std::string_view pattern, std::string_view need, const Scope& scope) {
  Phrase phrase;
  std::map<std::string_view, std::string> numbered;
  const auto add_need = [&](const std::string& condition) {
    if (std::ranges::count(phrase.needs, condition) == 0) phrase.needs.push_back(condition);
  };
  const auto substitute = [&](std::string_view rest) {
    std::string text;
    OldTracker old;
    while (!rest.empty()) {
      const std::string_view word = first_word(rest);
      const bool at_entry = old.within_after(word);
      const bool has_number = word[0] == '$' && rest.find_first_of("12", word.size()) == word.size();
      const std::string_view hole = rest.substr(0, word.size() + (has_number ? 1 : 0));
      rest.remove_prefix(hole.size());
      if (word[0] != '$') {
        text += word;
        continue;
      }
      if (!has_number || !numbered.contains(hole)) {
        const Phrase filling = expand(word.substr(1), at_entry ? scope.at_entry() : scope);
        std::ranges::for_each(filling.needs, add_need);
        numbered[hole] = filling.text;
      }
      text += numbered[hole];
    }
    return text;
  };
  phrase.text = substitute(pattern);
  if (!need.empty()) add_need(substitute(need));
  return phrase;
}

std::string joined(const std::vector<std::string>& texts, std::string_view separator) {
  std::string all;
  for (const std::string& text : texts) all.append(all.empty() ? "" : separator).append(text);
  return all;
}

}  // namespace whyrel::test::soundness
