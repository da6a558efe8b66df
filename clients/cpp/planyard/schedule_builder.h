#ifndef PLANYARD_CLIENTS_CPP_PLANYARD_SCHEDULE_BUILDER_H_
#define PLANYARD_CLIENTS_CPP_PLANYARD_SCHEDULE_BUILDER_H_

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "planyard/v1/scheduling.pb.h"

namespace planyard::client {

// Makes a structured scheduling problem. Each method returns the message that it added, for setting
// further fields; it stays valid as long as the builder.
class ScheduleBuilder {
 public:
  // Names of resources, and how much of each.
  using Demands = std::vector<std::pair<std::string, int64_t>>;

  v1::Resource& Resource(const std::string& name, int64_t capacity = 1);
  // The resource has another capacity from `start` until `end`.
  static v1::CalendarWindow& Window(v1::Resource& resource, int64_t start, int64_t end,
                                    int64_t capacity);
  v1::Consumable& Consumable(const std::string& name, int64_t initial);

  // Its activities follow one another.
  v1::Job& Job(const std::string& name);
  // Without a duration, it needs modes.
  v1::Activity& Activity(const std::string& name, std::optional<int64_t> duration,
                         const Demands& demands = {});
  static v1::Activity& Activity(v1::Job& job, const std::string& name,
                                std::optional<int64_t> duration, const Demands& demands = {});
  static v1::ActivityMode& Mode(v1::Activity& activity, const std::string& name, int64_t duration,
                                const Demands& demands = {});
  v1::Precedence& Precedence(const std::string& before, const std::string& after,
                             int64_t min_lag = 0);

  v1::StructuredScheduleProblem& message() { return problem_; }
  v1::ScheduleRequest Build() const;

 private:
  v1::StructuredScheduleProblem problem_;
};

}  // namespace planyard::client

#endif  // PLANYARD_CLIENTS_CPP_PLANYARD_SCHEDULE_BUILDER_H_
