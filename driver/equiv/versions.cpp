#include "driver/equiv/versions.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "frontend/source/decoding.h"
#include "frontend/syntax/parser.h"
#include "frontend/typed/walk.h"
#include "infer/terms/code.h"
#include "infer/terms/rewrite.h"
#include "infer/terms/specs.h"
#include "infer/text/edits.h"
#include "infer/text/printer.h"
#include "interpreter/contracts.h"

namespace whyrel::driver::equiv {
namespace {

using Kind = typed::Unit::Kind;

struct Version {
  frontend::Sources sources;
  std::vector<FileId> files;
  std::vector<syntax::Unit> units;
  std::multiset<std::string> theories;  // Their texts.
  std::string meanings;
  std::vector<std::string> methods;  // Those with bodies.
};

// What each name of the modules and interfaces in files `first` to `last` stands for. Externs and globals belong to
// the whole program, so those of one version could take the place of what a name means in the other.
std::string meanings_in(const typed::Program& program, FileId first, FileId last) {
  std::multiset<std::string> all;
  const auto is_in = [&](typed::UnitId id) {
    const typed::Unit& unit = program.units[id];
    return unit.kind != Kind::Bimodule && unit.range.file >= first && unit.range.file <= last;
  };
  const auto add = [&](const typed::Expr& expr) {
    if (!expr) return;
    std::string shape;
    typed::for_each_within(expr, [&](const typed::Expr& part) {
      const auto* use = infer::as<typed::Apply>(part);
      shape +=
          fmt::format("{} {} ", part->form.index(), use != nullptr ? program.logic.functions[use->function].name : "");
    });
    all.insert(std::move(shape));
  };
  for (const typed::Predicate& predicate : program.predicates) {
    if (!is_in(predicate.unit)) continue;
    add(predicate.body);
    for (const typed::Rule& rule : predicate.rules) add(rule.formula);
  }
  for (const typed::MethodId id : program.methods.ids()) {
    const typed::Method& method = program.methods[id];
    if (!is_in(method.unit)) continue;
    std::ranges::for_each(infer::formulas_of(method.preconditions), add);
    std::ranges::for_each(infer::formulas_of(method.postconditions), add);
    std::ranges::for_each(infer::regions_of(method.effects), add);
    if (method.body) std::ranges::for_each(infer::expressions_in(program, *method.body), add);
  }
  return fmt::format("{}", fmt::join(all, "\n"));
}

std::optional<Version> load(const std::filesystem::path& path, const frontend::Options& language,
                            frontend::Sources& sources, frontend::Diagnostics& diagnostics) {
  sources = {};
  const std::vector<FileId> files = sources.load_program({path}, diagnostics);
  // Its bimodules are left out, whichever way they are meant to be read.
  frontend::Options lenient = language;
  lenient.all_exists = true;
  if (diagnostics.has_errors()) return std::nullopt;
  const std::optional<typed::Program> program = frontend::check(sources, files, lenient, diagnostics);
  if (!program) return std::nullopt;
  Version version{sources, files, syntax::parse_units(sources, files, diagnostics).value()};
  version.meanings = meanings_in(*program, files.front(), files.back());
  for (const typed::MethodId id : program->methods.ids()) {
    if (program->methods[id].body) version.methods.push_back(infer::owner_of(*program, id));
  }
  for (auto i = static_cast<std::uint32_t>(files.size()); i < sources.size(); ++i)
    version.theories.insert(sources[{i}].text);
  diagnostics = {};
  return version;
}

// Spaces in place of the text, so that all else keeps its place.
void blank(std::string& text, std::size_t begin, std::size_t end) {
  for (std::size_t i = begin; i < std::min(end, text.size()); ++i) text[i] = text[i] == '\n' ? '\n' : ' ';
}

std::size_t offset_in(const frontend::Sources& sources, FileId file, Position position) {
  return sources.text({file, {1, 1}, position}).size();
}

std::string rewritten(const Version& version, FileId file, const std::string& suffix) {
  std::string text = version.sources[file].text;
  std::set<std::size_t, std::greater<>> name_ends;
  const auto end_of = [&](const syntax::Name& name) { return offset_in(version.sources, file, name.range.end); };
  for (const syntax::Unit& unit : version.units) {
    if (unit.range.file != file) continue;
    if (unit.kind == syntax::Unit::Kind::Bimodule) {
      blank(text, offset_in(version.sources, file, unit.range.begin), offset_in(version.sources, file, unit.range.end));
      continue;
    }
    name_ends.insert(end_of(unit.name));
    if (unit.interface) name_ends.insert(end_of(*unit.interface));
    for (const syntax::Import& import : unit.imports) {
      name_ends.insert(end_of(import.unit));
      if (import.related_by) blank(text, end_of(import.unit), end_of(*import.related_by));
    }
  }
  for (const std::size_t end : name_ends) text.insert(end, suffix);
  return text;
}

class Claims {
 public:
  Claims(const typed::Program& program, std::size_t old_files, std::string suffix, Versions& out)
      : program_(program), suffix_(std::move(suffix)), out_(out) {
    for (const typed::UnitId id : program.units.ids()) {
      if (program.units[id].kind == Kind::Module)
        (program.units[id].range.file.index < old_files ? modules_.left : modules_.right).push_back(id);
    }
    for (const typed::UnitId left : modules_.left) {
      for (const typed::UnitId right : modules_.right) {
        const bool are_alone = modules_.left.size() == 1 && modules_.right.size() == 1;
        if (are_alone || program.units[left].name + suffix_ == program.units[right].name) successors_[left] = right;
      }
    }
  }

