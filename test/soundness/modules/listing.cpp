#include "test/soundness/modules/listing.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <utility>

#include "test/soundness/modules/phrases.h"

namespace whyrel::test::soundness::modules {
namespace {

using Kind = Command::Kind;

bool mentions(const std::string& text, const std::string& word) {
  const auto is_apart = [&](std::size_t at) { return at >= text.size() || std::isalnum(text[at]) == 0; };
  for (std::size_t at = text.find(word); at != std::string::npos; at = text.find(word, at + 1)) {
    if (is_apart(at - 1) && is_apart(at + word.size())) return true;
  }
  return false;
}

std::string text_of(const Command& command) {
  const std::string once =
      command.guard.empty() ? command.text : fmt::format("if {} then {} end", command.guard, command.text);
  return command.loops ? "i := 0; while i < 2 do variant { 2 - i } " + once + "; i := i + 1 done" : once;
}

std::string text_of(const Effects& effects) {
  Names parts;
  for (const Location& read : effects.reads)
    parts.push_back((effects.writes.contains(read) ? "rw " : "rd ") + read.text());
  for (const Location& write : effects.writes) {
    if (!effects.reads.contains(write)) parts.push_back("wr " + write.text());
  }
  return parts.empty() ? "" : fmt::format(" effects {{ {} }}", fmt::join(parts, "; "));
}

std::string heading(const Method& method) {
  const char* number = !method.takes_number ? "" : method.takes_object ? "n: int, " : "n: int";
  const char* result = method.result == Method::Result::Unit     ? ""
                       : method.result == Method::Result::Number ? " : int"
                                                                 : " : K";
  return fmt::format("  meth {}({}{}){}", method.name, number, method.takes_object ? "k: K" : "", result);
}

class Printer {
 public:
  explicit Printer(const Draft& draft) : draft_(draft) {}

  Listing run() && {
    listing_.lines.resize(1);
    for (layer_ = 0; layer_ < draft_.layers.size(); ++layer_) {
      std::visit([&](const auto& layer) { survey(layer); }, draft_.layers[layer_]);
    }
    for (layer_ = 0; layer_ < draft_.layers.size(); ++layer_) {
      std::visit([&](const auto& layer) { print(layer); }, draft_.layers[layer_]);
    }
    declare_state();
    return std::move(listing_);
  }

 private:
  // Null if it is dropped, or its callee is.
  const Command* live(const std::optional<Command>& command) const {
    const bool kept =
        command && draft_.has(command->tag) && (command->callee.empty() || effects_.contains(command->callee));
    return kept ? &*command : nullptr;
  }

  void derive_effects(const Method& method, const std::vector<bool>& present) {
    Effects all;
    const auto add = [&](const Effects& effects, const std::string& argument) {
      for (const auto part : {&Effects::reads, &Effects::writes}) {
        for (const Location& location : effects.*part) {
          if (location.region != "{k}") {
            (all.*part).insert(location);
          } else if (!argument.empty()) {
            (all.*part).insert({argument, location.name});
          }
        }
      }
    };
    for (const Step& step : method.steps) {
      for (std::size_t i = 0; i < present.size(); ++i) {
        const Command* command = present[i] ? live(step.commands[i]) : nullptr;
        if (command == nullptr) continue;
        add(command->effects, "{k}");
        if (command->callee.empty()) continue;
        add(effects_.at(command->callee), command->region);
        callers_.insert(method.tag);
        if (draft_.family(layer_) != nullptr) called_.insert(command->callee);
      }
    }
    if (method.reads_what_it_writes) all.reads.insert(all.writes.begin(), all.writes.end());
    effects_[method.tag] = std::move(all);
  }

  void survey(const Family& family) {
    if (!draft_.has(family.tag)) return;
    std::vector<bool> present;
    present.reserve(family.modules.size());
    for (const Module& module : family.modules) present.push_back(draft_.has(module.tag));
    for (const Method& method : family.methods) {
      if (draft_.has(method.tag)) derive_effects(method, present);
    }
    for (const Import& import : family.imports) {
      if (!is_link(import)) continue;
      for (const Bimethod& bimethod : draft_.bimodule(*import.link)->bimethods) {
        if (bimethod.method.exported) called_.insert(bimethod.tag);
      }
    }
  }

