#include "engine/htn/lifted/lifted_search.h"

#include <optional>
#include <string_view>

#include "engine/classical/portfolio/search.h"
#include "engine/htn/lifted/walk.h"

namespace planyard::htn {
namespace {

constexpr std::string_view kName = "depth-first";
constexpr int kNodesPerStep = 64;
constexpr uint64_t kRestartUnit = 1'000'000;

class LiftedSearch : public Search {
 public:
  LiftedSearch(const SearchContext& context, WalkStyle style)
      : context_(context),
        style_(style),
        random_(context.seed),
        model_(context.task, context.budget) {
    if (Restarts()) {
      Restart();
      return;
    }
    const bool nearest = style == WalkStyle::kNearest;
    if (nearest) model_.progression.PreferShortMethods();
    walk_.emplace(model_, WalkOptions{.short_loops = nearest, .looks_ahead = nearest});
  }

  bool Step() override {
    const uint64_t before = walk_->expansions();
    const uint32_t task_before = walk_->furthest_task();
    bool going = true;
    for (int node = 0; going && node < kNodesPerStep; ++node) going = walk_->Step();
    context_.board.expanded += walk_->expansions() - before;
    context_.board.evaluated += walk_->expansions() - before;
    depth_.Note(~walk_->greatest_depth() - 1, context_.budget);
    if (walk_->solved()) {
      if (context_.board.Wants(walk_->Cost()))
        context_.Offer(walk_->BuildPlan(), walk_->Cost(), kName);
      if (!Restarts()) return false;
    } else if (!going) {
      if (model_.graph.totally_ordered) context_.RaiseLowerBound(kInfinity, kName);
      return false;
    }
    if (walk_->furthest_task() > task_before) advanced_at_ = context_.budget.work();
    if (walk_->solved() || (Restarts() && IsStuck())) Restart();
    return true;
  }

  // The other styles may wander ever deeper without getting anywhere.
  bool IsAdvancing() const override {
    return style_ == WalkStyle::kNearest && depth_.IsRecent(context_.budget);
  }

 private:
  bool Restarts() const {
    return style_ == WalkStyle::kRestarting || style_ == WalkStyle::kRestartingNearest;
  }

  // A walk goes on while it gets through the initial network, however long that is.
  bool IsStuck() const {
    constexpr uint64_t kTimesTheMean = 8;
    const uint64_t mean = (advanced_at_ - begun_at_) / (walk_->furthest_task() + 1);
    return context_.budget.work() - advanced_at_ >= std::max(patience_, kTimesTheMean * mean);
  }

  // The lengths follow Luby's sequence, 1 1 2 1 1 2 4..., in Knuth's form.
  void Restart() {
    if (walk_) walk_->Rewind();
    const bool nearest = style_ == WalkStyle::kRestartingNearest;
    model_.progression.ShuffleMethods(random_);
    if (random_.OneIn(nearest ? 2 : 4)) model_.progression.PreferShortMethods();
    walk_.emplace(model_, WalkOptions{.short_loops = nearest || random_.OneIn(2),
                                      .looks_ahead = !random_.OneIn(4),
                                      .random = &random_});
    begun_at_ = advanced_at_ = context_.budget.work();
    patience_ = length_ * kRestartUnit;
    if ((round_ & -round_) == length_) {
      ++round_;
      length_ = 1;
    } else {
      length_ *= 2;
    }
  }

  const SearchContext context_;
  const WalkStyle style_;
  Random random_;
  LiftedModel model_;
  std::optional<Walk> walk_;
  classical::BestEstimate depth_;
  // Points in the work of the search, and an amount of it.
  uint64_t begun_at_ = 0;
  uint64_t advanced_at_ = 0;
  uint64_t patience_ = 0;
  uint64_t round_ = 1;
  uint64_t length_ = 1;
};

}  // namespace

std::unique_ptr<Search> MakeLiftedSearch(const SearchContext& context, WalkStyle style) {
  return std::make_unique<LiftedSearch>(context, style);
}

}  // namespace planyard::htn
