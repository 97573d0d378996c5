// Takes the requests of a program in turn, and writes down what was found.
#include "infer/infer.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "frontend/typed/printer.h"
#include "frontend/typed/walk.h"
#include "infer/search/bimethods.h"
#include "infer/search/members.h"
#include "infer/terms/code.h"
#include "infer/terms/rewrite.h"
#include "infer/text/printer.h"

namespace whyrel::infer {
namespace {

std::vector<Member> members_of(const typed::Program& program) {
  std::vector<Member> members;
  for (const typed::MethodId id : program.methods.ids()) members.emplace_back(id);
  for (const typed::BimethodId id : program.bimethods.ids()) members.emplace_back(id);
  return members;
}

// The bimethods whose bodies are `auto`, those that may be called by others first.
std::vector<typed::BimethodId> body_requests(const typed::Program& program) {
  std::vector<typed::BimethodId> ids = program.bimethods.ids();
  std::erase_if(ids, [&](typed::BimethodId id) { return !program.bimethods[id].is_auto(); });
  std::ranges::stable_sort(ids, {}, [&](typed::BimethodId id) {
    return callees_of(program, *program.methods[*program.bimethods[id].methods.left].body).size();
  });
  return ids;
}

class Inferrer {
 public:
  Inferrer(const typed::Program& program, const frontend::Sources& sources, const Options& options,
           const vcgen::Watcher& watcher)
      : original_(program), sources_(sources), workshop_(program, options, watcher) {}

  Inference run() && {
    for (const Member member : members_of(original_)) {
      if (std::holds_alternative<typed::MethodId>(member)) answer_loops(member);
    }
    for (const typed::BimethodId id : body_requests(original_)) answer_body(id);
    for (const typed::BimethodId id : original_.bimethods.ids()) answer_loops(id);
    write_bodies();
    for (const Member member : members_of(original_)) write_clauses(member);
    std::ranges::sort(out_.edits, {}, &Edit::range);
    std::ranges::sort(out_.findings, {}, &Finding::request);
    return std::move(out_);
  }

 private:
  void conclude(Finding finding) {
    finding.seconds = workshop_.seconds();
    finding.ran_out_of_time = !finding.is_found && finding.seconds >= workshop_.options.seconds;
    out_.findings.push_back(std::move(finding));
  }

  void answer_loops(Member member) {
    const std::vector<Range> requests = loop_requests(original_, member);
    if (requests.empty()) return;
    Finding finding{.owner = owner_of(original_, member), .request = requests.front()};
    workshop_.begin(finding.owner);
    finding.is_found = annotate_requested_loops(workshop_, member);
    if (finding.is_found) answered_.insert(member);
    conclude(std::move(finding));
  }

  void answer_body(typed::BimethodId id) {
    constexpr double kShareForAMethod = 0.3;
    const typed::Bimethod& bimethod = original_.bimethods[id];
    Finding finding{.owner = owner_of(original_, id), .request = bimethod.opening.requests.front(), .is_body = true};
    for (const Side side : kSides) {
      std::vector<typed::MethodId> methods = callees_of(original_, *original_.methods[*bimethod.methods[side]].body);
      methods.push_back(*bimethod.methods[side]);
      for (const typed::MethodId method : methods) finding.methods.push_back(owner_of(original_, method));
    }
    const auto annotate_methods = [&] {
      for (const Side side : kSides) {
        const bool must_end = side == Side::Right && workshop_.options.language.all_exists;
        const typed::MethodId method = *bimethod.methods[side];
        if (!annotated_.emplace(method, must_end && !callees_of(original_, *original_.methods[method].body).empty())
                 .second)
          continue;
        workshop_.deadline = workshop_.seconds() + (kShareForAMethod * workshop_.options.seconds);
        annotate_method(workshop_, method, must_end);
      }
      workshop_.deadline = workshop_.options.seconds;
    };
    workshop_.begin(finding.owner);
    BodySearch search = find_body(workshop_, id, annotate_methods);
    // The methods' own goals still deserve their invariants.
    if (search.refutation) annotate_methods();
    if (search.refutation) workshop_.refuted.insert(id);
    finding.is_found = search.is_found;
    finding.refutation = std::move(search.refutation);
    if (!search.is_found && !finding.refutation) {
      finding.attempt = biprogram_text(workshop_.program, &sources_, search.closest);
      finding.lacks = std::move(search.lacks);
    }
    for (const typed::BimethodId helper : search.helpers) helpers_.push_back(helper);
    conclude(std::move(finding));
  }

