#ifndef PLANYARD_WIRE_PLAN_CHUNKS_H_
#define PLANYARD_WIRE_PLAN_CHUNKS_H_

#include <cstddef>
#include <vector>

#include "planyard/v1/planning.pb.h"

namespace planyard::wire {

// If `event` is larger than the stream allows, moves the lists of its plan into events that are to
// go before it. A limit of 0 is gRPC's default.
std::vector<v1::StreamPlanResponse> SplitOffChunks(v1::StreamPlanResponse& event,
                                                   size_t max_message_bytes);

// The reverse, for a caller: takes the events of a stream in turn.
class ChunkJoiner {
 public:
  // Returns false for a chunk. Any other event gets its whole plan.
  bool Join(v1::StreamPlanResponse& event);

 private:
  v1::Plan plan_;
};

}  // namespace planyard::wire

#endif  // PLANYARD_WIRE_PLAN_CHUNKS_H_