  void survey(const Bimodule& bimodule) {
    if (!draft_.has(bimodule.tag)) return;
    std::set<std::size_t> seen = bimodule.below;
    seen.insert(layer_);
    for (const Bimethod& bimethod : bimodule.bimethods) {
      if (!draft_.has(bimethod.tag)) continue;
      if (bimethod.tag == bimethod.method.tag) derive_effects(bimethod.method, {true, true});
      for (const Step& step : bimethod.method.steps) {
        if (!is_aligned(step)) continue;
        for (const std::size_t layer : seen) {
          if (draft_.bimodule(layer) == nullptr) continue;
          for (const Bimethod& callee : draft_.bimodule(layer)->bimethods) {
            if (callee.method.tag == step.commands[0]->callee) called_.insert(callee.tag);
          }
        }
      }
    }
  }

  bool is_link(const Import& import) const {
    return import.link && draft_.has(import.tag) && draft_.has(import.tag + " link") &&
           draft_.has(draft_.bimodule(*import.link)->tag);
  }

  bool is_aligned(const Step& step) const {
    const Command* left = live(step.commands[0]);
    const Command* right = live(step.commands[1]);
    return step.aligned && left != nullptr && right != nullptr && text_of(*left) == text_of(*right) &&
           (left->kind == Kind::Call || left->kind == Kind::Allocation);
  }

  // Tells whether the part is kept.
  bool keeps(const Tag& tag) {
    if (!draft_.has(tag)) return false;
    if (!tag.empty() && std::ranges::count(listing_.tags, tag) == 0) listing_.tags.push_back(tag);
    return true;
  }

  void line(const Tag& tag, const std::string& text) {
    if (!keeps(tag)) return;
    listing_.text += text + "\n";
    listing_.lines.push_back({layer_, tag});
  }

  void open_unit(const std::string& name, const std::string& text) {
    unit_ = name;
    listing_.owners[name] = {layer_};
    line({}, text);
  }

  void open_member(const Method& method, const Tag& tag, const std::string& effects) {
    const Tag removable = method.name == "main" ? Tag{} : tag;
    listing_.owners[unit_ + "." + method.name] = {layer_, removable};
    line(removable, heading(method) + effects);
    listing_.lines.back().heading = true;
  }

  void print(const char* keyword, const std::vector<Clause>& clauses) {
    std::set<std::string> said;
    for (const Clause& clause : clauses) {
      if (draft_.has(clause.basis) && draft_.has(clause.tag) && said.insert(clause.formula).second)
        line(clause.tag, fmt::format("    {} {{ {} }}", keyword, clause.formula));
    }
  }

  void print(const Spec& spec, const Method& method, const Tag& member) {
    print("requires", spec.preconditions);
    if (method.name == "main" || (callers_.contains(method.tag) && !called_.contains(member)))
      print("requires", spec.start);
    print("ensures", spec.postconditions);
  }

  void declare(const char* keyword, const std::vector<Clause>& invariants) {
    for (const Clause& each : invariants)
      line(each.tag, fmt::format("  {} fact{} = {}", keyword, each.tag, each.formula));
  }

  void print(const Import& import, std::size_t module) {
    if (!std::visit([&](const auto& layer) { return draft_.has(layer.tag); }, draft_.layers[import.layer])) return;
    const bool links = keeps(import.tag) && is_link(import);
    line(links ? import.tag + " link" : import.tag,
         "  import " + import.units[module] + (links ? " related by " + draft_.bimodule(*import.link)->name : ""));
  }

  // The locals that the steps of one module, or else of all, mention.
  std::string locals(const Method& method, const char* keyword, std::optional<std::size_t> module) const {
    std::string code;
    for (const Step& step : method.steps) {
      for (std::size_t i = 0; i < step.commands.size(); ++i) {
        if (module.value_or(i) == i && live(step.commands[i]) != nullptr) code += text_of(*step.commands[i]) + " ";
      }
    }
    std::string text = code.empty() ? (module ? "  = skip" : "  = |_ skip _|") : "  =";
    for (const std::string name : {"t", "i", "x"}) {
      if (mentions(code, name)) text += fmt::format(" {} {}: {} in", keyword, name, name == "x" ? "K" : "int");
    }
    return text;
  }

