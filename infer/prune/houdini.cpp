#include "infer/prune/houdini.h"

#include <algorithm>
#include <map>
#include <ranges>
#include <utility>

namespace whyrel::infer {
namespace {

class Houdini {
 public:
  Houdini(std::vector<Session>& sessions, const std::vector<Claim>& claims, std::size_t guesses,
          const HoudiniOptions& options)
      : sessions_(sessions),
        claims_(claims),
        options_(options),
        claims_of_(guesses),
        state_{std::vector(guesses, true)} {
    for (std::size_t i = 0; i < claims.size(); ++i)
      (claims[i].guess ? claims_of_[*claims[i].guess] : own_).push_back(i);
    // The last goals are the postconditions, which say soonest that an alignment is of no use.
    std::ranges::reverse(own_);
  }

  void run(const std::function<void(const Selection&)>& report) {
    if (!settle(options_.most_open)) {
      if (!is_exhausted()) report(selection());
      return;
    }
    report(selection());
    // Shortening a proof may take as long again as finding it.
    limit_ = spent_ + options_.resources;
    for (const std::size_t guess : std::set(needed_) | std::views::reverse) {
      if (needed_.contains(guess) && !is_exhausted() && drop(guess)) report(selection());
    }
  }

 private:
  struct State {
    std::vector<bool> is_on;
    std::map<std::size_t, std::vector<std::size_t>> proofs;  // By claim, the guesses used.
    std::set<std::size_t> open;
  };

  bool is_exhausted() const { return spent_ > limit_; }
  Selection selection() const { return {needed_, state_.open, is_refuted_, checks_}; }

  void turn_off(std::size_t guess) {
    state_.is_on[guess] = false;
    std::erase_if(state_.proofs, [&](const auto& proof) { return std::ranges::count(proof.second, guess) != 0; });
  }

  // The first claim with no proof among the program's own and then those of the guesses that proofs use.
  std::optional<std::size_t> next_claim() {
    needed_.clear();
    std::vector<std::size_t> wanted = own_;
    std::ranges::stable_partition(wanted, [&](std::size_t claim) { return state_.proofs.contains(claim); });
    const auto unproved = std::ranges::find_if(
        wanted, [&](std::size_t claim) { return !state_.proofs.contains(claim) && !state_.open.contains(claim); });
    if (unproved != wanted.end()) return *unproved;
    for (std::size_t next = 0; next < wanted.size(); ++next) {
      const auto proof = state_.proofs.find(wanted[next]);
      if (proof == state_.proofs.end()) {
        if (state_.open.contains(wanted[next])) continue;
        return wanted[next];
      }
      for (const std::size_t guess : proof->second) {
        if (needed_.insert(guess).second)
          wanted.insert(wanted.end(), claims_of_[guess].begin(), claims_of_[guess].end());
      }
    }
    return std::nullopt;
  }

  bool settle(std::size_t most_open) {
    while (const std::optional<std::size_t> index = next_claim()) {
      const Claim& claim = claims_[*index];
      Session& session = sessions_[claim.session];
      const bool is_shortening = limit_ != options_.resources;
      const auto effort = is_shortening ? Session::Effort::Brief : Session::Effort::Thorough;
      Session::Answer answer = session.ask(*claim.task, state_.is_on, effort, claim.needs_witness);
      spent_ = session.resources();
      ++checks_;
      if (answer.used) {
        state_.proofs[*index] = *std::move(answer.used);
      } else if (claim.guess) {
        turn_off(*claim.guess);
      } else {
        state_.open.insert(*index);
        is_refuted_ = is_refuted_ || (answer.is_false && !is_shortening);
      }
      if (state_.open.size() > most_open || is_exhausted()) return false;
    }
    return true;
  }

  // What is left may call only on the guesses that are already needed.
  bool drop(std::size_t guess) {
    const State before = state_;
    const std::set<std::size_t> needed = needed_;
    for (std::size_t each = 0; each < state_.is_on.size(); ++each) {
      if (each == guess || !needed.contains(each)) turn_off(each);
    }
    if (settle(before.open.size())) return true;
    state_ = before;
    needed_ = needed;
    return false;
  }

  std::vector<Session>& sessions_;
  const std::vector<Claim>& claims_;
  const HoudiniOptions& options_;
  std::vector<std::size_t> own_;
  std::vector<std::vector<std::size_t>> claims_of_;  // By guess.
  State state_;
  std::set<std::size_t> needed_;
  bool is_refuted_ = false;
  std::size_t checks_ = 0;
  std::uint64_t spent_ = 0;
  std::uint64_t limit_ = options_.resources;
};

}  // namespace

void select_guesses(std::vector<Session>& sessions, const std::vector<Claim>& claims, std::size_t guesses,
                    const HoudiniOptions& options, const std::function<void(const Selection&)>& report) {
  Houdini(sessions, claims, guesses, options).run(report);
}

}  // namespace whyrel::infer
