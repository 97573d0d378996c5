#include "infer/guess/guess.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "infer/guess/heaps.h"

namespace whyrel::infer {
namespace {

constexpr int kPhaseCost = 6;

class Guesser {
 public:
  Guesser(const typed::Program& program, const Site& site, const std::vector<Row>& rows, Breadth breadth)
      : program_(program), site_(site), vocabulary_(program, site), table_(program, rows), breadth_(breadth) {
    for (const Term& term : vocabulary_.terms(breadth)) columns_.push_back(table_.column(term));
  }

  std::vector<Guess> run() && {
    collect_atoms();
    if (table_.all().none()) {
      guess_blindly();
      return std::move(guesses_);
    }
    std::vector<Phase> phases =
        breadth_ == Breadth::Plain || site_.point.kind == Point::Kind::Entry ? std::vector<Phase>{} : collect_phases();
    add_phase({nullptr, table_.all()}, 0);
    for (const Phase& phase : phases) add_phase(phase, kPhaseCost + phase_costs_.at(phase.condition));
    return std::move(guesses_);
  }

 private:
  void add_atom(Atom atom) {
    if (atom_texts_.insert(text_of(program_, atom.formula)).second) {
      changes_.push_back(vocabulary_.changes(atom.formula));
      atoms_.push_back(std::move(atom));
    }
  }

  // The constant and the unchanging terms that a counter equals before the first iteration.
  Exprs starts_of(const Column& counter) const {
    Exprs starts;
    const std::vector<std::size_t> firsts = indices_of(table_.firsts());
    if (firsts.empty() || !within(table_.firsts(), counter.defined)) return starts;
    const double first = counter.numbers[firsts.front()];
    constexpr double kLargest = 1e6;
    if (std::abs(first) < kLargest &&
        std::ranges::all_of(firsts, [&](std::size_t row) { return counter.numbers[row] == first; }))
      return {number(static_cast<std::int64_t>(first))};
    for (const Column& that : columns_) {
      if (starts.empty() && that.side == counter.side && that.is_integer() && !that.changes &&
          that.equals(counter, table_.firsts()))
        starts.push_back(that.expr);
    }
    return starts;
  }

  static bool is_counter(const Column& column) {
    return column.kind == Term::Kind::Variable && column.is_integer() && column.changes;
  }

  void collect_atoms() {
    for (const Expr& hint : vocabulary_.hints(breadth_))
      add_atom({hint, 2 + static_cast<int>(size_of(hint) / 6), true});
    for (const Expr& test : vocabulary_.tests()) {
      for (const Expr& outcome : {test, negation(test)}) add_atom({outcome, 4 + static_cast<int>(size_of(test) / 4)});
    }
    // What the interpreter cannot work out may well keep its value.
    for (const Column& column : columns_) {
      const bool is_blind = column.kind == Term::Kind::Computed && column.changes && column.defined.none();
      if (is_blind && site_.point.kind != Point::Kind::Entry && !vocabulary_.changes(old(column.expr), column.side))
        add_atom({on(column.side, apply(Op::Equal, {column.expr, old(column.expr)})), 8, true});
    }
    for (Atom& atom : heap_atoms(vocabulary_, columns_)) add_atom(std::move(atom));
    if (breadth_ == Breadth::Plain || site_.point.kind != Point::Kind::Loop) return;
    std::vector<std::pair<const Column*, Exprs>> counters;
    for (const Column& column : columns_) {
      if (is_counter(column)) counters.emplace_back(&column, starts_of(column));
    }
    for (Atom& atom : array_atoms(vocabulary_, counters)) add_atom(std::move(atom));
  }

  // No run came here. Perhaps none can.
  void guess_blindly() {
    if (site_.point.kind == Point::Kind::Loop) guesses_.push_back({boolean(false), 0});
    for (std::size_t i = 0; i < atoms_.size(); ++i) {
      if (changes_[i] && (atoms_[i].is_trusted || atoms_[i].cost <= 4))
        guesses_.push_back({atoms_[i].formula, atoms_[i].cost});
    }
    for (const Column& column : columns_) {
      if (!column.changes || column.kind > Term::Kind::Path) continue;
      if (is_counter(column)) guesses_.push_back({on(column.side, apply(Op::LessEqual, {number(0), column.expr})), 2});
      for (const Column& that : columns_) {
        const bool is_peer =
            that.text == column.text || (that.changes && that.kind == Term::Kind::Variable && column.kind == that.kind);
        if (column.side == Side::Left && that.side == Side::Right && that.expr->type == column.expr->type && is_peer)
          guesses_.push_back({equality_of(column, that), that.text == column.text ? 1 : 5});
      }
    }
  }

