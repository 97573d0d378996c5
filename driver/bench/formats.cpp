#include "driver/bench/formats.h"

#include <fmt/core.h>

#include <algorithm>

#include "driver/report/markup.h"
#include "driver/report/terminal.h"
#include "driver/report/words.h"
#include "frontend/source/decoding.h"

namespace whyrel::driver::bench {
namespace {

using frontend::printable;

// A spreadsheet takes a cell that starts with one of these signs for a formula, unless an apostrophe comes first. In
// some countries it splits at semicolons.
std::string csv_field(const std::string& raw) {
  std::string text = printable(raw);
  const std::u32string characters = frontend::characters_of(text);
  const std::size_t sign = characters.find_first_of(U"=+-@＝＋－＠");
  if (sign != std::u32string::npos && sign == characters.find_first_not_of(U' ')) text.insert(0, "'");
  if (text.find_first_of(",;\"") == std::string::npos) return text;
  std::string quoted = "\"";
  for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + "\"";
}

std::string megabytes(std::size_t kilobytes) { return std::to_string((kilobytes + 512) / 1024); }

// Names and messages come from the file system, or from results that someone else wrote.
std::string line_of(std::string_view text) { return printable(text) + "\n"; }

std::string attribute(std::string_view text) { return markup_text(printable(text)); }

std::string remarks(const CaseRecord& record) {
  std::string out = record.message.empty() ? "" : line_of(fmt::format("{}: {}", record.name, record.message));
  for (const BrittleGoal& goal : record.brittle) {
    std::string line = fmt::format("{}: brittle: {} fails under {} of {} seeds:", record.name, goal.id,
                                   goal.failing_seeds.size(), record.seeds + 1);
    for (const unsigned seed : goal.failing_seeds) line += fmt::format(" {}", seed);
    out += line_of(line);
  }
  return out;
}

double total_seconds(const Suite& suite) {
  double seconds = 0;
  for (const CaseRecord& record : suite.cases) seconds += record.seconds;
  return seconds;
}

std::string closing_line(const Suite& suite, bool compared, const std::vector<Finding>& findings) {
  const auto verified = std::ranges::count(suite.cases, "verified", &CaseRecord::verdict);
  std::string out =
      fmt::format("{} of {} verified in {:.2f} s", verified, counted(suite.cases.size(), "case"), total_seconds(suite));
  std::size_t brittle = 0;
  for (const CaseRecord& record : suite.cases) brittle += record.brittle.size();
  if (std::ranges::any_of(suite.cases, [](const CaseRecord& record) { return record.seeds != 0; })) {
    out += ", " + counted(brittle, "brittle goal");
  }
  if (compared) {
    out +=
        ", " + counted(static_cast<std::size_t>(std::ranges::count_if(findings, &Finding::regression)), "regression");
  }
  return out + "\n";
}

}  // namespace

std::string to_table(const Suite& suite, const std::optional<Suite>& baseline, const std::vector<Finding>& findings) {
  std::vector<std::vector<std::string>> rows{{"case", "verdict", "proved", "z3 won", "cvc5 won", "z3 count",
                                              "cvc5 count", "parent MB", "worker MB", "seconds",
                                              baseline ? "before" : ""}};
  std::string below;
  for (const CaseRecord& record : suite.cases) {
    const CaseRecord* before = baseline ? baseline->find(record.name) : nullptr;
    rows.push_back({printable(record.name), printable(record.verdict),
                    fmt::format("{}/{}", record.proved_count(), record.goal_count()), std::to_string(record.wins("z3")),
                    std::to_string(record.wins("cvc5")), std::to_string(record.resources("z3")),
                    std::to_string(record.resources("cvc5")), megabytes(record.parent_kb), megabytes(record.worker_kb),
                    fmt::format("{:.2f}", record.seconds),
                    before != nullptr ? fmt::format("{:.2f}", before->seconds) : ""});
    below += remarks(record);
  }
  if (baseline && baseline->tool != suite.tool) below += line_of("note: the baseline is of " + baseline->tool);
  for (const Finding& finding : findings) {
    below += line_of(fmt::format("{}: {}: {}", finding.name, finding.regression ? "regression" : "note", finding.text));
  }
  return tabulate(rows, "llrrrrrrrrr") + "\n" + below + closing_line(suite, baseline.has_value(), findings);
}

std::string cases_to_csv(const Suite& suite) {
  std::string out =
      "case,verdict,goals,proved,simplified,z3_won,cvc5_won,z3_resources,cvc5_resources,parent_kb,worker_kb,seconds,"
      "brittle\n";
  for (const CaseRecord& record : suite.cases) {
    out += fmt::format("{},{},{},{},{},{},{},{},{},{},{},{:.4f},{}\n", csv_field(record.name),
                       csv_field(record.verdict), record.goal_count(), record.proved_count(), record.simplified,
                       record.wins("z3"), record.wins("cvc5"), record.resources("z3"), record.resources("cvc5"),
                       record.parent_kb, record.worker_kb, record.seconds, record.brittle.size());
  }
  return out;
}

std::string goals_to_csv(const Suite& suite) {
  std::string out = "case,goal,status,winner,resources,seconds\n";
  for (const CaseRecord& record : suite.cases) {
    for (const GoalRecord& goal : record.goals) {
      out += fmt::format("{},{},{},{},{},{:.4f}\n", csv_field(record.name), csv_field(goal.id), csv_field(goal.status),
                         csv_field(goal.winner), goal.winning_cost(), goal.seconds);
    }
  }
  return out;
}

std::string to_junit(const Suite& suite, const std::optional<Suite>& baseline, const std::vector<Finding>& findings) {
  std::string cases;
  std::size_t failures = 0;
  std::size_t errors = 0;
  for (const CaseRecord& record : suite.cases) {
    std::string faults = baseline || record.verdict == "verified" ? "" : record.verdict;
    for (const Finding& finding : findings) {
      if (finding.regression && finding.name == record.name) faults += (faults.empty() ? "" : "; ") + finding.text;
    }
    cases += fmt::format("    <testcase classname=\"whyrel.bench\" name=\"{}\" time=\"{:.4f}\">\n",
                         attribute(record.name), record.seconds);
    if (record.verdict == "error") {
      ++errors;
      cases += fmt::format("      <error message=\"{}\"/>\n", attribute(record.message));
    } else if (!faults.empty()) {
      ++failures;
      cases += fmt::format("      <failure message=\"{}\"/>\n", attribute(faults));
    }
    const std::string output =
        fmt::format("{} of {} goals proved\n{}", record.proved_count(), record.goal_count(), remarks(record));
    cases += fmt::format("      <system-out>{}</system-out>\n    </testcase>\n", markup_text(output));
  }
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
      "  <testsuite name=\"whyrel bench\" tests=\"{}\" failures=\"{}\" errors=\"{}\" time=\"{:.4f}\">\n"
      "{}  </testsuite>\n</testsuites>\n",
      suite.cases.size(), failures, errors, total_seconds(suite), cases);
}

}  // namespace whyrel::driver::bench
