#include "engine/htn/angelic/angelic_planner.h"

#include <memory>
#include <utility>

#include "absl/status/statusor.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "engine/htn/angelic/abstract_search.h"
#include "engine/htn/tree_builder.h"
#include "engine/model/describe.h"

namespace planyard::htn {
namespace {

constexpr std::string_view kName = "angelic";
constexpr uint64_t kNodesPerTurn = 1024;
constexpr size_t kMostChangesShown = 8;

class AngelicPlanner {
 public:
  AngelicPlanner(const SearchContext& context, const AngelicOptions& options,
                 const std::function<void()>& on_turn)
      : context_(context),
        options_(options),
        on_turn_(on_turn),
        model_(context.task, context.budget),
        states_(model_.state, model_.goals),
        view_(model_.state, states_),
        descriptions_(model_, view_) {}

  absl::Status Plan() {
    std::optional<Vector<Item>> items = Solve({.frame = model_.progression.Start()});
    if (items) return Offer(Build(*std::move(items), context_.task.network->subtasks.size()));
    if (!model_.graph.totally_ordered) return NeedsAnotherOrder();
    context_.RaiseLowerBound(kInfinity, kName);
    return absl::OkStatus();
  }

  absl::Status Refine() {
    const auto& [plan, index, most_cost] = options_.refinement;
    for (const model::Step& step : std::span(plan->steps).first(index)) states_.MoveTo(After(step));
    const model::Step& step = plan->steps[index];
    const Subproblem problem{
        states_.current(),
        model_.progression.Call(step.promise->task, ValuesOf(step), Progression::kDone),
        After(step), most_cost};
    std::optional<Vector<Item>> items = Solve(problem);
    if (!items) return BrokenPromise(problem);
    const absl::StatusOr<model::Plan> part = Build(*std::move(items), 1);
    if (!part.ok()) return part.status();
    return Offer(Splice(*plan, index, *part));
  }

 private:
  static absl::Status NeedsAnotherOrder() {
    return absl::UnimplementedError(
        "angelic search keeps unordered subtasks in the order written, and there is no such plan; "
        "leave the algorithm unset");
  }

  static Array<uint32_t> ValuesOf(const model::Step& step) {
    Array<uint32_t> values;
    for (const model::ObjectId object : step.arguments) values.push_back(object);
    return values;
  }

  // The state after a step from the current one.
  uint32_t After(const model::Step& step) {
    Outcome outcome;
    if (step.promise) {
      for (const model::Fact& fact : step.promise->adds)
        outcome.adds.push_back(model_.state.NumberOf(fact));
      for (const model::Fact& fact : step.promise->deletes)
        outcome.deletes.push_back(model_.state.NumberOf(fact));
    } else {
      model_.progression.Collect(step.action, ValuesOf(step));
      outcome = {Array<uint32_t>(model_.state.adds()), Array<uint32_t>(model_.state.deletes())};
    }
    Array<uint32_t> settings;
    return view_.After(outcome, settings).state;
  }

  // The validator works out its cost.
  absl::Status Offer(absl::StatusOr<model::Plan> plan) {
    if (!plan.ok()) return plan.status();
    context_.Offer(*std::move(plan), 0, kName);
    return absl::OkStatus();
  }

  std::optional<Vector<Item>> Solve(const Subproblem& problem) {
    AbstractSearch search(model_, states_, view_, descriptions_, problem);
    while (search.Step()) {
      ++context_.board.evaluated;
      if (++context_.board.expanded % kNodesPerTurn == 0 && on_turn_) on_turn_();
    }
    return search.TakePlan();
  }

  absl::StatusOr<model::Plan> Build(Vector<Item> pending, size_t root_count) {
    TreeBuilder tree(*context_.task.domain, root_count);
    std::ranges::reverse(pending);
    while (!pending.empty()) {
      context_.budget.Spend(50);
      Item item = std::move(pending.back());
      pending.pop_back();
      if (item.method.valid()) {
        tree.RefineNext(item.method, std::move(item.arguments));
      } else if (item.action.valid()) {
        tree.PlaceNext({item.action, std::move(item.arguments)});
      } else if (options_.stays_abstract) {
        tree.PlaceNext(AbstractStep(*item.rest));
      } else if (const std::optional<Vector<Item>> items = Solve(*item.rest)) {
        pending.insert(pending.end(), items->rbegin(), items->rend());
      } else {
        return BrokenPromise(*item.rest);
      }
    }
    return std::move(tree).Finish();
  }

  // The target is the start, or a child of it.
  model::Step AbstractStep(const Subproblem& problem) {
    auto promise = std::make_shared<model::Promise>();
    promise->task = model_.progression.TaskOf(problem.frame);
    states_.MoveTo(*problem.target);
    for (const uint32_t atom :
         problem.target == problem.start ? Values() : states_.FlipsOf(*problem.target))
      (model_.state.IsTrue(atom) ? promise->adds : promise->deletes)
          .push_back(model_.state.FactOf(atom));
    return {{}, ObjectsOf(model_.progression.ValuesOf(problem.frame)), std::move(promise)};
  }

  bool IsTotallyOrderedBelow(model::CompoundId compound) const {
    model::Task alone{.domain = context_.task.domain};
    alone.network.emplace().subtasks.emplace_back().compound = compound;
    return TaskGraph(alone, context_.budget).totally_ordered;
  }

  absl::Status BrokenPromise(const Subproblem& problem) {
    if (!IsTotallyOrderedBelow(model_.progression.TaskOf(problem.frame)))
      return NeedsAnotherOrder();
    const model::Step step = AbstractStep(problem);
    std::vector<std::string> changes;
    for (const model::Fact& fact : step.promise->adds)
      changes.push_back(model::Describe(context_.task, fact));
    for (const model::Fact& fact : step.promise->deletes)
      changes.push_back("(not " + model::Describe(context_.task, fact) + ")");
    if (changes.size() > kMostChangesShown) {
      changes.resize(kMostChangesShown);
      changes.emplace_back("...");
    }
    return absl::InvalidArgumentError(absl::StrCat(
        "a description is false: a pessimistic one promises that ",
        model::Describe(context_.task, step), " can change ",
        changes.empty() ? "nothing" : "exactly " + absl::StrJoin(changes, " "),
        problem.most_cost < kInfinity ? absl::StrCat(" at a cost of at most ", problem.most_cost)
                                      : "",
        ", but no refinement that the optimistic ones allow does"));
  }

  const SearchContext& context_;
  const AngelicOptions& options_;
  const std::function<void()>& on_turn_;
  LiftedModel model_;
  StateTree states_;
  ReachView view_;
  Descriptions descriptions_;
};

}  // namespace

absl::Status PlanAngelically(const SearchContext& context, const AngelicOptions& options,
                             const std::function<void()>& on_turn) {
  AngelicPlanner planner(context, options, on_turn);
  return options.refinement.plan != nullptr ? planner.Refine() : planner.Plan();
}

}  // namespace planyard::htn