  void print_interface(const Family& family) {
    open_unit(family.interface, "interface " + family.interface + " =");
    for (const Import& import : family.imports) {
      if (import.in_interface) print(import, 0);
    }
    Names hidden;
    for (const auto& [tag, location] : family.boundary) {
      if (keeps(tag)) hidden.push_back(location.text());
    }
    if (!hidden.empty()) line({}, fmt::format("  boundary {{ {} }}", fmt::join(hidden, ", ")));
    declare("public invariant", family.invariants);
    for (const Method& method : family.methods) {
      if (!method.exported || !keeps(method.tag)) continue;
      open_member(method, method.tag, text_of(effects_.at(method.tag)));
      print(method.spec, method, method.tag);
    }
    line({}, "end");
  }

  void print_module(const Family& family, std::size_t index) {
    const Module& module = family.modules[index];
    open_unit(module.name, "module " + module.name + (module.implements ? " : " + family.interface : "") + " =");
    for (const Import& import : family.imports) {
      if (!import.in_interface || !module.implements) print(import, index);
    }
    declare("private invariant", module.invariants);
    for (const Method& method : family.methods) {
      if (!keeps(method.tag)) continue;
      const bool inherits = method.exported && module.implements;
      open_member(method, method.tag, inherits ? "" : text_of(effects_.at(method.tag)));
      if (!inherits) print(method.spec, method, method.tag);
      line({}, locals(method, "var", index));
      for (const Step& step : method.steps) {
        if (const Command* command = live(step.commands[index])) line(command->tag, "    " + text_of(*command) + ";");
      }
    }
    line({}, "end");
  }

  void print(const Family& family) {
    if (!keeps(family.tag)) return;
    if (!family.interface.empty()) print_interface(family);
    for (std::size_t index = 0; index < family.modules.size(); ++index) {
      if (keeps(family.modules[index].tag)) print_module(family, index);
    }
  }

  // Empty if a boundary holds the location.
  std::string agreement(Location location, const Bimodule& bimodule) const {
    std::set<std::size_t> layers = draft_.family(bimodule.family)->below;
    layers.insert(bimodule.family);
    for (const std::size_t layer : layers) {
      for (const auto& [tag, hidden] : draft_.family(layer)->boundary) {
        if (!draft_.has(tag) || !draft_.has(draft_.family(layer)->tag)) continue;
        if (location.region.empty()) {
          if (hidden == location) return "";
        } else if (!hidden.region.empty() && (hidden.name == "any" || hidden.name == location.name)) {
          location.region = fmt::format("({} diff {})", location.region, hidden.region);
        }
      }
    }
    return location.name == "alloc" ? "" : "Agree " + location.text();
  }

  // The commands that assign what the agreement is about, or else the calls that are not aligned.
  std::vector<Tag> causes(const Method& method, const std::string& agreement) const {
    std::vector<Tag> assigning;
    std::vector<Tag> calling;
    for (const Step& step : method.steps) {
      for (const std::optional<Command>& command : step.commands) {
        if (live(command) == nullptr || command->target == "x") continue;
        if (command->target == "result" && method.result == Method::Result::Object) continue;
        const std::string name = command->target.substr(command->target.find('.') + 1);
        if (agreement.ends_with(" " + name) || agreement.ends_with("`" + name)) assigning.push_back(command->tag);
        if (command->kind == Kind::Call && !is_aligned(step)) calling.push_back(command->tag);
      }
    }
    return assigning.empty() ? calling : assigning;
  }

  void print_agreements(const char* keyword, const Names& agreements, const Bimethod& owner) {
    for (const std::string& formula : agreements) {
      const std::string text = fmt::format("    {} {{ {} }}", keyword, formula);
      if (formula.empty() || !keeps(owner.tag + text)) continue;
      line(owner.tag + text, text);
      if (owner.method.exported) listing_.lines.back().causes = causes(owner.method, formula);
    }
  }

