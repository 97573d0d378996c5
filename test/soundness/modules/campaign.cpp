#include "test/soundness/modules/campaign.h"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "test/soundness/modules/layers.h"

namespace whyrel::test::soundness::modules {
namespace {

using Verdict = Trial::Verdict;

std::vector<std::string> linked_modules(const typed::Program& program, const driver::Result& result) {
  std::vector<std::string> names;
  for (const typed::Unit& unit : program.units) {
    const auto has_link = [&](bool established) {
      return std::ranges::any_of(result.links, [&](const driver::LinkResult& link) {
        return link.established == established &&
               std::ranges::count(unit.imports, link.range, &typed::Import::range) != 0;
      });
    };
    if (has_link(true) && !has_link(false)) names.push_back(unit.name);
  }
  return names;
}

Verdict verdict_of(const driver::Result& result) {
  if (result.diagnostics.has_errors()) return Verdict::Rejected;
  if (!std::ranges::all_of(result.goals, &driver::GoalResult::proved)) return Verdict::Unproved;
  if (!result.assumptions.empty()) return Verdict::Assumed;
  return std::ranges::any_of(result.links, &driver::LinkResult::established) ? Verdict::Linked : Verdict::Verified;
}

bool hides_facts(const typed::Program& program) {
  using Role = typed::Predicate::Role;
  return std::ranges::any_of(program.predicates, [](const typed::Predicate& predicate) {
    return predicate.role == Role::PrivateInvariant || predicate.role == Role::Coupling;
  });
}

std::string test_case(const Draft& draft, const std::string& text) {
  return text + (draft.climate.all_exists ? "/* flags: --all-exists */\n" : "");
}

}  // namespace

void Campaign::redraw(std::size_t most_kept) {
  std::size_t kept = dice_.percent(15) ? 0 : most_kept;
  while (kept > 0 && dice_.percent(45)) --kept;
  if (kept == 0) draft_ = {draw_climate(dice_)};
  draft_.layers.resize(kept);
  extend(dice_, draft_);
  repairs_ = 0;
}

// Only a draft that insists on local equivalence gives up code of the layers below the one that is objected to.
void Campaign::repair(const Listing& listing, const driver::Result& result) {
  constexpr std::size_t kMostRepairs = 6;
  std::size_t sound_layers = draft_.layers.size();
  const auto drop = [&](const Origin& origin) {
    if (origin.tag.empty() || repairs_ == kMostRepairs) sound_layers = std::min(sound_layers, origin.layer);
    if (!origin.causes.empty() && dice_.percent(draft_.climate.insistence)) {
      draft_.dropped.insert(origin.causes.begin(), origin.causes.end());
    } else if (!origin.tag.empty()) {
      draft_.dropped.insert(origin.tag);
    }
  };
  const auto at = [&](Range range) { return listing.lines.at(range.begin.line); };
  for (const frontend::Diagnostic& diagnostic : result.diagnostics.all()) {
    if (diagnostic.kind == "syntax" || diagnostic.kind == "adequacy") {
      throw std::logic_error(
          fmt::format("line {}: {}\n{}", diagnostic.range.begin.line, diagnostic.message, listing.text));
    }
    if (diagnostic.severity == frontend::Severity::Error) drop(at(diagnostic.range));
  }
  for (const driver::GoalResult& goal : result.goals) {
    if (goal.proved()) continue;
    const Origin place = at(goal.obligation.range);
    const auto owner = listing.owners.find(goal.owner);
    drop(owner == listing.owners.end() || (owner->second.layer == place.layer && !place.tag.empty()) ? place
                                                                                                     : owner->second);
  }
  for (const ir::Assumption& assumption : result.assumptions) drop({at(assumption.range).layer});
  ++repairs_;
  if (sound_layers < draft_.layers.size()) redraw(sound_layers);
}

// Drops the commands and links that keep other links from being established, and tells whether there were any.
bool Campaign::repair_links(const Listing& listing, const driver::Result& result) {
  const std::size_t before = draft_.dropped.size();
  for (const frontend::Diagnostic& warning : result.diagnostics.all()) {
    const Origin& origin = listing.lines.at(warning.range.begin.line);
    if (warning.kind == "linking" && !origin.heading && !origin.tag.empty()) draft_.dropped.insert(origin.tag);
  }
  return draft_.dropped.size() != before && print(draft_).text.find("related by") != std::string::npos;
}

// Drops one part after another, for as long as the verdict and the kind of disagreement stay.
std::string Campaign::shrink(Disagreement disagreement, const Claims& claims) {
  constexpr std::size_t kEffort = 8;
  const auto still_disagrees = [&](bool in_full) {
    const std::string text = print(draft_).text;
    driver::Result result;
    const std::optional<typed::Program> program = check(text, claims.all_exists, result);
    if (!program) return false;
    if (in_full) {
      result = verify_in_full(text, claims.all_exists);
    } else {
      verifier_.verify(*program, claims.all_exists, result);
    }
    if (verdict_of(result) < Verdict::Verified) return false;
    const auto found =
        judge(dice_, *program, {claims.all_exists, linked_modules(*program, result)}, kEffort).disagreement;
    if (!found || found->kind != disagreement.kind) return false;
    disagreement = *found;
    return true;
  };
  for (bool shrunk = true; shrunk;) {
    const std::size_t before = draft_.dropped.size();
    for (std::vector<Tag> tags = print(draft_).tags; !tags.empty(); tags.pop_back()) {
      draft_.dropped.insert(tags.back());
      if (!still_disagrees(false)) draft_.dropped.erase(tags.back());
    }
    shrunk = draft_.dropped.size() != before;
  }
  const char* doubt = still_disagrees(true) ? "" : "\nThis did not recur under `whyrel verify`.";
  return test_case(draft_, print(draft_).text) +
         fmt::format("/* {}: {}{} */\n", disagreement.kind, disagreement.text, doubt);
}

Trial Campaign::next() {
  if (draft_.layers.empty()) redraw(0);
  const bool all_exists = draft_.climate.all_exists;
  const Listing listing = print(draft_);
  driver::Result result;
  const std::optional<typed::Program> program = check(listing.text, all_exists, result);
  if (program) verifier_.verify(*program, all_exists, result);
  Trial trial{verdict_of(result), test_case(draft_, listing.text)};
  if (trial.verdict < Verdict::Verified) {
    repair(listing, result);
    return trial;
  }
  const Claims claims{all_exists, linked_modules(*program, result)};
  trial.judgement = judge(dice_, *program, claims);
  if (trial.judgement.disagreement) {
    trial.evidence = shrink(*trial.judgement.disagreement, claims);
    redraw(0);
  } else if (!repair_links(listing, result)) {
    const bool linked = trial.verdict == Verdict::Linked;
    const bool promising = hides_facts(*program) || (linked && draft_.climate.objects != 0);
    redraw(promising || dice_.percent(linked ? 60 : 25) ? draft_.layers.size() - 1 : 0);
  }
  return trial;
}

}  // namespace whyrel::test::soundness::modules
