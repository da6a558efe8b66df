#include "clients/cli/output/updates.h"

#include <vector>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "clients/cli/output/graph_text.h"
#include "clients/cli/output/number_json.h"
#include "clients/cli/output/phrases.h"
#include "clients/cli/output/schedule_table.h"
#include "server/handlers/enum_names.h"

namespace planyard::cli {
namespace {

using Words = std::vector<std::string>;

template <typename Ids>
std::string ShowIds(const Ids& ids) {
  return absl::StrJoin(ids, " ",
                       [](std::string* out, uint32_t id) { absl::StrAppend(out, "#", id); });
}

template <typename Names>
std::string ShowNames(const Names& names) {
  return absl::StrJoin(names, " ",
                       [](std::string* out, const std::string& name) { *out += ShowName(name); });
}

template <typename Facts>
std::string ShowFacts(const Facts& facts) {
  return absl::StrJoin(facts, " ",
                       [](std::string* out, const v1::Fact& fact) { *out += Show(fact); });
}

void AddPart(const char* label, const std::string& text, Words& parts) {
  if (!text.empty()) parts.push_back(absl::StrCat(label, " ", text));
}

std::string ShowLive(const v1::Step& step) {
  std::string text = absl::StrCat("#", step.id(), " ", Show(step));
  if (step.has_start())
    absl::StrAppend(&text, " at ", ShowCost(step.start()), " for ", ShowCost(step.duration()));
  return step.has_joint_step() ? absl::StrCat(text, " in joint step ", step.joint_step()) : text;
}

std::string ShowDifference(const v1::ReplanResponse& response) {
  const v1::Difference& difference = response.difference();
  if (!response.has_schedule())
    return absl::StrCat(difference.kept_size(), " kept, ", difference.dropped_size(), " dropped, ",
                        difference.added_size(), " added");
  return absl::StrCat(difference.kept_activities_size(), " kept, ",
                      difference.moved_activities_size(), " moved by ", difference.movement(),
                      " in all, ", difference.dropped_activities_size(), " dropped, ",
                      difference.added_activities_size(), " added");
}

std::string ShowSize(const v1::ReplanResponse& response) {
  if (response.has_graph())
    return absl::StrCat(response.partial() ? "a partial graph of " : "a graph of ",
                        Count(response.graph().nodes_size(), "node"));
  if (response.has_schedule()) return absl::StrCat("makespan ", response.schedule().makespan());
  return Count(response.plan().steps_size() - response.begun_steps(), "step") + " to go";
}

std::string ShowEnding(const v1::ReplanResponse& response) {
  const std::string& reason = response.explanation().reason();
  if (response.outcome() == v1::OUTCOME_UNSOLVABLE) return "Unsolvable: " + reason;
  return absl::StrCat("Limit reached (", handlers::NameOf(response.limit()), ")",
                      reason.empty() ? "" : ": ", reason);
}

std::string ShowSteps(const v1::ReplanResponse& response) {
  const absl::flat_hash_set<uint32_t> added(response.difference().added().begin(),
                                            response.difference().added().end());
  std::string text;
  uint32_t index = 0;
  for (const v1::Step& step : response.plan().steps()) {
    const char* mark = index < response.begun_steps() ? "begun"
                       : added.contains(step.id())    ? "added"
                                                      : "kept";
    absl::StrAppendFormat(&text, "  %-7s %s\n", mark, ShowLive(step));
    ++index;
  }
  if (!response.difference().dropped().empty())
    absl::StrAppend(&text, "  dropped ", ShowIds(response.difference().dropped()), "\n");
  return text;
}

std::string RenderText(const v1::ReplanResponse& response) {
  std::string text = Headline(response) + "\n";
  const std::string& failure =
      response.has_failure() ? response.failure().message() : response.schedule_failure();
  if (!failure.empty()) absl::StrAppend(&text, "  because ", failure, "\n");
  for (const std::string& goal : response.set_aside_goals())
    absl::StrAppend(&text, "  set aside ", goal, "\n");
  text += cli::RenderText(response.explanation());
  if (response.has_graph()) return text + RenderProgram(response.graph());
  if (!response.has_schedule())
    return text + ShowSteps(response) + ShowViolations(response.plan().violations());
  if (!response.difference().moved_activities().empty())
    absl::StrAppend(&text, "  moved ", ShowNames(response.difference().moved_activities()), "\n");
  const std::string table = RenderScheduleTable(response.schedule());
  return text + table.substr(table.find('\n') + 1);
}

std::string ShowReport(const v1::Reported& reported) {
  const v1::News& news = reported.news();
  const v1::ScheduleNews& schedule = news.schedule();
  Words parts;
  if (news.has_time() || schedule.has_time())
    AddPart("at", news.has_time() ? ShowCost(news.time()) : absl::StrCat(schedule.time()), parts);
  AddPart("finished", ShowIds(news.finished()) + ShowNames(schedule.finished()), parts);
  AddPart("failed", ShowIds(news.failed()) + ShowNames(schedule.failed()), parts);
  AddPart("started", ShowIds(news.started()) + ShowNames(schedule.started()), parts);
  for (const v1::ExpectedEnd& end : news.expected_ends())
    parts.push_back(absl::StrCat("#", end.step(), " will end at ", ShowCost(end.time())));
  AddPart("false", ShowFacts(news.remove().facts()), parts);
  AddPart("true", ShowFacts(news.add().facts()), parts);
  for (const v1::Number& number : news.add().numbers())
    parts.push_back(absl::StrCat("(", ShowName(number.function()),
                                 number.arguments().empty() ? "" : " ",
                                 ShowNames(number.arguments()), ") is ", ShowCost(number.value())));
  AddPart("new goal", ShowFacts(news.add().goal().facts()), parts);
  AddPart("withdrawn", ShowFacts(news.remove().goal().facts()), parts);
  AddPart("withdrawn", ShowNames(news.withdrawn_objects()) + ShowNames(schedule.withdrawn()),
          parts);
  for (const v1::Delay& delay : schedule.delays())
    AddPart("delay of", ShowName(delay.activity()), parts);
  for (const v1::Outage& outage : schedule.outages())
    AddPart("outage of", ShowName(outage.resource()), parts);
  return absl::StrJoin(parts, "; ");
}

}  // namespace

std::string Headline(const v1::ReplanResponse& response) {
  if (response.outcome() != v1::OUTCOME_SOLVED) return ShowEnding(response);
  if (response.algorithm() == "unchanged") return "Still works: " + ShowSize(response);
  return absl::StrCat(response.still_works() ? "Still works, and improved: " : "Repaired: ",
                      ShowSize(response), "; ", ShowDifference(response));
}

std::string Render(const v1::ReplanResponse& response, OutputFormat format) {
  if (format == OutputFormat::kText) return RenderText(response);
  if (format == OutputFormat::kJson) return RenderNumberJson(response);
  if (response.has_schedule()) return Render(response.schedule(), format);
  const auto with_ending = [&](auto answer) {
    answer.set_outcome(response.outcome());
    answer.set_limit(response.limit());
    answer.set_algorithm(response.algorithm());
    *answer.mutable_explanation() = response.explanation();
    *answer.mutable_usage() = response.usage();
    return Render(answer, format);
  };
  if (response.has_graph()) {
    v1::ContingentPlanResponse answer;
    *answer.mutable_plan() = response.graph();
    answer.set_guarantee(response.guarantee());
    answer.set_partial(response.partial());
    return with_ending(answer);
  }
  v1::PlanResponse answer;
  if (response.has_plan()) *answer.mutable_plan() = response.plan();
  return with_ending(answer);
}

std::string RenderText(const v1::Update& update) {
  std::string text;
  const auto say = [&](const char* kind, const std::string& what) {
    absl::StrAppend(&text,
                    absl::StripTrailingAsciiWhitespace(
                        absl::StrFormat("%4d  %-9s %s", update.sequence(), kind, what)),
                    "\n");
  };
  if (update.has_reported()) say("report", ShowReport(update.reported()));
  if (update.has_planned()) {
    const v1::ReplanResponse& planned = update.planned();
    const bool is_repair =
        planned.still_works() || planned.has_failure() || !planned.schedule_failure().empty();
    say(is_repair ? "repaired" : "planned",
        ShowSize(planned) + (is_repair ? "; " + ShowDifference(planned) : ""));
    for (const std::string& goal : planned.set_aside_goals()) say("set aside", goal);
  }
  const v1::Dispatch& dispatch = update.dispatch();
  if (dispatch.recalled_steps_size() + dispatch.recalled_activities_size() > 0)
    say("recalled", ShowIds(dispatch.recalled_steps()) + ShowNames(dispatch.recalled_activities()));
  for (v1::Step step : dispatch.steps()) {
    step.clear_joint_step();
    say("ready", (step.actor().empty() ? "" : ShowName(step.actor()) + ": ") + ShowLive(step));
  }
  for (const v1::Placement& activity : dispatch.activities())
    say("ready",
        absl::StrCat(ShowName(activity.name()), " at ", activity.start(),
                     activity.has_mode_name() ? " in mode " + ShowName(activity.mode_name()) : ""));
  if (update.has_deviation()) say("deviation", update.deviation().message());
  if (update.has_question()) say("observe", ShowFacts(update.question().facts()));
  if (update.has_goal_reached()) {
    const auto& left = update.goal_reached().set_aside_goals();
    say("goal", left.empty() ? "reached" : "reached, but for " + absl::StrJoin(left, " "));
  }
  if (update.has_dead_end()) {
    say("dead end", ShowEnding(update.dead_end()));
    text += RenderText(update.dead_end().explanation());
  }
  return text;
}

}  // namespace planyard::cli
