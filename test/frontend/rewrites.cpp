#include "test/frontend/rewrites.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <initializer_list>
#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

namespace whyrel::test {
namespace {

struct Command {
  enum class Kind { Basic, If, While };
  Kind kind = Kind::Basic;
  std::string text;  // The command, or its guard.
  std::vector<Command> body;
  std::vector<Command> otherwise;
};
using Kind = Command::Kind;
using Block = std::vector<Command>;
using View = std::span<const Command>;

Command basic(std::string text) { return {Kind::Basic, std::move(text)}; }
Command branch(std::string guard, Block then, Block otherwise = {}) {
  return {Kind::If, std::move(guard), std::move(then), std::move(otherwise)};
}
Command loop(std::string guard, Block body) { return {Kind::While, std::move(guard), std::move(body)}; }
Block joined(Block first, const Block& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}
bool calls(const Command& command) { return command.text.find("bump") != std::string::npos; }

std::string text_of(View block, bool uses_elif = true) {
  std::string text;
  for (const Command& command : block) {
    if (!text.empty()) text += "; ";
    if (command.kind == Kind::Basic) {
      text += command.text;
    } else if (command.kind == Kind::While) {
      text += fmt::format("while {} do {} done", command.text, text_of(command.body, uses_elif));
    } else {
      const bool chains = uses_elif && command.otherwise.size() == 1 && command.otherwise.front().kind == Kind::If;
      const std::string rest = text_of(command.otherwise, uses_elif);
      text += fmt::format("if {} then {} el{}", command.text, text_of(command.body, uses_elif),
                          chains ? rest : "se " + rest + " end");
    }
  }
  return text.empty() ? "skip" : text;
}

// The first text may be replaced by the second.
using Respellings = std::initializer_list<std::pair<std::string_view, std::string_view>>;

// So that a seed means the same under every compiler, no two draws stand where C++ leaves their order open.
class Author {
 public:
  explicit Author(std::mt19937& engine) : engine_(engine) {}

  std::string program(unsigned mistakes) {
    const Block left = method();
    const Block right = one_in(2) ? left : method();
    Block first = aligned(left);
    Block second = aligned(right);
    for (; mistakes > 0; --mistakes) {
      one_in(5) ? static_cast<void>(++wrong_arms_) : rewrite(one_in(2) ? first : second, &Author::mistake);
    }
    return fmt::format(R"(module Base =
  class Box {{ item: int }}
  public g: int
  meth bump () : int effects {{ rw g }} = g := g + 1; result := g
  meth depth (n: int) : int variant {{ n }} = if n > 0 then result := depth(n - 1) + 1 end
end
module L = import Base
  meth m ({0}) : int effects {{ rw g, {{p}}`item }} = var {1} in
  {2}
end
module R = import Base
  meth m ({0}) : int effects {{ rw g, {{p}}`item }} = var {1} in
  {3}
end
bimodule B (L | R) =
  meth m ({0} | {0}) : (int | int) = Var ghost h: int, t: int, {1} in
  {4}
end
)",
                       "a: int, c: bool, p: Box?", "i, j, x: int, b: bool", text_of(left, false), text_of(right, false),
                       weave(first, second));
  }

 private:
  std::size_t below(std::size_t limit) { return engine_() % limit; }
  bool one_in(std::size_t limit) { return below(limit) == 0; }
  std::string one_of(std::initializer_list<const char*> texts) { return texts.begin()[below(texts.size())]; }

  std::string quiet_test() {
    return one_of({"a < x", "x = 1", "c", "b", "g > 0", "result < 2", "p <> null", "p.item > 0", "2 / a = 1"});
  }
  std::string test() { return one_in(5) ? "bump() > 1" : quiet_test(); }
  std::string guard() {
    std::string first = test();
    if (!one_in(3)) return first;
    const std::string connective = one_of({"&&", "||"});
    return fmt::format("({} {} {})", first, connective, test());
  }

  Command action() {
    return basic(one_of({"x := x + 1", "x := a", "a := a - 1", "b := a < x", "c := not c", "g := g + x", "g := a",
                         "result := 2 * result + 1", "result := result + g", "x := bump()", "bump()", "g := g + bump()",
                         "p.item := p.item + 1", "x := if c then a else g end",
                         "(var t: int in t := a; result := result + t)", "(var t: int in t := t + 1; x := x + t)"}));
  }

