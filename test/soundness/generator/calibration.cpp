#include "test/soundness/generator/calibration.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "test/soundness/runs.h"

namespace whyrel::test::soundness {
namespace {

constexpr std::size_t kInputs = 24;
constexpr std::size_t kStates = 12;  // For a lemma.
constexpr std::size_t kPercentFaulty = 40;
constexpr std::size_t kMostRepairs = 3;
constexpr std::size_t kMostDisjuncts = 6;

struct Record {
  std::set<std::size_t> false_in;  // Runs.
  bool undecided = false;
};
using Records = std::map<const Part*, Record>;

struct Sample {
  Records records;
  std::vector<Part*> wrong_commands;  // In the order of their first violations.
};

Sample sample(Part& draft, const frontend::Options& language) {
  const std::vector<Part*> parts = parts_by_line(draft);
  Sample found;
  std::size_t run = 0;
  const auto record = [&](const interpreter::Outcome& outcome) {
    ++run;
    for (const Range& range : outcome.undecided) found.records[parts.at(range.begin.line)].undecided = true;
    for (const interpreter::Violation& violation : outcome.violations) {
      Part* part = parts.at(violation.range.begin.line);
      std::set<std::size_t>& runs = found.records[part].false_in;
      if (runs.empty() && part != nullptr && !part->is_claim()) found.wrong_commands.push_back(part);
      runs.insert(run);
    }
  };
  const typed::Program program = checked(text_of(draft), language);
  for (const explain::Subject& subject : subjects_of(program)) {
    run_on_small_inputs(program, subject, language.all_exists, subject.is_lemma() ? kStates : kInputs, record);
  }
  return found;
}

// Under a premise, too few of the runs put a claim to the test for them to say that it is true.
bool is_long_shot(const Part& claim) {
  const std::string& formula = claim.parts.front().text;
  return formula.find(") -> ") != std::string::npos || formula.find("old(a) = ") != std::string::npos;
}

// The claims that stand together at one place, such as the postconditions of a method.
using Place = std::vector<Part*>;

void add_claims(Part& group, Place& place) {
  for (Part& part : group.parts) part.is_claim() ? place.push_back(&part) : add_claims(part, place);
}

void find_places(Part& part, std::vector<Place>& places) {
  if (!part.parts.empty() && part.parts.front().is_claim()) return add_claims(part, places.emplace_back());
  for (Part& inner : part.parts) find_places(inner, places);
}

// A false claim is what can expose a false proof, but each costs the solvers far more than a true one. So the fault is
// a disjunction of claims that one run makes false together: it is proved if any of them is.
void plant_fault(Place place, Records& records, Dice& dice) {
  std::erase_if(place, [&](const Part* part) { return records[part].false_in.empty(); });
  dice.shuffle(place);
  if (dice.percent(70)) {
    std::ranges::stable_sort(place, {}, [&](const Part* part) { return records[part].false_in.size(); });
  }
  Part& fault = *place.front();
  const auto shared = [&](std::size_t run) {
    return std::ranges::count_if(place, [&](const Part* part) { return records[part].false_in.contains(run); });
  };
  const std::size_t witness = std::ranges::max(records[&fault].false_in, {}, shared);
  fault.dropped = false;
  for (const Part* other : place) {
    const bool joins = other != &fault && other->text == fault.text && records[other].false_in.contains(witness);
    if (joins && fault.parts.size() < kMostDisjuncts) fault.parts.push_back(other->parts.front());
  }
}

void choose_claims(Part& draft, Records& records, bool faulty, Dice& dice) {
  std::vector<Place> places;
  find_places(draft, places);
  std::vector<Option<const Place*>> sites;
  Part* false_variant = nullptr;
  for (Place& place : places) {
    dice.shuffle(place);
    std::size_t wanted = dice.percent(25) ? 2 : 1;  // True claims, apart from staples.
    std::size_t false_claims = 0;
    for (Part* part : place) {
      const Record& record = records[part];
      false_claims += record.false_in.empty() ? 0 : 1;
      if (part->text == "variant" && !record.false_in.empty()) false_variant = part;
      const bool holds = record.false_in.empty() && (part->is_lemma() || (!record.undecided && !is_long_shot(*part)));
      const bool is_staple = part->kind == Part::Kind::Staple;
      part->dropped = !holds || (!is_staple && wanted == 0);
      if (!part->dropped && !is_staple) --wanted;
    }
    if (false_claims != 0) sites.push_back({false_claims, [&place] { return &place; }});
  }
  if (!faulty || sites.empty()) return;
  // A loop has one variant among many invariants, so it would seldom be drawn.
  plant_fault(false_variant != nullptr && dice.percent(70) ? Place{false_variant} : *dice.choose(sites), records, dice);
}

}  // namespace

Part calibrate(Part draft, const frontend::Options& language, Dice& dice) {
  const bool faulty = dice.percent(kPercentFaulty);
  Sample found = sample(draft, language);
  const bool keeps_wrong_command = faulty && found.wrong_commands.size() == 1;
  for (std::size_t round = 0; round < kMostRepairs && !keeps_wrong_command && !found.wrong_commands.empty(); ++round) {
    for (Part* command : found.wrong_commands) command->dropped = true;
    prune(draft);
    found = sample(draft, language);
  }
  choose_claims(draft, found.records, faulty && found.wrong_commands.empty(), dice);
  prune(draft);
  return draft;
}

}  // namespace whyrel::test::soundness
