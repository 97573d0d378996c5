#include "infer/prune/houdini.h"

#include <algorithm>
#include <map>
#include <ranges>
#include <utility>

namespace whyrel::infer {
namespace {

constexpr std::size_t kStallWork = 40;
constexpr int kCostly = 13;

class Houdini {
 public:
  Houdini(std::vector<Session>& sessions, const std::vector<Claim>& claims, const std::vector<int>& costs,
          const HoudiniOptions& options)
      : sessions_(sessions),
        claims_(claims),
        costs_(costs),
        options_(options),
        claims_of_(costs.size()),
        state_{std::vector(costs.size(), true)} {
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
    is_shortening_ = true;
    limit_ = spent_ + (options_.work / 3);
    const std::vector<bool> unrefuted = state_.is_on;
    drop_all();
    report(selection());
    for (const std::size_t guess : std::set(needed_) | std::views::reverse) {
      if (needed_.contains(guess) && costs_[guess] >= kCostly && replace(guess, unrefuted)) report(selection());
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

  // A proof from the guesses that are needed anyway, and from the cheapest others, brings in the least new work.
  Session::Answer ask_modestly(const Claim& claim) {
    constexpr std::size_t kCheapest = 24;
    std::vector<bool> is_on = state_.is_on;
    std::size_t room = kCheapest;
    for (std::size_t guess = 0; guess < is_on.size(); ++guess) {
      if (!is_on[guess] || ever_needed_.contains(guess)) continue;
      is_on[guess] = room != 0;
      room -= room != 0 ? 1 : 0;
    }
    if (room != 0) return {};
    return sessions_[claim.session].ask(*claim.task, is_on, Session::Effort::Glance, claim.needs_witness);
  }

  bool settle(std::size_t most_open) {
    while (const std::optional<std::size_t> index = next_claim()) {
      const Claim& claim = claims_[*index];
      Session& session = sessions_[claim.session];
      const std::size_t stalls = session.stalls();

      Session::Answer answer = is_shortening_ ? Session::Answer{} : ask_modestly(claim);
      if (!answer.used)
        answer = session.ask(*claim.task, state_.is_on,
                             is_shortening_ || claim.guess ? Session::Effort::Brief : Session::Effort::Thorough,
                             claim.needs_witness);
      spent_ += 1 + (kStallWork * (session.stalls() - stalls));
      ++checks_;
      if (answer.used) {
        ever_needed_.insert(answer.used->begin(), answer.used->end());
        state_.proofs[*index] = *std::move(answer.used);
      } else if (claim.guess) {
        turn_off(*claim.guess);
      } else {
        state_.open.insert(*index);
        is_refuted_ = is_refuted_ || (answer.is_false && !is_shortening_);
      }
      if (state_.open.size() > most_open || is_exhausted()) return false;
    }
    return true;
  }

  // What is left may call only on the guesses that are already needed.
  void drop(std::size_t guess) {
    const State before = state_;
    const std::set<std::size_t> needed = needed_;
    for (std::size_t each = 0; each < state_.is_on.size(); ++each) {
      if (each == guess || !needed.contains(each)) turn_off(each);
    }
    if (settle(before.open.size())) return;
    state_ = before;
    needed_ = needed;
  }

  void drop_all() {
    for (const std::size_t guess : std::set(needed_) | std::views::reverse) {
      if (needed_.contains(guess) && !is_exhausted()) drop(guess);
    }
  }

  // Costly guesses count more than in proportion.
  int weight() const {
    int sum = 0;
    for (const std::size_t guess : needed_) sum += (costs_[guess] + 3) * (costs_[guess] + 3);
    return sum;
  }

  bool replace(std::size_t guess, const std::vector<bool>& unrefuted) {
    const State before = state_;
    const std::set<std::size_t> needed = needed_;
    const int old_weight = weight();
    for (std::size_t each = 0; each < guess; ++each)
      state_.is_on[each] = unrefuted[each] && (needed.contains(each) || costs_[each] + 2 < costs_[guess]);
    turn_off(guess);
    if (!is_exhausted() && settle(before.open.size())) {
      drop_all();
      if (!is_exhausted() && weight() < old_weight) return true;
    }
    state_ = before;
    needed_ = needed;
    return false;
  }

  std::vector<Session>& sessions_;
  const std::vector<Claim>& claims_;
  const std::vector<int>& costs_;
  const HoudiniOptions& options_;
  std::vector<std::size_t> own_;
  std::vector<std::vector<std::size_t>> claims_of_;  // By guess.
  State state_;
  std::set<std::size_t> needed_;
  std::set<std::size_t> ever_needed_;
  bool is_refuted_ = false;
  bool is_shortening_ = false;
  std::size_t checks_ = 0;
  std::size_t spent_ = 0;
  std::size_t limit_ = options_.work;
};

}  // namespace

void select_guesses(std::vector<Session>& sessions, const std::vector<Claim>& claims, const std::vector<int>& costs,
                    const HoudiniOptions& options, const std::function<void(const Selection&)>& report) {
  Houdini(sessions, claims, costs, options).run(report);
}

}  // namespace whyrel::infer
