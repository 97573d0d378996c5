#include "test/soundness/generator/programs.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>

#include "test/soundness/generator/biprograms.h"
#include "test/soundness/generator/calibration.h"

namespace whyrel::test::soundness {
namespace {

constexpr std::array kLocals{"i: int", "j: int", "x: int", "n: Node", "t: rgn", "w: Ints"};
constexpr std::size_t kPercentWithWrongWrites = 8;
constexpr const char* kLemmaMethod =
    "meth depth (k: int) : int ensures { result >= k } variant { k } = if k > 0 then result := depth(k - 1) + 1 end";

// Words that a scope keeps together, at a chance in percent.
using Features = std::initializer_list<std::pair<std::size_t, std::string_view>>;

// A program has only a few features, so that its commands and claims keep meeting on the same state.
Scope thin_out(Scope scope, Dice& dice, std::string_view focus, Features features) {
  for (const auto& [percent, words] : features) {
    if (!dice.percent(percent) && Scope().without(words).admits(focus)) scope = scope.without(words);
  }
  return scope.admits("p") || scope.admits("v") ? scope : scope.without("alloc new");
}

Scope choose_state(Dice& dice, std::string_view focus) {
  return thin_out(
      {}, dice, focus,
      {{20, "reach chain good steps"},
       {15, "sum total range part near pick"},
       {25, "HavocR"},
       {80,
        "Node Nodes p q n head val next rep u nslots nlength r t pool above reach chain good pick $node $set $span"},
       {45, "next reach chain"},
       {45, "r t pool rep $set $probe"},
       {50, "pool"},
       {40, "rep"},
       {20, "head"},
       {10, "Nodes u nslots nlength"},
       {25, "Ints v w slots length"},
       {40, "g"}});
}

Scope choose_features(const Scope& state, Dice& dice, std::string_view focus) {
  const Scope scope = thin_out(state, dice, focus,
                               {{40, "new w"},
                                {25, "/ mod"},
                                {25, "guards"},
                                {30, "j"},
                                {40, "x"},
                                {50, "b"},
                                {20, "c"},
                                {15, "above"},
                                {50, "reach"},
                                {50, "chain"},
                                {40, "good"},
                                {50, "steps"}});
  const bool has_logic = scope.admits("$derived") || scope.admits("sum");
  return thin_out(scope, dice, focus,
                  {{scope.admits("guards") ? 90 : 40, "i j"},
                   {has_logic ? 25 : 4, "lemma"},
                   {scope.admits("guards") || scope.admits("HavocR") ? 50 : 25, "step"}});
}

Part declarations(const Scope& scope) {
  Part module = fixed("module State =");
  if (scope.admits("sum")) module.parts.push_back(externs(scope));
  std::string fields;
  for (const char* field : {"val: int; ", "next: Node; ", "rep: rgn; "}) fields += scope.admits(field) ? field : "";
  const std::string node = "class Node { " + fields + "}";
  for (const char* text : {node.c_str(), "class Ints { length: int; slots: int array; }",
                           "class Nodes { nlength: int; nslots: Node array; }", "public g: int", "public head: Node",
                           "public pool: rgn"}) {
    if (scope.admits(text)) module.parts.push_back(optional(text));
  }
  return fixed("", {std::move(module), fixed("end")});
}

std::vector<std::string> agreement_on_entry(Dice& dice, const Scope& scope, std::size_t percent) {
  std::vector<std::string> wanted = parameter_names(scope);
  wanted.insert(wanted.end(), {"g", "head", "pool", "{v}`slots", "{v}`length", "{u}`nslots"});
  const std::string span = dice.one_of({"alloc`", "alloc`", "alloc`", "{p, q}`"});
  for (const char* field : {"val", "next", "rep"}) wanted.push_back(span + field);
  std::vector<std::string> given;
  for (const std::string& what : wanted) {
    if (scope.admits(what) && dice.percent(percent)) given.push_back("Agree " + what);
  }
  return given;
}

// A method's body as a biprogram has it: with no claims, and with some of the assumptions.
Part without_annotations(Part code, Dice& dice) {
  code.dropped = code.is_claim() || (code.text.starts_with("assume") && dice.percent(60));
  for (Part& inner : code.parts) inner = without_annotations(std::move(inner), dice);
  prune(code);
  return code;
}

// Code that a biprogram may have where its method has none. It may call kLemmaMethod.
Part ghost_code(Dice& dice) {
  return optional(dice.one_of({"depth(2);", "(var ghost h: int := depth(1) in h += a);",
                               "(var ghost h: int := a in if h < 0 then h := 0 - h end);",
                               "(var ghost h: int := 2 in while h > 0 do variant { h } h -= 1 done);"}));
}

class Author {
 public:
  Author(Dice& dice, const Scope& state, std::string_view focus)
      : dice_(dice), scope_(choose_features(state, dice, focus)) {}

