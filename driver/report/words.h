// Phrases that several reports share.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "driver/pipeline/result.h"

namespace whyrel::driver {

inline bool contains(Range outer, Range inner) {
  return outer.file == inner.file && outer.begin <= inner.begin && inner.end <= outer.end;
}

// "1 goal", "2 goals".
std::string counted(std::size_t count, std::string_view noun);

// The file's name in valid UTF-8, or empty if there is no place.
std::string file_of(Range range, const frontend::Sources& sources);

// "file:line:column" in printable text, or "whyrel" if there is no place.
std::string place_of(Range range, const frontend::Sources& sources);

// The source text on one line, shortened if it is long.
std::string excerpt(Range range, const frontend::Sources& sources);

// "cannot show that ..", with the side if the goal has one.
std::string complaint(const GoalResult& goal);

// Why a goal is not proved.
std::string_view reason(const GoalResult& goal);

// As a POSIX shell needs it. Bytes that are not printable text stand as escapes within `$'..'`.
std::string shell_word(std::string_view word);

}  // namespace whyrel::driver
