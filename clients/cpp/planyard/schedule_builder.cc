#include "planyard/schedule_builder.h"

namespace planyard::client {
namespace {

template <typename Work>
Work& Describe(Work& work, const std::string& name, std::optional<int64_t> duration,
               const ScheduleBuilder::Demands& demands) {
  work.set_name(name);
  if (duration) work.set_duration(*duration);
  for (const auto& [resource, amount] : demands) {
    v1::Demand& demand = *work.add_demands();
    demand.set_resource(resource);
    demand.set_amount(amount);
  }
  return work;
}

}  // namespace

v1::Resource& ScheduleBuilder::Resource(const std::string& name, int64_t capacity) {
  v1::Resource& resource = *problem_.add_resources();
  resource.set_name(name);
  resource.set_capacity(capacity);
  return resource;
}

v1::CalendarWindow& ScheduleBuilder::Window(v1::Resource& resource, int64_t start, int64_t end,
                                            int64_t capacity) {
  v1::CalendarWindow& window = *resource.add_calendar();
  window.set_start(start);
  window.set_end(end);
  window.set_capacity(capacity);
  return window;
}

v1::Consumable& ScheduleBuilder::Consumable(const std::string& name, int64_t initial) {
  v1::Consumable& consumable = *problem_.add_consumables();
  consumable.set_name(name);
  consumable.set_initial(initial);
  return consumable;
}

v1::Job& ScheduleBuilder::Job(const std::string& name) {
  v1::Job& job = *problem_.add_jobs();
  job.set_name(name);
  return job;
}

v1::Activity& ScheduleBuilder::Activity(const std::string& name, std::optional<int64_t> duration,
                                        const Demands& demands) {
  return Describe(*problem_.add_activities(), name, duration, demands);
}

v1::Activity& ScheduleBuilder::Activity(v1::Job& job, const std::string& name,
                                        std::optional<int64_t> duration, const Demands& demands) {
  return Describe(*job.add_activities(), name, duration, demands);
}

v1::ActivityMode& ScheduleBuilder::Mode(v1::Activity& activity, const std::string& name,
                                        int64_t duration, const Demands& demands) {
  return Describe(*activity.add_modes(), name, duration, demands);
}

v1::Precedence& ScheduleBuilder::Precedence(const std::string& before, const std::string& after,
                                            int64_t min_lag) {
  v1::Precedence& precedence = *problem_.add_precedences();
  precedence.set_before(before);
  precedence.set_after(after);
  precedence.set_min_lag(min_lag);
  return precedence;
}

v1::ScheduleRequest ScheduleBuilder::Build() const {
  v1::ScheduleRequest request;
  *request.mutable_problem()->mutable_structured() = problem_;
  return request;
}

}  // namespace planyard::client
