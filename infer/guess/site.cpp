#include "infer/guess/site.h"

#include <algorithm>
#include <span>
#include <utility>

#include "frontend/typed/walk.h"
#include "infer/terms/rewrite.h"

namespace whyrel::infer {
namespace {

class SiteFinder {
 public:
  SiteFinder(Member member, Spec spec)
      : here_{.member = member, .spec = std::make_shared<const Spec>(std::move(spec))} {
    here_.point.in_method = !here_.spec->relational;
    for (const Side side : here_.spec->sides()) {
      declare(here_.spec->signatures[side].result, side);
      for (const Symbol& parameter : here_.spec->signatures[side].parameters) declare(parameter, side);
    }
  }

  void add_ends(const Opening& opening) {
    for (const Point::Kind kind : {Point::Kind::Entry, Point::Kind::Exit}) {
      Site& site = add(kind, here_.spec->range);
      site.opening = opening;
      site.body = here_.spec->code;
      site.connects = true;
      for (const Side side : kSides) {
        if (kind == Point::Kind::Entry) std::erase(site.scope[side], here_.spec->signatures[side].result);
      }
    }
  }

  void visit(const typed::Block& block, Side side) {
    const Site outer = here_;
    for (auto command = block.begin(); command != block.end(); ++command) {
      if (const auto* form = as<typed::Declare>(*command)) declare(form->symbol, side);
      const auto* branch = as<typed::If>(*command);
      const auto* loop = as<typed::While>(*command);
      if (branch == nullptr && loop == nullptr) continue;
      here_.after[side] = typed::Block(command + 1, block.end()) + outer.after[side];
      if (branch != nullptr) {
        for (const typed::Block* arm : {&branch->then, &branch->otherwise}) visit(*arm, side);
        continue;
      }
      Site& site = add(Point::Kind::Loop, command->range);
      if (!site.point.in_method) site.point.side = side;
      site.opening = loop->opening;
      site.guards[side] = loop->guard;
      site.body[side] = loop->body;
      here_.after[side].insert(here_.after[side].begin(), *command);
      visit(loop->body, side);
    }
    here_ = outer;
  }

  void visit(const typed::Biblock& block) {
    const Site outer = here_;
    for (auto command = block.begin(); command != block.end(); ++command) {
      for (const Side side : kSides) here_.after[side] = project({command + 1, block.end()}, side) + outer.after[side];
      visit(*command);
    }
    here_ = outer;
  }

  std::vector<Site> take() && { return std::move(sites_); }

 private:
  void declare(const Symbol& symbol, Side side) {
    std::erase_if(here_.scope[side], [&](const Symbol& hidden) { return hidden->name == symbol->name; });
    here_.scope[side].push_back(symbol);
  }

  Site& add(Point::Kind kind, Range range) {
    Site& site = sites_.emplace_back(here_);
    site.point.kind = kind;
    site.point.range = range;
    return site;
  }

  void add_loop(const typed::Biwhile& form, const typed::Bicommand& command) {
    Site& site = add(Point::Kind::Loop, command.range);
    site.opening = form.opening;
    site.guards = form.guards;
    site.alignment = form.alignment;
    typed::for_each_bicommand(form.body, [&](const typed::Bicommand& inner) {
      site.connects = site.connects || as<typed::Connect>(inner) != nullptr || as<typed::Sync>(inner) != nullptr;
    });
    for (const Side side : kSides) {
      if (form.guards[side]) site.body[side] = project(form.body, side);
      here_.after[side] = project({command}, side) + here_.after[side];
    }
    visit(form.body);
  }

  void visit(const typed::Bicommand& command) {
    std::visit(
        Overloaded{
            [&](const typed::Split& form) {
              for (const Side side : kSides) visit(form.blocks[side], side);
            },
            [&](const typed::Bideclare& form) {
              for (const Side side : kSides) {
                if (form.symbols[side]) declare(form.symbols[side], side);
              }
            },
            [&](const typed::Biif& form) {
              for (const typed::Biblock* arm : {&form.then, &form.otherwise}) visit(*arm);
            },
            [&](const typed::Biif4& form) {
              for (const typed::Biblock* arm : {&form.then_then, &form.then_else, &form.else_then, &form.else_else})
                visit(*arm);
            },
            [&](const typed::Biwhile& form) { add_loop(form, command); },
            [&](const typed::Biassert&) { add(Point::Kind::Assertion, command.range); },
            [](const auto&) {},
        },
        command.form);
  }

  Site here_;
  std::vector<Site> sites_;
};

void add_invariant(typed::Block& code, const typed::Clause& clause) {
  for_each_block(code, [&](typed::Block& block) {
    for (typed::Command& command : block) {
      auto* loop = std::get_if<typed::While>(&command.form);
      if (loop != nullptr && command.range == clause.range) loop->invariants.push_back(clause);
    }
  });
}

void add_invariant(typed::Biblock& code, const typed::Clause& clause, std::optional<Side> side) {
  for_each_block(code, [&](typed::Biblock& block) {
    for (typed::Bicommand& command : block) {
      auto* split = std::get_if<typed::Split>(&command.form);
      auto* loop = std::get_if<typed::Biwhile>(&command.form);
      if (split != nullptr && side) add_invariant(split->blocks[*side], clause);
      if (loop != nullptr && !side && command.range == clause.range) loop->invariants.push_back(clause);
    }
  });
}

}  // namespace

std::vector<Site> sites_in(const typed::Program& program, Member member, const Exprs& stated) {
  Spec spec = spec_of(program, member);
  spec.stated.insert(spec.stated.end(), stated.begin(), stated.end());
  SiteFinder finder(member, std::move(spec));
  if (const auto* id = std::get_if<typed::MethodId>(&member)) {
    finder.add_ends(program.methods[*id].opening);
    finder.visit(*program.methods[*id].body, Side::Left);
  } else {
    const typed::Bimethod& bimethod = program.bimethods[std::get<typed::BimethodId>(member)];
    finder.add_ends(bimethod.opening);
    finder.visit(*bimethod.body);
  }
  return std::move(finder).take();
}

std::vector<Point> points_of(const std::vector<Site>& sites) {
  std::vector<Point> points;
  points.reserve(sites.size());
  for (const Site& site : sites) points.push_back(site.point);
  return points;
}

void add_clause(typed::Program& program, const Site& site, const Expr& formula) {
  const typed::Clause clause{formula, site.point.range};
  const auto add = [&](auto& member) {
    if (site.point.kind == Point::Kind::Entry) return member.preconditions.push_back(clause);
    if (site.point.kind == Point::Kind::Exit) return member.postconditions.push_back(clause);
    if constexpr (requires { member.implements; }) {
      add_invariant(*member.body, clause);
    } else {
      add_invariant(*member.body, clause, site.point.side);
    }
  };
  std::visit(Overloaded{[&](typed::MethodId id) { add(program.methods[id]); },
                        [&](typed::BimethodId id) { add(program.bimethods[id]); }},
             site.member);
}

}  // namespace whyrel::infer