  // `obstacle`, if it is not empty, keeps all methods from being compared.
  std::string text(const std::string& obstacle) {
    std::string all;
    for (const auto& [left, right] : successors_) {
      all += fmt::format("bimodule {} ({} | {}) =\n{}", bimodule_name(left), program_.units[left].name,
                         program_.units[right].name, imports({left, right}));
      for (const typed::MethodId one : program_.units[left].methods) {
        for (const typed::MethodId another : program_.units[right].methods) {
          const bool have_bodies = program_.methods[one].body && program_.methods[another].body;
          if (have_bodies && program_.methods[one].name == program_.methods[another].name)
            all += claim({one, another}, obstacle);
        }
      }
      all += "end\n";
    }
    for (const Side side : kSides) note_unmatched(side);
    return all;
  }

 private:
  std::string bimodule_name(typed::UnitId left) const { return "Equiv" + suffix_ + program_.units[left].name; }

  // The modules that a module calls into, where an interface has just one.
  std::set<typed::UnitId> suppliers(typed::UnitId module) const {
    std::set<typed::UnitId> found;
    for (const typed::UnitId id : interpreter::visible_units(program_, module)) {
      if (id == module || id == program_.units[module].interface) continue;
      const auto first = std::ranges::find(program_.units, std::optional(id), &typed::Unit::interface);
      if (program_.units[id].kind == Kind::Module) found.insert(id);
      if (std::ranges::count(program_.units, std::optional(id), &typed::Unit::interface) == 1)
        found.insert({static_cast<std::uint32_t>(first - program_.units.begin())});
    }
    return found;
  }

  std::string imports(BySide<typed::UnitId> modules) const {
    std::string text;
    for (const typed::UnitId left : suppliers(modules.left)) {
      if (successors_.contains(left) && suppliers(modules.right).contains(successors_.at(left)))
        text += fmt::format("  import {}\n", bimodule_name(left));
    }
    return text;
  }

  std::set<std::string> invariants_of(typed::MethodId id) const {
    std::set<std::string> texts;
    for (const typed::MethodId method : methods_behind(program_, id)) {
      for (const typed::Predicate* invariant : interpreter::invariants(program_, method)) {
        const typed::Expr plain = infer::unfold(program_, invariant->body);
        texts.insert(infer::text_of(program_, plain) + rules_in(plain));
      }
    }
    return texts;
  }

  // The definitions of the inductive predicates that the formula leads to.
  std::string rules_in(const typed::Expr& formula) const {
    std::string text;
    std::set<typed::PredicateId> seen;
    for (infer::Exprs pending{formula}; !pending.empty();) {
      const typed::Expr next = pending.back();
      pending.pop_back();
      infer::contains(next, [&](const typed::Expr& part) {
        const auto* use = infer::as<typed::PredicateUse>(part);
        if (use == nullptr || !seen.insert(use->predicate).second) return false;
        const typed::Predicate& predicate = program_.predicates[use->predicate];
        if (predicate.body) text += " ; " + infer::text_of(program_, pending.emplace_back(predicate.body));
        for (const typed::Rule& rule : predicate.rules)
          text += " | " + infer::text_of(program_, pending.emplace_back(rule.formula));
        return false;
      });
    }
    return text;
  }

