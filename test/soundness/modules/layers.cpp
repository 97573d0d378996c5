#include "test/soundness/modules/layers.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "test/soundness/modules/phrases.h"

namespace whyrel::test::soundness::modules {
namespace {

using Layers = std::set<std::size_t>;

bool is_client(const Family& family) { return family.modules.front().name == "Main"; }

std::vector<std::size_t> families_of(const Draft& draft) {
  std::vector<std::size_t> found;
  for (std::size_t layer = 0; layer < draft.layers.size(); ++layer) {
    if (draft.family(layer) != nullptr) found.push_back(layer);
  }
  return found;
}

// Makes the next layer of a draft.
class Builder {
 public:
  Builder(Dice& dice, Draft& draft)
      : dice_(dice), draft_(draft), climate_(draft.climate), layer_(draft.layers.size()) {}

  Family family(bool client) && {
    Family made{draft_.new_tag()};
    if (!client && dice_.percent(layer_ == 0 ? 95 : climate_.interfaces)) made.interface = fmt::format("I{}", layer_);
    add_modules(made, client);
    if (!client) add_state(made);
    for (const std::size_t layer : families_of(draft_)) {
      if (dice_.percent(client ? 85 : climate_.imports)) add_import(made, layer, client);
    }
    learn_state(made, made.below);
    if (!made.interface.empty())
      made.invariants = some(climate_.public_invariants, [&] { return phrases_.invariant(); });
    for (Module& module : made.modules) {
      if (client || !dice_.percent(climate_.private_invariants)) continue;
      module.invariants = some(35, [&] { return phrases_.invariant(); });
      for (const std::string& sign : phrases_.signs()) module.invariants.push_back(clause(sign));
    }
    if (dice_.percent(client ? climate_.helpers / 2 : climate_.helpers)) add_method(made, "help", false);
    if (client) {
      add_method(made, "main", false);
    } else {
      add_method(made, "one", !made.interface.empty());
      if (dice_.percent(20)) add_method(made, "two", !made.interface.empty());
    }
    return made;
  }

  Bimodule bimodule(std::size_t layer) && {
    const Family& family = *draft_.family(layer);
    Bimodule made{draft_.new_tag(), fmt::format("B{}", layer_), layer, {0, 1 % family.modules.size()}};
    if (dice_.percent(20)) {
      for (const Side side : kSides) made.sides[side] = dice_.below(family.modules.size());
    }
    made.below = family.below;
    for (const Import& import : family.imports) learn_methods(import);
    for (std::size_t other = 0; other < layer_; ++other) add_import(made, other);
    learn_state(family, made.below);
    if (!family.interface.empty()) {
      std::vector<Clause> invariants =
          family.modules[made.sides[dice_.percent(50) ? Side::Left : Side::Right]].invariants;
      std::erase_if(invariants, [&](const Clause& invariant) { return !draft_.has(invariant.tag); });
      made.couplings = some(climate_.couplings / 2, [&] { return phrases_.coupling(invariants); });
      for (const Hidden& hidden : family.boundary) {
        if (dice_.percent(climate_.couplings)) made.couplings.push_back(clause("Agree " + hidden.location.text()));
      }
    }
    const bool is_late = is_client(*draft_.family(families_of(draft_).back()));
    for (const Method& method : family.methods) {
      words_.callees.push_back(method);
      if (!dice_.percent(is_late ? 40 : method.exported ? 98 : 75)) continue;
      Method pair = method;
      for (Step& step : pair.steps) step.commands = {step.commands[made.sides.left], step.commands[made.sides.right]};
      add_bimethod(made, std::move(pair), draft_.new_tag());
    }
    for (const char* name : {"both", "also"}) {
      if (!made.bimethods.empty() && !dice_.percent(is_late ? climate_.free_bimethods : climate_.free_bimethods / 8))
        break;
      Method own = method(name, 2, family.owed, true);
      const Tag tag = own.tag;
      add_bimethod(made, std::move(own), tag);
    }
    return made;
  }

 private:
  Clause clause(std::string formula, Tag basis = {}) {
    return {draft_.new_tag(), std::move(formula), std::move(basis)};
  }