  void offer(std::vector<Phase>& phases, const Expr& condition, int cost, bool is_split = true) {
    const bool is_joint = conjuncts_of(condition).size() > 1;
    if (!is_joint) add_atom({condition, cost + 4});
    const Rows rows = table_.where(condition);
    const auto twin = std::ranges::find(phases, rows, &Phase::rows);
    if (twin != phases.end() && !is_joint && text_of(program_, twin->condition) != text_of(program_, condition)) {
      guesses_.push_back({implies(condition, twin->condition), kPhaseCost + cost + 4});
    } else if (twin == phases.end() && rows.any() && rows != table_.all()) {
      // Much holds by chance in a few rows.
      constexpr std::size_t kFewRows = 10;
      phases.push_back({condition, rows, vocabulary_.changes(condition)});
      phase_costs_[condition] = cost + (rows.count() < kFewRows ? 6 : 0);
    }
    if (is_split) offer(phases, negation(condition), cost, false);
  }

  void offer_values(std::vector<Phase>& phases, const Column& column) {
    constexpr int kLargestCase = 6;
    const bool is_summary = site_.point.kind == Point::Kind::Exit;
    const auto compare = [&](Op op, const Expr& bound) { return on(column.side, apply(op, {column.expr, bound})); };
    if (column.expr->type == Type::boolean()) offer(phases, on(column.side, column.expr), 0);
    if (column.expr->type.is_reference() && (column.changes || is_summary))
      offer(phases, compare(Op::Equal, null()), 1);
    if (!column.is_integer()) return;
    for (const Expr& start : column.changes ? starts_of(column) : Exprs{}) offer(phases, compare(Op::Equal, start), 2);
    if (breadth_ != Breadth::Full && !is_summary) return;
    for (const Op op : {Op::GreaterEqual, Op::Greater}) offer(phases, compare(op, number(0)), 4);
    if (breadth_ != Breadth::Full || column.changes == is_summary) return;
    for (int value = 0; value <= kLargestCase; ++value) offer(phases, compare(Op::Equal, number(value)), 8, false);
  }

  // The larger phases come first, so that the smaller need not repeat them.
  std::vector<Phase> collect_phases() {
    std::vector<Phase> phases;
    Exprs going;
    for (const Side side : kSides) {
      const Expr guard = site_.guards[side] ? vocabulary_.here(site_.guards[side], side) : nullptr;
      if (guard) offer(phases, going.emplace_back(on(side, guard)), 0);
    }
    if (going.size() == 2) offer(phases, all_of(going), 1, false);
    for (const Side side : kSides) {
      if (site_.alignment[side]) offer(phases, site_.alignment[side], 2);
    }
    for (const Column& column : columns_) {
      if (column.kind == Term::Kind::Variable) offer_values(phases, column);
    }
    for (const Expr& premise : vocabulary_.premises()) offer(phases, premise, 2);
    for (const Expr& test : vocabulary_.tests()) offer(phases, test, 3);
    const bool is_staggered = site_.alignment.left || site_.alignment.right;
    for (const Column& left : columns_) {
      for (const Column& right : columns_) {
        if (!is_staggered || left.side != Side::Left || right.side != Side::Right || !is_counter(left) ||
            !is_counter(right))
          continue;
        if (left.text != right.text && breadth_ != Breadth::Full) continue;
        offer(phases, agree(left.expr, right.expr), 2, false);
        for (const Op op : {Op::Less, Op::Greater})
          offer(phases, apply(op, {on(Side::Left, left.expr), on(Side::Right, right.expr)}), 3, false);
      }
    }
    if (breadth_ == Breadth::Full) add_joint_phases(phases);
    std::ranges::stable_sort(phases, std::greater(), [](const Phase& phase) { return phase.rows.count(); });
    return phases;
  }

  void add_joint_phases(std::vector<Phase>& phases) {
    constexpr std::size_t kMostJoined = 8;
    const std::vector<Phase> simple(phases.begin(),
                                    phases.begin() + static_cast<std::ptrdiff_t>(std::min(phases.size(), kMostJoined)));
    for (std::size_t i = 0; i < simple.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) offer(phases, all_of({simple[j].condition, simple[i].condition}), 7, false);
    }
  }

  void add(const Phase& phase, const Guess& fact, int cost) {
    const std::string text = text_of(program_, fact.formula);
    std::vector<Rows>& earlier = emitted_[text];
    if (std::ranges::any_of(earlier, [&](const Rows& rows) { return within(phase.rows, rows); })) return;
    const auto is_it = [&](const Expr& part) { return text == text_of(program_, part); };
    if (phase.condition && std::ranges::any_of(conjuncts_of(phase.condition), is_it)) return;
    earlier.push_back(phase.rows);
    guesses_.push_back({phase.condition ? implies(phase.condition, fact.formula) : fact.formula, fact.cost + cost});
  }

