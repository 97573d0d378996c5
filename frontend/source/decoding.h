// Turns the bytes that an editor saved into clean UTF-8.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace whyrel::frontend {

// Reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. A byte that is not UTF-8 is read as Windows-1252,
// which includes Latin-1. Lines end in \n, exotic spaces become plain ones, invisible marks are dropped and control
// characters become U+FFFD. Gives nothing for binary data.
std::optional<std::string> decode(std::string_view bytes);

// The characters that `decode` starts from, and those of them that it drops.
std::u32string code_points(std::string_view bytes);
bool is_invisible(char32_t c);

// Keeps what is UTF-8 and reads the other bytes as Windows-1252. For file names and arguments.
std::string to_utf8(std::string_view bytes);
std::u32string characters_of(std::string_view bytes);
std::string to_utf8(char32_t c);

// False for what would move the cursor, reorder or break a line, or be refused by XML.
bool is_printable(char32_t c);

// As to_utf8, with an escape such as `\x1B` for each character that is neither printable nor among `kept`.
std::string printable(std::string_view bytes, std::string_view kept = "");

// The offset in UTF-8 `line` of `column`, which counts code points from 1. The line's size if it is shorter.
std::size_t offset_of_column(std::string_view line, std::size_t column);

// The number of code points in UTF-8 `text`.
std::size_t length_of(std::string_view text);

}  // namespace whyrel::frontend