  std::vector<Clause> some(std::size_t chance, const std::function<std::string()>& formula) {
    std::vector<Clause> clauses;
    while (clauses.size() < 3 && dice_.percent(chance)) clauses.push_back(clause(formula()));
    return clauses;
  }

  void add_modules(Family& family, bool client) {
    std::size_t count = dice_.percent(client                     ? climate_.late_bimodules / 2
                                      : family.interface.empty() ? 30
                                                                 : 90)
                            ? 2
                            : 1;
    if (count == 2 && !family.interface.empty() && dice_.percent(climate_.third_modules)) ++count;
    for (std::size_t i = 0; i < count; ++i) {
      const bool implements = !family.interface.empty() && (i == 0 || !dice_.percent(climate_.strays));
      const std::string name = client && i == 0 ? "Main" : fmt::format("M{}{}", layer_, "abc"[i]);
      family.modules.push_back({draft_.new_tag(), name, implements});
    }
  }

  void add_state(Family& family) {
    const auto add_global = [&](char letter) {
      std::string name = fmt::format("{}{}", letter, layer_);
      if (layer_ > 0 && dice_.percent(climate_.overlaps)) {
        name = fmt::format("{}{}", letter, any_of(dice_, families_of(draft_)));
      }
      return family.globals.emplace_back(std::move(name));
    };
    const bool hides = !family.interface.empty() && dice_.percent(climate_.boundaries);
    const auto hide = [&](const Location& location) {
      if (hides) family.boundary.push_back({draft_.new_tag(), location});
    };
    const bool has_objects = dice_.percent(climate_.objects);
    if (!has_objects || dice_.percent(20)) hide({"", add_global('a')});
    if (!has_objects && dice_.percent(15)) hide({"", add_global('b')});
    if (!has_objects) return;
    for (const char letter : {'p', 'q', 'r'}) {
      if (letter != 'p' && !dice_.percent(12)) continue;
      const std::string global = add_global(letter);
      if (!dice_.percent(climate_.loose_boundaries)) hide({"", global});
      if (letter == 'r' && dice_.percent(70)) continue;
      const std::string region = letter == 'r' ? "{" + global + "}" : global;
      hide({region, letter == 'q' ? "h" : dice_.one_of({"f", "f", "any"})});
      if (dice_.percent(6)) hide({region + "`next", "f"});
    }
  }

  std::vector<std::size_t> bimodules_over(std::size_t layer) const {
    std::vector<std::size_t> found;
    for (std::size_t other = layer; other < layer_; ++other) {
      const Bimodule* bimodule = draft_.bimodule(other);
      if (bimodule == nullptr || bimodule->family != layer) continue;
      const auto implements = [&](Side side) {
        return draft_.family(layer)->modules[bimodule->sides[side]].implements;
      };
      if (std::ranges::all_of(kSides, implements)) found.push_back(other);
    }
    return found;
  }

  // Of the family's interface, or of a module of it for each of `count` importers.
  Import import_of(std::size_t layer, std::size_t count, std::vector<Clause>& owed) {
    const Family& used = *draft_.family(layer);
    Import import{draft_.new_tag(), layer};
    const bool has_stray = !std::ranges::all_of(used.modules, &Module::implements);
    const bool concrete =
        used.interface.empty() || dice_.percent(has_stray && count > 1 ? 80 : climate_.module_imports);
    const std::size_t first = dice_.percent(count == 1 ? 100 : 25) ? dice_.below(used.modules.size()) : 0;
    const auto owe = [&](const std::vector<Clause>& invariants) {
      for (const Clause& invariant : invariants) {
        if (std::ranges::count(owed, invariant.tag, &Clause::tag) == 0) owed.push_back(invariant);
      }
    };
    for (std::size_t i = 0; i < count; ++i) {
      const Module& module = used.modules[(first + i) % used.modules.size()];
      const bool named = concrete && (used.interface.empty() || i > 0 || count == 1 || dice_.percent(80));
      import.units.push_back(named ? module.name : used.interface);
      if (named && module.implements) owe(module.invariants);
    }
    owe(used.invariants);
    owe(used.owed);
    return import;
  }

