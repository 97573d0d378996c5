// Hover, definition, references, outline and completion, on whole and on broken text.
#include "driver/navigation/navigation.h"

#include <fmt/core.h>

#include <catch2/catch.hpp>
#include <map>

#include "frontend/source/decoding.h"
#include "test/support/scratch.h"

namespace whyrel::test {
namespace {

using Catch::Contains;
using Catch::VectorContains;
using driver::navigation::Index;
using driver::navigation::Place;
using driver::navigation::SymbolKind;
using Words = std::vector<std::string>;
using Files = std::map<std::string, std::string>;

// A program whose text has marks, such as `@a ` for the place `a`. The blank is part of the mark.
class Marked {
 public:
  explicit Marked(const Files& files) {
    for (const auto& [name, marked] : files) {
      std::string text;
      for (std::size_t at = 0; at < marked.size(); ++at) {
        if (marked[at] != '@') {
          text += marked[at];
          continue;
        }
        const std::size_t end = marked.find(' ', at);
        marks_[marked.substr(at + 1, end - at - 1)] = {
            name,
            {static_cast<std::uint32_t>(std::ranges::count(text, '\n') + 1),
             static_cast<std::uint32_t>(frontend::length_of(text.substr(text.rfind('\n') + 1)) + 1)}};
        at = end;
      }
      folder_.write(name, text);
    }
    index = Index::build(sources, sources.load_program({folder_.path()}, diagnostics), {}, diagnostics);
  }
  explicit Marked(const std::string& text) : Marked(Files{{"a.rl", text}}) {}

  FileId file(const std::string& name) const {
    for (FileId id; id.index < sources.size(); ++id.index) {
      if (sources[id].name.ends_with("/" + name)) return id;
    }
    return {static_cast<std::uint32_t>(sources.size())};
  }
  Place place(const std::string& mark) const { return {file(marks_.at(mark).first), marks_.at(mark).second}; }

  std::string hover(const std::string& mark) const {
    const auto found = index.hover(place(mark));
    return found ? found->markdown : "";
  }
  std::string definition(const std::string& mark) const { return marks_at(index.definition(place(mark))); }
  std::string references(const std::string& mark, bool with_declaration = true) const {
    return marks_at(index.references(place(mark), with_declaration));
  }
  Words completions(const std::string& mark) const {
    Words labels;
    for (const auto& completion : index.completions(place(mark))) labels.push_back(completion.label);
    return labels;
  }

  void reports_what_check_does() const {
    frontend::Sources again;
    frontend::Diagnostics expected;
    frontend::check(again, again.load_program({folder_.path()}, expected), {}, expected);
    const auto lines = [](const frontend::Diagnostics& all) {
      Words words;
      for (const auto& it : all.all())
        words.push_back(fmt::format("{}:{}: {}", it.range.begin.line, it.range.begin.column, it.message));
      return words;
    };
    CHECK(lines(diagnostics) == lines(expected));
    CHECK(diagnostics.error_count() == expected.error_count());
  }

  frontend::Sources sources;
  frontend::Diagnostics diagnostics;
  Index index;

 private:
  std::string marks_at(const std::vector<Range>& ranges) const {
    std::string all;
    for (const Range range : ranges) {
      std::string found = fmt::format("{}:{}", range.begin.line, range.begin.column);
      for (const auto& [mark, at] : marks_) {
        if (file(at.first) == range.file && at.second == range.begin) found = mark;
      }
      all += (all.empty() ? "" : " ") + found;
    }
    return all;
  }