  std::string claim(BySide<typed::MethodId> methods, const std::string& obstacle) {
    const typed::Method& old = program_.methods[methods.left];
    compared_.insert({methods.left, methods.right});
    Comparison& comparison = out_.comparisons.emplace_back(Comparison{infer::owner_of(program_, methods.left)});
    comparison.obstacle = obstacle;
    if (!infer::have_one_signature(old, program_.methods[methods.right]))
      comparison.obstacle = "its parameters or its result have other types now";
    if (!comparison.obstacle.empty()) return "";
    const typed::Bimethod spec = infer::equivalence_of(program_, methods);
    if (std::ranges::any_of(spec.postconditions, infer::names_predicate, &typed::Clause::formula)) {
      comparison.obstacle = "its effects name an inductive predicate";
      return "";
    }
    // A bimethod requires the invariants of both its modules, and so does one that its proof calls.
    if (!std::ranges::includes(invariants_of(methods.left), invariants_of(methods.right)))
      comparison.obstacle = "the two agree where the new version's invariant holds, which the old one does not state";
    comparison.owner = fmt::format("{}.{}", bimodule_name(old.unit), old.name);
    return infer::header_text(program_, spec) + "= auto\n\n";
  }

  void note_unmatched(Side side) {
    for (const typed::UnitId unit : modules_[side]) {
      std::string name = program_.units[unit].name;
      if (side == Side::Right) name.resize(name.size() - suffix_.size());
      for (const typed::MethodId id : program_.units[unit].methods) {
        if (program_.methods[id].body && !compared_.contains(id))
          out_.unmatched[side].push_back(name + "." + program_.methods[id].name);
      }
    }
  }

  const typed::Program& program_;
  std::string suffix_;
  Versions& out_;
  BySide<std::vector<typed::UnitId>> modules_;
  std::map<typed::UnitId, typed::UnitId> successors_;
  std::set<typed::MethodId> compared_;
};

Versions kept_apart(const BySide<Version>& versions, const std::string& obstacle) {
  Versions out;
  for (const Side side : kSides) {
    for (const std::string& name : versions[side].methods) {
      if (std::ranges::count(versions[other(side)].methods, name) == 0) {
        out.unmatched[side].push_back(name);
      } else if (side == Side::Left) {
        out.comparisons.push_back({name, "", obstacle});
      }
    }
  }
  return out;
}

}  // namespace

std::set<typed::MethodId> methods_behind(const typed::Program& program, typed::MethodId id) {
  std::set<typed::MethodId> found;
  for (std::vector pending{id}; !pending.empty();) {
    const typed::MethodId next = pending.back();
    pending.pop_back();
    if (!found.insert(next).second) continue;
    for (const typed::MethodId definition : program.methods.ids()) {
      if (program.methods[definition].implements == next) pending.push_back(definition);
    }
    if (!program.methods[next].body) continue;
    typed::for_each_call(*program.methods[next].body, [&](const typed::MethodCall& call) {
      if (call.method) pending.push_back(*call.method);
    });
  }
  return found;
}

std::optional<Versions> combine(const BySide<std::filesystem::path>& paths, const frontend::Options& language,
                                frontend::Sources& sources, frontend::Diagnostics& diagnostics) {
  BySide<Version> versions;
  std::size_t most_primes = 0;
  for (const Side side : kSides) {
    std::optional<Version> loaded = load(paths[side], language, sources, diagnostics);
    if (!loaded) return std::nullopt;
    versions[side] = *std::move(loaded);
    for (const syntax::Unit& unit : versions[side].units)
      most_primes = std::max<std::size_t>(most_primes, std::ranges::count(unit.name.text, '\''));
  }
  const std::string suffix(most_primes + 1, '\'');
  Versions out;
  sources = {};
  std::vector<FileId> files;
  for (const Side side : kSides) {
    for (const FileId file : versions[side].files) {
      const auto& [name, text] = out.files.emplace_back(
          versions[side].sources[file].name, rewritten(versions[side], file, side == Side::Right ? suffix : ""));
      if (const std::optional<FileId> added = sources.add(name, text, diagnostics)) files.push_back(*added);
    }
  }
  const std::optional<typed::Program> program = frontend::check(sources, files, language, diagnostics);
  if (!program || diagnostics.has_errors()) {
    const auto clash = std::ranges::find(diagnostics.all(), frontend::Severity::Error, &frontend::Diagnostic::severity);
    out = kept_apart(versions, "the two versions cannot stand in one program, as " + clash->message);
    diagnostics = {};
    return out;
  }
  const std::size_t old_files = versions.left.files.size();
  std::string obstacle;
  if (versions.left.meanings != meanings_in(*program, files.front(), files.at(old_files - 1)) ||
      versions.right.meanings != meanings_in(*program, files.at(old_files), files.back()))
    obstacle = "one version declares a name that means something else in the other";
  if (versions.left.theories != versions.right.theories) obstacle = "the two versions import different theories";
  Claims claims(*program, old_files, suffix, out);
  out.files.emplace_back("(the claim of equivalence)", claims.text(obstacle));
  return out;
}

}  // namespace whyrel::driver::equiv
