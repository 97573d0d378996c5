// The harness must be able to fail.
#include <catch2/catch.hpp>

#include "test/end_to_end/examples.h"
#include "test/end_to_end/expectations.h"
#include "test/end_to_end/mutants.h"
#include "test/support/scratch.h"

namespace whyrel::test {

using Catch::Contains;

TEST_CASE_METHOD(Scratch, "harness/expectations") {
  const auto faults = [&](const std::string& member) {
    return unmet_expectations(write("case.rl", "module M =\n" + member + "\nend"));
  };
  CHECK(faults(R"(lemma no : 1 = 2 /* fails: lemma "`no`" */)").empty());
  CHECK_THAT(faults(R"(lemma no : 1 = 2 /* fails: lemma "other words" */)"), Contains("missing"));
  CHECK_THAT(faults("lemma no : 1 = 2"), Contains("unexpected `fails: lemma`"));
  CHECK_THAT(faults("lemma no : 1 = 2\n/* fails: lemma */"), Contains("missing") && Contains("unexpected"));
  CHECK_THAT(faults("lemma yes : 1 = 1 /* fails: lemma */"), Contains("missing `fails: lemma`"));
  CHECK_THAT(faults("axiom given : 1 = 1"), Contains("unexpected `assumed: axiom`"));
  CHECK_THAT(strict_failure(path()), Contains("--strict"));
  CHECK_THAT(faults("lemma odd : 1 = true"), Contains("unexpected `error: type`"));
}

TEST_CASE_METHOD(Scratch, "harness/mutants") {
  write("study/case.rl", "module M =\n  meth one () : int ensures { result > 0 } =\n    result := 1;\nend\n");
  const auto fault = [&](const std::string& lines) {
    return mutant_fault(write("a.mutant", "benchmark: study\nfile: case.rl\nfails: M.one\n" + lines), path());
  };
  CHECK(fault("replace: } =\nreplace:     result := 1\nwith: } =\nwith: result := 0\n").empty());
  CHECK_THAT(fault("replace: := 1\nwith: := 2\n"), Contains("M.one does not fail"));
  CHECK_THAT(fault("replace: := 1\nwith: := true\n"), Contains("M.one does not fail"));
  CHECK_THAT(fault("replace: := 1\nwith: := 0\nproves: M\n"), Contains("must still be proved"));
  CHECK_THROWS_WITH(fault("replace: result\nwith: other\n"), Contains("exactly once"));
}

TEST_CASE_METHOD(Scratch, "harness/examples") {
  const auto page = write("page.md", "```rl fragment\nskip\n```\n```rl\nmodule M = lemma no : 1 = 2 end\n```\n");
  REQUIRE(example_lines(page) == std::vector<std::size_t>{4});
  CHECK_THAT(example_fault(page, 4), Contains("example.rl:5: unexpected"));
}

}  // namespace whyrel::test