  // It has far more claims than are true.
  Part draft(std::size_t number) {
    const bool all_exists = scope_.admits("HavocR");
    const bool relational = all_exists || dice_.percent(scope_.admits("guards") ? 60 : 35);
    const bool calls = scope_.admits("step");
    const bool aligned_calls = calls && relational && !all_exists && !scope_.admits("guards") && dice_.percent(65);
    const bool relates_callee = calls && relational && !aligned_calls && dice_.percent(all_exists ? 60 : 25);
    Part module = fixed(fmt::format("module M{} =", number), {predicates(dice_, scope_)});
    if (scope_.admits("lemma")) module.parts.push_back(lemmas(dice_, scope_));
    std::optional<Callee> callee;
    if (calls) callee.emplace(aligned_calls ? "pair" : "step");
    const Callee* unary_callee = calls && !aligned_calls ? &*callee : nullptr;
    if (relates_callee) module.parts.push_back(optional(kLemmaMethod));
    if (unary_callee != nullptr) module.parts.push_back(method(*callee, nullptr));
    Callee main{"main"};
    if (!relational) {
      module.parts.push_back(method(main, unary_callee));
      return fixed("", {std::move(module), fixed("end")});
    }
    Part bimodule = fixed(fmt::format("bimodule B{0} (M{0} | M{0}) =", number));
    const std::vector<std::string> given = agreement_on_entry(dice_, scope_, 90);
    if (relates_callee) bimodule.parts.push_back(relate(*callee, module.parts.back()));
    if (aligned_calls) bimodule.parts.push_back(bimethod(*callee, given, nullptr, nullptr));
    bimodule.parts.push_back(bimethod(main, given, unary_callee, aligned_calls ? &*callee : nullptr));
    return fixed("", {std::move(module), fixed("end"), std::move(bimodule), fixed("end")});
  }

  Part auto_draft() {
    const bool calls = scope_.admits("step");
    Callee callee{"step"};
    const Part helper = calls ? without_annotations(method(callee, nullptr), dice_) : Part{};
    Commands commands(dice_, scope_, calls ? &callee : nullptr);
    BySide<Part> bodies;
    bodies.left = bodies.right = without_annotations(commands.sequence(2 + dice_.below(3), 0), dice_);
    std::vector<Part>& changed = bodies.right.parts;
    const auto place = changed.begin() + static_cast<std::ptrdiff_t>(changed.empty() ? 0 : dice_.below(changed.size()));
    if (dice_.percent(35)) {
      changed.insert(place, commands.guarded(commands.action()));
    } else if (dice_.percent(40) && !changed.empty()) {
      dice_.percent(50) ? static_cast<void>(changed.erase(place)) : std::iter_swap(place, changed.begin());
    }
    const std::vector<std::string> effects{commands.read_effects(), commands.write_effects(0)};
    Part all;
    for (const Side side : kSides) {
      Part main = fixed(fmt::format("meth main ({}) : int effects {{ {} }}", parameters(scope_), joined(effects, " ")));
      add_body(main, scope_, "var {} in", bodies[side]);
      all.parts.push_back(
          fixed(side == Side::Left ? "module M1 =" : "module N1 =", {helper, std::move(main), fixed("end")}));
    }
    const std::vector<std::string> given = agreement_on_entry(dice_, scope_, 95);
    Part bimethod = head_of({"main"}, given);
    bimethod.parts.push_back(fixed("ensures { Agree result }"));
    for (const std::string& formula : given) {
      if (dice_.percent(60)) bimethod.parts.push_back(fixed("ensures { " + formula + " }"));
    }
    all.parts.push_back(fixed("bimodule B1 (M1 | N1) =", {std::move(bimethod), fixed("= auto"), fixed("end")}));
    return all;
  }