  // Only its own loop assigns a counter.
  Block commands(std::size_t length, unsigned depth) {
    Block all;
    for (; length > 0; --length) {
      const std::size_t form = depth < 2 ? below(5 + 3 * depth) : 4;
      if (form < 2) {
        const Block then = commands(1, depth + 1);
        all.push_back({Kind::If, guard(), then, one_in(4) ? then : commands(below(2), depth + 1)});
      } else if (form == 2) {
        const std::string counter = depth == 0 ? "i" : "j";
        const std::string bound = counter + (depth == 0 ? " < 3" : " < 2");
        const Block body = joined(commands(1, depth + 1), {basic(fmt::format("{0} := {0} + 1", counter))});
        all.push_back(basic(counter + " := 0"));
        all.push_back(loop(one_in(2) ? bound : fmt::format("({} && {})", guard(), bound), body));
      } else {
        all.push_back(action());
      }
    }
    return all;
  }

  // Its last command shows the variables in the result.
  Block method() { return joined(commands(2 + below(2), 0), {basic("result := 100 * result + 10 * x + a")}); }

  // Each rewrite gives what replaces the command, or nothing if it does not apply.
  using Rewrite = std::optional<Block> (Author::*)(const Command&);

  std::optional<Block> respell(Command command, Respellings respellings) {
    const auto& [before, after] = respellings.begin()[below(respellings.size())];
    const std::size_t at = command.text.find(before);
    if (at == std::string::npos) return std::nullopt;
    command.text.replace(at, before.size(), after);
    return Block{command};
  }

  // These two repeat the guard with no command in between.
  static Block unrolled(const Command& old) { return {loop(old.text, joined(old.body, {branch(old.text, old.body)}))}; }
  Block split(const Command& old) {
    const std::string extra = one_in(4) ? "h < 1" : quiet_test();
    return {loop(fmt::format("({} && {})", old.text, extra), old.body), old};
  }

  std::optional<Block> alignment(const Command& old) {
    const std::size_t form = below(12);
    if (form == 0) return Block{branch(one_in(3) ? "h < 1" : quiet_test(), {old}, {old})};
    if (form == 1) {
      return Block{basic(one_of({"h := a", "h += 1", "h := depth(1)", "depth(2)", "if h > x then h := x end",
                                 "h := 0; while h < 2 do variant { 2 - h } h += 1 done"})),
                   old};
    }
    if (form < 6) {
      return respell(old, {{"x := x + 1", "x += 1"},
                           {"a := a - 1", "a -= 1"},
                           {"g := g +", "g +="},
                           {"p.item := p.item +", "p.item +="},
                           {"var t: int in t := a;", "var t: int := a in"},
                           {"var t: int in t := a;", "t := a;"},
                           {"p <> null", "not (p == null)"},
                           {"p.item > 0", "not (p.item <= 0)"},
                           {"result < 2", "2 > result"}});
    }
    if (old.kind == Kind::If && form < 9) return Block{branch("not (" + old.text + ")", old.otherwise, old.body)};
    if (old.kind != Kind::While) return std::nullopt;
    if (form < 8) return Block{branch(old.text, joined(old.body, {old}))};
    if (calls(old)) return std::nullopt;
    return form < 10 ? unrolled(old) : split(old);
  }

  std::optional<Block> mistake(const Command& old) {
    const std::size_t form = below(24);
    if (form == 0) return one_in(2) ? Block{} : Block{old, old};
    if (form == 1) return Block{branch(one_of({"h < 1", "h > 0", "c"}), {old})};
    if (form == 2) return Block{branch("bump() > 1", {old}, {old})};
    if (form == 3) {
      return Block{basic(one_of({"bump()", "h := bump()", "x := depth(1)", "h := 1; x := h", "while c do h += 1 done",
                                 "while h < 1 do skip done"})),
                   old};
    }
    if (form < 12) {
      return respell(old, {{"x := a", "h := a"},
                           {"x := x + 1", "x := h + 1"},
                           {"x := bump()", "h := bump()"},
                           {"a < x", "a < h"},
                           {" < ", " <= "},
                           {" && ", " || "},
                           {"var t: int in t := t", "t := t"},
                           {"var t: int in t := t", "var t: int := 1 in t := t"},
                           {"g + bump()", "bump() + g"}});
    }
    if (old.kind == Kind::Basic) return std::nullopt;
    if (form < 14) return old.body;
    if (form == 14) return Block{{old.kind, guard(), old.body, old.otherwise}};
    if (form < 17 && old.body.size() > 1) {
      Command swapped = old;
      std::swap(swapped.body[0], swapped.body[1]);
      return Block{swapped};
    }
    if (old.kind == Kind::If) {
      if (form < 19) return Block{branch(old.text, old.otherwise, old.body)};
      if (form < 21) return Block{branch(old.text, {old}, old.otherwise)};
      return joined(old.body, {branch(old.text, {}, form == 21 ? old.otherwise : Block{})});
    }
    if (form < 18) return Block{branch(old.text, old.body)};
    if (form == 18) return joined(old.body, {old});
    if (form == 19) return Block{loop(old.text, joined(old.body, old.body))};
    if (form == 20) return Block{split(old).front()};
    if (!calls(old)) return std::nullopt;
    return form == 21 ? split(old) : unrolled(old);
  }

