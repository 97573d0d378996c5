// `whyrel run`
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "driver/cli/choice.h"
#include "driver/report/snippet.h"
#include "driver/report/state_json.h"
#include "driver/report/table.h"
#include "driver/report/words.h"
#include "driver/system/files.h"

namespace whyrel::driver {
namespace {

using interpreter::Outcome;
using interpreter::Violation;
using Ending = Outcome::Ending;

// Gives a discarded value if `text` is not JSON. Copying and printing recurse, so depth is limited.
Json parse(const std::string& text) {
  constexpr int kDeepest = 2000;
  const auto limit = [](int depth, Json::parse_event_t, const Json&) {
    if (depth > kDeepest) throw UsageError("the JSON is nested too deeply");
    return true;
  };
  return Json::parse(text, limit, false);
}

// A name or a long number may go without quotes.
Json value_from(const std::string& text) {
  const Json value = parse(text);
  return value.is_discarded() || value.is_number_float() ? Json(text) : value;
}

struct Start {
  Json state = Json::object();
  std::vector<Json> choices;
};

Json first_counterexample(const Json& goals, const std::string& owner) {
  for (const Json& goal : goals) {
    if (goal.contains("counterexample") && goal.value("owner", Json()) == owner) return goal["counterexample"];
  }
  throw UsageError(fmt::format("the report has no counterexample for `{}`", owner));
}

// The file holds a state, a counterexample, or a whole report.
Start read_start(const std::filesystem::path& path, const explain::Subject& member) {
  Json json = parse(read_file(path));
  if (json.contains("goals")) json = first_counterexample(json["goals"], member.name);
  Start start{json.contains("input") ? json["input"] : json};
  if (!start.state.is_object()) throw UsageError(fmt::format("`{}` does not hold a JSON object", path.string()));
  for (const Json& choice : json.contains("input") ? json.value("choices", Json()) : Json()) {
    start.choices.push_back(choice.contains("value") ? choice["value"] : choice);
  }
  return start;
}

void apply_setting(const std::string& setting, Side side, Json& state) {
  const std::size_t equals = setting.find('=');
  if (equals == std::string::npos)
    throw UsageError(fmt::format("a setting has the form `name=value`, not `{}`", setting));
  Json* place = &state;
  for (const char* key : {name_of(side), "variables"}) {
    place = &(*place)[key];
    if (!place->is_object() && !place->is_null())
      throw UsageError(fmt::format("`{}` in the state must be a JSON object", key));
  }
  (*place)[setting.substr(0, equals)] = value_from(setting.substr(equals + 1));
}

Start start_of(const RunCommand& command, const explain::Subject& member) {
  Start start = command.state ? read_start(*command.state, member) : Start{};
  for (const Side side : kSides) {
    for (const std::string& setting : command.settings) {
      if (member.signatures[side] != nullptr) apply_setting(setting, side, start.state);
    }
    for (const std::string& setting : command.side_settings[side]) apply_setting(setting, side, start.state);
  }
  if (!command.choices.empty()) start.choices.clear();
  for (const std::string& choice : command.choices) start.choices.push_back(value_from(choice));
  return start;
}

std::vector<typed::UnitId> modules_named(const typed::Program& program, const std::vector<std::string>& names) {
  std::vector<typed::UnitId> modules;
  const std::vector<typed::UnitId> units = program.units.ids();
  for (const std::string& name : names) {
    const auto found = std::ranges::find_if(
        units, [&](typed::UnitId id) { return program.units[id].name == name && program.units[id].interface; });
    if (found == units.end()) throw UsageError(fmt::format("no module `{}` implements an interface", name));
    modules.push_back(*found);
  }
  return modules;
}

class Report {
 public:
  Report(const Outcome& outcome, explain::Story story, explain::Notation notation, const frontend::Sources& sources)
      : outcome_(outcome), story_(std::move(story)), notation_(std::move(notation)), sources_(sources) {
    story_.input = outcome.initial;
    story_.choices = outcome.choices;
    story_.branches = outcome.branches;
    story_.scenes = {{outcome.ending == Ending::Finished ? "at the end" : "where the run stopped", outcome.last}};
    notation_.learn(story_);
  }