  Scratch folder_;
  std::map<std::string, std::pair<std::string, Position>> marks_;
};

constexpr const char* kCells = R"(interface @I CELL =
  import theory @T1 Sums
  extern type @seq1 seq with default = @nil1 Nil
  extern @sum1 sum (@seq2 seq) : int
  extern lemma @pos1 sum_nil
  class @Cell Cell { @val val: int; ghost @next next: @Cell2 Cell }
  class Box { size: int }
  public @pool pool: rgn
  predicate @ok ok (@c c: Cell) = @c1 c.@val1 val >= 0
  /* Gives the value: é. */
  meth @get1 get (@self self: Cell) : int
    requires { @ok1 ok(@self1 self) /\ self in @pool1 pool }
    ensures { @res1 result = self.@val2 val }
    effects { rd {@self2 self}`@val3 val, @pool2 pool }
end
module @A A : @I1 CELL =
  lemma @lem small: forall s: seq. /* é */ @sum2 sum(s) = sum(s)
  // Reads it.
  // Twice.
  meth @get2 get (@p p: Cell) : int =
    var @x x: int := @p1 p.@val4 val in
    (var @y x: bool in @y1 x := true);
    assert { forall @z x: int. @z1 x = @z2 x@zend  };
    @res2 result := @x1 x
end
bimodule REL (@A1 A | @A2 A) =
  coupling @same same = Agree @pool3 pool
  meth @get3 get (@l p: Cell | @r p: Cell) : (int | int)
    requires { Agree @lr p /\ <| @l1 p <> null <] /\ [> @r1 p <> null |> /\ @same1 same }
  = Var @bl x: int | @br x: int in |_ @b x := p.val _|;
    (Var x: bool | x: bool in |_ x := true _|);
    (result := @bl1 x | result := @br1 x)
end
module Client =
  import @I2 CELL
  meth run (c: Cell) : int = result := @get4 get(c) + @len length(make(1, 0))
end
)";

constexpr const char* kSums = R"(module @T Sums
  use int.@Int Int
  use list.List as L
  type @seq seq = @Nil Nil | @Cons Cons int @seq3 seq
  type pair = { @fst fst: int; snd: int }
  (* The total. *)
  function @sum sum (@s s: seq) : int =
    match @s1 s with @Nil2 Nil -> 0 | @Cons1 Cons @h h t -> @h1 h + @sum3 sum t end
  function first (p: pair) : int = p.@fst1 fst
  function one : L.@list list int = L.Nil
  lemma @pos sum_nil: @sum4 sum Nil = 0
end
)";

const Marked& cells() {
  static const Marked program(Files{{"a.rl", kCells}, {"sums.mlw", kSums}});
  return program;
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

std::string method_with(const std::string& body) {
  return R"(module M =
  class Node { val: int; next: Node }
  class Box { size: int; head: Node }
  public count: int
  meth before (other: int) = skip
  meth run (n: Node, b: Box) : int =
    var total: int in
    )" + body +
         R"(
  meth @after after () = @use count := 1; @call before(1)
end
module Far = meth hidden () = skip end
)";
}

// Gives how many answers there were.
std::size_t ask_everywhere(const Marked& program, std::uint32_t step) {
  std::size_t answers = 0;
  for (FileId file; file.index < std::min<std::size_t>(program.sources.size(), 2); ++file.index) {
    answers += program.index.outline(file).size();
    for (std::uint32_t line = 0; line <= program.sources[file].line_starts.size() + 1; ++line) {
      for (std::uint32_t column = line % step; column <= program.sources.line(file, line).size() + 2; column += step) {
        const Place place{file, {line, column}};
        answers += program.index.definition(place).size() + program.index.references(place, true).size() +
                   program.index.completions(place).size() + (program.index.hover(place) ? 1 : 0);
      }
    }
  }
  return answers;
}

}  // namespace

TEST_CASE("navigation: a variable leads to the declaration in scope") {
  const Marked& it = cells();
  CHECK_FALSE(it.diagnostics.has_errors());
  it.reports_what_check_does();
  for (const auto& [use, declaration] : Files{{"c1", "c"},
                                              {"self1", "self"},
                                              {"self2", "self"},
                                              {"p1", "p"},
                                              {"x1", "x"},
                                              {"y1", "y"},
                                              {"z1", "z"},
                                              {"zend", "z"},
                                              {"x", "x"},
                                              {"l1", "l"},
                                              {"r1", "r"},
                                              {"lr", "l r"},
                                              {"b", "bl br"},
                                              {"bl1", "bl"},
                                              {"br1", "br"}}) {
    CHECK(it.definition(use) == declaration);
  }
  CHECK(it.references("x") == "x x1");
  CHECK(it.references("z1", false) == "z1 z2");
  CHECK(it.references("bl") == "bl b bl1");
  CHECK(it.references("res2") == "res2");
  CHECK(it.sources.text(it.index.definition(it.place("res1")).at(0)) == "int");
}

TEST_CASE("navigation: program-wide names and members") {
  const Marked& it = cells();
  for (const auto& [use, declaration] : Files{{"val3", "val"},
                                              {"Cell2", "Cell"},
                                              {"pool2", "pool"},
                                              {"ok1", "ok"},
                                              {"I1", "I"},
                                              {"I2", "I"},
                                              {"A2", "A"},
                                              {"same1", "same"},
                                              {"get4", "get1"},
                                              {"get2", "get1"},
                                              {"get1", "get2"},
                                              {"get3", "get2"},
                                              {"lem", "lem"}}) {
    CHECK(it.definition(use) == declaration);
  }
  CHECK(it.references("get3") == "get1 get2 get3 get4");
  CHECK(it.references("get2", false) == "get4");
  CHECK(it.references("pool3") == "pool pool1 pool2 pool3");
  CHECK_THAT(it.references("val"), Catch::StartsWith("val val1 val2 val3 val4"));
}

TEST_CASE("navigation: into theories and within them") {
  const Marked& it = cells();
  for (const auto& [use, declaration] : Files{{"T1", "T"},
                                              {"seq1", "seq"},
                                              {"seq2", "seq"},
                                              {"nil1", "Nil"},
                                              {"sum1", "sum"},
                                              {"sum2", "sum"},
                                              {"pos1", "pos"},
                                              {"seq3", "seq"},
                                              {"s1", "s"},
                                              {"Nil2", "Nil"},
                                              {"Cons1", "Cons"},
                                              {"h1", "h"},
                                              {"sum3", "sum"},
                                              {"fst1", "fst"}}) {
    CHECK(it.definition(use) == declaration);
  }
  CHECK_THAT(it.references("sum"), Catch::StartsWith("sum1 sum2") && Catch::EndsWith("sum sum3 sum4"));
  CHECK_THAT(it.hover("h1"), Contains("h: int"));
  CHECK_THAT(it.hover("sum2"),
             Contains("extern sum (seq) : int") && Contains("match s with") && Contains("The total."));
  for (const char* mark : {"Int", "list"}) {
    const Range range = it.index.definition(it.place(mark)).at(0);
    CHECK(it.sources.text(range) == mark);
    CHECK_THAT(it.sources[range.file].name, Contains("<library>"));
  }
  CHECK_THAT(it.completions("h1"), VectorContains<std::string>("t") && VectorContains<std::string>("Cons") &&
                                       !VectorContains<std::string>("first"));
}

TEST_CASE("navigation: hover") {
  const Marked& it = cells();
  CHECK(it.hover("y1") == "```whyrel\nx: bool\n```\n\n*local variable*");
  CHECK_THAT(it.hover("res2"), Contains("result: int"));
  CHECK_THAT(it.hover("r1"), Contains("p: Cell") && Contains("parameter on the right"));
  CHECK_THAT(it.hover("next"), Contains("ghost next: Cell") && Contains("field of `Cell`"));
  CHECK_THAT(it.hover("get2"), Contains("meth get (p: Cell) : int\n```") && Contains("Reads it.\nTwice.") &&
                                   Contains("\n  effects { rd {self}`val, pool }\n```") &&
                                   Contains("Gives the value: é."));
  CHECK_THAT(it.hover("ok1"), Contains("predicate ok (c: Cell) = c.val >= 0"));
  CHECK_THAT(it.hover("Cell2"), Contains("class Cell { val: int;"));
  CHECK_THAT(it.hover("A1"), Contains("module A : CELL\n```"));
  CHECK_THAT(it.hover("len"), Contains("length (a: T array) : int"));
  CHECK(it.sources.text(it.index.hover(it.place("sum2")).value().range) == "sum");
}

TEST_CASE("navigation: outline") {
  const Marked& it = cells();
  const auto units = it.index.outline(it.file("a.rl"));
  const auto members = [](const driver::navigation::Symbol& parent) {
    Words words;
    for (const auto& child : parent.children) {
      CHECK((parent.whole.begin <= child.whole.begin && child.whole.begin <= child.name_range.begin &&
             child.name_range.end <= child.whole.end && child.whole.end <= parent.whole.end));
      words.push_back(child.owner.empty() ? child.name : child.owner);
    }
    return words;
  };
  REQUIRE(units.size() == 4);
  CHECK(members(units[0]) == Words{"seq", "Nil", "sum", "sum_nil", "Cell", "Box", "pool", "ok", "CELL.get"});
  CHECK(members(units[0].children[4]) == Words{"val", "next"});
  CHECK(members(units[1]) == Words{"A.small", "A.get"});
  CHECK(members(units[2]) == Words{"REL.same", "REL.get"});
  CHECK(units[2].kind == SymbolKind::Bimodule);
  CHECK(units[0].children.back().detail == "(self: Cell) : int");
  CHECK(members(it.index.outline(it.file("sums.mlw")).at(0)) ==
        Words{"seq", "pair", "Sums.sum", "Sums.first", "Sums.one", "Sums.sum_nil"});
}

TEST_CASE("navigation: fields are completed in unfinished text") {
  const auto body =
      GENERATE(as<std::string>{}, "n.@c ", "n.@c ;", "total := n.@c ", "total := n.va@c ", "b.head.@c ",
               "total := 1 + b.head.@c \n count := 2", "if n.@c ", "if n.@c  then skip end", "while n.@c ",
               "while n.@c  do skip done", "assert { n.@c  }", "assert { forall m: Node. m.@c ", "before(n.@c )",
               "before(n.@c ", "nowhere(1, n.@c )", "n.@c \n while true do skip done", "while true do n.@c  done",
               "var m: Node := n.@c ", "var m: Node := n in m.@c ", "total := 1\n n.@c ", "total := ; n.@c ");
  CAPTURE(body);
  const Marked it(method_with(body));
  CHECK(it.completions("c") == Words{"val", "next"});
  CHECK_THAT(it.hover("use"), Contains("public count: int"));
  it.reports_what_check_does();
}

TEST_CASE("navigation: images, and receivers of no known class") {
  CHECK(Marked(method_with("assert { n in {b}`@c  }")).completions("c") == Words{"size", "head", "any"});
  CHECK(Marked(method_with("assert { n in alloc`@c  }")).completions("c").size() == 5);
  CHECK(Marked(method_with("nobody.@c ")).completions("c") == Words{"val", "next", "size", "head"});
  CHECK(Marked(method_with("skip // n.@c ")).completions("c").empty());
  CHECK(Marked(method_with("n := new @c ")).completions("c") == Words{"Node", "Box"});
}

TEST_CASE("navigation: what is in scope is completed") {
  const auto body =
      GENERATE(as<std::string>{}, "@c ", "to@c ", "total := fo@c ", "total := @c ", "total := 1;\n @c ",
               "(var gone: int in skip); if @c ", "assert { forall i: int. @c  }",
               "while true do invariant { to@c  } skip done", "before(@c ", "skip; @c \n var later: int in skip");
  CAPTURE(body);
  const Words found = Marked(method_with(body)).completions("c");
  CHECK_THAT(found,
             Contains(Words{"total", "n", "b", "result", "count", "before", "after", "Node", "int", "while", "old"}));
  for (const std::string absent : {"other", "gone", "later", "hidden", "val"})
    CHECK_THAT(found, !VectorContains(absent));
  CHECK(std::ranges::count(found, "i") == (body.starts_with("assert") ? 1 : 0));
}

TEST_CASE("navigation: units are completed") {
  const Marked it("interface I = end\nmodule A : @i I = end\nmodule B =\n  import @c \n  meth m () = skip\nend\n");
  CHECK(it.completions("c") == Words{"I", "A", "theory"});
  CHECK(it.completions("i") == Words{"I"});
}

TEST_CASE("navigation: an error leaves the other names resolved") {
  const auto [from, to] = GENERATE(table<std::string, std::string>({
      {"x := true);", "x := nothing);"},
      {"x := true);", "x := );"},
      {"x := true);", "x := true;"},
      {"import @I2 CELL", "import @I2 CELL import Nowhere"},
      {"class Box { size: int }", "class Box { size: "},
      {"@ok1 ok(", "@ok1 okay("},
      {"self in @pool1 pool", "Both (self in @pool1 pool)"},
      {"Agree @pool3 pool", "@pool3 pool = {}"},
      {"|_ @b x := p.val _|", "@b x := p.val"},
      {"0))\nend", "0)) /* open"},
  }));
  CAPTURE(to);
  const Marked it(Files{{"a.rl", replaced(kCells, from, to)}, {"sums.mlw", kSums}});
  CHECK(it.diagnostics.has_errors());
  it.reports_what_check_does();
  CHECK(it.references("pool") == "pool pool1 pool2 pool3");
  CHECK(it.references("get1") == "get1 get2 get3 get4");
  CHECK(it.definition("self1") == "self");
  CHECK(it.definition("p1") == "p");
  CHECK(it.definition("b") == "bl br");
  CHECK(it.definition("sum2") == "sum");
}

TEST_CASE("navigation: an error in a theory leaves its other declarations") {
  const std::string to = GENERATE("= true + p.@fst1 fst", "= p.@fst1 ", "= (p.@fst1 fst");
  CAPTURE(to);
  const Marked it(Files{{"a.rl", kCells}, {"sums.mlw", replaced(kSums, "= p.@fst1 fst", to)}});
  CHECK(it.diagnostics.has_errors());
  it.reports_what_check_does();
  CHECK(it.definition("sum4") == "sum");
  CHECK(it.definition("sum2") == "sum");
  CHECK(it.definition("h1") == "h");
}

TEST_CASE("navigation: any text and any place can be asked about") {
  CHECK(ask_everywhere(cells(), 1) > 0);
  CHECK_FALSE(cells().index.hover({{99}, {1, 1}}));
  CHECK(cells().index.completions({{99}, {1, 1}}).empty());
  const Files whole{{"a.rl", cells().sources[cells().file("a.rl")].text},
                    {"sums.mlw", cells().sources[cells().file("sums.mlw")].text}};
  for (const auto& [name, text] : whole) {
    for (std::size_t cut = 0; cut < text.size(); cut += 37) {
      for (const std::string& rest : {std::string(), text.substr(std::min(cut + 9, text.size()))}) {
        Files files = whole;
        files[name] = text.substr(0, cut) + rest;
        CAPTURE(files[name]);
        const Marked it(files);
        it.reports_what_check_does();
        CHECK_NOTHROW(ask_everywhere(it, 23));
      }
    }
  }
}

}  // namespace whyrel::test
