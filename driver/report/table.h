// A story as a table, with the left and the right side next to each other.
#pragma once

#include <string>
#include <vector>

#include "explain/notation.h"
#include "frontend/source/sources.h"

namespace whyrel::driver {

struct Row {
  std::string label;
  BySide<std::string> cells;
};

struct Section {
  std::string title;
  std::vector<Row> rows;
};

// Each scene has only the rows that differ from the scene before. No section is empty.
std::vector<Section> sections_of(const explain::Story& story, const explain::Notation& notation,
                                 const frontend::Sources& sources);

// Each line starts with `indent`.
std::string story_text(const explain::Story& story, const explain::Notation& notation, const frontend::Sources& sources,
                       const std::string& indent);

// The explanation and the table, to follow the message about the goal. A note stands below a snippet of source.
std::string counterexample_text(const explain::Counterexample& counterexample, const frontend::Sources& sources,
                                bool is_note);

}  // namespace whyrel::driver
