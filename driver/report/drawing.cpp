#include "driver/report/drawing.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <vector>

#include "driver/report/markup.h"

namespace whyrel::driver {
namespace {

using namespace interpreter;

// In pixels.
constexpr int kCharacter = 8;
constexpr int kLine = 20;
constexpr int kPadding = 8;
constexpr int kGap = 16;
constexpr int kBetweenColumns = 70;
constexpr int kMargin = 80;  // Where the arrows run.
constexpr int kTip = 7;
constexpr std::size_t kLongestLine = 40;

struct Box {
  Reference reference;  // Null for the variables.
  std::string title;
  std::vector<Variable> lines;
  int top = 0;

  int height() const { return kLine * static_cast<int>(lines.size() + 1) + kPadding; }
  // The middle of a line, where the title is line 0.
  int level(std::size_t line) const { return top + (kPadding + kLine) / 2 + kLine * static_cast<int>(line); }
};

class Column {
 public:
  Column(const Snapshot& snapshot, Side side, bool relational, const explain::Notation& notation)
      : side_(side), notation_(notation) {
    const Layout& layout = notation.program().layout;
    const Heap& heap = snapshot.state.heaps[side];
    boxes_.push_back({kNull, relational ? name_of(side) : "variables", snapshot.variables[side]});
    for (const auto& [id, value] : heap.globals) boxes_.back().lines.push_back({layout.globals[id].name, value});
    for (const Reference reference : notation.objects(heap, side)) {
      const Object& object = heap.objects.at(reference);
      boxes_.push_back({reference, notation.name(reference, side)});
      for (const auto& [id, value] : object.fields) boxes_.back().lines.push_back({layout.fields[id].name, value});
    }
    std::size_t longest = 0;
    for (Box& box : boxes_) {
      box.top = bottom_;
      bottom_ += box.height() + kGap;
      longest = std::max(longest, box.title.size());
      for (const Variable& line : box.lines) longest = std::max(longest, text_of(line).size());
    }
    width_ = kCharacter * static_cast<int>(longest) + 2 * kPadding;
    margin_ = heap.objects.empty() ? kPadding : kMargin;
  }

  int width() const { return width_; }
  int margin() const { return margin_; }
  int bottom() const { return bottom_; }
  int level_of(Reference object) const { return std::ranges::find(boxes_, object, &Box::reference)->level(0); }

  std::string svg(int left) const {
    std::string out;
    for (const Box& box : boxes_) {
      out += fmt::format(R"(<g class="{}"><rect x="{}" y="{}" width="{}" height="{}" rx="5"/>)",
                         box.reference == kNull ? "roots" : "object", left, box.top, width_, box.height());
      for (std::size_t line = 0; line <= box.lines.size(); ++line) {
        out += fmt::format(R"(<text x="{}" y="{}" dominant-baseline="middle" class="{}">{}</text>)", left + kPadding,
                           box.level(line), line == 0 ? "title" : "",
                           markup_text(line == 0 ? box.title : text_of(box.lines[line - 1])));
        if (line != 0) out += arrows(box.lines[line - 1].value, box.level(line), left);
      }
      out += "</g>\n";
    }
    return out;
  }

 private:
  std::string text_of(const Variable& line) const {
    const std::string text = line.name + " = " + notation_.text(line.value, side_);
    return text.size() <= kLongestLine ? text : text.substr(0, kLongestLine - 3) + "...";
  }

  // A longer arrow swings further out, so that few cross.
  std::string arrows(const Value& value, int from, int left) const {
    Region targets;
    collect_references(value, targets);
    const int outward = side_ == Side::Left ? -1 : 1;
    const int edge = side_ == Side::Left ? left : left + width_;
    std::string out;
    for (const Box& target : boxes_) {
      if (target.reference == kNull || !targets.contains(target.reference)) continue;
      const int to = target.level(0);
      const int base = edge + outward * kTip;
      const int swing = edge + outward * std::min(kMargin + kGap, 2 * kGap + std::abs(to - from) / 4);
      out += fmt::format(R"(<path class="{}" d="M{},{} C{},{} {},{} {},{}"/>)",
                         value.as<Reference>() != nullptr ? "arrow" : "member", edge, from, swing, from, swing, to,
                         base, to);
      out += fmt::format(R"(<polygon class="tip" points="{},{} {},{} {},{}"/>)", edge, to, base, to - 4, base, to + 4);
    }
    return out;
  }

  Side side_;
  const explain::Notation& notation_;
  std::vector<Box> boxes_;
  int width_ = 0;
  int margin_ = 0;
  int bottom_ = kPadding;
};

}  // namespace

std::string drawing(const Snapshot& snapshot, bool relational, const explain::Notation& notation) {
  const Column left(snapshot, Side::Left, relational, notation);
  std::string content = left.svg(left.margin());
  const int left_edge = left.margin() + left.width();
  int width = left_edge + kPadding;
  int height = left.bottom();
  if (relational) {
    const Column right(snapshot, Side::Right, relational, notation);
    const int right_edge = left_edge + kBetweenColumns;
    content += right.svg(right_edge);
    for (const auto& [first, second] : snapshot.state.refperm) {
      content += fmt::format(R"(<path class="pair" d="M{},{} L{},{}"><title>paired by the refperm</title></path>)",
                             left_edge, left.level_of(first), right_edge, right.level_of(second));
    }
    width = right_edge + right.width() + right.margin();
    height = std::max(height, right.bottom());
  }
  return fmt::format("<svg role=\"img\" aria-label=\"variables and objects\" width=\"{}\" height=\"{}\">\n{}</svg>",
                     width, height, content);
}

}  // namespace whyrel::driver
