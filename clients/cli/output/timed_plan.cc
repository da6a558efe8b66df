#include "clients/cli/output/timed_plan.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "clients/cli/output/html.h"
#include "clients/cli/output/phrases.h"
#include "clients/cli/output/time_chart.h"

namespace planyard::cli {
namespace {

constexpr int kTimedLaneHeight = 26;

// With three decimals, or up to six if it needs them.
std::string ShowTime(double time) {
  std::string text = absl::StrFormat("%.6f", time);
  text.resize(std::max(text.find_last_not_of('0') + 1, text.size() - 3));
  return text;
}

double StartOf(const v1::Step& step) {
  return step.has_joint_step() ? step.joint_step() : step.start();
}
double EndOf(const v1::Step& step) {
  return StartOf(step) + (step.has_joint_step() ? 1 : step.duration());
}

bool LacksSlack(const v1::Step& step) { return step.has_start() && step.slack() == 0; }

std::vector<int> ByStart(const v1::Plan& plan) {
  std::vector<int> order(plan.steps_size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int step) { return StartOf(plan.steps(step)); });
  return order;
}

std::string RenderOwnPlan(const v1::ActorPlan& own) {
  std::string text = (own.actor().empty() ? "Without an actor" : ShowName(own.actor())) + ":";
  const auto numbers = [](const auto& steps) {
    return ShowStepNumbers({steps.begin(), steps.end()});
  };
  for (const v1::ActorStep& step : own.steps()) {
    std::string notes;
    if (!step.waits_for().empty()) notes += "; waits for " + numbers(step.waits_for());
    if (!step.together_with().empty()) notes += "; with " + numbers(step.together_with());
    if (!step.signals().empty()) notes += "; signals to " + numbers(step.signals());
    absl::StrAppend(&text, " ", step.step() + 1, notes.empty() ? "" : " (" + notes.substr(2) + ")");
  }
  return text + "\n";
}

void DrawLane(const v1::Plan& plan, const std::string& name, const std::vector<int>& steps,
              TimeChart& chart) {
  std::vector<double> row_ends;
  std::vector<int> rows;
  for (const int index : steps) {
    const v1::Step& step = plan.steps(index);
    const auto free =
        std::ranges::find_if(row_ends, [&](double end) { return end <= StartOf(step) + 1e-9; });
    rows.push_back(static_cast<int>(free - row_ends.begin()));
    (free == row_ends.end() ? row_ends.emplace_back() : *free) = EndOf(step);
  }
  const int top = chart.AddRow(name, "", kTimedLaneHeight * static_cast<int>(row_ends.size()));
  const auto x_of = [&](double time) { return chart.X(0) + time * (chart.X(1) - chart.X(0)); };
  for (size_t at = 0; at < steps.size(); ++at) {
    const v1::Step& step = plan.steps(steps[at]);
    const double left = x_of(StartOf(step));
    const double width = std::max(x_of(EndOf(step)) - left, 2.0);
    const int y = top + 4 + kTimedLaneHeight * rows[at];
    chart.Draw(absl::StrFormat(
        "<a href=\"#step%d\"><rect class=\"bar%s\" x=\"%.1f\" y=\"%d\" width=\"%.1f\" "
        "height=\"18\"><title>%s</title></rect></a><text class=\"name\" x=\"%.1f\" "
        "y=\"%d\">%s</text>\n",
        steps[at] + 1, LacksSlack(step) ? " critical" : "", left, y, width, Escape(Show(step)),
        left + 3, y + 13, FitLabel(Show(step), width - 6)));
  }
}

}  // namespace

bool HasTimes(const v1::Plan& plan) {
  return !plan.steps().empty() && (plan.steps(0).has_start() || plan.steps(0).has_joint_step());
}

std::string RenderTimedIpc(const v1::Plan& plan) {
  std::string text;
  for (const v1::Step& step : plan.steps()) {
    absl::StrAppend(
        &text, step.has_joint_step() ? absl::StrCat(step.joint_step()) : ShowTime(step.start()),
        ": ", Show(step), step.duration() > 0 ? " [" + ShowTime(step.duration()) + "]\n" : "\n");
  }
  return text;
}

std::string RenderTimedText(const v1::Plan& plan) {
  const bool is_joint = plan.steps(0).has_joint_step();
  std::string text = is_joint ? "      joint step\n"
                              : absl::StrFormat("%16s %10s %10s\n", "start", "duration", "slack");
  for (const int index : ByStart(plan)) {
    const v1::Step& step = plan.steps(index);
    absl::StrAppendFormat(
        &text, "%4d  %s  %s\n", index + 1,
        is_joint
            ? absl::StrFormat("%10d", step.joint_step())
            : absl::StrFormat("%10.3f %10.3f %10.3f", step.start(), step.duration(), step.slack()),
        Show(step) + (is_joint || step.actor().empty() ? "" : "  by " + ShowName(step.actor())));
  }
  for (const v1::ActorPlan& own : plan.actor_plans()) text += RenderOwnPlan(own);
  return text;
}

std::string RenderLanes(const v1::Plan& plan) {
  std::vector<std::string> names;
  absl::flat_hash_map<std::string, std::vector<int>> lanes;
  const bool has_actors =
      std::ranges::any_of(plan.steps(), [](const v1::Step& step) { return !step.actor().empty(); });
  for (const int index : ByStart(plan)) {
    const v1::Step& step = plan.steps(index);
    const std::string& name =
        has_actors || step.arguments().empty() ? step.actor() : step.arguments(0);
    if (lanes[name].empty()) names.push_back(name);
    lanes[name].push_back(index);
  }
  TimeChart chart(static_cast<int64_t>(std::ceil(plan.makespan())));
  for (const std::string& name : names) DrawLane(plan, name, lanes[name], chart);
  std::string html = "<h2>Who does what, and when</h2>\n";
  if (std::ranges::any_of(plan.steps(), LacksSlack)) {
    html +=
        "<p>Steps <span class=\"key\">without slack</span> are orange: a later start would make "
        "the plan longer or miss a deadline.</p>\n";
  }
  html += chart.Finish("The steps over time");
  if (plan.actor_plans().empty()) return html;
  html += "<h2>Each actor's own plan</h2>\n<pre>";
  for (const v1::ActorPlan& own : plan.actor_plans()) html += Escape(RenderOwnPlan(own));
  return html + "</pre>\n";
}

}  // namespace planyard::cli
