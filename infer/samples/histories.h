// Inputs that a program builds itself. Its methods keep invariants and couplings that no repair would reach.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <vector>

#include "infer/samples/inputs.h"
#include "infer/samples/values.h"

namespace whyrel::infer {

// A history is a short series of calls, of members of the subject's unit and of what that imports. It starts from an
// empty heap, or with a sample for a caller of the subject. Each time that it enters the subject gives an input. The
// series of inputs is endless, and depends only on the program.
class Histories {
 public:
  Histories(const typed::Program& program, Member subject);

  // Takes at most one step. Nothing if that gave no input. One that it gives may break the precondition.
  std::optional<interpreter::Input> next();
  // No member changes the state or calls the subject.
  bool is_barren() const { return members_.empty(); }

 private:
  // A member that a history may call.
  struct Move {
    Move(const typed::Program& program, Member called, Member subject);

    Member member;
    Spec spec;
    Sampler sampler;
    Exprs demands;  // On the arguments.
    bool writes = false;
    bool calls_subject = false;
  };

  const Move& move_of(Member member) { return moves_.try_emplace(member, program_, member, subject_).first->second; }
  std::optional<Member> pick_member();
  void start();
  void step();
  std::optional<interpreter::Input> input_for(const Move& move);
  Value argument(const Symbol& parameter, interpreter::State& state, Side side);
  void add_arguments(const Spec& spec, interpreter::Input& input);
  bool call(const Move& move, const interpreter::Input& input);
  void collect(const interpreter::Visit& visit);

  const typed::Program& program_;
  Member subject_;
  std::vector<Member> members_;
  std::map<Member, Move> moves_;
  Judge judge_;
  std::deque<interpreter::Input> found_;

  // The current history.
  std::uint64_t number_ = 0;
  std::optional<Values> values_;
  std::int64_t largest_integer_ = 0;
  interpreter::State state_;
  std::vector<Member> calls_;
  std::uint64_t steps_left_ = 0;
};

}  // namespace whyrel::infer
