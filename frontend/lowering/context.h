// What the lowering of all units shares.
#pragma once

#include <map>
#include <set>
#include <string>
#include <tuple>
#include <utility>

#include "frontend/frontend.h"
#include "frontend/lowering/modules.h"

namespace whyrel::frontend::lowering {

// What a bimethod's code can do, through the bimethods that it calls too.
struct Behaviour {
  bool may_connect = false;
  BySide<bool> may_pair_old{};  // Whether it may pair an object that it did not allocate.
  std::set<ir::Variable> written;
};

struct Context {
  Context(const typed::Program& program, const Options& options, Diagnostics& diagnostics)
      : program(program), layout(program.layout), options(options), diagnostics(diagnostics), modules(program) {
    out.layout = program.layout;
    out.logic = program.logic;
    for (const MethodId id : program.lemma_methods) add_with_callees(id, lemma_methods);
  }

  void add_with_callees(MethodId id, std::set<MethodId>& methods) {
    methods.insert(id);
    methods.merge(std::set(modules.reachable_from(id)));
  }

  // Lists something as trusted, once however often it is lowered.
  ir::AssumptionId trust(const std::string& kind, Range range, const std::string& text) {
    const auto [entry, is_new] = assumptions_.try_emplace({range, text});
    if (is_new) entry->second = out.assumptions.add({kind, range, text});
    return entry->second;
  }

  const typed::Program& program;
  const Layout& layout;
  const Options& options;
  Diagnostics& diagnostics;
  Modules modules;
  ir::Program out;

  std::map<std::pair<typed::PredicateId, Side>, ir::PredicateId> predicates;
  std::map<std::tuple<UnitId, std::size_t, Side>, ir::FactId> lemmas;
  std::map<BimethodId, Behaviour> behaviours;
  // Under --all-exists: the definitions that the right side may run, which must terminate and not block.
  std::set<MethodId> total;
  // The same for those that run as lemmas, on either side.
  std::set<MethodId> lemma_methods;
  // The length fields that no call changes. Code cannot assign one, so only a spec with no body could say otherwise.
  std::set<FieldId> fixed_lengths;

 private:
  std::map<std::pair<Range, std::string>, ir::AssumptionId> assumptions_;
};

}  // namespace whyrel::frontend::lowering