  void add_import(Family& family, std::size_t layer, bool client) {
    const Family& used = *draft_.family(layer);
    Import import = import_of(layer, family.modules.size(), family.owed);
    if (std::cmp_equal(std::ranges::count(import.units, used.interface), import.units.size())) {
      import.in_interface = !family.interface.empty() && dice_.percent(25);
      const std::vector<std::size_t> relations = bimodules_over(layer);
      if (client && !relations.empty() && dice_.percent(climate_.links)) import.link = any_of(dice_, relations);
    }
    // A call of an unlinked module with a boundary would only cost the links.
    const bool in_the_way = client && climate_.insistence != 0 && !import.link && !used.boundary.empty();
    if (!in_the_way || dice_.percent(25)) learn_methods(import);
    family.imports.push_back(std::move(import));
    family.below.insert(layer);
    family.below.insert(used.below.begin(), used.below.end());
  }

  void add_import(Bimodule& bimodule, std::size_t layer) {
    const Layers& used_by_sides = draft_.family(bimodule.family)->below;
    if (const Bimodule* used = draft_.bimodule(layer)) {
      const auto is_rival = [&](const Import& import) {
        return draft_.bimodule(import.layer) != nullptr && draft_.bimodule(import.layer)->family == used->family;
      };
      if (std::ranges::any_of(bimodule.imports, is_rival)) return;
      if (!dice_.percent(used_by_sides.contains(used->family) ? climate_.bimodule_imports : 8)) return;
      bimodule.imports.push_back({draft_.new_tag(), layer, {used->name}});
      bimodule.below.insert(used->below.begin(), used->below.end());
      bimodule.below.insert(used->family);
    } else {
      if (layer == bimodule.family || used_by_sides.contains(layer) || !dice_.percent(climate_.free_bimethods)) return;
      std::vector<Clause> owed;
      learn_methods(bimodule.imports.emplace_back(import_of(layer, 1, owed)));
      bimodule.below.insert(draft_.family(layer)->below.begin(), draft_.family(layer)->below.end());
    }
    bimodule.below.insert(layer);
  }

  void learn_methods(const Import& import) {
    const Family& used = *draft_.family(import.layer);
    const bool sees_helpers = std::ranges::count(import.units, used.interface) == 0;
    for (const Method& method : used.methods) {
      if (draft_.has(method.tag) && method.name != "main" && (method.exported || sees_helpers)) {
        words_.callees.push_back(method);
      }
    }
  }

  // Code may name any global outside the boundaries that it imports.
  void learn_state(const Family& own, const Layers& below) {
    std::set<std::string> taken;
    for (const std::size_t layer : families_of(draft_)) {
      const Family& used = *draft_.family(layer);
      if (!below.contains(layer) || &used == &own) continue;
      for (const auto& [tag, location] : used.boundary) {
        location.region.empty() ? void(taken.insert(location.name)) : words_.regions.push_back(location.region);
      }
    }
    const auto offer = [&](Names& names, const std::string& global) {
      if (taken.insert(global).second) names.push_back(global);
    };
    for (const auto& [tag, location] : own.boundary) {
      if (location.region.empty()) {
        offer(words_.hidden, location.name);
      } else {
        words_.fields.push_back(location);
        words_.regions.push_back(location.region);
      }
    }
    for (const std::string& global : own.globals) offer(words_.open, global);
    offer(words_.open, "v");
    for (const std::size_t layer : families_of(draft_)) {
      if (!dice_.percent(below.contains(layer) ? 80 : climate_.overlaps)) continue;
      for (const std::string& global : draft_.family(layer)->globals) offer(words_.open, global);
    }
  }

