#include "smt/solvers/backends.h"

namespace whyrel::smt {
namespace {

class NativeSolvers final : public SolverFactory {
 public:
  void prepare(Backend backend) override { of(backend).prepare(backend); }

  std::unique_ptr<Solver> make(const Store& store, const Setup& setup) override {
    return of(setup.configuration.backend).make(store, setup);
  }

 private:
  SolverFactory& of(Backend backend) { return backend == Backend::Z3 ? *z3_ : *cvc5_; }

  std::unique_ptr<SolverFactory> z3_ = z3_solvers();
  std::unique_ptr<SolverFactory> cvc5_ = cvc5_solvers();
};

}  // namespace

std::unique_ptr<SolverFactory> native_solvers() { return std::make_unique<NativeSolvers>(); }

std::string version_of(Backend backend) { return backend == Backend::Z3 ? z3_version() : cvc5_version(); }

std::string_view name_of(Backend backend) { return backend == Backend::Z3 ? "z3" : "cvc5"; }

std::string_view name_of(Answer answer) {
  switch (answer) {
    case Answer::Unsat:
      return "unsat";
    case Answer::Sat:
      return "sat";
    case Answer::Unknown:
      return "unknown";
    case Answer::Timeout:
      return "timeout";
    case Answer::OutOfMemory:
      return "out-of-memory";
    case Answer::Crash:
      return "crash";
    case Answer::Cancelled:
      return "cancelled";
  }
  return {};
}

}  // namespace whyrel::smt
