#include "test/end_to_end/examples.h"

#include <algorithm>
#include <cctype>
#include <optional>
#include <sstream>

#include "test/end_to_end/expectations.h"
#include "test/support/scratch.h"

namespace whyrel::test {
namespace {

struct Block {
  std::string language;
  std::size_t line;
  std::string text;  // After blank lines, so that messages give the page's line numbers.
};

std::vector<Block> blocks_of(const std::filesystem::path& page) {
  std::vector<Block> blocks;
  std::istringstream lines(driver::read_file(page));
  bool inside = false;
  std::size_t number = 0;
  for (std::string line; std::getline(lines, line);) {
    ++number;
    line.erase(line.find_last_not_of(" \r") + 1);
    const std::size_t start = line.find_first_not_of(' ');
    if (start != std::string::npos && line.compare(start, 3, "```") == 0) {
      inside = !inside;
      if (inside) blocks.push_back({line.substr(start + 3), number, std::string(number, '\n')});
    } else if (inside) {
      blocks.back().text += line + "\n";
    }
  }
  return blocks;
}

// The name of the first theory or module, in lower case.
std::optional<std::string> theory_name(const Block& block) {
  std::istringstream words(block.text);
  for (std::string word; words >> word;) {
    if ((word == "theory" || word == "module") && words >> word) {
      std::ranges::transform(word, word.begin(), [](unsigned char c) { return static_cast<char>(std::tolower(c)); });
      return word;
    }
  }
  return std::nullopt;
}

}  // namespace

std::vector<std::size_t> example_lines(const std::filesystem::path& page) {
  std::vector<std::size_t> lines;
  for (const Block& block : blocks_of(page)) {
    if (block.language == "rl") lines.push_back(block.line);
  }
  return lines;
}

std::string example_fault(const std::filesystem::path& page, std::size_t line) {
  const std::vector<Block> blocks = blocks_of(page);
  const std::string& program = std::ranges::find(blocks, line, &Block::line)->text;
  const Scratch folder;
  folder.write("example.rl", program);
  for (const Block& block : blocks) {
    const auto name = block.language == "mlw" ? theory_name(block) : std::nullopt;
    if (name && program.find("import theory") != std::string::npos) folder.write(*name + ".mlw", block.text);
  }
  return unmet_expectations(folder.path());
}

}  // namespace whyrel::test
