#include "driver/report/table.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "driver/report/terminal.h"
#include "driver/report/words.h"
#include "frontend/source/decoding.h"

namespace whyrel::driver {
namespace {

using namespace interpreter;

constexpr std::size_t kMostRepeats = 6;  // Of one guard or one choice.
constexpr std::size_t kWidestLabel = 48;

std::string shortened(const std::string& text) {
  const std::size_t cut = frontend::offset_of_column(text, kWidestLabel + 1);
  return cut < text.size() ? text.substr(0, cut) + "..." : text;
}

// Puts what the two sides call by one label into one row.
class Rows {
 public:
  // A label that comes again on one side starts another row.
  void add(const std::string& label, Side side, std::string cell) {
    auto row = std::ranges::find_if(rows_, [&](const Row& it) { return it.label == label && it.cells[side].empty(); });
    if (row == rows_.end()) row = rows_.insert(row, {label});
    row->cells[side] = std::move(cell);
  }

  // A label that comes again on one side adds to its list.
  void append(const std::string& label, Side side, const std::string& item) {
    const std::size_t count = ++counts_[{label, side}];
    if (count == 1) return add(label, side, item);
    std::string& cell = std::ranges::find(rows_, label, &Row::label)->cells[side];
    if (count <= kMostRepeats + 1) cell += ", " + (count <= kMostRepeats ? item : "...");
  }

  std::vector<Row> take() && { return std::move(rows_); }

 private:
  std::vector<Row> rows_;
  std::map<std::pair<std::string, Side>, std::size_t> counts_;
};

std::string object_text(Reference reference, const Object& object, Side side, const explain::Notation& notation) {
  std::string fields;
  for (const auto& [id, value] : object.fields) {
    fields += fmt::format("{}{} = {}", fields.empty() ? "" : ", ", notation.program().layout.fields[id].name,
                          notation.text(value, side));
  }
  return notation.name(reference, side) + (fields.empty() ? "" : " {" + fields + "}");
}

// Shows the states of a story one after the other.
class States {
 public:
  States(const explain::Notation& notation, bool relational) : notation_(notation), relational_(relational) {}

  std::vector<Row> next(const Snapshot& snapshot) {
    Rows rows;
    const auto show = [&](const std::string& label, const std::string& key, Side side, const std::string& cell) {
      if (std::exchange(shown_[{key, side}], cell) != cell) rows.add(label, side, cell);
    };
    for (const Side side : kSides) {
      for (const Variable& variable : snapshot.variables[side]) {
        show(variable.name, variable.name, side, notation_.text(variable.value, side));
      }
    }
    for (const Side side : kSides) {
      if (side == Side::Right && !relational_) break;
      for (const auto& [id, value] : snapshot.state.heaps[side].globals) {
        const std::string& name = notation_.program().layout.globals[id].name;
        const bool hidden = std::ranges::count(snapshot.variables[side], name, &Variable::name) != 0;
        show(hidden ? "global " + name : name, "global " + name, side, notation_.text(value, side));
      }
    }
    for (const Side side : kSides) {
      for (const Reference reference : notation_.objects(snapshot.state.heaps[side], side)) {
        const Object& object = snapshot.state.heaps[side].objects.at(reference);
        show("object", fmt::format("{}", reference.index), side, object_text(reference, object, side, notation_));
      }
    }
    for (const Reference left : notation_.objects(snapshot.state.heaps.left, Side::Left)) {
      if (!snapshot.state.refperm.contains(left) || !paired_.insert(left).second) continue;
      const Reference right = snapshot.state.refperm.at(left);
      rows.add("refperm pairs", Side::Left, notation_.name(left, Side::Left));
      rows.add("refperm pairs", Side::Right, notation_.name(right, Side::Right));
    }
    const BySide<Heap>& heaps = snapshot.state.heaps;
    if (relational_ && paired_.empty() && !heaps.left.objects.empty() && !heaps.right.objects.empty()) {
      for (const Side side : kSides) show("refperm pairs", "refperm pairs", side, "nothing");
    }
    return std::move(rows).take();
  }

 private:
  const explain::Notation& notation_;
  bool relational_;
  std::map<std::pair<std::string, Side>, std::string> shown_;
  std::set<Reference> paired_;
};

std::vector<Row> observation_rows(const std::vector<Observation>& observations, const explain::Notation& notation) {
  Rows rows;
  for (const Observation& observation : observations) {
    const Side side = observation.side.value_or(Side::Left);
    rows.add(shortened(observation.text), side, notation.text(observation.value, side));
  }
  return std::move(rows).take();
}

}  // namespace

std::vector<Section> sections_of(const explain::Story& story, const explain::Notation& notation,
                                 const frontend::Sources& sources) {
  const auto label = [&](Range range) {
    return fmt::format("line {}: {}", range.begin.line, shortened(excerpt(range, sources)));
  };
  Rows choices;
  for (const auto& [choice, value] : story.choices) {
    if (value.known()) choices.append(label(choice.range), choice.side, notation.text(value, choice.side));
  }
  Rows branches;
  for (const Branch& branch : story.branches) {
    branches.append(label(branch.range), branch.side.value_or(Side::Left), branch.taken ? "true" : "false");
  }
  States states(notation, story.relational);
  std::vector<Section> sections{{"on entry", states.next(story.input)},
                                {"uninterpreted functions", observation_rows(story.functions, notation)},
                                {"choices", std::move(choices).take()}};
  for (const explain::Scene& scene : story.scenes) sections.push_back({scene.title, states.next(scene.snapshot)});
  sections.insert(sections.end() - (story.scenes.empty() ? 0 : 1), {"branches", std::move(branches).take()});
  sections.push_back({"in the claim", observation_rows(story.values, notation)});
  std::erase_if(sections, [](const Section& section) { return section.rows.empty(); });
  return sections;
}

std::string story_text(const explain::Story& story, const explain::Notation& notation, const frontend::Sources& sources,
                       const std::string& indent) {
  std::vector<std::vector<std::string>> lines;
  for (const Section& section : sections_of(story, notation, sources)) {
    lines.push_back({indent + section.title});
    if (lines.size() == 1 && story.relational) lines.back().insert(lines.back().end(), {"left", "right"});
    for (const Row& row : section.rows) lines.push_back({indent + "  " + row.label, row.cells.left, row.cells.right});
  }
  return tabulate(lines, "lll");
}

std::string counterexample_text(const explain::Counterexample& counterexample, const frontend::Sources& sources,
                                bool is_note) {
  explain::Notation notation(*counterexample.story.program);
  notation.learn(counterexample.story);
  return fmt::format("{}counterexample: {}\n{}", is_note ? "      = " : "", counterexample.explanation,
                     story_text(counterexample.story, notation, sources, is_note ? "        " : "  "));
}

}  // namespace whyrel::driver
