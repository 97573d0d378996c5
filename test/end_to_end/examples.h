// The programs in the manual.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

namespace whyrel::test {

// The lines of a Markdown page on which a ```rl block opens. A ```rl fragment block is not one.
std::vector<std::size_t> example_lines(const std::filesystem::path& page);

// As unmet_expectations, for the block that opens on `line`. It may import the theories in the page's ```mlw blocks.
std::string example_fault(const std::filesystem::path& page, std::size_t line);

}  // namespace whyrel::test
