// A run trusts the embedded library. Here each of its files is loaded as a user's would be, so its goals are proved.
#include <catch2/catch.hpp>
#include <cctype>
#include <sstream>

#include "driver/pipeline/verify.h"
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
      const bool has_axioms = keyword == "axiom" || (keyword == "clone" && line.ends_with("axiom ."));
      copy.append(line).append(has_axioms ? " (* assumed: axiom *)\n" : "\n");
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

TEST_CASE("library/each of its modules is found, though it is parsed alone", "[library]") {
  const Scratch folder;
  std::string uses;
  for (const auto& entry : std::filesystem::directory_iterator(WHYREL_SOURCE_DIR "/runtime-theories")) {
    std::istringstream words(driver::read_file(entry.path()));
    for (std::string previous, word; words >> word; previous = word) {
      if (previous == "module" && std::isupper(static_cast<unsigned char>(word.front())) != 0)
        uses.append("use ").append(entry.path().stem()).append(".").append(word).append("\n");
    }
  }
  folder.write("everything.mlw", "module Everything\n" + uses + "lemma plain: true\nend\n");
  folder.write("case.rl", "interface I = import theory Everything end\n");
  const driver::Result result = driver::verify({.paths = {folder.path()}, .stage = driver::Stage::Check});
  CHECK(result.verdict() == driver::Verdict::Accepted);
  CHECK(result.sources.size() > 10);
}

}  // namespace whyrel::test
