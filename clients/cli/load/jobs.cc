#include "clients/cli/load/jobs.h"

#include <array>
#include <thread>

#include "absl/strings/str_cat.h"
#include "clients/cli/load/delivery.h"
#include "planyard/problem_builder.h"
#include "planyard/schedule_builder.h"

namespace planyard::cli::load {
namespace {

absl::Status Expect(bool is_right, const char* what) {
  return is_right ? absl::OkStatus() : absl::DataLossError(what);
}

// Every problem here has an answer.
template <typename Response>
absl::Status ExpectSolved(const absl::StatusOr<Response>& response) {
  if (!response.ok()) return response.status();
  if (response->outcome() == v1::OUTCOME_LIMIT_REACHED)
    return absl::AbortedError("a limit was reached");
  return Expect(response->outcome() == v1::OUTCOME_SOLVED,
                "a solvable problem was called unsolvable");
}

template <typename Response>
absl::Status CheckPlan(const Delivery& delivery, const absl::StatusOr<Response>& response) {
  const absl::Status status = ExpectSolved(response);
  return status.ok() ? Expect(delivery.IsSolvedBy(response->plan().steps()), "a plan does not work")
                     : status;
}

absl::Status Health(JobContext& context) { return context.client.CheckHealth(context.call); }

absl::Status Plan(JobContext& context) {
  const Delivery delivery(context.parcels, context.random);
  // The tester often shares its cores with the server, so its commonest job is made cheaply.
  google::protobuf::ArenaOptions options;
  options.start_block_size = options.max_block_size = 32 << 10;
  google::protobuf::Arena arena(options);
  auto& request = *google::protobuf::Arena::CreateMessage<v1::PlanRequest>(&arena);
  delivery.Fill(*request.mutable_domain(), *request.mutable_problem());
  return CheckPlan(delivery, context.client.Plan(request, context.call));
}

absl::Status Stream(JobContext& context) {
  const Delivery delivery(context.parcels, context.random);
  bool all_work = true;
  const auto listener = [&](const v1::StreamPlanResponse& event) {
    all_work = all_work && (!event.has_plan() || delivery.IsSolvedBy(event.plan().steps()));
    return true;
  };
  const absl::Status status = CheckPlan(
      delivery, context.client.StreamPlan(delivery.Ask<v1::PlanRequest>(), listener, context.call));
  return all_work ? status : Expect(false, "a streamed plan does not work");
}

// A plan, and then whether it works; half of the time without one of its steps.
absl::Status Validate(JobContext& context) {
  const Delivery delivery(context.parcels, context.random);
  const auto planned = context.client.Plan(delivery.Ask<v1::PlanRequest>(), context.call);
  if (absl::Status status = CheckPlan(delivery, planned); !status.ok()) return status;
  auto request = delivery.Ask<v1::ValidateRequest>();
  Delivery::Steps& steps = *request.mutable_plan()->mutable_steps() = planned->plan().steps();
  if (context.random.OneIn(2)) steps.erase(steps.begin() + context.random.Below(steps.size()));
  const auto response = context.client.Validate(request, context.call);
  if (!response.ok()) return response.status();
  if (response->verdict() == v1::VERDICT_LIMIT_REACHED)
    return absl::AbortedError("a limit was reached");
  return Expect((response->verdict() == v1::VERDICT_VALID) == delivery.IsSolvedBy(steps),
                "a verdict is wrong");
}

// A plan, and then its repair after the first road that it takes is closed.
absl::Status Replan(JobContext& context) {
  Delivery delivery(context.parcels, context.random);
  const auto planned = context.client.Plan(delivery.Ask<v1::PlanRequest>(), context.call);
  if (absl::Status status = CheckPlan(delivery, planned); !status.ok()) return status;
  auto request = delivery.Ask<v1::ReplanRequest>();
  *request.mutable_plan() = planned->plan();
  const auto& road =
      std::ranges::find(planned->plan().steps(), "drive", &v1::Step::action)->arguments();
  *request.add_history()->mutable_remove()->add_facts() =
      client::MakeFact({"road", road[1], road[2]});
  delivery.CloseRoad(road[1], road[2]);
  return CheckPlan(delivery, context.client.Replan(request, context.call));
}

absl::Status Tidy(const std::string& execution_id, const JobContext& context) {
  client::CallOptions call = context.call;
  call.stop = {};
  absl::Status status = context.client.DeleteExecution(execution_id, call);
  // A start that was cancelled may still be on its way into the store.
  for (int pause = 10; absl::IsNotFound(status) && pause < 200; pause *= 4) {
    std::this_thread::sleep_for(std::chrono::milliseconds(pause));
    status = context.client.DeleteExecution(execution_id, call);
  }
  return status;
}

// From its start to its deletion, with a report for each batch of steps that it hands out.
absl::Status Execution(JobContext& context) {
  const Delivery delivery(context.parcels, context.random);
  v1::MonitorRequest first;
  *first.mutable_start() = delivery.Ask<v1::StartExecutionRequest>();
  const std::string id = absl::StrCat("load-", absl::Hex(context.random.Next()), "-",
                                      std::chrono::system_clock::now().time_since_epoch().count());
  first.mutable_start()->set_execution_id(id);
  Delivery::Steps taken;
  uint64_t sequence = 0;
  absl::Status fault;
  const auto listener = [&](const v1::MonitorResponse& response, client::Replies& replies) {
    const v1::Update& update = response.update();
    if (response.has_refused())
      fault.Update(
          {static_cast<absl::StatusCode>(response.refused().code()), response.refused().message()});
    if (response.has_update())
      fault.Update(Expect(update.sequence() == ++sequence, "an update was lost or doubled"));
    if (update.has_dead_end()) fault.Update(ExpectSolved<v1::ReplanResponse>(update.dead_end()));
    v1::News news;
    for (const v1::Step& step : update.dispatch().steps()) {
      *taken.Add() = step;
      news.add_finished(step.id());
    }
    if (!news.finished().empty()) replies.Report(std::move(news));
    replies.is_done = replies.is_done || update.has_goal_reached() || !fault.ok();
  };
  absl::Status status = context.client.Monitor(std::move(first), listener, {}, context.call);
  const absl::Status deletion = Tidy(id, context);
  if (!fault.ok() || !status.ok()) return fault.ok() ? status : fault;
  return delivery.IsSolvedBy(taken) ? deletion
                                    : Expect(false, "the steps handed out do not reach the goal");
}

// A job shop: each truck visits each of the bays, in an order of its own.
absl::Status Schedule(JobContext& context) {
  constexpr int kTrucks = 5;
  std::array<std::string, 3> bays = {"dock", "scale", "wash"};
  client::ScheduleBuilder day;
  for (const std::string& bay : bays) day.Resource(bay);
  std::vector<const v1::Activity*> visits;
  for (int truck = 0; truck < kTrucks; ++truck) {
    v1::Job& job = day.Job(absl::StrCat("t", truck));
    context.random.Shuffle(bays);
    std::ranges::transform(bays, std::back_inserter(visits), [&](const std::string& bay) {
      return &client::ScheduleBuilder::Activity(job, absl::StrCat(job.name(), " ", bay),
                                                5 + context.random.Below(40), {{bay, 1}});
    });
  }
  v1::ScheduleRequest request = day.Build();
  request.set_mode(v1::MODE_FIRST);
  const auto response = context.client.Schedule(request, context.call);
  if (absl::Status status = ExpectSolved(response); !status.ok()) return status;
  const auto& placed = response->activities();
  bool works = placed.size() == std::ssize(visits);
  for (int later = 0; works && later < placed.size(); ++later) {
    const v1::Placement& own = placed[later];
    works = own.start() >= 0 && own.end() - own.start() == visits[later]->duration() &&
            own.end() <= response->makespan();
    for (int earlier = 0; works && earlier < later; ++earlier) {
      const bool is_after = placed[earlier].end() <= own.start();
      const bool shares_bay =
          visits[earlier]->demands(0).resource() == visits[later]->demands(0).resource();
      works = earlier / bays.size() == later / bays.size()
                  ? is_after
                  : !shares_bay || is_after || own.end() <= placed[earlier].start();
    }
  }
  return Expect(works, "a schedule does not work");
}

constexpr std::array kKinds = {JobKind{"plan", Plan},         JobKind{"stream", Stream},
                               JobKind{"schedule", Schedule}, JobKind{"validate", Validate},
                               JobKind{"replan", Replan},     JobKind{"execution", Execution},
                               JobKind{"health", Health}};

}  // namespace

std::span<const JobKind> JobKinds() { return kKinds; }

}  // namespace planyard::cli::load
