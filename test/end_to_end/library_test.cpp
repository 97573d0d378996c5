// A run trusts the embedded library. Here each of its files is loaded as a user's would be, so its goals are proved.
#include <catch2/catch.hpp>
#include <sstream>

#include "test/end_to_end/expectations.h"
#include "test/support/scratch.h"

namespace whyrel::test {

TEST_CASE("library/its lemmas, contracts and termination arguments are proved", "[library]") {
  const Scratch folder;
  std::string uses;
  for (const auto& entry : std::filesystem::directory_iterator(WHYREL_SOURCE_DIR "/runtime-theories")) {
    const std::string stem = "own_" + entry.path().stem().string();
    std::istringstream lines(driver::read_file(entry.path()));
    std::string copy;
    for (std::string line; std::getline(lines, line);) {
      std::string keyword;
      std::string name;
      std::istringstream(line) >> keyword >> name;
      if (keyword == "module") uses.append("use ").append(stem).append(".").append(name).append("\n");
      copy.append(line).append(keyword == "axiom" ? " (* assumed: axiom *)\n" : "\n");
    }
    folder.write(stem + ".mlw", copy);
  }
  REQUIRE(uses.find("own_list.Reverse") != std::string::npos);
  folder.write("everything.mlw", "module Everything\n" + uses + "end\n");
  folder.write("case.rl", "interface I = import theory Everything end\n");
  const std::string fault = unmet_expectations(folder.path());
  INFO(fault);
  CHECK(fault.empty());
}

}  // namespace whyrel::test
