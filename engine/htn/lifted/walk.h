#ifndef PLANYARD_ENGINE_HTN_LIFTED_WALK_H_
#define PLANYARD_ENGINE_HTN_LIFTED_WALK_H_

#include <cstdint>
#include <optional>

#include "engine/htn/lifted/lifted_model.h"
#include "engine/htn/lifted/loop_queue.h"
#include "engine/htn/lifted/trail.h"

namespace planyard::htn {

struct WalkOptions {
  // Goes round recursive tasks in the order of a LoopQueue.
  bool short_loops = false;
  // Puts off what GoalWatch::SeemsLost(), and methods that use up what a caller will need. Of the
  // bindings of a method, it first tries those that leave alone what a caller has ready.
  bool looks_ahead = false;
  // If not null, shuffles the bindings of each choice.
  Random* random = nullptr;
};

// One depth-first progression. It never meets a state and an agenda twice. A recursive call that
// would deepen the stack is made once for each state and shares its results with all its callers,
// as in Earley's parser. So it always ends, and finds a plan if one keeps to the model's order of
// subtasks. `model` must outlive it.
class Walk {
 public:
  Walk(LiftedModel& model, const WalkOptions& options);

  // Deals with one node. Returns false at a plan, and when no node is left.
  bool Step();
  bool solved() const { return solution_.has_value(); }
  uint32_t greatest_depth() const { return greatest_depth_; }
  // The latest task of the initial network that it has begun.
  uint32_t furthest_task() const { return furthest_task_; }
  uint64_t expansions() const { return expansions_; }

  // After it is solved.
  double Cost() const;
  model::Plan BuildPlan() const;

  // Leaves the model as it was found.
  void Rewind();

 private:
  using Frame = Progression::Frame;
  static constexpr uint32_t kNone = TupleSet::kAbsent;

  struct Entry {
    enum class Kind : uint8_t {
      kChoice,
      // It has no siblings, so a repeat can wait to be noticed.
      kForced,
      // It has been met, and `count` is the batch to expand it with.
      kResume,
      // The place of the loop `count`.
      kLoop,
    };

    WalkNode node;
    uint32_t count = 0;
    Kind kind = Kind::kChoice;
    Recursion recursion = Recursion::kNone;
  };

  // A shared call, with linked lists of its callers' continuations and of its results.
  struct Table {
    // Where its first caller goes on.
    Frame continuation = Progression::kDone;
    uint32_t last_caller = kNone;
    uint32_t last_result = kNone;
  };
  struct Link {
    WalkNode node;
    uint32_t previous = kNone;
  };

  void Meet(const Entry& entry);
  bool IsNew(const WalkNode& node);
  void MeetPoint(const WalkNode& node);
  // Whether `found(Frame)` holds for the point of one of the nearest callers.
  template <typename Found>
  bool AnyCaller(Frame frame, Found found);
  bool RobsACaller(Frame frame);
  void MeetCall(const WalkNode& node, Recursion recursion);
  void ShareCall(const WalkNode& node, Recursion recursion);
  void ShareResult(const WalkNode& node);
  void Continue(const WalkNode& caller, const WalkNode& result);
  uint32_t& LoopOf(Frame next, model::CompoundId task);
  void Enter(const WalkNode& node, uint32_t loop);
  void Expand(const WalkNode& node, uint32_t batch);
  bool Order(std::span<Entry> children, const WalkNode& parent);
  bool SpareCallers(std::span<Entry> bindings, const WalkNode& parent);

  LiftedModel& model_;
  Progression& progression_;
  const WalkOptions options_;
  const uint32_t first_batch_;
  StateTree states_;
  Trail trail_;
  LoopQueue loops_;
  Array<Entry> stack_;
  Array<Entry> put_off_;
  TupleSet met_{2};
  // By call and state.
  TupleSet table_keys_{2};
  Array<Table> tables_;
  Array<Link> links_;
  // By the frame after a recursive task, and its component.
  TupleSet loop_keys_{2};
  Array<uint32_t> loop_numbers_;
  std::optional<Array<uint32_t>> solution_;
  uint32_t greatest_depth_ = 0;
  uint32_t furthest_task_ = 0;
  uint64_t expansions_ = 0;
};

}  // namespace planyard::htn

#endif  // PLANYARD_ENGINE_HTN_LIFTED_WALK_H_