  void add_phase(const Phase& phase, int cost) {
    // A summary, or a loop of one side in a biprogram, has no other side to be compared with.
    const bool is_alone = site_.point.kind == Point::Kind::Exit ||
                          (site_.spec->relational && (!site_.guards.left || !site_.guards.right) && !phase.changes);
    const bool with_products = is_alone ? breadth_ != Breadth::Plain : breadth_ == Breadth::Full;
    for (const Guess& fact : facts_in(phase, columns_, table_.all(), site_.spec->constants, with_products))
      add(phase, fact, cost);
    for (std::size_t i = 0; i < atoms_.size(); ++i) {
      Atom& atom = atoms_[i];
      if (!(changes_[i] || phase.changes) || (phase.condition && table_.holds(atom, table_.all()))) continue;
      if (table_.holds(atom, phase.rows)) add(phase, {atom.formula, atom.cost}, cost);
    }
  }

  const typed::Program& program_;
  const Site& site_;
  Vocabulary vocabulary_;
  Table table_;
  Breadth breadth_;
  std::vector<Column> columns_;
  std::vector<Atom> atoms_;
  std::vector<bool> changes_;  // By atom.
  std::set<std::string> atom_texts_;
  std::map<Expr, int> phase_costs_;
  std::map<std::string, std::vector<Rows>> emitted_;
  std::vector<Guess> guesses_;
};

// The columns that an equality ties to the other side, or with `any_side` to anything.
std::set<const Column*> related_in(const std::vector<Column>& columns, const Rows& rows, bool any_side) {
  std::set<const Column*> related;
  std::vector<const Column*> integers;
  for (const Column& column : columns) {
    if (column.is_integer()) integers.push_back(&column);
    for (const Column& that : columns) {
      const bool is_peer =
          &that != &column && (any_side || that.side != column.side) && that.expr->type == column.expr->type;
      if (is_peer && that.equals(column, rows)) related.insert(&column);
    }
  }
  std::ranges::stable_partition(integers, [](const Column* column) { return !column->changes; });
  for (const Relation& relation : linear_relations(integers, rows)) {
    for (const auto& term : relation.terms) {
      const auto moves_opposite = [&](const auto& it) {
        return it.first->changes && it.first->side != term.first->side;
      };
      if (any_side || relation.terms.size() == 1 || std::ranges::any_of(relation.terms, moves_opposite))
        related.insert(term.first);
    }
  }
  return related;
}

}  // namespace

std::vector<Guess> guess(const typed::Program& program, const Site& site, const std::vector<Row>& rows, Breadth breadth,
                         std::size_t most) {
  std::vector<Guess> all = Guesser(program, site, rows, breadth).run();
  std::ranges::stable_sort(all, {}, &Guess::cost);
  all.resize(std::min(all.size(), most));
  return all;
}

int count_unrelated(const typed::Program& program, const Site& loop, const std::vector<Row>& rows) {
  constexpr int kUnrelated = 3;
  Table table(program, rows);
  std::vector<Column> columns;
  for (const Term& term : Vocabulary(program, loop).variables()) columns.push_back(table.column(term));
  const bool is_one_sided = !loop.guards.left || !loop.guards.right;
  Rows steady = table.all();
  for (const Side side : kSides) {
    if (loop.guards[side]) steady &= table.where(on(side, loop.guards[side]));
  }
  if (steady.none() && (is_one_sided || rows.empty())) return 0;
  Rows joint = steady;
  for (const Side side : kSides) {
    if (loop.alignment[side]) joint &= ~table.where(loop.alignment[side]);
  }
  // A few joint steps at the start would seem to relate everything.
  constexpr std::size_t kFewestJoint = 12;
  if ((joint & ~table.firsts()).count() >= kFewestJoint) steady = joint;
  const bool is_telling = is_one_sided || (steady & ~table.firsts()).count() >= kFewestJoint;
  // In lockstep the last state follows a joint step too.
  const bool is_lockstep = !loop.alignment.left && !loop.alignment.right;
  const bool has_steps = is_telling || (is_lockstep && (table.all() & ~table.firsts()).count() >= kFewestJoint / 2);
  const std::set<const Column*> always =
      has_steps ? related_in(columns, table.all(), is_one_sided) : std::set<const Column*>{};
  const std::set<const Column*> mostly = is_telling ? related_in(columns, steady, is_one_sided) : always;
  int penalty = 0;
  for (const Column& column : columns) {
    if (!column.changes) continue;
    penalty += always.contains(&column)   ? (is_one_sided ? 1 : 0)
               : mostly.contains(&column) ? (is_one_sided ? 2 : 1)
                                          : kUnrelated;
  }
  return penalty;
}

}  // namespace whyrel::infer
