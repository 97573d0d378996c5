#include "frontend/adequacy/adequacy.h"

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <string_view>

#include "frontend/adequacy/comparison.h"
#include "frontend/typed/printer.h"
#include "frontend/typed/walk.h"

namespace whyrel::frontend {
namespace {

using adequacy::Arms;
using adequacy::Automaton;
using adequacy::Difference;

// Checks one side of one bimethod.
class SideCheck {
 public:
  SideCheck(const adequacy::Setting& setting, const typed::Bimethod& bimethod, Side side, adequacy::Lemmas& lemmas,
            Diagnostics& diagnostics)
      : setting_(setting), bimethod_(bimethod), side_(side), lemmas_(lemmas), diagnostics_(diagnostics) {
    const std::optional<typed::MethodId> id = bimethod.methods[side];
    if (id && setting.program.methods[*id].body) method_ = &setting.program.methods[*id];
  }

  // Which code a side runs must not depend on the other side's guards, even where there is no method to compare.
  void run() {
    if ((method_ != nullptr && !has_its_signature()) || !bimethod_.body) return;
    const Automaton first = projection(setting_, bimethod_, side_, Arms::First);
    const Automaton expected = method_ != nullptr ? automaton_of(setting_, *method_) : first;
    if (method_ != nullptr && !matches(first, expected)) return;
    const Automaton all = projection(setting_, bimethod_, side_, Arms::All);
    if (std::ranges::count(all.nodes, adequacy::Node::Kind::Choice, &adequacy::Node::kind) != 0) matches(all, expected);
  }

 private:
  bool has_its_signature() {
    const typed::Signature& own = bimethod_.signatures[side_];
    const typed::Signature& unary = method_->signature;
    if (own.parameters.size() != unary.parameters.size()) {
      report("signature", {bimethod_.range, method_->range, "the numbers of parameters differ"});
      return false;
    }
    const auto match = [&](const typed::Symbol& mine, const typed::Symbol& theirs) {
      using Kind = typed::SymbolInfo::Kind;
      // An aligned call meets only the bimethod's demands on its arguments, so those must include the method's.
      const bool admits_null = mine->kind == Kind::Parameter && mine->nullable && !theirs->nullable;
      const bool starts_alike = mine->kind != Kind::Result || mine->extern_default == theirs->extern_default;
      const bool same_type = mine->type == theirs->type && starts_alike;
      if (same_type && !admits_null) return true;
      report("signature", {mine->range.known() ? mine->range : bimethod_.range,
                           theirs->range.known() ? theirs->range : method_->range,
                           fmt::format("`{}` {}", mine->name, same_type ? "may be null" : "has another type")});
      return false;
    };
    return std::ranges::equal(own.parameters, unary.parameters, match) && match(own.result, unary.result);
  }

  bool matches(const Automaton& found, const Automaton& expected) {
    const adequacy::Comparison outcome = compare(found, expected, method_ == nullptr);
    std::visit(Overloaded{
                   [&](const adequacy::Lemmas& lemmas) { lemmas_.add(lemmas); },
                   [&](const Difference& difference) { report("projection", difference); },
                   [&](const adequacy::TooLong&) {
                     diagnostics_.error("limit", bimethod_.range,
                                        fmt::format("the {} projection has too many tests in a row to be compared; "
                                                    "keep closer to the method's text",
                                                    name_of(side_)));
                   },
               },
               outcome);
    return std::holds_alternative<adequacy::Lemmas>(outcome);
  }

  std::string describe_path(const std::vector<Difference::Outcome>& path) const {
    constexpr std::size_t kMostTests = 6;
    std::string text;
    for (std::size_t i = path.size() - std::min(path.size(), kMostTests); i < path.size(); ++i) {
      text += !text.empty() ? ", then " : i == 0 ? ", on the path where " : ", on a path that ends where ";
      text += fmt::format("`{}` is {}", to_text(setting_.program, path[i].test), path[i].holds);
    }
    return text;
  }

  void report(std::string_view what, const Difference& difference) {
    const std::string name = method_ != nullptr
                                 ? fmt::format("`{}.{}`", setting_.program.units[method_->unit].name, method_->name)
                                 : "the first arms";
    const Related counterpart{difference.in_method, "the place in " + name + describe_path(difference.path)};
    if (difference.choice == nullptr) {
      diagnostics_.error("adequacy", difference.in_projection,
                         fmt::format("the {} {} does not match {}: {}", name_of(side_), what, name, difference.reason),
                         {counterpart});
      return;
    }
    diagnostics_.error("adequacy", difference.choice->range,
                       fmt::format("the arms {} have different {} projections: {}", difference.choice->arms,
                                   name_of(side_), difference.reason),
                       {{difference.in_projection, "the place after the second arm is taken"}, counterpart});
  }

  const adequacy::Setting& setting_;
  const typed::Bimethod& bimethod_;
  Side side_;
  adequacy::Lemmas& lemmas_;
  Diagnostics& diagnostics_;
  const typed::Method* method_ = nullptr;  // If it has a body.
};

// A lemma terminates only if what it calls does. The lowering follows the calls of methods.
void add_lemmas(typed::Program& program, const adequacy::Lemmas& lemmas) {
  program.lemma_methods = lemmas.methods;
  for (const typed::BimethodId id : lemmas.bimethods) {
    program.lemma_bimethods.insert(id);
    program.lemma_bimethods.merge(typed::bimethods_called(program, id));
  }
}

}  // namespace

void check_adequacy(typed::Program& program, Diagnostics& diagnostics) {
  if (program.bimethods.size() == 0) return;
  const adequacy::Harmless harmless(program);
  adequacy::Lemmas lemmas;
  for (const typed::Bimethod& bimethod : program.bimethods) {
    for (const Side side : kSides) {
      const adequacy::Setting setting{program, program.units[bimethod.unit].sides[side], harmless};
      SideCheck(setting, bimethod, side, lemmas, diagnostics).run();
    }
  }
  add_lemmas(program, lemmas);
}

}  // namespace whyrel::frontend
