#include "wire/plan_chunks.h"

#include <algorithm>
#include <utility>

namespace planyard::wire {
namespace {

using Event = v1::StreamPlanResponse;

constexpr size_t kDefaultLimit = size_t{4} << 20;
constexpr size_t kSmallestLimit = size_t{16} << 10;
// A tag and a length.
constexpr size_t kItemOverhead = 6;

v1::Plan* PlanOf(Event& event) {
  if (event.has_plan()) return event.mutable_plan();
  return event.result().has_plan() ? event.mutable_result()->mutable_plan() : nullptr;
}

// Calls `visit` with a function from a plan to one of its lists, for each list that `plan` has.
template <typename Visit>
void ForEachList(const v1::Plan& plan, Visit visit) {
  visit([](v1::Plan& any) { return any.mutable_steps(); });
  visit([](v1::Plan& any) { return any.mutable_actor_plans(); });
  if (plan.has_decomposition()) {
    visit([](v1::Plan& any) { return any.mutable_decomposition()->mutable_roots(); });
    visit([](v1::Plan& any) { return any.mutable_decomposition()->mutable_tasks(); });
  }
  if (plan.has_partial_order()) {
    visit([](v1::Plan& any) { return any.mutable_partial_order()->mutable_orderings(); });
    visit([](v1::Plan& any) { return any.mutable_partial_order()->mutable_causal_links(); });
  }
}

size_t SizeOf(uint32_t /*number*/) { return 0; }
size_t SizeOf(const google::protobuf::Message& message) { return message.ByteSizeLong(); }

}  // namespace

std::vector<Event> SplitOffChunks(Event& event, size_t max_message_bytes) {
  const size_t limit =
      max_message_bytes == 0 ? kDefaultLimit : std::max(max_message_bytes, kSmallestLimit);
  v1::Plan* plan = PlanOf(event);
  if (plan == nullptr || event.ByteSizeLong() <= limit) return {};
  // Small chunks keep a cancellation and the other calls of a connection from waiting.
  const size_t chunk_bytes = std::min(limit, kDefaultLimit) / 4;
  std::vector<Event> chunks;
  size_t filled = chunk_bytes;
  ForEachList(*plan, [&](auto list_of) {
    auto items = std::move(*list_of(*plan));
    list_of(*plan)->Clear();
    for (auto& item : items) {
      const size_t bytes = SizeOf(item) + kItemOverhead;
      if (filled + bytes > chunk_bytes) {
        chunks.emplace_back();
        filled = 0;
      }
      filled += bytes;
      *list_of(*chunks.back().mutable_plan_chunk())->Add() = std::move(item);
    }
  });
  plan->set_chunks(chunks.size());
  return chunks;
}

bool ChunkJoiner::Join(Event& event) {
  if (event.has_plan_chunk()) {
    ForEachList(event.plan_chunk(), [&](auto list_of) {
      for (auto& item : *list_of(*event.mutable_plan_chunk()))
        *list_of(plan_)->Add() = std::move(item);
    });
    return false;
  }
  if (v1::Plan* plan = PlanOf(event); plan != nullptr && plan->chunks() > 0) {
    plan_.MergeFrom(*plan);
    plan_.clear_chunks();
    *plan = std::exchange(plan_, {});
  }
  return true;
}

}  // namespace planyard::wire
