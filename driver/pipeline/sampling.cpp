#include "driver/pipeline/sampling.h"

#include <cstdint>
#include <memory>
#include <utility>

#include "infer/samples/inputs.h"

namespace whyrel::driver {
namespace {

// Most slips show on a few objects, and small inputs are quick to repair and to run.
constexpr std::uint64_t kLargestSample = 5;

infer::Spec spec_to_sample(const typed::Program& program, const explain::Subject& subject) {
  return std::visit(Overloaded{
                        [&](const typed::Lemma*) {
                          return infer::Spec{.relational = subject.relational, .constants = {0, 1}};
                        },
                        [&](auto id) { return infer::spec_of(program, id); },
                    },
                    subject.member);
}

}  // namespace

explain::Sampling sampling_for(const typed::Program& program) {
  const auto inputs = [&program](const explain::Subject& subject) -> explain::Sampling::Inputs {
    const auto spec = std::make_shared<const infer::Spec>(spec_to_sample(program, subject));
    return [spec, sampler = infer::Sampler(program, *spec, kLargestSample)]() mutable {
      std::optional<infer::Sample> sample = sampler.next();
      return sample ? std::optional(std::move(sample->input)) : std::nullopt;
    };
  };
  return {inputs, [&program](FunctionId function, const std::vector<interpreter::Value>& arguments) {
            return infer::interpret(program, function, arguments);
          }};
}

}  // namespace whyrel::driver
