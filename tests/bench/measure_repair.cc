// Disturbs plans at random, and compares repairing them with planning afresh on the same engine.
// Both times are the engine's, with its validation and without reading the task.
// Usage: measure_repair SUITE_FOLDER DOMAIN_FOLDER...

#include <algorithm>
#include <fstream>
#include <iostream>
#include <string>
#include <vector>

#include "absl/strings/str_format.h"
#include "absl/strings/str_split.h"
#include "engine/base/random.h"
#include "engine/execution/repair/difference.h"
#include "engine/execution/repair/repair.h"
#include "engine/execution/stage.h"
#include "engine/execution/tracking/news.h"
#include "engine/execution/tracking/outlook.h"
#include "engine/grounding/lifted_stepper.h"
#include "engine/language/pddl.h"
#include "tests/server/fixtures/requests.h"

namespace planyard {
namespace {

using execution::Situation;

constexpr int kTrialsOfEachKind = 3;
constexpr int kMostDraws = 30;
constexpr auto kTimeLimit = std::chrono::seconds(5);
const std::vector<std::string> kKinds = {"stray actions", "step without effect", "step forbidden",
                                         "new goal"};

struct Trial {
  double repair_seconds = 0;
  double afresh_seconds = 0;
  size_t remaining = 0;
  size_t kept = 0;
  size_t kept_afresh = 0;
  double cost_ratio = 0;
  bool is_repaired = false;
};

template <typename Work>
auto Timed(double& seconds, const Work& work) {
  const Clock::time_point start = Clock::now();
  Budget budget({.deadline = start + kTimeLimit, .memory_bytes = size_t{4} << 30});
  auto result = work(budget);
  seconds = std::chrono::duration<double>(Clock::now() - start).count();
  return result;
}

std::optional<planning::CheckedPlan> PlanAfresh(const model::Task& task, double& seconds) {
  return Timed(seconds,
               [&](Budget& budget) { return planning::Solve(task, {}, budget).value().plan; });
}

// As if someone else had taken it, which keeps the state one that the domain can reach.
void TakeStrayAction(model::Task& task, Random& random, Budget& budget) {
  std::vector<model::Step> steps;
  grounding::LiftedStepper(task, budget)
      .ForEachSuccessor([&](model::SchemaId schema, auto arguments, auto /*flipped*/) {
        steps.push_back({schema});
        for (const uint32_t object : arguments) steps.back().arguments.emplace_back(object);
      });
  if (steps.empty()) return;
  execution::Stage stage(task, budget);
  stage.Take(steps[random.Below(steps.size())]);
  stage.Save(task);
}

Situation Disturb(const model::Task& task, const model::Plan& plan, size_t kind, Random& random) {
  Budget budget;
  Situation situation = execution::Begin(task, /*branches=*/false);
  Array<uint32_t> ids;
  for (uint32_t id = 0; id < plan.steps.size(); ++id) ids.push_back(id);
  execution::Adopt(plan, ids, situation);
  execution::News news{.finished = {ids.begin(), ids.begin() + random.Below(ids.size() / 2 + 1)}};
  const size_t left = ids.size() - news.finished.size();
  if (kind == 2) news.avoided.push_back(plan.steps[news.finished.size() + random.Below(left)]);
  execution::Absorb(news, {}, situation, budget);
  for (int count = kind == 0 ? 1 + static_cast<int>(random.Below(3)) : 0; count > 0; --count)
    TakeStrayAction(situation.task, random, budget);
  if (kind == 1) situation.steps.erase(situation.steps.begin());
  return situation;
}

// Nullopt if the plan still works, or planning afresh finds none either.
std::optional<Trial> Compare(const Situation& situation, bool& is_broken) {
  Trial trial{.remaining = situation.steps.size()};
  Budget unlimited;
  const execution::Outlook outlook = execution::LookAhead(situation, unlimited);
  is_broken = !execution::Assess(outlook, outlook.plan, unlimited).valid();
  const auto fresh = is_broken ? PlanAfresh(outlook.task, trial.afresh_seconds) : std::nullopt;
  if (!fresh) return std::nullopt;
  const execution::Repaired repaired = Timed(trial.repair_seconds, [&](Budget& budget) {
    return execution::Repair(situation, {}, budget).value();
  });
  const auto count_kept = [](const Array<uint32_t>& origins) {
    return origins.size() - std::ranges::count(origins, execution::kNewStep);
  };
  trial.is_repaired = repaired.result.plan.has_value();
  trial.kept = count_kept(repaired.origins);
  trial.kept_afresh = count_kept(execution::Match(outlook.plan.steps, fresh->plan.steps));
  trial.cost_ratio =
      trial.is_repaired && fresh->cost > 0 ? repaired.result.plan->cost / fresh->cost : 1;
  return trial;
}

void Summarize(const std::string& name, const std::vector<Trial>& trials) {
  if (trials.empty()) return;
  const auto median = [&](const auto& measure) {
    std::vector<double> values(trials.size());
    std::ranges::transform(trials, values.begin(), measure);
    std::ranges::sort(values);
    return values[values.size() / 2];
  };
  const auto share = [&](size_t Trial::* kept) {
    double part = 0;
    double whole = 0;
    for (const Trial& trial : trials) {
      part += static_cast<double>(trial.*kept);
      whole += static_cast<double>(trial.remaining);
    }
    return 100 * part / whole;
  };
  std::cout << absl::StrFormat(
                   "%-26s %6d %8d %9.2f %9.2f %8.1f %6.1f%% %6.1f%% %6.1f%% %6.2f", name,
                   trials.size(), std::ranges::count(trials, true, &Trial::is_repaired),
                   1000 * median(&Trial::repair_seconds), 1000 * median(&Trial::afresh_seconds),
                   median([](const Trial& trial) {
                     return trial.afresh_seconds / trial.repair_seconds;
                   }),
                   share(&Trial::kept), median([](const Trial& trial) {
                     return 100.0 * static_cast<double>(trial.kept) /
                            std::max<double>(1, static_cast<double>(trial.remaining));
                   }),
                   share(&Trial::kept_afresh), median(&Trial::cost_ratio))
            << '\n'
            << std::flush;
}

// By kind.
std::vector<std::vector<Trial>> RunTrials(const model::Task& task, Random& random) {
  std::vector<std::vector<Trial>> trials(kKinds.size());
  double seconds = 0;
  const auto whole = PlanAfresh(task, seconds);
  for (size_t kind = 0; whole && kind < kKinds.size(); ++kind) {
    for (int draw = 0, tried = 0; draw < kMostDraws && tried < kTrialsOfEachKind; ++draw) {
      model::Task earlier = execution::Begin(task, /*branches=*/false).task;
      Vector<model::Condition>& goals = earlier.goal.condition.parts;
      if (kind == 3) goals.erase(goals.begin() + random.Below(goals.size()));
      const auto plan = kind == 3 ? PlanAfresh(earlier, seconds) : whole;
      if (!plan || plan->plan.steps.empty()) continue;
      bool is_broken = false;
      if (const auto trial = Compare(Disturb(task, plan->plan, kind, random), is_broken))
        trials[kind].push_back(*trial);
      tried += is_broken ? 1 : 0;
    }
  }
  return trials;
}

void Measure(const std::string& suite, const std::vector<std::string>& folders) {
  std::cout << "                           trials repaired repair ms afresh ms speed-up    kept  "
               "median  afresh   cost\n";
  std::vector<std::vector<Trial>> by_kind(kKinds.size());
  for (const std::string& folder : folders) {
    Random random(1);
    std::vector<Trial> own;
    std::ifstream table(suite + "/suite.tsv");
    for (std::string row; std::getline(table, row);) {
      if (!row.starts_with(folder + "/")) continue;
      const std::vector<std::string> cells = absl::StrSplit(row, '\t');
      const auto read = [&](const std::string& file) {
        return fixtures::ReadFile(absl::StrFormat("%s/%s", suite, file));
      };
      Budget budget;
      Diagnostics diagnostics;
      const auto domain = language::ReadDomain({"domain", read(cells[1])}, budget, diagnostics);
      const auto trials = RunTrials(
          language::ReadProblem(domain, {"problem", read(cells[0])}, budget, diagnostics).value(),
          random);
      for (size_t kind = 0; kind < kKinds.size(); ++kind) {
        own.insert(own.end(), trials[kind].begin(), trials[kind].end());
        by_kind[kind].insert(by_kind[kind].end(), trials[kind].begin(), trials[kind].end());
      }
    }
    Summarize(folder, own);
  }
  std::vector<Trial> all;
  for (size_t kind = 0; kind < kKinds.size(); ++kind) {
    Summarize(kKinds[kind], by_kind[kind]);
    all.insert(all.end(), by_kind[kind].begin(), by_kind[kind].end());
  }
  Summarize("all", all);
}

}  // namespace
}  // namespace planyard

int main(int argc, char** argv) {
  if (argc < 3) {
    std::cerr << "usage: measure_repair SUITE_FOLDER DOMAIN_FOLDER...\n";
    return 2;
  }
  planyard::Measure(argv[1], {argv + 2, argv + argc});
}
