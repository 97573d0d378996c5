#include "test/soundness/matching.h"

#include <catch2/catch.hpp>

#include "test/soundness/runs.h"

namespace whyrel::test::soundness {
namespace {

// The search gets no choices to start from. `ending` is that of the biprogram's run.
Match match_of(const std::string& bimethod, const std::string& method = "",
               interpreter::Outcome::Ending ending = interpreter::Outcome::Ending::Finished) {
  const std::string text = "module L = end module R = " + method +
                           " end bimodule B (L | R) = meth run (|) : (int | int) " + bimethod + " end";
  return Matcher(checked(text, {.all_exists = true}), {}).match({0}, {.ending = ending});
}

}  // namespace

TEST_CASE("the search finds a right run that matches") {
  CHECK(match_of("ensures { Agree result } = ( result := 2 | havoc result )") == Match::Found);
  CHECK(match_of("ensures { Agree result } = Var | c: bool in "
                 "( result := 3 | havoc c; while c && result < 9 do result := result + 1; havoc c done )") ==
        Match::Found);
  CHECK(match_of("= ( skip | havoc result; assume { result > 1 } )") == Match::Found);
}

TEST_CASE("the search reports a left run that nothing matches") {
  CHECK(match_of("ensures { Agree result } = ( result := 1 | havoc result; result := 2 * result )") == Match::Missing);
  CHECK(match_of("= WhileR true do |_ skip _| done", "", interpreter::Outcome::Ending::OutOfSteps) == Match::Missing);
  CHECK(match_of("= |_ skip _|", "meth run () : int = assume { false }") == Match::Missing);
}

TEST_CASE("the search claims nothing that it cannot know") {
  CHECK(match_of("ensures { false } = WhileL true do |_ skip _| done", "", interpreter::Outcome::Ending::OutOfSteps) ==
        Match::Open);
  CHECK(match_of("ensures { Agree result } = ( result := 1000 | havoc result )", "",
                 interpreter::Outcome::Ending::Undecided) == Match::Open);
}

}  // namespace whyrel::test::soundness
