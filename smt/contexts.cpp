#include "smt/contexts.h"

#include <algorithm>
#include <stdexcept>

namespace whyrel::smt {

Context common_context(const Problem& problem, Context a, Context b) {
  while (a != b) {
    Context& later = a < b ? b : a;
    later = problem.hypotheses[later.index].parent;
  }
  return a;
}

std::vector<Context> path_between(const Problem& problem, Context from, Context to) {
  std::vector<Context> path;
  for (; from < to; to = problem.hypotheses[to.index].parent) path.push_back(to);
  if (from != to) throw std::logic_error("one context does not begin the other");
  std::ranges::reverse(path);
  return path;
}

std::vector<Term> hypotheses_between(const Problem& problem, Context from, Context to) {
  std::vector<Term> terms;
  for (const Context context : path_between(problem, from, to)) terms.push_back(problem.hypotheses[context.index].term);
  return terms;
}

}  // namespace whyrel::smt
