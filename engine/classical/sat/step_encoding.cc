#include "engine/classical/sat/step_encoding.h"

#include "engine/base/postorder.h"

namespace planyard::classical {
namespace {

// Mutex clauses are redundant, so they are left out where they would dwarf the rest.
constexpr size_t kMostMutexesPerAction = 30;
constexpr size_t kMostFactsPaired = 20'000;
// Up to so many pairs, the clashes over a fact are listed before a chain is considered.
constexpr size_t kMostPairsListed = 20'000;

class Encoder {
 public:
  Encoder(const StripsProblem& strips, Budget& budget)
      : strips_(strips), task_(strips.task), budget_(budget), variables_(task_.action_count()) {}

  StepEncoding Run() && {
    OrderActions();
    ListMutexes();
    for (FactId fact(0); fact < task_.fact_count; ++fact) EncodeClashes(fact);
    // Only now is the width known, and so the next step's variables.
    for (const ActionId action : result_.order) EncodeAction(action);
    for (FactId fact(0); fact < task_.fact_count; ++fact) {
      EncodeFrame(Now(fact), -Next(fact), strips_.adders[fact]);
      EncodeFrame(-Now(fact), Next(fact), strips_.deleters[fact]);
    }
    for (const auto [first, second] : mutexes_) Add({-Next(first), -Next(second)});
    return std::move(result_);
  }

 private:
  struct Mutex {
    FactId first;
    FactId second;
  };

  static int Now(FactId fact) { return StepEncoding::VariableOf(fact); }
  int Next(FactId fact) const { return Now(fact) + result_.width; }

  void Add(std::initializer_list<int> clause) {
    budget_.Spend(6);
    for (const int literal : clause) result_.clauses.push_back(literal);
    result_.clauses.push_back(0);
  }

  // As far as can be, those that merely need a fact come before those that delete it.
  void OrderActions() {
    struct Arc {
      uint32_t to;
    };
    const uint32_t actions = task_.action_count();
    const auto arcs = Lists<Arc>::Grouped(actions + task_.fact_count, [&](auto emit) {
      for (FactId fact(0); fact < task_.fact_count; ++fact) {
        for (const ActionId action : strips_.needers[fact]) {
          if (!Contains(task_.deletes[action], fact)) emit(action, Arc{actions + fact});
        }
        for (const ActionId action : strips_.deleters[fact]) emit(actions + fact, Arc{action});
      }
    });
    result_.width = static_cast<int>(task_.fact_count);
    result_.first_action = result_.width + 1;
    for (const uint32_t node :
         ReversePostorder(arcs, [](uint32_t, Arc) { return true; }, budget_)) {
      if (node >= actions || !strips_.usable()[node]) continue;
      result_.order.push_back(ActionId(node));
      variables_[node] = ++result_.width;
    }
  }

  void ListMutexes() {
    if (task_.fact_count > kMostFactsPaired) return;
    for (FactId first(0); first < task_.fact_count; ++first) {
      budget_.Spend(first);
      // A fact that is on no plan is mutex with all, itself included. One clause says so.
      if (strips_.AreMutex(first, first)) {
        mutexes_.push_back({first, first});
        continue;
      }
      for (FactId second(0); second < first; ++second) {
        if (strips_.AreMutex(first, second) && !strips_.AreMutex(second, second))
          mutexes_.push_back({first, second});
      }
      if (mutexes_.size() > 1000 + kMostMutexesPerAction * result_.order.size())
        return mutexes_.clear();
    }
    has_mutexes_ = true;
  }

  // Whether other clauses already keep the two apart.
  bool ExcludeEachOther(ActionId first, ActionId second) const {
    return has_mutexes_ &&
           (strips_.AreMutex(task_.adds[first], task_.adds[second]) ||
            strips_.AreMutex(task_.preconditions[first], task_.preconditions[second]));
  }

  void EncodeClashes(FactId fact) {
    const auto deleters = strips_.deleters[fact];
    const auto needers = strips_.needers[fact];
    if (deleters.size() * needers.size() > kMostPairsListed) return EncodeChain(fact);
    const size_t start = result_.clauses.size();
    for (const ActionId deleter : deleters) {
      budget_.Spend(10 * needers.size());
      for (const ActionId needer : needers) {
        if (variables_[deleter] < variables_[needer] && !ExcludeEachOther(deleter, needer))
          Add({-variables_[deleter], -variables_[needer]});
      }
    }
    // Three numbers make a clause.
    if ((result_.clauses.size() - start) / 3 <= 2 * (deleters.size() + needers.size())) return;
    result_.clauses.resize(start);
    EncodeChain(fact);
  }

  // Linear: a helper says that some action so far has deleted the fact.
  void EncodeChain(FactId fact) {
    Array<ActionId> actions(strips_.deleters[fact]);
    actions.append(strips_.needers[fact]);
    SortUnique(actions);
    std::ranges::sort(actions, {}, [&](ActionId action) { return variables_[action]; });
    Array<int> deletions;
    for (const ActionId action : actions) {
      if (!deletions.empty() && Contains(task_.preconditions[action], fact)) {
        if (deletions.size() > 1) {
          const int helper = ++result_.width;
          for (const int deletion : deletions) Add({-deletion, helper});
          deletions.assign(1, helper);
        }
        Add({-deletions[0], -variables_[action]});
      }
      if (Contains(task_.deletes[action], fact)) deletions.push_back(variables_[action]);
    }
  }

  void EncodeAction(ActionId action) {
    const int untaken = -variables_[action];
    for (const FactId fact : task_.preconditions[action]) Add({untaken, Now(fact)});
    for (const FactId fact : task_.adds[action]) Add({untaken, Next(fact)});
    for (const FactId fact : task_.deletes[action]) Add({untaken, -Next(fact)});
  }

  // A fact changes only by an action.
  void EncodeFrame(int before, int after, std::span<const ActionId> causes) {
    for (const ActionId action : causes) result_.clauses.push_back(variables_[action]);
    Add({before, after});
  }

  const StripsProblem& strips_;
  const GroundTask& task_;
  Budget& budget_;
  // By action.
  Array<int> variables_;
  Array<Mutex> mutexes_;
  bool has_mutexes_ = false;
  StepEncoding result_;
};

}  // namespace

StepEncoding EncodeStep(const StripsProblem& strips, Budget& budget) {
  return Encoder(strips, budget).Run();
}

}  // namespace planyard::classical
