#include "clients/cli/output/gantt.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "clients/cli/output/html.h"
#include "clients/cli/output/phrases.h"
#include "clients/cli/output/schedule_table.h"
#include "clients/cli/output/time_chart.h"

namespace planyard::cli {
namespace {

// Beyond this a picture helps nobody, and browsers labour.
constexpr int kMostActivitiesDrawn = 5000;
constexpr int kLaneHeight = 26;
constexpr int kBarHeight = 18;
constexpr int kLoadHeight = 46;

using Activities = std::vector<const v1::Placement*>;

// A row for each job, and for each activity outside a job, in the order of the input.
std::vector<Activities> GroupByJob(const v1::ScheduleResponse& response) {
  std::vector<Activities> groups;
  absl::flat_hash_map<std::string, size_t> group_of_job;
  for (const v1::Placement& activity : response.activities()) {
    if (activity.left_out()) continue;
    const size_t group =
        activity.job().empty()
            ? groups.size()
            : group_of_job.try_emplace(activity.job(), groups.size()).first->second;
    if (group == groups.size()) groups.emplace_back();
    groups[group].push_back(&activity);
  }
  return groups;
}

// Splits `activities` so that those in one lane do not overlap.
std::vector<Activities> SplitIntoLanes(Activities activities) {
  std::ranges::sort(activities, {}, [](const v1::Placement* activity) {
    return std::pair(activity->start(), activity->end());
  });
  std::vector<Activities> lanes;
  for (const v1::Placement* activity : activities) {
    const auto free = std::ranges::find_if(
        lanes, [&](const Activities& lane) { return lane.back()->end() <= activity->start(); });
    (free != lanes.end() ? *free : lanes.emplace_back()).push_back(activity);
  }
  return lanes;
}

std::string Tooltip(const v1::Placement& activity) {
  std::string text = absl::StrCat(activity.name(), "\n", activity.start(), " to ", activity.end());
  if (activity.has_slack()) absl::StrAppend(&text, ", slack ", activity.slack());
  if (activity.has_mode_name()) absl::StrAppend(&text, "\nmode ", activity.mode_name());
  for (const v1::Demand& demand : activity.demands()) {
    absl::StrAppend(&text, "\nholds ", demand.amount(), " of ", demand.resource());
  }
  return text;
}

// By resource: the start and end of each break, in order.
using BreakTimes = absl::flat_hash_map<std::string, std::vector<std::pair<int64_t, int64_t>>>;

int64_t EndOfLoadStep(const v1::ResourceUse& use, int index, int64_t makespan) {
  return index + 1 < use.profile_size() ? use.profile(index + 1).start() : makespan;
}

// Leaves out those too thin to see, so that the chart's width bounds what a bar draws.
BreakTimes VisibleBreaks(const v1::ScheduleResponse& response, const TimeChart& chart) {
  constexpr double kThinnestBreak = 0.5;
  BreakTimes breaks;
  for (const v1::ResourceUse& use : response.resources()) {
    for (int index = 0; index < use.profile_size(); ++index) {
      const v1::LoadStep& step = use.profile(index);
      const int64_t end = EndOfLoadStep(use, index, response.makespan());
      if (step.capacity() == 0 && chart.X(end) - chart.X(step.start()) >= kThinnestBreak)
        breaks[use.name()].emplace_back(step.start(), end);
    }
  }
  return breaks;
}

// Only a pausable activity can span a break of a resource that it holds. The pauses are one path,
// so that breaks which overlap are no paler than others.
std::string RenderPauses(const v1::Placement& activity, const BreakTimes& breaks, int top,
                         const TimeChart& chart) {
  std::string path;
  for (const v1::Demand& demand : activity.demands()) {
    const auto found = breaks.find(demand.resource());
    if (found == breaks.end()) continue;
    for (const auto& [start, end] : found->second) {
      const int64_t from = std::max(start, activity.start());
      const int64_t to = std::min(end, activity.end());
      if (from >= to) continue;
      absl::StrAppendFormat(&path, "M%.1f %dH%.1fv%dH%.1fZ", chart.X(from), top, chart.X(to),
                            kBarHeight, chart.X(from));
    }
  }
  return path.empty() ? "" : absl::StrCat("<path class=\"pause\" d=\"", path, "\"/>");
}

// `pauses` is markup, which goes between the bar and its name.
void DrawBar(const v1::Placement& activity, bool critical, const std::string& pauses, int top,
             TimeChart& chart) {
  constexpr double kThinnestBar = 2;
  const double left = chart.X(activity.start());
  const double width = std::max(chart.X(activity.end()) - left, kThinnestBar);
  if (const int64_t later = activity.latest_start() - activity.start(); later > 0) {
    chart.Draw(absl::StrFormat("<path class=\"slack\" d=\"M%.1f %dH%.1fv-3\"/>", left + width,
                               top + kBarHeight + 2, chart.X(activity.end() + later)));
  }
  chart.Draw(absl::StrFormat(
      "<rect class=\"bar%s\" x=\"%.1f\" y=\"%d\" width=\"%.1f\" height=\"%d\" rx=\"2\">"
      "<title>%s</title></rect>%s<text class=\"name\" x=\"%.1f\" y=\"%d\">%s</text>\n",
      critical ? " critical" : "", left, top, width, kBarHeight, Escape(Tooltip(activity)), pauses,
      left + 3, top + 13, FitLabel(activity.name(), width - 5)));
}

std::string RenderActivities(const v1::ScheduleResponse& response) {
  const absl::flat_hash_set<std::string> critical(response.critical_path().begin(),
                                                  response.critical_path().end());
  TimeChart chart(response.makespan());
  const BreakTimes breaks = VisibleBreaks(response, chart);
  bool has_pauses = false;
  for (const Activities& group : GroupByJob(response)) {
    const std::vector<Activities> lanes = SplitIntoLanes(group);
    const std::string& label = group[0]->job().empty() ? group[0]->name() : group[0]->job();
    int top = chart.AddRow(label, "", static_cast<int>(lanes.size()) * kLaneHeight);
    for (const Activities& lane : lanes) {
      for (const v1::Placement* activity : lane) {
        const std::string pauses = RenderPauses(*activity, breaks, top + 3, chart);
        has_pauses |= !pauses.empty();
        DrawBar(*activity, critical.contains(activity->name()), pauses, top + 3, chart);
      }
      top += kLaneHeight;
    }
  }
  return absl::StrCat(
      "<h2>Activities</h2>\n<p>The <span class=\"key\">critical path</span> is orange. A thin "
      "line shows how much later an activity could end.",
      has_pauses ? " A bar is faded where its activity pauses." : "", "</p>\n",
      chart.Finish("A Gantt chart of the activities"));
}

void DrawLoad(const v1::ResourceUse& use, int64_t makespan, TimeChart& chart) {
  const int top = chart.AddRow(
      use.name(), absl::StrCat("peak ", use.peak(), ", ", ShowPercent(use.utilization()), " used"),
      kLoadHeight);
  const int bottom = top + kLoadHeight;
  int64_t highest = 1;
  for (const v1::LoadStep& step : use.profile()) highest = std::max(highest, step.capacity());
  const auto y = [&](int64_t amount) {
    return bottom - (kLoadHeight - 8) * static_cast<double>(amount) / static_cast<double>(highest);
  };
  std::string load;
  std::string capacity;
  for (int index = 0; index < use.profile_size(); ++index) {
    const v1::LoadStep& step = use.profile(index);
    const double left = chart.X(step.start());
    const double right = chart.X(EndOfLoadStep(use, index, makespan));
    absl::StrAppendFormat(&load, "V%.1fH%.1f", y(step.load()), right);
    absl::StrAppendFormat(&capacity, "V%.1fH%.1f", y(step.capacity()), right);
    if (step.capacity() > 0) continue;
    chart.Draw(
        absl::StrFormat("<rect class=\"break\" x=\"%.1f\" y=\"%d\" width=\"%.1f\" height=\"%d\"/>",
                        left, top, right - left, kLoadHeight));
  }
  const std::string origin = absl::StrFormat("M%.1f %d", chart.X(0), bottom);
  chart.Draw(absl::StrFormat(
      "<path class=\"load\" d=\"%s%sV%dZ\"/>\n<path class=\"capacity\" d=\"%s%s\"/>\n", origin,
      load, bottom, origin, capacity));
}

std::string RenderLoads(const v1::ScheduleResponse& response) {
  if (response.resources().empty() || response.resources(0).profile().empty()) return "";
  TimeChart chart(response.makespan());
  for (const v1::ResourceUse& use : response.resources()) DrawLoad(use, response.makespan(), chart);
  return "<h2>Resources</h2>\n<p>The dashed line is the capacity, and breaks are grey.</p>\n" +
         chart.Finish("The load of each resource");
}

std::string RenderActivityTable(const Table& table) {
  std::string markup = "<h2>Times</h2>\n<table>\n";
  for (const std::vector<std::string>& row : table) {
    markup += "<tr>";
    for (const std::string& cell : row) {
      absl::StrAppend(&markup, &row == table.data() ? "<th>" : "<td>", Escape(cell));
    }
    markup += "</tr>\n";
  }
  return markup + "</table>\n";
}

}  // namespace

std::string RenderGantt(const v1::ScheduleResponse& response) {
  const std::string parts = ShowParts(response.objective_parts());
  std::string body = absl::StrCat("<p>", parts.empty() ? "" : "With " + parts + "<br>",
                                  Escape(Effort(response)), "</p>\n");
  for (const v1::ScheduleConstraint& constraint : response.conflict()) {
    absl::StrAppend(&body, "<div>", Escape(constraint.description()), "</div>\n");
  }
  if (response.activities_size() > kMostActivitiesDrawn) {
    absl::StrAppend(&body, "<p>More than ", kMostActivitiesDrawn,
                    " activities are not drawn.</p>\n");
  } else if (!response.activities().empty()) {
    body += RenderActivities(response);
  }
  body += RenderLoads(response);
  for (const v1::ConsumableUse& use : response.consumables()) {
    absl::StrAppend(&body, "<p>Stock of ", Escape(use.name()), ": lowest ", use.lowest(),
                    ", remaining ", use.remaining(), "</p>\n");
  }
  if (!response.critical_path().empty()) {
    absl::StrAppend(&body, "<h2>Critical path</h2>\n<div>",
                    Escape(absl::StrJoin(response.critical_path(), " \u2192 ")), "</div>\n");
  }
  if (!response.activities().empty()) body += RenderActivityTable(ActivityTable(response));
  return HtmlPage(Headline(response), body, TimeChart::kStyle);
}

}  // namespace planyard::cli
