#include "engine/scheduling/portfolio/scheduler.h"

#include <algorithm>
#include <memory>
#include <optional>
#include <vector>

#include "engine/base/portfolio.h"
#include "engine/scheduling/complete/complete_search.h"
#include "engine/scheduling/complete/neighborhood_search.h"
#include "engine/scheduling/list/annealing.h"
#include "engine/scheduling/list/priority_rules.h"
#include "engine/scheduling/list/sweep.h"
#include "engine/scheduling/project/genetic_search.h"
#include "engine/scheduling/shop/relinking_search.h"

namespace planyard::scheduling {
namespace {

// Each local search takes memory in proportion to the problem.
constexpr size_t kMostActivitiesInAllCopies = 400'000;
// From here on, scheduling the whole list for each move is too slow to be the only way.
constexpr size_t kLongList = 400;

// Chooses the members of the portfolio, and owns what they share. The local searches together have
// a share of 1, and those by clause learning get theirs relative to that.
class Team {
 public:
  Team(const SearchContext& context, const list::Instance& instance)
      : context_(context),
        size_(instance.size),
        shop_(shop::Shop::From(context.problem, context.budget)) {
    if (shop_ != nullptr) {
      AddShopSearches();
    } else if (project_ = project::Project::From(context.problem, context.budget); project_) {
      AddProjectSearches();
    } else {
      AddGeneralSearches(instance);
    }
  }

  const std::vector<PortfolioMember>& members() const { return members_; }

 private:
  using Factory = std::function<std::unique_ptr<Search>(const SearchContext&)>;

  // Proofs are within reach for small shops only, and tabu search needs no other help.
  void AddShopSearches() {
    population_.emplace(*shop_);
    AddLocalSearches(threads(), [this](const SearchContext& context) {
      return shop::MakeRelinkingSearch(context, *shop_, *population_);
    });
    const double proving = size_ <= 120 ? 1 : size_ <= 230 ? 0.3 : 0.04;
    AddClauseLearning(proving, shop_->plain && !shop_->flexible() ? 0.04 : 0.25);
  }

  void AddProjectSearches() {
    AddLocalSearches(threads() / 2, [this](const SearchContext& context) {
      return project::MakeGeneticSearch(context, *project_);
    });
    AddClauseLearning(size_ <= 70 ? 1 : 0.3, 0.6);
  }

  // Lists are weak where maximum lags or pins leave few valid schedules.
  void AddGeneralSearches(const list::Instance& instance) {
    AddLocalSearches(threads() / 2, [&instance](const SearchContext& context) {
      return list::MakeAnnealing(context, instance);
    });
    if (size_ >= kLongList && context_.board.has_schedule()) {
      Add([&instance](const SearchContext& context) { return list::MakeSweep(context, instance); },
          1);
    }
    size_t tied = 0;
    for (uint32_t activity = 0; activity < size_; ++activity) {
      if (instance.cluster[activity] != activity) ++tied;
    }
    const double boost = 4 * tied > size_ || !context_.board.has_schedule() ? 4 : 1;
    AddClauseLearning(boost * (size_ <= 50 ? 1 : size_ <= 120 ? 0.4 : 0.1), boost * 0.7);
  }

  void AddLocalSearches(size_t count, const Factory& make) {
    count = std::max<size_t>(1, std::min(count, kMostActivitiesInAllCopies / size_));
    for (size_t copy = 0; copy < count; ++copy) Add(make, 1.0 / count);
  }

  void AddClauseLearning(double proving_share, double improving_share) {
    if (SuitsCompleteSearch(context_.problem)) Add(MakeCompleteSearch, proving_share);
    if (!SuitsNeighborhoodSearch(context_.problem)) return;
    const size_t count = std::max<size_t>(1, threads() / 2);
    for (size_t copy = 0; copy < count; ++copy)
      Add(MakeNeighborhoodSearch, improving_share / count);
  }

  void Add(const Factory& make, double share) {
    const auto make_member = [this, make](Budget& budget, uint64_t seed) {
      return make({context_.problem, context_.board, budget, seed});
    };
    members_.push_back({make_member, share});
  }

  size_t threads() const { return context_.budget.limits().threads; }

  const SearchContext& context_;
  const size_t size_;
  const std::unique_ptr<shop::Shop> shop_;
  std::optional<shop::Population> population_;
  std::optional<project::Project> project_;
  std::vector<PortfolioMember> members_;
};

}  // namespace

void FindSchedules(const SearchContext& context, const TimeBounds& times, bool first_only,
                   const std::function<void()>& on_turn) {
  const auto enough = [&] {
    return context.board.settled() || (first_only && context.board.has_schedule());
  };
  const list::Instance instance(context.problem, times, context.budget);
  list::FindFirstSchedule(context, instance);
  if (enough()) return;
  on_turn();
  const Team team(context, instance);
  RunPortfolio(team.members(), context.budget, context.seed, enough, on_turn);
}

}  // namespace planyard::scheduling