 private:
  // A callee is short and has no loops.
  Scope scope_of(const Callee& self) const { return self.name == "main" ? scope_ : scope_.without("i j"); }
  std::size_t length_of(const Callee& self) { return 1 + dice_.below(self.name == "main" ? 4 : 2); }

  std::string premise() { return Phrases(dice_, scope_.at_entry()).text("$premise"); }

  static void add_body(Part& method, const Scope& scope, const char* declaration, Part body) {
    method.parts.push_back(fixed("="));
    for (const char* local : kLocals) {
      if (scope.admits(local)) method.parts.push_back(optional(fmt::format(fmt::runtime(declaration), local)));
    }
    method.parts.push_back(std::move(body));
  }

  // Sets the writes of `self`.
  Part method(Callee& self, const Callee* callee) {
    const Scope scope = scope_of(self);
    Commands commands(dice_, scope, callee);
    Part whole = optional(fmt::format("meth {} ({}) : int", self.name, parameters(scope)));
    const bool is_callee = self.name != "main";
    if (is_callee && dice_.percent(scope.admits("HavocR") ? 60 : 40)) {
      const Phrase test = Phrases(dice_, scope.at_entry()).fill("$test");
      self.needs = test.needs;
      self.needs.push_back(test.text);
      whole.parts.push_back(optional("requires { " + joined(self.needs, " && ") + " }"));
    } else if (dice_.percent(is_callee ? 10 : 40)) {
      whole.parts.push_back(optional("requires { " + premise() + " }"));
    }
    Part body = commands.sequence(length_of(self), 0);
    if (is_callee && scope.admits("guards") && scope.admits("$counter") && dice_.percent(60))
      body.parts.push_back(commands.guarded(commands.assignment("$counter", "$atom")));
    if (!self.needs.empty() && scope.admits("HavocR") && dice_.percent(60))
      body.parts.insert(body.parts.begin(), optional("assume { " + self.needs.back() + " };"));
    if (is_callee && dice_.percent(20)) {
      // An endless recursion would cost more than many programs do.
      const bool moves_counter = text_of(body).find("a := ") != std::string::npos;
      body.parts.insert(moves_counter ? body.parts.begin() : body.parts.end(), commands.recursion(self.name));
      const std::string variant = Phrases(dice_, scope.at_entry()).text(dice_.percent(70) ? "a" : "a + $atom");
      if (scope.admits("HavocR") || dice_.percent(60)) whole.parts.push_back(optional("variant { " + variant + " }"));
    }
    if (dice_.percent(30)) body.parts.push_back(commands.claims("assert", 5, scope));
    whole.parts.push_back(commands.claims("ensures", 10, scope.at_exit()));
    const std::vector<std::string> effects{commands.read_effects(), commands.write_effects(kPercentWithWrongWrites)};
    whole.parts.push_back(fixed("effects { " + joined(effects, " ") + " }"));
    add_body(whole, scope, "var {} in", std::move(body));
    self.writes = commands.writes();
    return whole;
  }

