// A generated program, as a tree of lines from which parts can be taken away.
#pragma once

#include <string>
#include <vector>

namespace whyrel::test::soundness {

struct Part {
  enum class Kind {
    Fixed,     // A line if it has text, and then its parts.
    Optional,  // The same, but the program still parses without it.
    Block,     // Commands, or `skip` if there are none.
    Claim,     // One line: the keyword in `text`, and the disjunction of its parts.
    Staple,    // A claim that other proofs are likely to need.
  };
  Kind kind = Kind::Fixed;
  std::string text;
  std::vector<Part> parts;
  bool dropped = false;

  bool is_claim() const { return kind == Kind::Claim || kind == Kind::Staple; }
  bool is_lemma() const { return is_claim() && text.starts_with("lemma"); }
};

Part fixed(std::string text, std::vector<Part> parts = {});
Part optional(std::string text, std::vector<Part> parts = {});
Part block(std::vector<Part> commands);
Part claim(std::string keyword, std::string formula, Part::Kind kind = Part::Kind::Claim);

std::string text_of(const Part& program);
// For each line, counted from 1, the innermost part around it that can be dropped, or null.
std::vector<Part*> parts_by_line(Part& program);
// Makes its commands stay, for the sake of a copy that has to match them. Claims and assumptions can still go.
void freeze(Part& part);
// Erases the parts that are dropped.
void prune(Part& program);
// Each lacks one part, or has a block in place of the command around it. Some may not type-check.
std::vector<Part> smaller_than(const Part& program);

}  // namespace whyrel::test::soundness
