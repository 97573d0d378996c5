#include "driver/report/html.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "driver/report/drawing.h"
#include "driver/report/markup.h"
#include "driver/report/table.h"
#include "driver/report/text.h"
#include "driver/report/words.h"

namespace whyrel::driver {
namespace {

constexpr std::string_view kHead = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>whyrel report</title>
<style>
:root { color-scheme: light dark; --ink: #1f2328; --paper: #fff; --faint: #59636e; --rule: #d1d9e0; --shade: #f6f8fa;
  --good: #dafbe1; --bad: #ffe1de; --open: #fff3bf; --link: #0969da; --pair: #8250df; }
@media (prefers-color-scheme: dark) { :root { --ink: #e6edf3; --paper: #0d1117; --faint: #9198a1; --rule: #3d444d;
  --shade: #151b23; --good: #12361f; --bad: #4c1d1d; --open: #43360c; --link: #6cb6ff; --pair: #c297ff; } }
body { font: 15px/1.45 system-ui, sans-serif; color: var(--ink); background: var(--paper); max-width: 72rem;
  margin: 0 auto; padding: 1rem; }
a { color: var(--link); }
h1 { font-size: 1.25rem; padding: .6rem .8rem; border-radius: 6px; }
h2 { font-size: 1.15rem; margin-top: 2rem; border-bottom: 1px solid var(--rule); }
h3 { font-size: 1rem; margin: .6rem 0; }
pre, .code, svg { font: 13px/1.45 ui-monospace, "DejaVu Sans Mono", monospace; }
pre { background: var(--shade); padding: .5rem; margin: .4rem 0; overflow-x: auto; }
article { border: 1px solid var(--rule); border-radius: 6px; padding: 0 .8rem .8rem; margin: 1rem 0; }
table { border-collapse: collapse; }
th, td { text-align: left; vertical-align: top; padding: .1rem .7rem; }
th, figcaption { background: var(--shade); font-weight: 600; }
figcaption { padding: .1rem .7rem; }
figure { margin: 0; max-width: 100%; overflow-x: auto; }
.wide { overflow-x: auto; }
.story { display: flex; flex-wrap: wrap; gap: 1rem 2rem; align-items: flex-start; }
.source { width: 100%; }
.source td { white-space: pre; padding: 0 .6rem; tab-size: 4; }
.source td:first-child { color: var(--faint); text-align: right; user-select: none; }
.source td:nth-child(2) { user-select: none; }
.source td:last-child { width: 100%; }
.good { background: var(--good); } .bad { background: var(--bad); } .open { background: var(--open); }
:target { outline: 2px solid var(--link); }
svg text { fill: var(--ink); } svg .title { font-weight: 700; }
svg rect { fill: var(--shade); stroke: var(--faint); } svg .roots rect { fill: var(--paper); }
svg path { fill: none; stroke: var(--link); stroke-width: 1.3; } svg .tip { fill: var(--link); }
svg .member { stroke-dasharray: 2 3; } svg .pair { stroke: var(--pair); stroke-width: 2; stroke-dasharray: 6 4; }
</style>
</head>
<body>
)";

const char* class_of(const GoalResult& goal) {
  return goal.proved() ? "good" : goal.outcome.status == smt::Status::Refuted ? "bad" : "open";
}

std::string row(const std::vector<std::string>& cells, std::string_view tag = "td", std::string_view attributes = "") {
  std::string out = fmt::format("<tr{}>", attributes);
  for (const std::string& cell : cells) out += fmt::format("<{0}>{1}</{0}>", tag, cell);
  return out + "</tr>\n";
}

std::string section(std::string_view title, const std::string& content) {
  return content.empty() ? "" : fmt::format("<h2>{}</h2>\n{}", title, content);
}

std::string table(const std::vector<std::string>& heads, const std::string& rows) {
  return rows.empty() ? "" : "<div class=\"wide\"><table>\n" + row(heads, "th") + rows + "</table></div>\n";
}

class Page {
 public:
  explicit Page(const Result& result) : result_(result), sources_(result.sources) {}

  std::string text() const {
    const Verdict verdict = result_.verdict();
    const char* colour = verdict == Verdict::Verified ? (result_.partial ? "open" : "good") : "bad";
    const std::string messages = diagnostics_text(result_.diagnostics, sources_, {});
    return fmt::format("{}<h1 class=\"{}\">{}</h1>\n", kHead, colour, markup_text(summary(result_))) +
           section("Errors and warnings", messages.empty() ? "" : "<pre>" + markup_text(messages) + "</pre>\n") +
           section("Goals that are not proved", failures()) + section("Timeouts", timeouts()) +
           section("Taken on trust", assumptions()) + section("Linking", links()) + section("Source", files()) +
           section("All goals", goals()) + "</body>\n</html>\n";
  }

 private:
  std::string place(Range range) const {
    if (!range.known()) return "";
    return fmt::format("<a href=\"#file{}-{}\">{}</a>", range.file.index, range.begin.line,
                       markup_text(place_of(range, sources_)));
  }

  std::string story(const explain::Counterexample& counterexample) const {
    const explain::Story& told = counterexample.story;
    explain::Notation notation(*told.program);
    notation.learn(told);
    std::string rows;
    for (const Section& part : sections_of(told, notation, sources_)) {
      const auto cells = [&](const std::string& label, const std::string& left, const std::string& right) {
        std::vector<std::string> all{markup_text(label), markup_text(left)};
        if (told.relational) all.push_back(markup_text(right));
        return all;
      };
      rows += row(cells(part.title, told.relational ? "left" : "", "right"), "th");
      for (const Row& it : part.rows) rows += row(cells(it.label, it.cells.left, it.cells.right));
    }
    std::string figures;
    const auto draw = [&](const std::string& title, const interpreter::Snapshot& snapshot) {
      figures += fmt::format("<figure><figcaption>{}</figcaption>{}</figure>\n", markup_text(title),
                             drawing(snapshot, told.relational, notation));
    };
    draw("on entry", told.input);
    if (!told.scenes.empty()) draw(told.scenes.back().title, told.scenes.back().snapshot);
    return fmt::format(
        "<p>explain::Counterexample: {}.</p>\n<div class=\"story\"><table class=\"code\">\n{}</table>\n{}</div>\n",
        markup_text(counterexample.explanation), rows, figures);
  }

  std::string failures() const {
    std::string out;
    for (std::size_t i = 0; i < result_.goals.size(); ++i) {
      const GoalResult& goal = result_.goals[i];
      if (goal.proved()) continue;
      out += fmt::format("<article id=\"goal{}\">\n<h3>{}: {}</h3>\n<p><span class=\"{}\">{}</span> {}: {}.</p>\n", i,
                         place(goal.obligation.range), markup_text(complaint(goal)), class_of(goal), status_name(goal),
                         markup_text(goal.id), markup_text(reason(goal)));
      if (goal.conjunct.known()) out += "<pre>" + markup_text(excerpt(goal.conjunct, sources_)) + "</pre>\n";
      for (const Related& related : goal.obligation.related) {
        out += fmt::format("<p>{} {}</p>\n", place(related.range), markup_text(related.note));
      }
      out += (goal.counterexample ? story(*goal.counterexample) : "") + "</article>\n";
    }
    return out;
  }

  std::string timeouts() const {
    std::string rows;
    for (const GoalResult& goal : result_.goals) {
      if (goal.outcome.status != smt::Status::Timeout) continue;
      rows += row({markup_text(goal.id), place(goal.obligation.range), "", "", "timeout",
                   fmt::format("{:.2f}", goal.outcome.seconds)},
                  "td", " class=\"open\"");
      for (const smt::Attempt& attempt : goal.outcome.attempts) {
        rows += row({"", "", std::string(name_of(attempt.solver)), markup_text(attempt.configuration),
                     std::string(name_of(attempt.answer)), fmt::format("{:.2f}", attempt.seconds)});
      }
    }
    return table({"goal", "place", "solver", "configuration", "answer", "seconds"}, rows);
  }

  std::string assumptions() const {
    std::string rows;
    for (const ir::Assumption& it : result_.assumptions) rows += row({place(it.range), it.kind, markup_text(it.text)});
    return table({"place", "kind", "what"}, rows);
  }

  std::string links() const {
    std::string out;
    for (const LinkResult& link : result_.links) {
      out += fmt::format("<p class=\"{}\">{} {}</p>\n", link.established ? "good" : "open", place(link.range),
                         markup_text(link.text));
    }
    return out;
  }

  // The first goal of the worst kind speaks for a line.
  std::string line_status(const std::vector<std::size_t>& goals, const char*& colour) const {
    const auto rank = [&](std::size_t i) {
      return result_.goals[i].proved() ? 0 : result_.goals[i].outcome.status == smt::Status::Refuted ? 2 : 1;
    };
    const std::size_t worst = std::ranges::max(goals, {}, rank);
    colour = class_of(result_.goals[worst]);
    if (rank(worst) == 0) return fmt::format("{} proved", goals.size());
    return fmt::format("<a href=\"#goal{}\">{}</a>", worst, status_name(result_.goals[worst]));
  }

  std::string file(FileId id) const {
    std::map<std::uint32_t, std::vector<std::size_t>> goals;
    std::map<std::uint32_t, std::pair<const char*, const char*>> remarks;  // A word and a colour.
    const auto line_of = [&](Range range) { return range.file == id ? range.begin.line : 0; };
    for (std::size_t i = 0; i < result_.goals.size(); ++i)
      goals[line_of(result_.goals[i].obligation.range)].push_back(i);
    for (const ir::Assumption& it : result_.assumptions) remarks[line_of(it.range)] = {"trusted", "open"};
    for (const frontend::Diagnostic& it : result_.diagnostics.all()) {
      if (it.severity == frontend::Severity::Error) remarks[line_of(it.range)] = {"error", "bad"};
      remarks.try_emplace(line_of(it.range), "warning", "open");
    }
    std::string rows;
    for (std::uint32_t line = 1; line <= sources_[id].line_starts.size(); ++line) {
      const char* colour = "";
      std::string status = goals.contains(line) ? line_status(goals.at(line), colour) : "";
      if (const auto remark = remarks.find(line); remark != remarks.end()) {
        status += fmt::format("{}{}", status.empty() ? "" : ", ", remark->second.first);
        if (std::string_view(colour) != "bad") colour = remark->second.second;
      }
      rows += row({std::to_string(line), status, markup_text(sources_.line(id, line))}, "td",
                  fmt::format(R"( id="file{}-{}" class="{}")", id.index, line, colour));
    }
    return fmt::format("<h3>{}</h3>\n<div class=\"wide\"><table class=\"source code\">\n{}</table></div>\n",
                       markup_text(frontend::printable(sources_[id].name)), rows);
  }

  std::string files() const {
    std::string out;
    for (std::uint32_t i = 0; i < sources_.size(); ++i) out += file({i});
    return out;
  }

  std::string goals() const {
    std::string rows;
    for (const GoalResult& goal : result_.goals) {
      rows += row({markup_text(goal.id), place(goal.obligation.range), std::string(status_name(goal)),
                   fmt::format("{}{}", goal.solver(), goal.outcome.cached ? " (cached)" : ""),
                   fmt::format("{:.3f}", goal.outcome.seconds)},
                  "td", goal.proved() ? "" : fmt::format(" class=\"{}\"", class_of(goal)));
    }
    return table({"goal", "place", "status", "solver", "seconds"}, rows);
  }

  const Result& result_;
  const frontend::Sources& sources_;
};

}  // namespace

std::string html_report(const Result& result) { return Page(result).text(); }

}  // namespace whyrel::driver
