// The text of one file, with its comments told from its code.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "frontend/source/sources.h"

namespace whyrel::driver::navigation {

bool is_name_character(char c);

// Offsets count bytes. A position outside the text means the nearest within it.
class Text {
 public:
  Text(const frontend::SourceFile& source, FileId file, bool is_theory);

  bool is_theory() const { return is_theory_; }
  // The text with blanks for its comments.
  std::string_view code() const { return code_; }
  std::string_view code(Range range) const;
  std::size_t offset(Position position) const;
  Position position(std::size_t offset) const;
  Range range(std::size_t begin, std::size_t end) const { return {file_, position(begin), position(end)}; }

  bool is_in_comment(std::size_t offset) const;
  // Where the name that reaches `offset` starts. That is `offset` if there is none.
  std::size_t word_start(std::size_t offset) const;
  // The name that starts at `offset`, which may be empty.
  std::string_view word_at(std::size_t offset) const;
  // The name or the sign that ends before `offset`, with only blanks between. It is a part of `code()`.
  std::string_view token_before(std::size_t offset) const;
  std::size_t offset(std::string_view part) const { return static_cast<std::size_t>(part.data() - code_.data()); }
  std::size_t skip_blanks(std::size_t offset) const;
  // The last place in `range` where `name` stands as a word. Unknown if there is none.
  Range find(std::string_view name, Range range) const;

  // As written, less the indentation of its first line.
  std::string excerpt(Range range) const;
  // On one line, without comments, and cut short if it is long.
  std::string summary(Range range) const;
  // The words of the comment that ends just above `position`, or before it on its line.
  std::string comment_above(Position position) const;

 private:
  struct Comment {
    std::size_t begin;
    std::size_t end;
    bool is_closed;  // By a mark, and not by the end of its line or of the file.
  };

  Comment block_comment(std::size_t begin) const;
  std::string words_of(const Comment& comment) const;

  FileId file_;
  bool is_theory_;
  std::string text_;
  std::string code_;
  std::vector<std::size_t> line_starts_;
  std::vector<Comment> comments_;
};

}  // namespace whyrel::driver::navigation