  // The bimethod of the callee's method, which has its effects. It need not meet the method's precondition.
  Part relate(const Callee& callee, Part& method) {
    const Scope scope = scope_of(callee);
    method.kind = Part::Kind::Fixed;
    Part& code = method.parts.back();
    freeze(code);
    const std::vector<std::string> given = agreement_on_entry(dice_, scope, dice_.percent(60) ? 100 : 30);
    Part whole = head_of(callee, given);
    if (!callee.needs.empty() && dice_.percent(50))
      whole.parts.push_back(optional("requires { Both (" + joined(callee.needs, " && ") + ") }"));
    Commands commands(dice_, scope, nullptr);
    Biprograms biprograms(dice_, scope, commands, nullptr, given);
    whole.parts.push_back(biprograms.postconditions(3));
    Part left = without_annotations(code, dice_);
    Part body = split(std::move(left), without_annotations(code, dice_));
    freeze(body);
    if (dice_.percent(50)) {
      const Part ghost = ghost_code(dice_);
      const Part extra = dice_.percent(50) ? split(ghost, {}) : split({}, ghost);
      body = dice_.percent(50) ? block({extra, body}) : block({body, extra});
    }
    add_body(whole, scope, "Var {0} | {0} in", std::move(body));
    return whole;
  }

  Part head_of(const Callee& self, const std::vector<std::string>& given) const {
    Part whole = optional(fmt::format("meth {0} ({1} | {1}) : (int | int)", self.name, parameters(scope_of(self))));
    for (const std::string& formula : given) whole.parts.push_back(optional("requires { " + formula + " }"));
    return whole;
  }

  Part bimethod(Callee& self, const std::vector<std::string>& given, const Callee* unary, const Callee* aligned) {
    const Scope scope = scope_of(self);
    Commands commands(dice_, scope, unary);
    Biprograms biprograms(dice_, scope, commands, aligned, given);
    Part whole = head_of(self, given);
    if (dice_.percent(20)) whole.parts.push_back(optional("requires { Both (" + premise() + ") }"));
    Part body = biprograms.sequence(std::min<std::size_t>(3, length_of(self)), 0);
    if (dice_.percent(25)) body.parts.push_back(biprograms.claims("Assert", 4, scope));
    whole.parts.push_back(biprograms.postconditions(6));
    const std::string left = commands.write_effects(kPercentWithWrongWrites / 2);
    const std::string right = commands.write_effects(kPercentWithWrongWrites / 2);
    whole.parts.push_back(fixed(fmt::format("effects {{ {} | {} }}", left, right)));
    add_body(whole, scope, "Var {0} | {0} in", std::move(body));
    self.writes = commands.writes();
    return whole;
  }

  Dice& dice_;
  Scope scope_;
};

}  // namespace

// The judge of forall-exists specs pairs no objects.
Batch generate_auto_program(Dice& dice) {
  Scope state = choose_state(dice, "").without("sum total range part near pick reach chain good steps above");
  if (state.admits("HavocR")) state = state.without("alloc new");
  return {fixed("", {declarations(state), Author(dice, state, dice.percent(70) ? "i" : "").auto_draft()}),
          {.all_exists = state.admits("HavocR")}};
}

Batch generate_batch(Dice& dice, std::size_t count, std::string_view focus) {
  const Scope state = choose_state(dice, focus);
  Batch batch{fixed("", {declarations(state)}), {.all_exists = state.admits("HavocR")}};
  if (state.admits("sum")) {
    batch.theory = theory(dice);
    batch.folder = std::make_shared<const Scratch>();
    batch.folder->write(Theory::kFile, batch.theory.text);
    batch.language.theory_path = {batch.folder->path()};
  }
  std::vector<Part>& all = batch.programs.parts;
  for (std::size_t number = 1; number <= count; ++number) {
    Part draft = fixed("", {all.front(), Author(dice, state, focus).draft(number)});
    all.push_back(optional("", {calibrate(std::move(draft), batch.language, dice).parts.back()}));
  }
  return batch;
}

}  // namespace whyrel::test::soundness
