#include "test/soundness/generator/commands.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

namespace whyrel::test::soundness {
namespace {

constexpr std::array kParameters{"a: int", "b: int", "c: bool", "p: Node", "q: Node", "r: rgn", "v: Ints", "u: Nodes"};
constexpr std::size_t kPercentUnguarded = 6;

void append(std::vector<std::string>& texts, const std::vector<std::string>& more) {
  for (const std::string& text : more) {
    if (std::ranges::count(texts, text) == 0) texts.push_back(text);
  }
}

}  // namespace

std::string parameters(const Scope& scope) {
  std::vector<std::string> all(kParameters.begin(), kParameters.end());
  std::erase_if(all, [&](const std::string& parameter) { return !scope.admits(parameter); });
  return joined(all, ", ");
}

std::vector<std::string> parameter_names(const Scope& scope) {
  std::vector<std::string> names;
  for (const char* parameter : kParameters) {
    if (scope.admits(parameter)) names.emplace_back(parameter, 1);
  }
  return names;
}

// The parameters that hold objects are never assigned, so an effect can name them.
void Commands::note_write(const std::string& place) {
  const std::size_t end = place.ends_with(']') ? place.find('[') : place.rfind('.');
  if (end == std::string::npos) {
    if (place == "g" || place == "head" || place == "pool") writes_.insert(place);
    return;
  }
  const std::string object = place.substr(0, end);
  const std::string field = place[end] == '.' ? place.substr(end + 1) : object == "u" ? "nslots" : "slots";
  const bool named = object == "p" || object == "q" || object == "v" || object == "u";
  writes_.insert((named ? "{" + object + "}`" : "alloc`") + field);
}

Action Commands::assignment(std::string_view place, std::string_view value) {
  Phrase target = fill(place);
  // A loop whose bound moves may be endless, which makes its runs dear.
  if (target.text == "a" && open_loops != 0 && dice_.percent(90)) target.text = "result";
  const Phrase source = fill(value);
  note_write(target.text);
  for (const char* pattern : {"{0} = {1}", "{0} = old({1})", "{0} = old({0})"}) {
    hints_.push_back(fmt::format(fmt::runtime(pattern), target.text, source.text));
  }
  Action action{{target.text + " := " + source.text}, target.needs};
  append(action.needs, source.needs);
  return action;
}

// An assignment that uses `+=`, `-=`, an initial value or a conditional expression.
Action Commands::shorthand() {
  Action action = assignment("$intplace", "$int");
  std::string& step = action.steps.front();
  const std::string_view sign = " := ";
  const std::string target = step.substr(0, step.find(sign));
  const std::string value = step.substr(target.size() + sign.size());
  // A recursion finds the writes of its counter by their `:=`.
  const std::size_t form = dice_.below(target == "a" ? 2 : 4);
  step = form == 0   ? fmt::format("(var y: int := {} in {} := y)", value, target)
         : form == 1 ? fmt::format("{} := if {} then {} else 1 end", target, condition(), value)
                     : fmt::format("{} {}= {}", target, form == 2 ? '+' : '-', value);
  return action;
}

Action Commands::havoc(const std::string& target) {
  note_write(target);
  return {{"havoc " + target}};
}

Action Commands::allocation() {
  writes_.insert("alloc");
  if (!scope_.admits("n") || (scope_.admits("w") && dice_.percent(50))) {
    const std::string size = fill("$index").text;
    append(hints_, {"w.length = " + size, "w <> v", "w.length > 0 -> w[0] = 0", "w notin old(alloc)"});
    return {{"w := new Ints[" + size + "]"}, {size + " >= 0"}};
  }
  append(hints_, {"n notin old(alloc)", "n.val = 0", "forall o: Node. o in old(alloc)"});
  Action action{{"n := new Node"}};
  for (const char* step : {"n.val := a", "n.next := p", "n.rep := {n}"}) {
    if (scope_.admits(step) && dice_.percent(40)) action.steps.emplace_back(step);
  }
  for (const auto& [place, value] : {std::pair{"p.next", "n"}, {"head", "n"}, {"pool", "(pool union {n})"}}) {
    if (scope_.admits(place) && scope_.admits(value) && dice_.percent(40)) {
      append(action.steps, assignment(place, value).steps);
    }
  }
  return action;
}

// So many allocations or writes in a row that the verifier resolves reads through them.
Action Commands::long_run() {
  constexpr std::size_t kLength = 14;
  const bool allocates = scope_.admits("new n") && dice_.percent(40);
  const bool fills = !allocates && scope_.admits("v") && (!scope_.admits("p") || dice_.percent(40));
  Action run;
  for (std::size_t i = 0; i < kLength; ++i) {
    if (allocates) run.steps.emplace_back("n := new Node");
    const std::size_t hints = hints_.size();
    const Action write = assignment(fills                            ? dice_.one_of({"v[0]", "v[1]"})
                                    : allocates && dice_.percent(70) ? "n.val"
                                                                     : dice_.one_of({"p.val", "q.val"}),
                                    "$atom");
    if (i != 0 && i + 2 < kLength) hints_.resize(hints);
    run.steps.push_back(write.steps.front());
    append(run.needs, write.needs);
  }
  if (allocates) writes_.insert("alloc");
  if (fills) append(run.needs, {"1 < v.length"});
  return run;
}

Phrase Commands::invocation(const Callee& callee) {
  Phrase phrase{.needs = callee.needs};
  std::map<std::string, std::string> actuals;
  std::vector<std::string> arguments;
  for (const std::string& name : parameter_names(scope_)) {
    const bool is_integer = name == "a" || name == "b";
    const bool is_node = name == "p" || name == "q";
    const Phrase actual = fill(!callee.needs.empty() || dice_.percent(60) ? name
                               : is_integer                               ? "$atom"
                               : is_node                                  ? "$object"
                                                                          : name);
    append(phrase.needs, actual.needs);
    arguments.push_back(actuals["{" + name + "}"] = actual.text);
  }
  for (const std::string& location : callee.writes) {
    const auto actual = actuals.find(location.substr(0, 3));
    if (actual == actuals.end()) {
      writes_.insert(location);
    } else {
      note_write(actual->second + "." + location.substr(4));
    }
  }
  phrase.text = fmt::format("{}({})", callee.name, joined(arguments, ", "));
  return phrase;
}

Action Commands::call(const Callee& callee) {
  const Phrase phrase = invocation(callee);
  return {{dice_.one_of({"result := ", "result := ", "result := 1 + ", ""}) + phrase.text}, phrase.needs};
}

Part Commands::recursion(const std::string& name) {
  std::vector<std::string> arguments = parameter_names(scope_);
  arguments.front() = "a - 1";
  return guarded({{fmt::format("result := {}({})", name, joined(arguments, ", "))}, {"0 < a && a < 3"}});
}

Action Commands::action() {
  const auto weight = [&](std::size_t wanted, std::string_view words) { return scope_.admits(words) ? wanted : 0; };
  const auto havoc_any = [&] {
    const std::string variable = dice_.one_of({"result", "x", "g", "n", "t"});
    return havoc(scope_.admits(variable) ? variable : "result");
  };
  const std::vector<Option<Action>> options{
      {13, [&] { return assignment("$intplace", "$int"); }},
      {3, [&] { return shorthand(); }},
      {weight(6, "$nodeplace"), [&] { return assignment("$nodeplace", "$node"); }},
      {weight(8, "$regionplace"), [&] { return assignment("$regionplace", "$region"); }},
      {weight(7, "new"), [&] { return allocation(); }},
      {weight(1, "w"), [&] { return assignment("w", "v"); }},
      {callee_ == nullptr ? 0U : 12U, [&] { return call(*callee_); }},
      {1, havoc_any},
      {std::max(weight(1, "p"), weight(1, "v")), [&] { return long_run(); }},
  };
  return dice_.choose(options);
}

Part Commands::guarded(const Action& action) {
  std::vector<Part> steps;
  steps.reserve(action.steps.size());
  for (const std::string& step : action.steps) steps.push_back(optional(step + ";"));
  std::vector<std::string> needs = action.needs;
  if (!needs.empty() && dice_.percent(kPercentUnguarded)) {
    needs.erase(needs.begin() + static_cast<std::ptrdiff_t>(dice_.below(needs.size())));
  }
  if (needs.empty()) return optional("", std::move(steps));
  append(hints_, needs);
  return optional("if " + joined(needs, " && ") + " then", {block(std::move(steps)), fixed("end;")});
}

std::string Commands::condition() {
  Phrase test = fill("$bool");
  test.needs.push_back(test.text);
  const std::string text = joined(test.needs, " && ");
  append(hints_, {text, "~(" + text + ")"});
  return text;
}

std::string Commands::calling_test() {
  Phrase test = invocation(*callee_);
  test.needs.push_back(test.text + fill(" $order $k").text);
  return joined(test.needs, " && ");
}

std::string Commands::guard(bool may_call) {
  if (!scope_.admits("guards")) return condition();
  if (may_call && callee_ != nullptr && dice_.percent(60)) return calling_test();
  Phrase test = fill(scope_.admits("$probe") && dice_.percent(80) ? "$probe" : "$test");
  test.needs.push_back(test.text);
  return joined(test.needs, " && ");
}

Iteration Commands::iteration(bool may_call) {
  const std::string index = counter();
  const std::string limit = bound();
  append(hints_, {index + " = 0", index + " = " + limit, index + " >= " + limit});
  Iteration made{
      index + " < " + limit, limit + " - " + (dice_.percent(80) ? index : "1"), {index + " := " + index + " + 1"}};
  if (may_call && callee_ != nullptr && scope_.admits("guards $counter") && dice_.percent(50)) {
    const std::string shared = callee_->writes.contains("g") ? "g" : fill("$counter").text;
    made.guard = fmt::format("{} && {} && {} < 3", calling_test(), made.guard, shared);
    made.variant = "3 - " + shared;
    append(made.steps, assignment(shared, shared + " + 1").steps);
    return made;
  }
  if (!dice_.percent(scope_.admits("guards") ? 85 : 20)) return made;
  const std::string test = guard(may_call);
  made.guard = dice_.percent(60) ? test + " && " + made.guard : made.guard + " && " + test;
  if (dice_.percent(35)) made.guard = fmt::format("({}) || {} = 0", made.guard, index);
  return made;
}

Part Commands::variant(const std::string& formula) {
  const bool is_wanted = scope_.admits("HavocR") || dice_.percent(scope_.admits("guards") ? 60 : 25);
  return is_wanted ? claim("variant", formula, Part::Kind::Staple) : Part{};
}

std::string Commands::bound() {
  const std::string limit = dice_.one_of({"a", "b", "b", "2", "3", "v.length", "v.length"});
  return scope_.admits(limit) ? limit : "a";
}

Part Commands::branch(unsigned depth) {
  const std::string test = guard();
  const bool is_formula = callee_ == nullptr || test.find(callee_->name + "(") == std::string::npos;
  Part whole = optional("if " + test + " then");
  const auto add_arm = [&](const std::string& premise) {
    const std::size_t before = hints_.size();
    whole.parts.push_back(sequence(1 + dice_.below(2), depth + 1));
    if (is_formula && hints_.size() > before + 1)
      hints_.push_back(fmt::format("{} -> ({})", premise, hints_[before + 1]));
  };
  add_arm("old(" + test + ")");
  if (dice_.percent(15)) {
    whole.parts.push_back(fixed("elif " + guard() + " then"));
    whole.parts.push_back(sequence(1, depth + 1));
  }
  if (dice_.percent(50)) {
    whole.parts.push_back(fixed("else"));
    add_arm("~old(" + test + ")");
  }
  whole.parts.push_back(fixed("end;"));
  return whole;
}

Part Commands::loop(unsigned depth) {
  const std::string index = counter();
  const Iteration plan = iteration();
  ++open_loops;
  Part body = sequence(1 + dice_.below(2), depth + 1);
  --open_loops;
  for (const std::string& step : plan.steps) body.parts.push_back(fixed(step + ";"));

  Part spec = claims("invariant", 6, scope_);
  spec.parts.push_back(claim("invariant", "0 <= " + index, Part::Kind::Staple));
  spec.parts.push_back(variant(plan.variant));
  if (const std::string effects = write_effects(40); !effects.empty() && dice_.percent(40)) {
    spec.parts.push_back(claim("effects", effects));
  }
  return optional(fmt::format("{} := 0; while {} do", index, plan.guard),
                  {block({std::move(spec), std::move(body)}), fixed("done;")});
}

Part Commands::command(unsigned depth) {
  const bool nests = depth < 2;
  const std::vector<Option<Part>> options{
      {12, [&] { return guarded(action()); }},
      {nests ? 3U : 0U, [&] { return branch(depth); }},
      {nests && open_loops < 2 && scope_.admits(counter()) ? 6U >> depth : 0U, [&] { return loop(depth); }},
      {hints_.empty() ? 0U : 1U, [&] { return claims("assert", 3, scope_); }},
      {scope_.admits("HavocR") ? 2U : 0U, [&] { return optional("assume { " + condition() + " };"); }},
  };
  return dice_.choose(options);
}

Part Commands::sequence(std::size_t length, unsigned depth) {
  Part all = block({});
  for (; length > 0; --length) all.parts.push_back(command(depth));
  return all;
}

std::vector<std::string> Commands::guesses(std::size_t count, const Scope& scope) {
  std::vector<std::string> all;
  append(all, hints_);
  std::erase_if(all, [&](const std::string& hint) { return !scope.admits(hint); });
  dice_.shuffle(all);
  all.resize(std::min(all.size(), (count + 1) / 2));
  while (all.size() < count) all.push_back(Phrases(dice_, scope).text("$claim"));
  return all;
}

Part Commands::claims(const std::string& keyword, std::size_t count, const Scope& scope) {
  Part group;
  for (std::string& formula : guesses(count, scope)) group.parts.push_back(claim(keyword, std::move(formula)));
  return group;
}

std::string Commands::list(const Locations& locations, std::size_t percent_mutated) {
  std::vector<std::string> all(locations.begin(), locations.end());
  if (all.empty() || !dice_.percent(percent_mutated)) return joined(all, ", ");
  dice_.shuffle(all);
  const std::size_t tick = all.back().find('`');
  const std::string region = dice_.one_of({"{p}", "{q}", "{v}", "r", "pool", "{p}`next", "(alloc diff {q})"});
  if (tick != std::string::npos && scope_.admits(region)) {
    all.back().replace(0, tick, region);
  } else {
    all.pop_back();
  }
  return joined(all, ", ");
}

std::string Commands::write_effects(std::size_t percent_mutated) {
  const std::string all = list(writes_, percent_mutated);
  return all.empty() ? "" : "wr " + all;
}

std::string Commands::read_effects() {
  Locations reads{"g",         "head",        "pool",         "alloc",        "alloc`val",    "alloc`next",
                  "alloc`rep", "alloc`slots", "alloc`length", "alloc`nslots", "alloc`nlength"};
  std::erase_if(reads, [&](const std::string& location) { return !scope_.admits(location); });
  const std::string all = list(reads, 10);
  return all.empty() ? "" : "rd " + all;
}

}  // namespace whyrel::test::soundness