  void print_local_equivalence(const Bimodule& bimodule, const Bimethod& bimethod) {
    const Method& method = bimethod.method;
    const Effects& effects = effects_.at(method.tag);
    Names before{method.takes_number ? "Agree n" : "", method.takes_object ? "Agree k" : ""};
    for (const Location& read : effects.reads) before.push_back(agreement(read, bimodule));
    print_agreements("requires", before, bimethod);
    Names after{method.result == Method::Result::Unit ? "" : "Agree result"};
    for (Location write : effects.writes) {
      if (!write.region.empty()) write.region = "old(" + write.region + ")";
      after.push_back(agreement(write, bimodule));
    }
    if (effects.writes.contains({"", "alloc"})) {
      for (const char* field : {"f", "h", "next"})
        after.push_back(agreement({"(alloc diff old(alloc))", field}, bimodule));
    }
    print_agreements("ensures", after, bimethod);
  }

  std::string bicommand(const Step& step) const {
    const Command* left = live(step.commands[0]);
    const Command* right = live(step.commands[1]);
    if (is_aligned(step)) {
      std::string text = "|_ " + left->text + " _|";
      if (left->kind == Kind::Allocation) text += fmt::format("; Connect {0} with {0}", left->target);
      if (!left->guard.empty()) text = fmt::format("If {0} | {0} then {1} end", left->guard, text);
      if (!left->loops) return text;
      return "|_ i := 0 _|; While i < 2 | i < 2 do invariant { Agree i } " + text + "; |_ i := i + 1 _| done";
    }
    const std::string first = left != nullptr ? text_of(*left) : "skip";
    if (right == nullptr || right->kind != Kind::Havoc || !draft_.climate.all_exists || !step.aligned) {
      return fmt::format("( {} | {} )", first, right != nullptr ? text_of(*right) : "skip");
    }
    return fmt::format("( {0} | skip ); HavocR {1} {{ Agree {1} }}", first, right->target);
  }

  void print(const Bimodule& bimodule) {
    const Family& family = *draft_.family(bimodule.family);
    if (!draft_.has(family.tag) || !keeps(bimodule.tag)) return;
    open_unit(bimodule.name,
              fmt::format("bimodule {} ({} | {}) =", bimodule.name, family.modules[bimodule.sides.left].name,
                          family.modules[bimodule.sides.right].name));
    for (const Import& import : bimodule.imports) print(import, 0);
    declare("coupling", bimodule.couplings);
    for (const Bimethod& bimethod : bimodule.bimethods) {
      const Method& method = bimethod.method;
      if (!effects_.contains(method.tag) || !keeps(bimethod.tag)) continue;
      const bool is_free = bimethod.tag == method.tag;
      open_member(method, bimethod.tag, is_free ? text_of(effects_.at(method.tag)) : "");
      print_local_equivalence(bimodule, bimethod);
      print(bimethod.spec, method, bimethod.tag);
      line({}, locals(method, "Var", std::nullopt));
      for (const Step& step : method.steps) {
        std::vector<Tag> own;
        for (const std::optional<Command>& command : step.commands) {
          if (live(command) != nullptr && keeps(command->tag)) own.push_back(command->tag);
        }
        if (own.empty()) continue;
        line(is_free ? own.front() : bimethod.tag, "    " + bicommand(step) + ";");
        listing_.lines.back().causes = own;
      }
    }
    line({}, "end");
  }

  void declare_state() {
    std::set<std::string> globals{"v"};
    for (const auto& layer : draft_.layers) {
      if (const auto* family = std::get_if<Family>(&layer))
        globals.insert(family->globals.begin(), family->globals.end());
    }
    std::string text = draft_.climate.objects != 0 ? " class K { f: int; h: int; next: K }" : "";
    for (const std::string& global : globals) {
      if (!mentions(listing_.text, global)) continue;
      text += fmt::format(" public {}: {}", global, is_region(global) ? "rgn" : is_reference(global) ? "K" : "int");
    }
    layer_ = 0;
    line({}, "module State =" + text + " end");
  }

  const Draft& draft_;
  std::size_t layer_ = 0;
  std::string unit_;
  std::map<Tag, Effects> effects_;  // Of each method that is kept.
  std::set<Tag> callers_;
  std::set<Tag> called_;  // By a member of its own kind.
  Listing listing_;
};

}  // namespace

Listing print(const Draft& draft) { return Printer(draft).run(); }

}  // namespace whyrel::test::soundness::modules