  std::string helper_text(typed::BimethodId id) const {
    const typed::Program& program = workshop_.program;
    std::string text = header_text(program, program.bimethods[id]) + "= ";
    for (const char c : biprogram_text(program, &sources_, *program.bimethods[id].body))
      text += c == '\n' ? "\n  " : std::string(1, c);
    return "\n\n" + text;
  }

  // A helper's bimethod stands after the first body that needs it.
  void write_bodies() {
    const typed::Program& program = workshop_.program;
    for (const typed::BimethodId id : original_.bimethods.ids()) {
      const typed::Bimethod& bimethod = program.bimethods[id];
      if (!bimethod.is_auto() || !bimethod.body) continue;
      std::string more;
      const std::set<typed::BimethodId> called = typed::bimethods_called(program, id);
      std::erase_if(helpers_, [&](typed::BimethodId helper) {
        const bool belongs = called.contains(helper) && program.bimethods[helper].unit == bimethod.unit;
        if (belongs) more += helper_text(helper);
        return belongs;
      });
      out_.edits.push_back(body_edit(sources_, bimethod.range, bimethod.opening.requests.front(),
                                     biprogram_text(program, &sources_, *bimethod.body), more));
    }
  }

  Exprs formulas_at(Point::Kind kind, Range range) const {
    Exprs formulas;
    for (const auto& [site, formula] : workshop_.annotations) {
      const auto same = [&](const Expr& it) {
        return text_of(workshop_.program, it) == text_of(workshop_.program, formula);
      };
      if (site->point.kind == kind && site->point.range == range && std::ranges::none_of(formulas, same))
        formulas.push_back(formula);
    }
    return formulas;
  }

  void write_clauses(Member member) {
    const typed::Program& program = workshop_.program;
    const bool has_body =
        std::visit(Overloaded{[&](typed::MethodId id) { return program.methods[id].body.has_value(); },
                              [&](typed::BimethodId id) { return program.bimethods[id].body.has_value(); }},
                   member);
    const auto is_its = [&](const Annotation& annotation) { return annotation.site->member == member; };
    if (!has_body || (std::ranges::none_of(workshop_.annotations, is_its) && !answered_.contains(member) &&
                      workshop_.variants.empty()))
      return;
    std::set<Range> done;
    for (const Site& site : sites_in(program, member)) {
      const Range range = site.point.range;
      if (!site.opening.last.known() || !done.insert(range).second) continue;
      const bool is_loop = site.point.kind == Point::Kind::Loop;
      Lines lines = clause_lines(program, is_loop ? "invariant" : "requires", formulas_at(site.point.kind, range));
      for (const std::string& line : clause_lines(program, "ensures", formulas_at(Point::Kind::Exit, range)))
        lines.push_back(line);
      if (workshop_.variants.contains(range))
        lines.push_back(fmt::format("variant {{ {} }}",
                                    typed::to_source(program, workshop_.variants.at(range), typed::Place::Formula)));
      const Opening opening = is_loop ? site.opening : Opening{site.opening.last, {}};
      for (Edit& edit : clause_edits(sources_, range, opening, lines, answered_.contains(member)))
        out_.edits.push_back(std::move(edit));
    }
  }

  const typed::Program& original_;
  const frontend::Sources& sources_;
  Workshop workshop_;
  Inference out_;
  std::set<Member> answered_;  // Their loops' requests.
  std::set<std::pair<typed::MethodId, bool>> annotated_;
  std::vector<typed::BimethodId> helpers_;
};

}  // namespace

bool has_requests(const typed::Program& program) {
  return std::ranges::any_of(program.bimethods, &typed::Bimethod::is_auto) ||
         std::ranges::any_of(members_of(program),
                             [&](Member member) { return !loop_requests(program, member).empty(); });
}

Inference infer(const typed::Program& program, const frontend::Sources& sources, const Options& options,
                const vcgen::Watcher& watcher) {
  return Inferrer(program, sources, options, watcher).run();
}

}  // namespace whyrel::infer
