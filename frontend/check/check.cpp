#include "frontend/adequacy/adequacy.h"
#include "frontend/check/context.h"
#include "frontend/syntax/parser.h"

namespace whyrel::frontend {

bool parse(const Sources& sources, const std::vector<FileId>& files, Diagnostics& diagnostics) {
  return syntax::parse_units(sources, files, diagnostics).has_value();
}

std::optional<typed::Program> check(Sources& sources, const std::vector<FileId>& files, const Options& options,
                                    Diagnostics& diagnostics) {
  const std::size_t errors = diagnostics.error_count();
  const auto failed = [&] { return diagnostics.error_count() != errors; };
  const std::optional<std::vector<syntax::Unit>> units = syntax::parse_units(sources, files, diagnostics);
  if (!units) return std::nullopt;

  checking::Context context{options, diagnostics, *units};
  if (!checking::declare_units(context)) return std::nullopt;
  theory::Library library(sources, diagnostics, options.theory_path, context.program.logic);
  checking::declare_classes(context);
  checking::declare_externs(context, library);
  checking::declare_state(context);
  checking::declare_members(context);
  checking::check_members(context);
  checking::check_predicates(context);
  if (failed()) return std::nullopt;

  context.program.theories = library.finish(options.trust_theories);
  check_adequacy(context.program, diagnostics);
  if (failed()) return std::nullopt;
  return std::move(context.program);
}

}  // namespace whyrel::frontend
