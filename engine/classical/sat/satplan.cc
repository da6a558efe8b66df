#include "engine/classical/sat/satplan.h"

#include "engine/classical/sat/sat_solver.h"
#include "engine/classical/sat/step_encoding.h"

namespace planyard::classical {
namespace {

constexpr std::string_view kName = "satplan";
constexpr int kConflictsPerTurn = 300;
constexpr double kFirstPatience = 600;
// It grows faster than the horizon, so that some horizon gets all the conflicts that it needs.
constexpr double kPatienceGrowth = 1.5;
constexpr int kMostVariables = 1 << 28;
constexpr size_t kMostModestLiterals = 8'000'000;

class Satplan : public Search {
 public:
  Satplan(const SearchContext& context, size_t most_literals)
      : context_(context),
        most_literals_(most_literals),
        strips_(context.problem, kStripsMutexWork, context.budget),
        step_(EncodeStep(strips_, context.budget)),
        solver_(context.seed, context.budget) {
    Array<int> units;
    for (FactId fact(0); fact < strips_.task.fact_count; ++fact) {
      const int variable = StepEncoding::VariableOf(fact);
      units.push_back(context.problem.initial[fact] ? variable : -variable);
      units.push_back(0);
    }
    solver_.Reserve(step_.width);
    solver_.Add(units, 0);
  }

  bool Step() override {
    if (strips_.unsolvable()) return Refute();
    if (steps_ < horizon_) {
      if (horizon_ * step_.clauses.size() > most_literals_) return false;
      if (steps_ + 2 > kMostVariables / std::max(step_.width, 1))
        throw LimitReached(Limit::kMemory);
      solver_.Reserve((steps_ + 2) * step_.width);
      solver_.Add(step_.clauses, steps_++ * step_.width);
      return true;
    }
    Array<int> goal;
    for (const FactId fact : context_.problem.goal)
      goal.push_back(steps_ * step_.width + StepEncoding::VariableOf(fact));
    const SatSolver::Answer answer = solver_.Solve(goal, kConflictsPerTurn);
    if (answer == SatSolver::Answer::kSatisfiable) {
      context_.board.Offer(ReadPlan(), kName);
      return false;
    }
    if (answer == SatSolver::Answer::kUnsatisfiable) {
      if (steps_ >= strips_.CountStates()) return Refute();
      Lengthen(8);
      return true;
    }
    conflicts_ += kConflictsPerTurn;
    if (conflicts_ >= patience_) {
      patience_ *= kPatienceGrowth;
      Lengthen(4);
    }
    return true;
  }

 private:
  bool Refute() {
    context_.board.RaiseLowerBound(kInfiniteCost, kName);
    return false;
  }

  // By one of so many parts.
  void Lengthen(int parts) {
    horizon_ += 1 + horizon_ / parts;
    conflicts_ = 0;
  }

  Plan ReadPlan() {
    Plan plan;
    for (int step = 0; step < steps_; ++step) {
      int variable = step * step_.width + step_.first_action;
      for (const ActionId action : step_.order) {
        context_.budget.Spend(5);
        if (solver_.IsTrue(variable++)) plan.push_back(action);
      }
    }
    return plan;
  }

  const SearchContext context_;
  const size_t most_literals_;
  const StripsProblem strips_;
  const StepEncoding step_;
  SatSolver solver_;
  int steps_ = 0;
  int horizon_ = 0;
  // Those spent on this horizon, and how many it may have.
  double conflicts_ = 0;
  double patience_ = kFirstPatience;
};

}  // namespace

std::unique_ptr<Search> MakeSatplan(const SearchContext& context) {
  return std::make_unique<Satplan>(context, SIZE_MAX);
}

std::unique_ptr<Search> MakeModestSatplan(const SearchContext& context) {
  return std::make_unique<Satplan>(context, kMostModestLiterals);
}

}  // namespace planyard::classical