  Method method(const std::string& name, std::size_t count, const std::vector<Clause>& owed, bool client) {
    Method made{draft_.new_tag(), name == "main" ? name : fmt::format("{}{}", name, layer_)};
    made.takes_number = dice_.percent(20);
    made.takes_object = dice_.percent(climate_.objects * 9 / 10);
    if (dice_.percent(climate_.objects == 0 ? 85 : 35))
      made.result = dice_.percent(climate_.objects / 3) ? Method::Result::Object : Method::Result::Number;
    made.reads_what_it_writes = dice_.percent(92);
    phrases_.write_bodies(made, count, client);
    Spec& spec = made.spec;
    for (const Clause& invariant : owed) {
      if (dice_.percent(95)) spec.preconditions.push_back(clause(invariant.formula, invariant.tag));
      if (name != "main") spec.postconditions.push_back(clause(invariant.formula, invariant.tag));
    }
    if (made.takes_object && !words_.regions.empty() && dice_.percent(10)) {
      const std::string region = any_of(dice_, words_.regions);
      spec.preconditions.push_back(clause(dice_.one_of({"k in ", "k notin "}) + region));
    }
    if (made.result == Method::Result::Object) spec.postconditions.push_back(clause("result notin old(alloc)"));
    if (name != "main" && dice_.percent(20)) spec.postconditions.push_back(clause(phrases_.postcondition(made)));
    return made;
  }

  void add_method(Family& family, const std::string& name, bool exported) {
    Method made = method(name, family.modules.size(), family.owed, name == "main");
    made.exported = exported;
    Layers reached = family.below;
    for (const Import& import : family.imports) reached.insert(import.link.value_or(import.layer));
    made.spec.start = start(reached, false);
    if (name == "help" || dice_.percent(30)) words_.callees.push_back(made);
    family.methods.push_back(std::move(made));
  }

  void add_bimethod(Bimodule& bimodule, Method method, const Tag& tag) {
    Spec spec;
    for (Step& step : method.steps) step.aligned = !dice_.percent(climate_.one_sided);
    const auto on_both = [&](const Clause& unary) {
      return clause("Both (" + unary.formula + ")", unary.basis.empty() ? unary.tag : unary.basis);
    };
    for (const Clause& unary : method.spec.preconditions) spec.preconditions.push_back(on_both(unary));
    for (const Clause& unary : method.spec.postconditions) spec.postconditions.push_back(on_both(unary));
    if (dice_.percent(15)) spec.postconditions.push_back(clause(phrases_.relational_postcondition(method)));
    Layers reached = bimodule.below;
    if (!method.exported) reached.insert(bimodule.family);
    spec.start = start(reached, true);
    if (!method.exported && dice_.percent(80)) {
      for (const Clause& coupling : bimodule.couplings) spec.start.push_back(clause(coupling.formula, coupling.tag));
    }
    bimodule.bimethods.push_back({tag, std::move(method), std::move(spec)});
  }

  // What may establish the hidden facts of the layers: each fact itself, or that its globals are at their defaults.
  std::vector<Clause> start(const Layers& layers, bool relational) {
    const bool by_defaults = dice_.percent(50);
    const std::size_t thoroughness = dice_.percent(60) ? 100 : 70;
    std::vector<Clause> clauses;
    const auto add = [&](const std::string& formula, const Tag& basis, bool unary) {
      clauses.push_back(clause(relational && unary ? "Both (" + formula + ")" : formula, basis));
    };
    const auto establish = [&](const std::vector<Clause>& facts, Names globals, bool unary) {
      globals.emplace_back("v");
      for (const Clause& fact : facts) {
        if (!draft_.has(fact.tag) || !dice_.percent(unary || relational ? thoroughness : 100)) continue;
        if (!by_defaults && (unary || relational)) {
          add(fact.formula, fact.tag, unary);
          continue;
        }
        for (const std::string& global : globals) {
          const char* test = is_region(global) ? " = {}" : is_reference(global) ? " = null" : " = 0";
          if (fact.formula.find(global) != std::string::npos) add(global + test, fact.tag, true);
        }
      }
    };
    for (const std::size_t layer : layers) {
      if (const Bimodule* bimodule = draft_.bimodule(layer)) {
        establish(bimodule->couplings, draft_.family(bimodule->family)->globals, false);
        continue;
      }
      for (const Module& module : draft_.family(layer)->modules) {
        if (module.implements) establish(module.invariants, draft_.family(layer)->globals, true);
      }
    }
    return clauses;
  }

