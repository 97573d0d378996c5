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

// Words that a scope keeps together, at a chance in percent.
using Features = std::initializer_list<std::pair<std::size_t, std::string_view>>;

// A program has only a few features, so that its commands and claims keep meeting on the same state.
Scope thin_out(Scope scope, Dice& dice, Features features) {
  for (const auto& [percent, words] : features) {
    if (!dice.percent(percent)) scope = scope.without(words);
  }
  return scope.admits("p") || scope.admits("v") ? scope : scope.without("alloc new");
}

Scope choose_state(Dice& dice) {
  return thin_out({}, dice,
                  {{80, "Node Nodes p q n head val next rep u nslots nlength r t pool above $node $set $span"},
                   {45, "next"},
                   {45, "r t pool rep $set"},
                   {50, "pool"},
                   {40, "rep"},
                   {20, "head"},
                   {10, "Nodes u nslots nlength"},
                   {25, "Ints v w slots length"},
                   {40, "g"}});
}

Scope choose_features(const Scope& state, Dice& dice) {
  return thin_out(
      state, dice,
      {{40, "new w"}, {25, "/ mod"}, {45, "i j"}, {30, "j"}, {40, "x"}, {50, "b"}, {20, "c"}, {15, "above"}});
}

Part declarations(const Scope& scope) {
  Part module = fixed("module State =");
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

std::vector<std::string> agreement_on_entry(Dice& dice, const Scope& scope) {
  std::vector<std::string> wanted = parameter_names(scope);
  wanted.insert(wanted.end(), {"g", "head", "pool", "{v}`slots", "{v}`length", "{u}`nslots"});
  const std::string span = dice.one_of({"alloc`", "alloc`", "alloc`", "{p, q}`"});
  for (const char* field : {"val", "next", "rep"}) wanted.push_back(span + field);
  std::vector<std::string> given;
  for (const std::string& what : wanted) {
    if (scope.admits(what) && dice.percent(90)) given.push_back("Agree " + what);
  }
  return given;
}

class Author {
 public:
  Author(Dice& dice, const Scope& state) : dice_(dice), scope_(choose_features(state, dice)) {}

  // It has far more claims than are true.
  Part draft(std::size_t number) {
    const bool relational = dice_.percent(40);
    const bool calls = dice_.percent(30);
    const bool aligned_calls = calls && relational && dice_.percent(70);
    Part module = fixed(fmt::format("module M{} =", number));
    const char* predicate = "predicate above (o: Node, k: int) = o <> null /\\ o.val > k";
    if (scope_.admits(predicate)) module.parts.push_back(optional(predicate));
    std::optional<Callee> callee;
    if (calls) callee.emplace(aligned_calls ? "pair" : "step");
    const Callee* unary_callee = calls && !aligned_calls ? &*callee : nullptr;
    if (unary_callee != nullptr) module.parts.push_back(method(*callee, nullptr));
    Callee main{"main"};
    if (!relational) {
      module.parts.push_back(method(main, unary_callee));
      return fixed("", {std::move(module), fixed("end")});
    }
    Part bimodule = fixed(fmt::format("bimodule B{0} (M{0} | M{0}) =", number));
    const std::vector<std::string> given = agreement_on_entry(dice_, scope_);
    if (aligned_calls) bimodule.parts.push_back(bimethod(*callee, given, nullptr, nullptr));
    bimodule.parts.push_back(bimethod(main, given, unary_callee, aligned_calls ? &*callee : nullptr));
    return fixed("", {std::move(module), fixed("end"), std::move(bimodule), fixed("end")});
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
    if (dice_.percent(40)) whole.parts.push_back(optional("requires { " + premise() + " }"));
    Part body = commands.sequence(length_of(self), 0);
    if (self.name != "main" && dice_.percent(15)) body.parts.push_back(commands.recursion(self.name));
    if (dice_.percent(30)) body.parts.push_back(commands.claims("assert", 5, scope));
    whole.parts.push_back(commands.claims("ensures", 10, scope.at_exit()));
    const std::vector<std::string> effects{commands.read_effects(), commands.write_effects(kPercentWithWrongWrites)};
    whole.parts.push_back(fixed("effects { " + joined(effects, " ") + " }"));
    add_body(whole, scope, "var {} in", std::move(body));
    self.writes = commands.writes();
    return whole;
  }

  Part bimethod(Callee& self, const std::vector<std::string>& given, const Callee* unary, const Callee* aligned) {
    const Scope scope = scope_of(self);
    Commands commands(dice_, scope, unary);
    Biprograms biprograms(dice_, scope, commands, aligned, given);
    Part whole = optional(fmt::format("meth {0} ({1} | {1}) : (int | int)", self.name, parameters(scope)));
    for (const std::string& formula : given) whole.parts.push_back(optional("requires { " + formula + " }"));
    if (dice_.percent(20)) whole.parts.push_back(optional("requires { Both (" + premise() + ") }"));
    Part body = biprograms.sequence(std::min<std::size_t>(3, length_of(self)), 0);
    if (dice_.percent(25)) body.parts.push_back(biprograms.claims("Assert", 4, scope));
    whole.parts.push_back(biprograms.claims("ensures", 6, scope.at_exit()));
    whole.parts.back().parts.push_back(biprograms.agreements("ensures", scope.at_exit()));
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

Part generate_programs(Dice& dice, std::size_t count) {
  const Scope state = choose_state(dice);
  Part all = fixed("", {declarations(state)});
  for (std::size_t number = 1; number <= count; ++number) {
    Part draft = fixed("", {all.parts.front(), Author(dice, state).draft(number)});
    all.parts.push_back(optional("", {calibrate(std::move(draft), dice).parts.back()}));
  }
  return all;
}

}  // namespace whyrel::test::soundness
