#include "test/soundness/modules/phrases.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <utility>

namespace whyrel::test::soundness::modules {
namespace {

using Kind = Command::Kind;
using Result = Method::Result;

Names those(bool (*fits)(const std::string&), const Names& names, const Names& more = {}) {
  Names found;
  std::ranges::copy_if(names, std::back_inserter(found), fits);
  std::ranges::copy_if(more, std::back_inserter(found), fits);
  return found;
}

std::size_t weight_if(bool possible, std::size_t weight) { return possible ? weight : 0; }

// Puts the words in for {0} and {1}.
std::string fill(const std::string& pattern, const std::string& first, const std::string& second = "") {
  return fmt::format(fmt::runtime(pattern), first, second);
}

}  // namespace

Phrases::Site Phrases::open_site() {
  Site site{{draft_.new_tag()}};
  Names objects = objects_;
  if (objects.empty() || dice_.percent(30)) objects = those(is_reference, words_.hidden, words_.open);
  if (objects.empty()) objects = objects_;
  if (objects.empty()) return site;
  site.object = any_of(dice_, objects);
  if (site.object == "x" || site.object == "result") return site;
  site.region = "{" + site.object + "}";
  if (words_.fields.empty() || dice_.percent(35)) return site;
  const std::string region = any_of(dice_, words_.fields).region;
  if (std::ranges::count(those(is_region, words_.hidden, words_.open), region) != 0) site.region = site.within = region;
  return site;
}

Command Phrases::close(Site site) {
  Command& command = site.command;
  Names tests;
  if (command.target != "x" && command.kind != Kind::Havoc && command.target != "result") {
    if (dice_.percent(climate_.guards)) {
      const std::string tested = atom(site, is_hidden(command) || dice_.percent(climate_.leaks));
      tests.push_back(tested + dice_.one_of({" = 0", " > 0", " <= 0"}));
    }
    command.loops = dice_.percent(climate_.loops);
  }
  if (site.uses_object && !site.within.empty()) {
    command.effects.reads.insert({"", site.within});
    tests.insert(tests.begin(), fmt::format("({} in {})", site.object, site.within));
  }
  if (site.uses_object && site.object != "result" && is_reference(site.object)) {
    command.effects.reads.insert({"", site.object});
    tests.insert(tests.begin(), site.object + " <> null");
  }
  for (const std::string& test : tests) command.guard += (command.guard.empty() ? "" : " && ") + test;
  return std::move(command);
}

std::string Phrases::object(Site& site) {
  site.uses_object = true;
  return site.object;
}

std::string Phrases::field(Site& site, std::set<Location>& accesses) {
  const std::string name = dice_.percent(85) ? "f" : "h";
  if (!site.region.empty()) accesses.insert({site.region, name});
  return object(site) + "." + name;
}

std::string Phrases::atom(Site& site, bool hidden_too) {
  const Names hidden = those(is_number, words_.hidden);
  const Names open = those(is_number, words_.open);
  const auto global = [&](const Names& names) {
    std::string name = any_of(dice_, names);
    site.command.effects.reads.insert({"", name});
    return name;
  };
  return dice_.choose<std::string>({
      {1, [] { return "1"; }},
      {weight_if(!numbers_.empty(), 8), [&] { return any_of(dice_, numbers_); }},
      {weight_if(!open.empty(), 2), [&] { return global(open); }},
      {weight_if(hidden_too && !hidden.empty(), 20), [&] { return global(hidden); }},
      {weight_if(!site.object.empty() && (hidden_too || site.within.empty()), 3),
       [&] { return field(site, site.command.effects.reads); }},
  });
}

std::string Phrases::number(Site& site, bool hidden_too) {
  if (dice_.percent(hidden_too && site.command.target == "result" ? 5 : 20))
    return dice_.one_of({"0", "0", "1", "1", "-1"});
  const std::string first = atom(site, hidden_too);
  if (first == site.command.target) return fill(dice_.one_of({"{0} + 1", "{0} + 1", "{0} - 1", "1 - {0}"}), first);
  if (dice_.percent(10)) return first + " + " + atom(site, hidden_too);
  return fill(dice_.one_of({"{0}", "{0}", "{0}", "{0} + 1", "{0} + 1", "{0} - 1", "-{0}"}), first);
}

std::string Phrases::target(Site& site) {
  const Names hidden = those(is_number, words_.hidden);
  const Names open = those(is_number, words_.open);
  const auto global = [&](const Names& names) {
    std::string name = any_of(dice_, names);
    site.command.effects.writes.insert({"", name});
    return name;
  };
  return dice_.choose<std::string>({
      {1, [] { return "t"; }},
      {weight_if(!open.empty(), 2), [&] { return global(open); }},
      {weight_if(!hidden.empty(), 20), [&] { return global(hidden); }},
      {weight_if(!site.object.empty(), words_.fields.empty() ? 2 : 20),
       [&] { return field(site, site.command.effects.writes); }},
  });
}

// Whether all that it writes may lie in a boundary.
bool Phrases::is_hidden(const Command& command) const {
  if (command.kind == Kind::Call) return command.target.empty();
  if (command.target.find('.') != std::string::npos) return !words_.fields.empty();
  return std::ranges::count(words_.hidden, command.target) != 0;
}

// Of an integer, to `variable` or else to any target.
Command Phrases::assignment(const std::string& variable) {
  Site site = open_site();
  Command& command = site.command;
  command.target = variable.empty() ? target(site) : variable;
  if (!site.uses_object && dice_.percent(climate_.havocs * (varying_ ? 8 : 1) / (client_ ? 3 : 1))) {
    command.kind = Kind::Havoc;
    command.text = "havoc " + command.target;
  } else {
    command.text = command.target + " := " + number(site, is_hidden(command) || dice_.percent(climate_.leaks));
  }
  return close(std::move(site));
}

// Of a region or a reference.
Command Phrases::move() {
  Site site = open_site();
  Command& command = site.command;
  Names globals = those(is_region, words_.hidden, words_.open);
  if (globals.empty() || dice_.percent(20)) globals = those(is_reference, words_.hidden, words_.open);
  if (globals.empty() || (site.object.empty() && !is_region(globals.front()))) return assignment("");
  if (!site.object.empty() && dice_.percent(8)) {
    command.target = object(site) + ".next";
    command.text = command.target + " := " + (objects_.empty() ? "null" : any_of(dice_, objects_));
    if (!site.region.empty()) command.effects.writes.insert({site.region, "next"});
    return close(std::move(site));
  }
  command.target = any_of(dice_, globals);
  const auto bounds = [&](const Location& location) { return location.region == command.target; };
  const bool owned = std::ranges::any_of(words_.fields, bounds);
  if (site.within == command.target) site.within.clear();
  std::string value = "{1}";
  if (is_region(command.target)) {
    value = dice_.percent(owned ? 92 : 40) ? "{0} union {{{1}}}" : dice_.one_of({"{0} diff {{{1}}}", "{{}}"});
    if (site.object.empty()) {
      if (owned) return assignment("");
      value = "{{}}";
    }
    command.effects.reads.insert({"", command.target});
  }
  command.effects.writes.insert({"", command.target});
  command.text = command.target + " := " + fill(value, command.target, value == "{{}}" ? "" : object(site));
  return close(std::move(site));
}

Command Phrases::call(const Method& callee, const std::string& variable) {
  Site site = open_site();
  Command& command = site.command;
  if (callee.takes_object && (variable == "x" || variable == "result") && !objects_.empty()) {
    site.object = any_of(dice_, objects_);
    site.region = site.object == "k" ? "{k}" : "";
    site.within.clear();
  }
  std::string arguments;
  if (callee.takes_number)
    arguments = !numbers_.empty() && dice_.percent(50) ? any_of(dice_, numbers_) : dice_.one_of({"0", "1"});
  if (callee.takes_object) arguments += (arguments.empty() ? "" : ", ") + object(site);
  command.kind = Kind::Call;
  command.callee = callee.tag;
  command.region = site.region;
  command.target = variable;
  command.text = fmt::format("{}({})", callee.name, arguments);
  if (variable == "v") {
    command.text = "v + " + command.text;
    command.effects = {{{"", "v"}}, {{"", "v"}}};
  }
  if (!variable.empty()) command.text = variable + " := " + command.text;
  return close(std::move(site));
}

// Those that can be given their arguments. For Result::Unit, any result will do.
std::vector<Method> Phrases::callees(Result result) const {
  std::vector<Method> found;
  std::ranges::copy_if(words_.callees, std::back_inserter(found), [&](const Method& callee) {
    return (result == Result::Unit || callee.result == result) && !(callee.takes_object && objects_.empty());
  });
  return found;
}

Command Phrases::creation(const std::string& variable) {
  const std::vector<Method> makers = callees(Result::Object);
  if (!makers.empty() && dice_.percent(60)) return call(any_of(dice_, makers), variable);
  return {draft_.new_tag(), Kind::Allocation, variable, variable + " := new K", "", false, {{}, {{"", "alloc"}}}};
}

Command Phrases::command() {
  const std::vector<Method> all = callees(Result::Unit);
  const auto any_call = [&] {
    const Method callee = any_of(dice_, all);
    if (callee.result != Result::Number || dice_.percent(client_ ? 15 : 80)) return call(callee, "");
    return call(callee, dice_.percent(client_ ? 85 : 20) ? "v" : "t");
  };
  return dice_.choose<Command>({
      {words_.hidden.empty() && words_.fields.empty() ? 1U : 4U, [&] { return assignment(""); }},
      {weight_if(!those(is_region, words_.hidden, words_.open).empty(), client_ ? 9 : 3), [&] { return move(); }},
      {weight_if(!all.empty(), 14), any_call},
  });
}

Step Phrases::vary(const Command& usual, std::size_t count, const std::function<std::optional<Command>()>& other) {
  const std::size_t chance = is_hidden(usual) ? variation_ : variation_ / 4;
  Step step{{count, usual}};
  varying_ = true;
  for (std::optional<Command>& command : step.commands) {
    const bool is_third = &command - step.commands.data() == 2;
    if (count > 1 && dice_.percent(is_third ? 70 : chance)) command = other();
  }
  varying_ = false;
  if (usual.target == "t") numbers_.emplace_back("t");
  return step;
}

void Phrases::write_bodies(Method& method, std::size_t count, bool client) {
  client_ = client;
  // If modules at the bottom always differed, those above them would have little to rely on.
  variation_ = dice_.percent(climate_.like_modules / (words_.callees.empty() ? 1 : 4)) ? 0 : 50;
  numbers_.clear();
  objects_.clear();
  if (method.takes_number) numbers_.emplace_back("n");
  if (method.takes_object) objects_.emplace_back("k");
  const auto create = [&](const std::string& variable) {
    const Command usual = creation(variable);
    method.steps.push_back(vary(usual, count, [&] { return creation(variable); }));
    objects_.push_back(variable);
  };
  if (method.result == Result::Object) {
    create("result");
  } else if (dice_.percent(climate_.objects / (method.takes_object ? 8 : 2))) {
    create("x");
  }
  for (std::size_t left = client ? 2 + dice_.below(3) : 1 + dice_.below(2); left > 0; --left) {
    const Command usual = command();
    method.steps.push_back(vary(usual, count, [&]() -> std::optional<Command> {
      if (dice_.percent(40)) return std::nullopt;
      const Command instead = command();
      return is_hidden(instead) || dice_.percent(30) ? std::optional(instead) : std::nullopt;
    }));
  }
  if (method.result != Result::Number) return;
  const auto answer = [&] {
    const std::vector<Method> sources = callees(Result::Number);
    return !sources.empty() && dice_.percent(client_ ? 60 : 35) ? call(any_of(dice_, sources), "result")
                                                                : assignment("result");
  };
  const Command usual = answer();
  method.steps.push_back(vary(usual, count, answer));
}

std::string Phrases::stored_number() {
  Names names = those(is_number, words_.hidden);
  if (names.empty() || dice_.percent(10)) names = those(is_number, words_.hidden, words_.open);
  return names.empty() ? "0" : any_of(dice_, names);
}

std::string Phrases::fact() {
  if (climate_.objects != 0 && dice_.percent(20)) {
    return dice_.one_of({"(exists o: K. true)", "(exists o: K. o.f = 0)", "(forall o: K. o.f >= 0)", "alloc = {}"});
  }
  if (!words_.fields.empty() && dice_.percent(50)) {
    const Location hidden = any_of(dice_, words_.fields);
    const std::string test = dice_.one_of({">= 0", "<= 0", "= 0", "<= 1"});
    return fmt::format("(forall o: K in {}. o.{} {})", hidden.region, hidden.name == "h" ? "h" : "f", test);
  }
  const std::string first = stored_number();
  const std::string second = stored_number();
  if (first != second && dice_.percent(50)) return fill(dice_.one_of({"{0} = {1}", "{0} <= {1}"}), first, second);
  return first +
         (dice_.percent(25) ? dice_.one_of({" = 1", " > 0"}) : dice_.one_of({" >= 0", " <= 0", " = 0", " <= 1"}));
}

std::string Phrases::invariant() {
  const std::string first = fact();
  return dice_.percent(12) ? first + " \\/ " + fact() : first;
}

Names Phrases::signs() {
  if (words_.fields.empty()) {
    const std::string global = stored_number();
    return words_.hidden.empty() ? Names{} : Names{global + " >= 0", global + " <= 0"};
  }
  const std::string region = any_of(dice_, words_.fields).region;
  return {fmt::format("(forall o: K in {}. o.f {} 0)", region, dice_.one_of({">=", "<="}))};
}

std::string Phrases::relation() {
  if (!words_.fields.empty() && dice_.percent(60)) {
    const Location hidden = any_of(dice_, words_.fields);
    return "Agree " + (dice_.percent(65) ? hidden.region : hidden.text());
  }
  if (!words_.hidden.empty() && dice_.percent(55)) return "Agree " + any_of(dice_, words_.hidden);
  if (dice_.percent(40)) {
    const std::string pattern = dice_.one_of({"Both ({0})", "<| {0} <]", "[> {0} |>"});
    return fill(pattern, fact());
  }
  const std::string left = stored_number();
  const std::string right = stored_number();
  return fmt::format("[< {} <] {} [> {} >]", left, dice_.one_of({"=", "=", "<=", ">=", "= -"}), right);
}

std::string Phrases::coupling(const std::vector<Clause>& invariants) {
  const std::string first = relation();
  if (!invariants.empty() && dice_.percent(30))
    return fmt::format("Both ({}) -> {}", any_of(dice_, invariants).formula, first);
  return dice_.percent(12) ? fmt::format("({}) \\/ ({})", first, relation()) : first;
}

std::string Phrases::postcondition(const Method& method) {
  if (!words_.regions.empty() && dice_.percent(60)) {
    const std::string region = any_of(dice_, words_.regions);
    const std::string object = method.result == Result::Object ? "result" : method.takes_object ? "k" : "null";
    return fill(dice_.one_of({"{1} in {0}", "{1} notin {0}", "{0} = old({0})", "{0} subset old({0}) union {{{1}}}"}),
                region, object);
  }
  const std::string global = stored_number();
  if (method.result == Result::Number && dice_.percent(70)) {
    return fill(dice_.one_of({"result = 0", "result >= 0", "result <= 1", "result = {0}"}), global);
  }
  return dice_.percent(50) ? fact() : fill(dice_.one_of({"{0} = old({0})", "{0} >= old({0})"}), global);
}

std::string Phrases::relational_postcondition(const Method& method) {
  if (method.result == Result::Number && dice_.percent(50)) {
    return dice_.one_of({"[< result <] <= [> result >]", "[< result <] >= [> result >]", "Both result = 0"});
  }
  return dice_.percent(50) ? relation() : "Both (" + postcondition(method) + ")";
}

}  // namespace whyrel::test::soundness::modules
