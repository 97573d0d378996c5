#include "driver/pipeline/sampling.h"

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>

#include "infer/samples/histories.h"
#include "infer/samples/inputs.h"

namespace whyrel::driver {
namespace {

// Most slips show on a few objects, and small inputs are quick to repair and to run.
constexpr std::uint64_t kLargestSample = 5;

// Takes turns between inputs that are repaired until they meet the precondition, and those that calls lead to.
class Inputs {
 public:
  Inputs(const typed::Program& program, const explain::Subject& subject)
      : spec_(spec_to_sample(program, subject)), sampler_(program, spec_, kLargestSample) {
    if (spec_.preconditions.empty()) return;
    if (const auto* method = std::get_if<typed::MethodId>(&subject.member)) histories_.emplace(program, *method);
    if (const auto* bimethod = std::get_if<typed::BimethodId>(&subject.member)) histories_.emplace(program, *bimethod);
  }

  std::optional<interpreter::Input> next() {
    if (histories_ && !histories_->is_barren() && turns_of_histories_ > 0) {
      --turns_of_histories_;
      return histories_->next();
    }
    std::optional<infer::Sample> sample = sampler_.next();
    // A repair that fails is slow, and so probably is the next.
    failures_ = sample ? 0 : std::min(failures_ + 1, kMostFailuresCounted);
    turns_of_histories_ = 1U << failures_;
    return sample ? std::optional(std::move(sample->input)) : std::nullopt;
  }

 private:
  static constexpr unsigned kMostFailuresCounted = 4;

  static infer::Spec spec_to_sample(const typed::Program& program, const explain::Subject& subject) {
    return std::visit(Overloaded{
                          [&](const typed::Lemma*) {
                            return infer::Spec{.relational = subject.relational, .constants = {0, 1}};
                          },
                          [&](auto id) { return infer::spec_of(program, id); },
                      },
                      subject.member);
  }

  infer::Spec spec_;
  infer::Sampler sampler_;
  std::optional<infer::Histories> histories_;
  unsigned failures_ = 0;  // Of the latest repairs, in a row.
  unsigned turns_of_histories_ = 0;
};

}  // namespace

explain::Sampling sampling_for(const typed::Program& program) {
  const auto inputs = [&program](const explain::Subject& subject) -> explain::Sampling::Inputs {
    return [series = std::make_shared<Inputs>(program, subject)] { return series->next(); };
  };
  return {inputs, [&program](FunctionId function, const std::vector<interpreter::Value>& arguments) {
            return infer::interpret(program, function, arguments);
          }};
}

}  // namespace whyrel::driver