  Dice& dice_;
  Draft& draft_;
  const Climate& climate_;
  std::size_t layer_;
  Vocabulary words_;
  Phrases phrases_{dice_, draft_, words_};
};

}  // namespace

// Most climates suit one of the three things that a verdict speaks of: methods, links or bimethods.
Climate draw_climate(Dice& dice) {
  enum class Focus { None, Methods, Links, Bimethods };
  using enum Focus;
  const auto focus = any_of<Focus>(
      dice, {None, Methods, Methods, Links, Links, Links, Links, Links, Links, Links, Links, Bimethods, Bimethods});
  using Chances = std::vector<std::size_t>;
  const auto pick = [&](const Chances& chances) { return any_of(dice, chances); };
  const auto by_focus = [&](const Chances& methods, const Chances& links, const Chances& bimethods) {
    const Focus chosen = focus == None ? any_of<Focus>(dice, {Methods, Links, Bimethods}) : focus;
    return pick(chosen == Methods ? methods : chosen == Links ? links : bimethods);
  };
  return {.objects = by_focus({0, 0, 0, 100}, {0, 0, 0, 0, 60, 100, 100}, {0, 0, 0, 0, 100}),
          .interfaces = by_focus({20, 70}, {50, 100, 100, 100}, {0, 30, 100}),
          .strays = by_focus({0, 0, 50}, {0}, {0, 70}),
          .third_modules = by_focus({0, 50}, {0, 30, 80}, {0, 0, 30}),
          .boundaries = pick({60, 100, 100}),
          .overlaps = pick({0, 0, 0, 50}),
          .loose_boundaries = pick({0, 30, 80}),
          .public_invariants = pick({0, 0, 0, 30}),
          .private_invariants = by_focus({80}, {0, 0, 0, 0, 60}, {0, 80, 80, 80}),
          .couplings = pick({0, 0, 90, 90, 90}),
          .leaks = pick({40, 100, 100}),
          .havocs = pick({0, 2, 5, 12}),
          .guards = pick({0, 0, 10, 30}),
          .loops = pick({0, 0, 0, 0, 15}),
          .imports = pick({60, 100, 100}),
          .module_imports = by_focus({0, 50, 50}, {0, 0, 0, 0, 20}, {0, 0, 50}),
          .helpers = by_focus({0, 50}, {0, 0, 0, 40}, {0, 0, 40}),
          .bimodules = by_focus({0}, {100}, {30, 100}),
          .bimodule_imports = by_focus({50}, {0, 0, 100}, {60, 100, 100}),
          .free_bimethods = by_focus({0}, {0}, {40, 90}),
          .one_sided = by_focus({0}, {0, 0, 10}, {0, 10, 30}),
          .links = by_focus({0}, {60, 100, 100}, {0, 0, 60}),
          .late_bimodules = by_focus({0}, {0}, {100}),
          .insistence = by_focus({0}, {100}, {0}),
          .like_modules = by_focus({0}, {20, 60}, {25}),
          .all_exists = dice.percent(15)};
}

void extend(Dice& dice, Draft& draft) {
  const std::size_t before = draft.layers.size();
  const auto add_bimodule = [&](std::size_t family) {
    draft.layers.emplace_back(Builder(dice, draft).bimodule(family));
  };
  const auto has_client = [&] { return !draft.layers.empty() && is_client(*draft.family(families_of(draft).back())); };
  while (!has_client()) {
    const std::vector<std::size_t> families = families_of(draft);
    const std::size_t count = families.size();
    if (count != 0 && families.back() + 1 == draft.layers.size() && dice.percent(draft.climate.bimodules)) {
      add_bimodule(families.back());
    } else if (count != 0 && dice.percent(draft.climate.bimodules / 25)) {
      add_bimodule(any_of(dice, families));
    } else {
      const bool client = count == 3 || (count != 0 && dice.percent(count == 1 ? 15 : 95));
      draft.layers.emplace_back(Builder(dice, draft).family(client));
    }
  }
  const bool ends_with_client = draft.family(draft.layers.size() - 1) != nullptr;
  for (std::size_t chance = ends_with_client ? draft.climate.late_bimodules : 0;
       draft.layers.size() == before || dice.percent(chance); chance /= 5) {
    const std::vector<std::size_t> families = families_of(draft);
    add_bimodule(dice.percent(30) ? families.back() : any_of(dice, families));
  }
}

}  // namespace whyrel::test::soundness::modules
