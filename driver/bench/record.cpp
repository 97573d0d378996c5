#include "driver/bench/record.h"

#include <fmt/core.h>

#include <algorithm>

#include "driver/report/json_value.h"
#include "driver/system/files.h"

namespace whyrel::driver::bench {
namespace {

constexpr int kFormat = 1;

// A JSON array with each item on a line of its own.
template <typename Item, typename Write>
std::string lines(const std::vector<Item>& items, std::string_view indent, Write write) {
  std::string out;
  for (const Item& item : items) out += fmt::format("{}\n{}{}", out.empty() ? "" : ",", indent, write(item));
  return "[" + out + "]";
}

std::string write_goal(const GoalRecord& goal) {
  return dump({{"id", goal.id},
               {"status", goal.status},
               {"winner", goal.winner},
               {"seconds", rounded(goal.seconds)},
               {"resources", goal.costs}},
              -1);
}

std::string write_case(const CaseRecord& record) {
  Json brittle = Json::array();
  for (const BrittleGoal& goal : record.brittle)
    brittle.push_back({{"id", goal.id}, {"failing_seeds", goal.failing_seeds}});
  std::string head = dump({{"name", record.name},
                           {"verdict", record.verdict},
                           {"message", record.message},
                           {"goal_count", record.goal_count()},
                           {"proved", record.proved_count()},
                           {"simplified", record.simplified},
                           {"seconds", rounded(record.seconds)},
                           {"parent_kb", record.parent_kb},
                           {"worker_kb", record.worker_kb},
                           {"seeds", record.seeds},
                           {"brittle", brittle}},
                          -1);
  head.pop_back();
  return fmt::format(R"({},"goals":{}}})", head, lines(record.goals, "    ", write_goal));
}

std::string write_finding(const Finding& finding) {
  return dump({{"case", finding.name}, {"regression", finding.regression}, {"text", finding.text}}, -1);
}

CaseRecord read_case(const Json& json) {
  CaseRecord record;
  json.at("name").get_to(record.name);
  json.at("verdict").get_to(record.verdict);
  json.at("message").get_to(record.message);
  json.at("seconds").get_to(record.seconds);
  json.at("parent_kb").get_to(record.parent_kb);
  json.at("worker_kb").get_to(record.worker_kb);
  json.at("simplified").get_to(record.simplified);
  json.at("seeds").get_to(record.seeds);
  for (const Json& goal : json.at("goals")) {
    record.goals.push_back({goal.at("id").get<std::string>(), goal.at("status").get<std::string>(),
                            goal.at("winner").get<std::string>(), goal.at("seconds").get<double>(),
                            goal.at("resources").get<Costs>()});
  }
  for (const Json& goal : json.at("brittle")) {
    record.brittle.push_back({goal.at("id").get<std::string>(), goal.at("failing_seeds").get<std::vector<unsigned>>()});
  }
  return record;
}

}  // namespace

std::size_t CaseRecord::proved_count() const {
  return simplified + static_cast<std::size_t>(std::ranges::count_if(goals, &GoalRecord::proved));
}

std::size_t CaseRecord::wins(std::string_view solver) const {
  return static_cast<std::size_t>(
      std::ranges::count_if(goals, [&](const GoalRecord& goal) { return solver_of(goal.winner) == solver; }));
}

std::uint64_t CaseRecord::resources(std::string_view solver) const {
  std::uint64_t sum = 0;
  for (const GoalRecord& goal : goals) {
    if (solver_of(goal.winner) == solver) sum += goal.winning_cost();
  }
  return sum;
}

const CaseRecord* Suite::find(std::string_view name) const {
  const auto found = std::ranges::find(cases, name, &CaseRecord::name);
  return found == cases.end() ? nullptr : &*found;
}

std::string to_json(const Suite& suite, const std::vector<Finding>& findings) {
  return fmt::format("{{\"bench_format\":{},\"tool\":{},\n\"findings\":{},\n\"cases\":{}}}\n", kFormat,
                     dump(suite.tool, -1), lines(findings, "  ", write_finding), lines(suite.cases, "  ", write_case));
}

std::string with_replacement_characters(const std::string& raw_name) {
  return Json::parse(dump(raw_name, -1)).get<std::string>();
}

Suite suite_from_json(const std::string& text, const std::string& origin) {
  try {
    const Json json = Json::parse(text);
    if (json.at("bench_format") != kFormat) {
      throw UsageError(
          fmt::format("`{}` has format {}, and this version reads format {}: record it again with `--save`", origin,
                      dump(json.at("bench_format"), -1), kFormat));
    }
    Suite suite{json.at("tool").get<std::string>()};
    for (const Json& record : json.at("cases")) suite.cases.push_back(read_case(record));
    return suite;
  } catch (const Json::exception& error) {
    throw UsageError(fmt::format("`{}` does not hold results of `whyrel bench`: {}", origin, error.what()));
  }
}

}  // namespace whyrel::driver::bench
