// Changes to the text of a program.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/source/sources.h"

namespace whyrel::infer {

struct Edit {
  Range range;       // What it replaces. Empty for an insertion.
  std::string text;  // ASCII, with no comment.
  Range origin;      // What a report points to in place of the new text.
};

// The edits of a file are in order, and do not overlap.
using Edits = std::vector<Edit>;

// Puts `lines` after the last clause, each on a line of its own, and takes out `invariant auto`. `owner` is the loop,
// or the name of the method.
Edits clause_edits(const frontend::Sources& sources, Range owner, const Opening& opening,
                   const std::vector<std::string>& lines, bool drops_requests);
// Puts a biprogram in the place of `auto`, and after it the further members of the bimodule in `more`.
Edit body_edit(const frontend::Sources& sources, Range name, Range request, std::string_view body,
               std::string_view more);

std::string edited_text(const frontend::Sources& sources, FileId file, const Edits& edits);

// The edits with each text on one line, so that no line of the file changes its number.
Edits flattened(Edits edits);
// Where a range of the text after flattened `edits` lies in the text before.
Range original_range(Range range, const Edits& edits);
bool is_in_new_text(Range range, const Edits& edits);

// The bytes of a file after the edits, in its own encoding and with its own line ends. Nothing if they do not decode to
// the text that was edited.
std::optional<std::string> edited_bytes(std::string_view bytes, const frontend::Sources& sources, FileId file,
                                        const Edits& edits);

// A unified diff between two texts. Empty if they are equal.
std::string unified_diff(std::string_view name, std::string_view before, std::string_view after);

}  // namespace whyrel::infer
