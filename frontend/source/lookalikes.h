// Hints for characters that look like ours and are not, as text copied from a PDF or a word processor has them.
#pragma once

#include <string>
#include <string_view>

namespace whyrel::frontend {

// The end of a message that names the first such character in `text` and says what to type. Empty if there is none.
std::string lookalike_hint(std::string_view text);

// The same for text in which anything but ASCII is out of place: any other character gets its code point.
std::string stray_hint(std::string_view text);

// What those hints say to type in the place of `c`. Empty if they name nothing.
std::string_view plain_spelling(char32_t c);

// Whether `text` starts with `-`, or with a dash that stands for one.
bool starts_with_dash(std::string_view text);

}  // namespace whyrel::frontend
