#include "engine/classical/sat/sat_solver.h"

#include <algorithm>
#include <cadical.hpp>
#include <optional>

#include "engine/base/memory.h"

namespace planyard::classical {
namespace {

// CaDiCaL's tables double as they grow, and it copies its clauses when it collects garbage.
constexpr size_t kBytesPerVariable = 300;
constexpr size_t kBytesPerClause = 90;
constexpr size_t kBytesPerLiteral = 8;

constexpr uint64_t kWorkPerLiteral = 40;
constexpr uint64_t kWorkPerVariable = 50;
// It polls about once in ten decisions.
constexpr uint64_t kWorkPerPoll = 2000;
constexpr uint64_t kWorkPerConflict = 10'000;

}  // namespace

struct SatSolver::Engine : CaDiCaL::Terminator, CaDiCaL::Learner {
  explicit Engine(Budget& budget) : budget(budget) {}

  // No exception may pass through CaDiCaL.
  bool terminate() override {
    try {
      budget.Spend(std::exchange(unspent_work, 0) + kWorkPerPoll);
    } catch (const LimitReached& reached) {
      limit = reached.limit();
    }
    return limit.has_value();
  }
  bool learning(int /*size*/) override {
    unspent_work += conflict_work;
    return false;
  }
  void learn(int /*literal*/) override {}

  Budget& budget;
  uint64_t conflict_work = 0;
  uint64_t unspent_work = 0;
  std::optional<Limit> limit;
  CaDiCaL::Solver solver;
};

SatSolver::SatSolver(uint64_t seed, Budget& budget)
    : budget_(budget), engine_(std::make_shared<Engine>(budget)) {
  CaDiCaL::Solver& solver = engine_->solver;
  solver.set("quiet", 1);
  solver.set("seed", static_cast<int>(seed % 1'000'000));
  // Most actions are not taken.
  solver.set("phase", 0);
  // Few restarts suit formulas that are satisfiable, and those are the ones that matter.
  solver.set("stabilizeonly", 1);
  // These passes poll too seldom for a deadline on a large formula.
  for (const char* pass : {"elim", "subsume", "probe", "compact", "walk", "lucky"})
    solver.set(pass, 0);
  solver.connect_terminator(engine_.get());
  solver.connect_learner(engine_.get());
}

// Freeing millions of clauses takes longer than a caller at its deadline can wait.
SatSolver::~SatSolver() {
  budget_.memory()->Refund(charged_bytes_);
  budget_.memory()->Release(std::move(engine_));
}

void SatSolver::Charge(size_t bytes) {
  budget_.memory()->Charge(bytes);
  charged_bytes_ += bytes;
}

void SatSolver::Reserve(int count) {
  const size_t more = count - variable_count_;
  Charge(more * kBytesPerVariable);
  budget_.Spend(more * kWorkPerVariable);
  engine_->solver.reserve(count);
  variable_count_ = count;
}

void SatSolver::Add(std::span<const int> clauses, int offset) {
  Charge(std::ranges::count(clauses, 0) * kBytesPerClause + clauses.size() * kBytesPerLiteral);
  for (const int literal : clauses) {
    budget_.Spend(kWorkPerLiteral);
    engine_->solver.add(literal == 0 ? 0 : literal + (literal > 0 ? offset : -offset));
  }
}

SatSolver::Answer SatSolver::Solve(std::span<const int> assumptions, int most_conflicts) {
  constexpr int kSatisfiable = 10;
  constexpr int kUnsatisfiable = 20;
  CaDiCaL::Solver& solver = engine_->solver;
  for (const int literal : assumptions) solver.assume(literal);
  solver.limit("conflicts", most_conflicts);
  engine_->conflict_work = kWorkPerConflict + variable_count_;
  const int status = solver.solve();
  if (engine_->limit) throw LimitReached(*engine_->limit);
  budget_.Spend(std::exchange(engine_->unspent_work, 0) + variable_count_);
  if (status == kSatisfiable) return Answer::kSatisfiable;
  return status == kUnsatisfiable ? Answer::kUnsatisfiable : Answer::kUnknown;
}

bool SatSolver::IsTrue(int variable) { return engine_->solver.val(variable) > 0; }

}  // namespace planyard::classical
