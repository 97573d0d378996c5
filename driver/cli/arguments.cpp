#include "driver/cli/arguments.h"

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <charconv>

#include "driver/system/files.h"
#include "driver/system/outputs.h"
#include "driver/version.h"
#include "frontend/source/lookalikes.h"
#include "smt/cache/cache.h"

namespace whyrel::driver {
namespace {

namespace fs = std::filesystem;

constexpr const char* kFooter =
    "Exit status: 0 verified, 1 some goal not proved, 2 input or usage rejected, 3 internal error.\n"
    "An output's path may be -, for standard output.\n"
    "`whyrel COMMAND --help` lists a command's options.";

// The whole of `text` as a number within the bounds.
template <typename Number>
std::optional<Number> to_number(std::string_view text, Number least, Number most) {
  Number number{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return number >= least && number <= most ? std::optional(number) : std::nullopt;
}

// Binds options to the members of a command. Values are converted here and not by CLI11, which splits some texts at
// commas and takes `nan` for a positive number.
class Options {
 public:
  explicit Options(CLI::App* app) : app_(app) {}

  void flag(const std::string& name, bool& target, const std::string& help, bool value = true) {
    app_->add_flag_callback(
            name, [&target, value] { target = value; }, help)
        ->disable_flag_override();
  }

  // `take` is called for each occurrence.
  CLI::Option* value(const std::string& name, const std::string& type, const std::string& help,
                     const std::function<void(const std::string&)>& take) {
    const auto take_all = [take](const CLI::results_t& texts) {
      for (const std::string& text : texts) take(text);
      return true;
    };
    return app_->add_option(name, take_all, help)->type_name(type)->take_all();
  }

  template <typename Number>
  void number(const std::string& name, const std::string& type, Number& target, Number least, Number most,
              const std::string& help) {
    value(name, type, help, [=, &target](const std::string& text) {
      const auto number = to_number(text, least, most);
      if (!number)
        throw UsageError(fmt::format("`{}` needs a number from {} to {}, not `{}`", name, least, most, text));
      target = *number;
    });
  }

  void path(const std::string& name, const std::string& type, std::optional<fs::path>& target,
            const std::string& help) {
    value(name, type, help, [&target](const std::string& text) { target = text; });
  }

  void output(const std::string& name, const std::string& type, std::optional<fs::path>& target,
              const std::string& help) {
    value(name, type, help, [name, &target](const std::string& text) {
      refuse_output_name(name, text);
      target = text;
    });
  }

  void word(const std::string& name, std::string& target, const std::string& help) {
    app_->add_option(name, target, help)->type_name("")->required();
  }

  void paths(const std::string& name, std::vector<fs::path>& target, const std::string& help) {
    value(name, "", help, [&target](const std::string& text) { target.emplace_back(text); })
        ->expected(1, -1)
        ->allow_extra_args()
        ->required();
  }

 private:
  CLI::App* app_;
};

void add_theory_options(Options& options, frontend::Options& language) {
  options.value("-L", "DIR", "Also look for theories in DIR; may be repeated", [&language](const std::string& folder) {
    std::error_code ignored;
    if (!fs::is_directory(folder, ignored)) refuse_swallowed_word("-L", folder);
    language.theory_path.emplace_back(folder);
  });
}

void add_reading_options(Options& options, frontend::Options& language) {
  options.flag("--all-exists", language.all_exists, "Read relational specs as forall-exists");
  add_theory_options(options, language);
}

void add_language_options(Options& options, Request& request) {
  frontend::Options& language = request.language;
  add_reading_options(options, language);
  options.flag("--no-encap", language.check_encapsulation, "Assume encapsulation instead of checking it", false);
  options.flag("--no-frame", language.check_framing, "Assume that invariants and couplings are framed", false);
  options.flag("--trust-theories", language.trust_theories, "Assume the goals of imported theories");
  options.flag("--strict", request.strict, "Fail on warnings and on trusted assumptions");
}

void add_solver_options(Options& options, Request& request) {
  smt::Options& solving = request.solving;
  options.number("--infer-timeout", "S", request.infer_seconds, 0.001, 1e6,
                 fmt::format("Seconds to search for the proof of one `auto` (default {:g})", request.infer_seconds));
  options.number("--timeout", "S", solving.timeout, 0.001, 1e6,
                 fmt::format("Seconds for one goal, less any wait for a busy machine (default {:g})", solving.timeout));
  options.number("-j,--jobs", "N", solving.jobs, 1U, 1024U, "Solver processes at one time (default: the usable cores)");
  options.number("--memory", "MB", solving.memory_mb, std::size_t{1}, std::size_t{1} << 24U,
                 fmt::format("Memory for each solver process (default {})", solving.memory_mb));
  options.value("--solver", "z3|cvc5", "Use only this solver", [&solving](const std::string& name) {
    if (name != "z3" && name != "cvc5")
      throw UsageError(fmt::format("`--solver` needs `z3` or `cvc5`, not `{}`", name));
    solving.solver = name == "z3" ? smt::Backend::Z3 : smt::Backend::Cvc5;
  });
  options.number("--seed", "N", solving.seed, 0U, 1000000000U, "The solvers' random seed (default 0)");
}

void add_check_options(Options& options, VerifyCommand& command) {
  options.paths("PATH", command.request.paths, "The program's files; a folder stands for the .rl files directly in it");
  add_language_options(options, command.request);
  options.flag("--json", command.json, "Print the report as JSON, and nothing else");
  options.output("--sarif", "FILE", command.sarif, "Also write the findings as SARIF 2.1.0");
  options.flag("--emit-ir", command.emit_ir, "Print the product programs first");
  options.flag("-v,--verbose", command.verbose, "Log each step on standard error");
}

void add_keep_going_option(Options& options, Request& request) {
  options.flag("--keep-going", request.keep_going, "Cut no goal short in a method that has a failing run");
}

void add_cache_option(Options& options, bool& use_cache) {
  options.flag("--no-cache", use_cache, "Neither read nor write the proof cache", false);
}

void add_server_options(Options& options, Request& request, bool& use_cache) {
  add_language_options(options, request);
  add_solver_options(options, request);
  add_keep_going_option(options, request);
  add_cache_option(options, use_cache);
}

void add_verify_options(Options& options, VerifyCommand& command) {
  Request& request = command.request;
  add_check_options(options, command);
  add_solver_options(options, request);
  add_keep_going_option(options, request);
  options.flag("--watch", command.watch, "Verify again whenever a file changes, until Ctrl-C");
  options.value("--only", "TEXT", "Only the goals with this owner, file:line or id; may be repeated",
                [&request](const std::string& pattern) { request.only.push_back(pattern); });
  options.flag("--report", command.goal_table, "List every goal with its solver and time");
  options.output("--html", "FILE", command.html, "Also write the report as one web page");
  options.output("--emit-smt", "DIR", command.smt_directory, "Write one SMT-LIB file for each goal");
}

void add_infer_options(Options& options, InferCommand& command) {
  options.paths("PATH", command.request.paths, "The program's files; a folder stands for the .rl files directly in it");
  options.flag("--write", command.write, "Change the files, and print no diff");
  add_language_options(options, command.request);
  add_solver_options(options, command.request);
  options.flag("-v,--verbose", command.verbose, "Log each step on standard error");
}

void add_equiv_options(Options& options, EquivCommand& command) {
  options.word("OLD", command.paths.left, "The old version: a file, or a folder of .rl files");
  options.word("NEW", command.paths.right, "The new version");
  add_theory_options(options, command.request.language);
  options.flag("--trust-theories", command.request.language.trust_theories, "Assume the goals of imported theories");
  options.flag("--strict", command.request.strict, "Fail on trusted assumptions");
  add_solver_options(options, command.request);
  options.flag("--json", command.json, "Print the report as JSON, and nothing else");
  options.flag("-v,--verbose", command.verbose, "Log each step on standard error");
}

void add_member_options(Options& options, MemberChoice& member) {
  options.word("METHOD", member.name, "A method, as `m` or `Unit.m`");
  options.paths("PATH", member.paths, "The program's files; a folder stands for the .rl files directly in it");
  add_reading_options(options, member.language);
}

void add_run_options(Options& options, RunCommand& command) {
  add_member_options(options, command.member);
  const auto list = [&](const char* name, const char* type, std::vector<std::string>& target, const char* help) {
    options.value(name, type, help, [&target](const std::string& text) { target.push_back(text); });
  };
  list("--set", "X=V", command.settings, "Give a parameter or a global a value, on both sides; may be repeated");
  list("--left", "X=V", command.side_settings.left, "The same for the left side");
  list("--right", "X=V", command.side_settings.right, "The same for the right side");
  options.path("--state", "FILE", command.state, "Start from a JSON state, or from a report's counterexample");
  list("--choose", "V", command.choices, "The value of the next havoc or other choice; may be repeated");
  list("--module", "M", command.modules, "Run calls of M's interface with the module M; may be repeated");
  options.number("--steps", "N", command.steps, std::uint64_t{1}, std::uint64_t{1} << 50U,
                 fmt::format("Give up after N steps (default {})", command.steps));
  options.flag("--json", command.json, "Print the outcome as JSON, and nothing else");
}

void add_bench_options(Options& options, bench::Command& command) {
  options.paths("DIR", command.paths, "A case, or a folder of cases; with --merge, a file of results");
  options.output("--save", "FILE", command.save, "Write the results as a baseline");
  options.path("--baseline", "FILE", command.baseline,
               "Fail on a lost proof, a changed verdict or a clear rise in cost");
  options.output("--json", "FILE", command.json, "Write the results and the comparison as JSON");
  options.output("--csv", "FILE", command.csv, "Write one row for each case");
  options.output("--goals-csv", "FILE", command.goals_csv, "Write one row for each goal that reached a solver");
  options.output("--junit", "FILE", command.junit, "Write JUnit XML");
  options.number("--seeds", "N", command.seeds, 0U, 1000U, "Rerun under N other seeds and list the brittle goals");
  options.value("--shard", "K/N", "Run only the K-th of N shares of the cases", [&command](std::string_view text) {
    const std::size_t slash = text.find('/');
    const auto count = to_number<std::size_t>(text.substr(slash + 1), 1, 1000000);
    const auto index = to_number<std::size_t>(text.substr(0, slash), 1, count.value_or(0));
    if (slash == std::string_view::npos || !index) {
      throw UsageError(fmt::format("`--shard` needs K/N with K from 1 to N, not `{}`", text));
    }
    command.shard = {*index, *count};
  });
  options.flag("--merge", command.merge, "Run nothing, and join the results of earlier runs");
  add_language_options(options, command.request);
  add_solver_options(options, command.request);
}

// CLI11 would only say that it did not expect the word.
void require_command(const CLI::App& app, const std::vector<std::string>& arguments) {
  std::string names;
  for (const CLI::App* command : app.get_subcommands({})) {
    if (!arguments.empty() && command->check_name(arguments.front())) return;
    names += (names.empty() ? "" : ", ") + command->get_name();
  }
  if (arguments.empty()) throw UsageError(fmt::format("give a command ({}), as in `whyrel verify program.rl`", names));
  const std::string& first = arguments.front();
  if (first == "-h" || first == "--help" || first == "--version") return;
  throw UsageError(fmt::format("`{}` is not a command: start with one of {}", first, names));
}

}  // namespace

Command parse_arguments(const std::vector<std::string>& arguments) {
  CLI::App app("whyrel proves relational properties of pointer programs.", "whyrel");
  app.require_subcommand(1);
  app.set_version_flag("--version", full_version, "Print the versions of whyrel and its solvers");
  app.get_formatter()->column_width(24);

  Command chosen;
  const auto add = [&](const char* name, const char* help, auto& command) {
    return Options(app.add_subcommand(name, help)->callback([&] { chosen = command; }));
  };

  VerifyCommand verify;
  bool use_cache = true;
  Options options = add("verify", "Prove a program's specs", verify);
  add_verify_options(options, verify);

  add_cache_option(options, use_cache);

  InferCommand infer;
  options = add("infer", "Find the proofs that `auto` asks for, and print them as a diff", infer);
  add_infer_options(options, infer);
  add_cache_option(options, use_cache);

  EquivCommand equiv;
  options = add("equiv", "Say which methods of two versions of a program are equivalent", equiv);
  add_equiv_options(options, equiv);
  add_cache_option(options, use_cache);

  VerifyCommand check{.request = {.stage = Stage::Check}};
  options = add("check", "Check syntax, types and adequacy, and prove nothing", check);
  add_check_options(options, check);
  bool parse_only = false;
  options.flag("--parse-only", parse_only, "Check only the syntax");

  RunCommand run;
  options = add("run", "Run a method or a bimethod, and check its specs on the way", run);
  add_run_options(options, run);

  LoceqCommand loceq;
  options = add("loceq", "Print a method's local equivalence as a relational spec", loceq);
  add_member_options(options, loceq.member);

  bench::Command bench;
  options = add("bench", "Measure cases, and compare them with a baseline", bench);
  add_bench_options(options, bench);

  lsp::Command server;
  options = add("lsp", "Serve an editor, by the Language Server Protocol", server);
  add_server_options(options, server.request, use_cache);
  bool uses_stdio = true;
  options.flag("--stdio", uses_stdio, "Speak over standard input and output, as it always does");

  app.footer(kFooter);
  require_command(app, arguments);
  try {
    app.parse(std::vector<std::string>(arguments.rbegin(), arguments.rend()));
  } catch (const CLI::CallForHelp&) {
    return ShowText{app.help()};
  } catch (const CLI::CallForVersion& version) {
    return ShowText{std::string(version.what()) + "\n"};
  } catch (const CLI::ParseError& error) {
    throw UsageError(fmt::format("{}{} (see `whyrel {} --help`)", error.what(), frontend::lookalike_hint(error.what()),
                                 arguments.front()));
  }

  const auto cache = use_cache ? smt::Cache::default_directory() : std::nullopt;
  if (auto* command = std::get_if<VerifyCommand>(&chosen)) {
    command->request.cache_directory = cache;
    if (parse_only) command->request.stage = Stage::Parse;
  }
  if (auto* command = std::get_if<InferCommand>(&chosen)) command->request.cache_directory = cache;
  if (auto* command = std::get_if<EquivCommand>(&chosen)) command->request.cache_directory = cache;
  if (auto* command = std::get_if<lsp::Command>(&chosen)) command->request.cache_directory = cache;
  return chosen;
}

Request with_flags(Request request, const std::vector<std::string>& flags) {
  CLI::App app;
  app.set_help_flag();
  Options options(&app);
  bool use_cache = true;
  add_server_options(options, request, use_cache);
  try {
    app.parse(std::vector<std::string>(flags.rbegin(), flags.rend()));
  } catch (const CLI::ParseError& error) {
    throw UsageError(fmt::format("{} (see `whyrel lsp --help`)", error.what()));
  }
  if (!use_cache) request.cache_directory.reset();
  return request;
}

std::vector<std::string> arguments_for(const Request& request) {
  std::vector<std::string> words{"verify"};
  const auto add = [&](bool wanted, std::initializer_list<std::string> more) {
    if (wanted) words.insert(words.end(), more);
  };
  for (const fs::path& path : request.paths) words.push_back(path.string().starts_with('-') ? "." / path : path);
  const frontend::Options& language = request.language;
  for (const fs::path& folder : language.theory_path) add(true, {"-L", folder});
  add(language.all_exists, {"--all-exists"});
  add(!language.check_encapsulation, {"--no-encap"});
  add(!language.check_framing, {"--no-frame"});
  add(language.trust_theories, {"--trust-theories"});
  const smt::Options& solving = request.solving;
  if (solving.solver) add(true, {"--solver", std::string(smt::name_of(*solving.solver))});
  add(solving.memory_mb != smt::Options{}.memory_mb, {"--memory", std::to_string(solving.memory_mb)});
  add(solving.seed != 0, {"--seed", std::to_string(solving.seed)});
  add(request.infer_seconds != Request{}.infer_seconds,
      {"--infer-timeout", fmt::format("{:g}", request.infer_seconds)});
  return words;
}

}  // namespace whyrel::driver