  static void find_places(Block& block, std::vector<std::pair<Block*, std::ptrdiff_t>>& places) {
    for (Command& command : block) {
      places.emplace_back(&block, &command - block.data());
      find_places(command.body, places);
      find_places(command.otherwise, places);
    }
  }

  void rewrite(Block& code, Rewrite rule) {
    std::vector<std::pair<Block*, std::ptrdiff_t>> places;
    find_places(code, places);
    while (!places.empty()) {
      const auto [block, index] = places[below(places.size())];
      const auto place = block->begin() + index;
      if (const std::optional<Block> replacement = std::invoke(rule, this, *place)) {
        block->insert(block->erase(place), replacement->begin(), replacement->end());
        return;
      }
    }
  }

  Block aligned(Block code) {
    for (std::size_t count = 1 + below(3); count > 0; --count) rewrite(code, &Author::alignment);
    return code;
  }

  // A second copy of one side's code, for another outcome of the other side's test.
  Block again(View code) {
    Block copy(code.begin(), code.end());
    if (wrong_arms_ > 0 && !copy.empty()) {
      --wrong_arms_;
      rewrite(copy, &Author::mistake);
    } else if (one_in(3)) {
      rewrite(copy, &Author::alignment);
    }
    return copy;
  }

  std::string four_way(const Command& left, const Command& right) {
    const std::string then_then = weave(left.body, right.body);
    const std::string then_else = weave(again(left.body), right.otherwise);
    const std::string else_then = weave(left.otherwise, again(right.body));
    return fmt::format("If4 {} | {} thenThen {} thenElse {} elseThen {} elseElse {} end", left.text, right.text,
                       then_then, then_else, else_then, weave(again(left.otherwise), right.otherwise));
  }

  // `mine` is a branch or a loop of the side `letter`, and `theirs` is code of the other side.
  std::string one_sided(char letter, const Command& mine, View theirs) {
    const auto with = [&](View own, View others) { return letter == 'L' ? weave(own, others) : weave(others, own); };
    const std::string first = with(mine.body, mine.kind == Kind::If ? theirs : View{});
    if (mine.kind == Kind::While)
      return fmt::format("While{} {} do {} done; {}", letter, mine.text, first, with({}, theirs));
    return fmt::format("If{} {} then {} else {} end", letter, mine.text, first, with(mine.otherwise, again(theirs)));
  }

  // Each side has at most one command.
  std::string step(View left, View right) {
    const auto is = [](View side, Kind kind) { return !side.empty() && side.front().kind == kind; };
    if (is(left, Kind::If) && is(right, Kind::If) && one_in(2)) return four_way(left.front(), right.front());
    if (is(left, Kind::While) && is(right, Kind::While) && !calls(left.front()) && !calls(right.front())) {
      const std::string body = weave(left.front().body, right.front().body);
      if (body.find("variant") == std::string::npos) {
        return fmt::format("While {0} | {1} . [> not ({1}) |> | <| not ({0}) <] do {2} done", left.front().text,
                           right.front().text, body);
      }
    }
    if (!left.empty() && !is(left, Kind::Basic) && one_in(2)) return one_sided('L', left.front(), right);
    if (!right.empty() && !is(right, Kind::Basic) && one_in(2)) return one_sided('R', right.front(), left);
    const std::string first = text_of(left);
    const std::string second = text_of(right);
    return first == second ? "|_ " + first + " _|" : fmt::format("( {} | {} )", first, second);
  }

  // A biprogram with these projections.
  std::string weave(View left, View right) {
    const View first = left.first(std::min<std::size_t>(1, left.size()));
    const View second = right.first(std::min<std::size_t>(1, right.size()));
    std::string text = step(first, second);
    if (left.size() <= 1 && right.size() <= 1) return text;
    return text + ";\n  " + weave(left.subspan(first.size()), right.subspan(second.size()));
  }

  std::mt19937& engine_;
  unsigned wrong_arms_ = 0;  // Mistakes still to be made in one arm of a branch of the other side.
};

}  // namespace

std::string rewritten_program(std::mt19937& engine, unsigned mistakes) { return Author(engine).program(mistakes); }

}  // namespace whyrel::test
