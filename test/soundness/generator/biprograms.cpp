#include "test/soundness/generator/biprograms.h"

#include <fmt/core.h>

namespace whyrel::test::soundness {

Part split(Part left, Part right) {
  return optional("(", {block({std::move(left)}), fixed("|"), block({std::move(right)}), fixed(");")});
}

Part Biprograms::in_step(const Action& action) {
  std::vector<Part> steps;
  steps.reserve(action.steps.size());
  for (const std::string& step : action.steps) steps.push_back(optional("|_ " + step + " _|;"));
  if (action.needs.empty()) return optional("", std::move(steps));
  return optional(fmt::format("If {0} | {0} then", joined(action.needs, " && ")),
                  {block(std::move(steps)), fixed("end;")});
}

Part Biprograms::apart(unsigned depth) {
  Part left = unary_.sequence(1, depth + 1);
  Part right = dice_.percent(40) ? left : unary_.sequence(dice_.below(2), depth + 1);
  return dice_.percent(50) ? split(std::move(left), std::move(right)) : split(std::move(right), std::move(left));
}

// Mostly of fresh objects, which are sure to be unpaired.
Part Biprograms::connection() {
  if (dice_.percent(15)) return optional(dice_.one_of({"Connect p with p;", "Connect p with q;"}));
  Part whole = in_step(unary_.allocation());
  std::vector<Part>& steps = whole.text.empty() ? whole.parts : whole.parts.front().parts;
  const char* fresh = steps.front().text.find("Ints") == std::string::npos ? "n" : "w";
  steps.insert(steps.begin() + 1, optional(fmt::format("Connect {0} with {0};", fresh)));
  return whole;
}

// Mostly to follow a `havoc` on the left.
Part Biprograms::choice() {
  const std::string rest = Phrases(dice_, scope_).text("$choice");
  const std::string target = rest.substr(0, rest.find(' '));
  Part whole = optional("");
  const Action havoc = unary_.havoc(target);
  if (dice_.percent(70)) whole.parts.push_back(split(unary_.guarded(havoc), {}));
  whole.parts.push_back(optional("HavocR " + rest + ";"));
  return whole;
}

std::string Biprograms::guards() {
  const std::string left = unary_.guard();
  return left + " | " + (dice_.percent(85) ? left : unary_.guard());
}

Part Biprograms::branch(unsigned depth) {
  const std::string head = "If " + guards() + " then";
  return optional(head, {sequence(1, depth + 1), fixed("else"), sequence(dice_.below(2), depth + 1), fixed("end;")});
}

Part Biprograms::four_way_branch() {
  const std::string tests = guards();
  const Part then = unary_.guarded(unary_.action());
  const Part otherwise = unary_.guarded(unary_.action());
  const Part right_otherwise = dice_.percent(60) ? otherwise : unary_.guarded(unary_.action());
  Part whole = optional("If4 " + tests);
  const auto add_arm = [&](const char* name, const Part& left, const Part& right) {
    whole.parts.push_back(fixed(name));
    whole.parts.push_back(block({split(left, right)}));
  };
  add_arm("thenThen", then, then);
  add_arm("thenElse", then, right_otherwise);
  add_arm("elseThen", otherwise, then);
  add_arm("elseElse", otherwise, right_otherwise);
  whole.parts.push_back(fixed("end;"));
  // The arms have to keep equal projections.
  for (Part& arm : whole.parts) freeze(arm);
  return whole;
}

// A unary loop, and the same peeled or unrolled.
std::pair<Part, Part> Biprograms::equivalent_loops() {
  const std::string index = unary_.counter();
  const Iteration plan = unary_.iteration(false);
  ++unary_.open_loops;
  Part body = block({unary_.guarded(unary_.action())});
  --unary_.open_loops;
  for (const std::string& step : plan.steps) body.parts.push_back(fixed(step + ";"));
  const Part spec = fixed("", {claim("invariant", "0 <= " + index, Part::Kind::Staple), unary_.variant(plan.variant)});
  const auto repeat = [&](const Part& code) {
    return fixed("while " + plan.guard + " do", {block({spec, code}), fixed("done;")});
  };
  const Part start = fixed(index + " := 0;");
  const Part once = fixed("if " + plan.guard + " then", {body, fixed("end;")});
  const Part rewritten = dice_.percent(50) ? block({once, repeat(body)}) : repeat(block({body, once}));
  return {block({start, repeat(body)}), block({start, rewritten})};
}

Part Biprograms::one_sided_branch(bool loops) {
  const bool tests_left = dice_.percent(50);
  Part whole = optional((tests_left ? "IfL " : "IfR ") + unary_.guard() + " then");
  const auto add_arm = [&](const Part& untested, const char* closer) {
    const Part tested = unary_.guarded(unary_.action());
    whole.parts.push_back(block({tests_left ? split(tested, untested) : split(untested, tested)}));
    whole.parts.push_back(fixed(closer));
  };
  if (loops && dice_.percent(50)) {
    const auto [plain, rewritten] = equivalent_loops();
    add_arm(plain, "else");
    add_arm(rewritten, "end;");
  } else {
    const Part shared = unary_.guarded(unary_.action());
    add_arm(shared, "else");
    add_arm(shared, "end;");
  }
  // The arms have to keep equivalent projections to the other side.
  for (Part& arm : whole.parts) freeze(arm);
  return whole;
}

Part Biprograms::loop(unsigned depth) {
  const std::string index = unary_.counter();
  const std::size_t form = dice_.below(10);
  const bool in_lockstep = form < 4;
  const bool one_sided = form >= 8;
  const Iteration left = unary_.iteration(in_lockstep || one_sided);
  // Only with a call could it have other steps.
  const Iteration right = one_sided || left.steps.size() > 1 || dice_.percent(70) ? left : unary_.iteration(false);

  ++unary_.open_loops;
  // The bimethod has no unary counterpart that a one-sided step could call.
  const Callee* aligned = std::exchange(aligned_, in_lockstep ? aligned_ : nullptr);
  Part body = one_sided ? unary_.sequence(1, depth + 1) : sequence(1 + dice_.below(2), depth + 1);
  aligned_ = aligned;
  --unary_.open_loops;

  const bool follows_region = left.guard.find("t`any") != std::string::npos;
  if (follows_region && dice_.percent(70)) {
    const Part change = unary_.guarded(unary_.assignment("t", "$region"));
    const Part opposite = dice_.percent(30) ? change : Part{};
    body.parts.push_back(one_sided ? change : dice_.percent(50) ? split(change, opposite) : split(opposite, change));
  }
  for (const std::string& step : left.steps)
    body.parts.push_back(fixed(one_sided ? step + ";" : "|_ " + step + " _|;"));

  std::string head = fmt::format("While {} | {} .", left.guard, right.guard);
  if (one_sided) {
    head = (form == 8 ? "WhileL " : "WhileR ") + left.guard;
    body = form == 8 ? split(std::move(body), {}) : split({}, std::move(body));
    body.kind = Part::Kind::Fixed;
  }
  if (form == 4 || form == 5) head += fmt::format(" [> ~({}) |> | <| ~({}) <]", right.guard, left.guard);
  if (form == 6 || form == 7) head += " " + Phrases(dice_, scope_).text("$alignment");

  Part spec = claims("invariant", 4, scope_);
  spec.parts.push_back(agreements("invariant", scope_));
  spec.parts.push_back(claim("invariant", "Both (0 <= " + index + ")", Part::Kind::Staple));
  for (const char* pattern : {"<| t = {{}} <]", "[> t = {{}} |>", "Both ({} = 0 -> t = {{}})"}) {
    if (follows_region)
      spec.parts.push_back(claim("invariant", fmt::format(fmt::runtime(pattern), index), Part::Kind::Staple));
  }
  const std::string of_left = "[< " + left.variant + " <]";
  const std::string of_right = "[> " + right.variant + " >]";
  const bool left_suffices = in_lockstep || form == 8;
  const bool right_suffices = form == 9 || scope_.admits("HavocR");
  spec.parts.push_back(unary_.variant(left_suffices    ? of_left
                                      : right_suffices ? of_right
                                                       : of_left + " + " + of_right));
  if (const std::string effects = unary_.write_effects(40); !effects.empty() && dice_.percent(25)) {
    spec.parts.push_back(claim("effects", effects + " | " + unary_.write_effects(0)));
  }
  return optional(fmt::format("|_ {} := 0 _|; {} do", index, head),
                  {block({std::move(spec), std::move(body)}), fixed("done;")});
}

Part Biprograms::command(unsigned depth) {
  const bool nests = depth < 2;
  const bool loops = nests && unary_.open_loops < 2 && scope_.admits(unary_.counter());
  return dice_.choose<Part>({
      {7, [&] { return in_step(unary_.action()); }},
      {5, [&] { return apart(depth); }},
      {scope_.admits("HavocR") ? 9U : 0U, [&] { return choice(); }},
      {scope_.admits("new p") && !scope_.admits("HavocR") ? 4U : 0U, [&] { return connection(); }},
      {aligned_ == nullptr ? 0U : 10U, [&] { return in_step(unary_.call(*aligned_)); }},
      {nests ? 2U : 0U, [&] { return branch(depth); }},
      {nests ? 2U : 0U, [&] { return four_way_branch(); }},
      {nests ? 2U : 0U, [&] { return one_sided_branch(loops); }},
      {loops ? 12U >> depth : 0U, [&] { return loop(depth); }},
      {1, [&] { return claims("Assert", 3, scope_); }},
  });
}

Part Biprograms::sequence(std::size_t length, unsigned depth) {
  Part all = block({});
  for (; length > 0; --length) all.parts.push_back(command(depth));
  return all;
}

Part Biprograms::claims(const std::string& keyword, std::size_t count, const Scope& scope) {
  Part group;
  for (const std::string& formula : unary_.guesses(count / 3, scope)) {
    const std::string pattern = dice_.one_of({"Both ({})", "<| {} <]", "[> {} |>"});
    group.parts.push_back(claim(keyword, fmt::format(fmt::runtime(pattern), formula)));
  }
  while (group.parts.size() < count) group.parts.push_back(claim(keyword, Phrases(dice_, scope).text("$relation")));
  return group;
}

Part Biprograms::postconditions(std::size_t count) {
  Part group = claims("ensures", count, scope_.at_exit());
  group.parts.push_back(agreements("ensures", scope_.at_exit()));
  return group;
}

Part Biprograms::agreements(const std::string& keyword, const Scope& scope) {
  std::vector<std::string> formulas{"Agree result", "Agree i", "Agree j", "Agree x", "Agree n", "Agree t", "Agree w"};
  for (const std::string& formula : given_) {
    const bool may_change = formula.size() > std::string_view("Agree p").size() || formula == "Agree g";
    if (may_change || (formula == "Agree a" && keyword == "invariant")) formulas.push_back(formula);
  }
  Part group;
  for (std::string& formula : formulas) {
    if (scope.admits(formula)) group.parts.push_back(claim(keyword, std::move(formula), Part::Kind::Staple));
  }
  return group;
}

}  // namespace whyrel::test::soundness
