// Finds a bimethod's biprogram, or a pair of runs that breaks its spec.
#pragma once

#include "infer/search/workshop.h"

namespace whyrel::infer {

struct BodySearch {
  bool is_found = false;  // The workshop's program then has the body, and otherwise none.
  std::optional<Refutation> refutation;
  typed::Biblock closest;
  std::vector<Lack> lacks;
  // The bimethods that it added for helpers, callees first. They are in the workshop's program too.
  std::vector<typed::BimethodId> helpers;
};

// `prepare` is called once the first samples have not refuted the spec.
BodySearch find_body(Workshop& workshop, typed::BimethodId id, const std::function<void()>& prepare);

}  // namespace whyrel::infer
