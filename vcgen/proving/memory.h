// Keeps the outcomes of whole procedures in the cache, so that an unchanged one need not be generated again.
#pragma once

#include <optional>

#include "smt/cache/cache.h"
#include "vcgen/proving/keys.h"
#include "vcgen/proving/proof.h"

namespace whyrel::vcgen {

// It keeps nothing if it cannot tell this build of whyrel from others.
class Memory {
 public:
  Memory(const ir::Program& program, const smt::Options& solving, smt::Cache& cache);

  // Makes a listed proof a recalled one, if it can.
  void recall(Proof& proof);
  // Keeps a generated proof, if all its outcomes are lasting. Of a goal that is not advisory, only a proof is.
  void keep(const Proof& proof);

 private:
  smt::Cache& cache_;
  std::optional<ProcedureKeys> keys_;
};

}  // namespace whyrel::vcgen