  std::string text(const Palette& palette) const {
    std::string out = story_text(story_, notation_, sources_, "");
    for (const Violation& violation : outcome_.violations) {
      const std::string side = violation.side ? fmt::format(" on the {}", name_of(*violation.side)) : "";
      const std::string what =
          fmt::format("{}{} [{}/{}]", violation.message, side, violation.owner, name_of(violation.kind));
      out += "\n" + message("error", Colour::Red, violation.range, what, palette);
      if (!violation.path.empty() && violation.path.back().begin.line != violation.range.begin.line) {
        out += message("note", Colour::Cyan, violation.path.back(), "this part is false", palette);
      }
      out += story_text(values_of(violation), notation_, sources_, "        ");
    }
    for (const Range range : outcome_.undecided) {
      out += "\n" + message("warning", Colour::Yellow, range, "the interpreter cannot decide this", palette);
    }
    if (outcome_.ending != Ending::Finished && outcome_.ending != Ending::Failed) {
      out += "\n" + message("stopped", Colour::Yellow, outcome_.reason.range, outcome_.reason.note, palette);
    }
    return fmt::format("{}{}{}: {}, {} undecided\n", out, out.empty() ? "" : "\n", ending(),
                       counted(outcome_.violations.size(), "broken claim"), outcome_.undecided.size());
  }

  std::string json() const {
    Json out{{"format", 1}, {"ending", ending()}, {"reason", placed(outcome_.reason.range)}};
    out["reason"]["message"] = outcome_.reason.note;
    out["violations"] = Json::array();
    for (const Violation& violation : outcome_.violations) {
      Json item = placed(violation.range);
      item.update({{"owner", violation.owner}, {"kind", name_of(violation.kind)}, {"message", violation.message}});
      if (violation.side) item["side"] = name_of(*violation.side);
      item["values"] = story_json(values_of(violation), notation_, sources_)["values"];
      out["violations"].push_back(std::move(item));
    }
    out["undecided"] = Json::array();
    for (const Range range : outcome_.undecided) out["undecided"].push_back(placed(range));
    out.update(story_json(story_, notation_, sources_));
    return dump(out, 2) + "\n";
  }

 private:
  const char* ending() const {
    static constexpr std::array kNames{"finished", "failed", "excluded", "undecided", "out-of-steps"};
    return kNames.at(static_cast<std::size_t>(outcome_.ending));
  }

  explain::Story values_of(const Violation& violation) const {
    return {.program = story_.program, .relational = story_.relational, .values = violation.values};
  }

  Json placed(Range range) const {
    return {{"file", file_of(range, sources_)}, {"line", range.begin.line}, {"column", range.begin.column}};
  }

  std::string message(const std::string& label, Colour colour, Range range, const std::string& what,
                      const Palette& palette) const {
    return fmt::format("{}: {} {}\n{}", place_of(range, sources_), palette.paint(colour, label + ":"), what,
                       snippet(range, sources_, palette, colour));
  }

  const Outcome& outcome_;
  explain::Story story_;
  explain::Notation notation_;
  const frontend::Sources& sources_;
};

ExitStatus run(const RunCommand& command, const std::shared_ptr<const typed::Program>& program,
               const explain::Subject& member, const frontend::Sources& sources) {
  const Start start = start_of(command, member);
  explain::Notation notation(*program);
  const interpreter::Input input = read_input(start.state, member.signatures, notation);
  constexpr std::uint64_t kFuelPerStep = 4;
  interpreter::Options options{.all_exists = command.member.language.all_exists,
                               .steps = command.steps,
                               .fuel = command.steps * kFuelPerStep,
                               .modules = modules_named(*program, command.modules)};
  std::size_t chosen = 0;
  options.oracle.choose = [&](const interpreter::Choice& choice,
                              const interpreter::State& state) -> std::optional<interpreter::Value> {
    if (choice.kind == interpreter::Choice::Kind::Allocation || chosen == start.choices.size()) return std::nullopt;
    notation.learn(state);
    return read_value(start.choices[chosen++], choice.type, choice.side, notation, excerpt(choice.range, sources));
  };
  const Outcome outcome = member.run(*program, input, options);
  const Report report(outcome, {program, member.relational}, notation, sources);
  print(stdout, command.json ? report.json() : report.text(Palette::of(stdout)));
  if (!outcome.violations.empty()) return ExitStatus::NotProved;
  if (outcome.ending == Ending::Excluded) return ExitStatus::Rejected;
  return outcome.ending == Ending::Finished ? ExitStatus::Success : ExitStatus::NotProved;
}

}  // namespace

// A name alone means a definition rather than an interface's declaration.
ExitStatus run_member(const RunCommand& command) {
  return with_members(
      command.member, command.json,
      [&](const auto& program, const frontend::Sources& sources, std::vector<explain::Subject> members) {
        const auto declared = [&](const explain::Subject& member) { return is_in_interface(*program, member); };
        if (!std::ranges::all_of(members, declared)) std::erase_if(members, declared);
        return run(command, program, the_only(members), sources);
      });
}

}  // namespace whyrel::driver
