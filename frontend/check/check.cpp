#include "frontend/adequacy/adequacy.h"
#include "frontend/check/context.h"
#include "frontend/check/visibility.h"
#include "frontend/survey.h"
#include "frontend/syntax/parser.h"

namespace whyrel::frontend {
namespace {

// The stages after declare_units. True if there have been no more than `errors` errors.
bool check_units(checking::Context& context, Sources& sources, std::size_t errors) {
  const auto failed = [&] { return context.diagnostics.error_count() != errors; };
  theory::Library library(sources, context.diagnostics, context.options.theory_path, context.program.logic,
                          context.recorder);
  checking::declare_classes(context);
  checking::declare_externs(context, library);
  checking::declare_state(context);
  checking::declare_members(context);
  checking::check_members(context);
  if (context.recorder != nullptr && context.recorder->forgiving) return false;
  checking::check_predicates(context);
  if (failed()) return false;

  context.program.theories = library.finish(context.options.trust_theories);
  check_adequacy(context.program, context.diagnostics);
  return !failed();
}

// False if an error kept it from looking at everything.
bool survey_units(Survey& found, Sources& sources, const Options& options, Diagnostics& diagnostics) {
  const std::size_t errors = diagnostics.error_count();
  checking::Context context{options, diagnostics, found.units, &found.names};
  if (!checking::declare_units(context) && !found.names.forgiving) return false;
  check_units(context, sources, errors);
  for (const typed::UnitId id : context.program.units.ids())
    found.visible.push_back(checking::Visibility(context, id).units());
  found.program = std::move(context.program);
  return !found.names.theory_failed;
}

}  // namespace

bool parse(const Sources& sources, const std::vector<FileId>& files, Diagnostics& diagnostics) {
  return syntax::parse_units(sources, files, diagnostics).has_value();
}

std::optional<typed::Program> check(Sources& sources, const std::vector<FileId>& files, const Options& options,
                                    Diagnostics& diagnostics) {
  const std::size_t errors = diagnostics.error_count();
  const std::optional<std::vector<syntax::Unit>> units = syntax::parse_units(sources, files, diagnostics);
  if (!units) return std::nullopt;

  checking::Context context{options, diagnostics, *units};
  if (!checking::declare_units(context) || !check_units(context, sources, errors)) return std::nullopt;
  return std::move(context.program);
}

Survey survey(Sources& sources, const std::vector<FileId>& files, const Options& options, Diagnostics& diagnostics) {
  Survey second{.names = {.forgiving = true}};
  if (std::optional<std::vector<syntax::Unit>> units = syntax::parse_units(sources, files, diagnostics)) {
    Survey first{*std::move(units)};
    if (survey_units(first, sources, options, diagnostics)) return first;
    second.units = std::move(first.units);
  } else {
    second.units = syntax::recover_units(sources, files);
  }
  Diagnostics ignored;
  survey_units(second, sources, options, ignored);
  return second;
}

}  // namespace whyrel::frontend
