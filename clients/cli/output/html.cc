#include "clients/cli/output/html.h"

#include <algorithm>
#include <cstdint>
#include <set>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "clients/cli/output/formats.h"
#include "clients/cli/output/phrases.h"
#include "clients/cli/output/task_tree.h"
#include "clients/cli/output/time_chart.h"
#include "clients/cli/output/timed_plan.h"
#include "server/handlers/text.h"

namespace planyard::cli {
namespace {

constexpr char kStyle[] = R"(
:root { color-scheme: light dark; --line: #8893a2; --box: #4080e022; }
body { font: 15px/1.5 system-ui, sans-serif; margin: 2rem; }
h1 { font-size: 1.4rem; margin-bottom: 0; }
h2 { font-size: 1.1rem; margin-top: 2rem; }
p { opacity: .75; margin-top: .25rem; }
.graph { overflow-x: auto; }
svg text, code { font: 12px ui-monospace, monospace; fill: currentColor; }
.graph rect { fill: Canvas; stroke: #4080e0; }
.graph path { fill: none; stroke: var(--line); marker-end: url(#arrow); }
table { border-collapse: collapse; }
th, td { padding: .3rem .8rem; text-align: left; vertical-align: top; }
tr { border-bottom: 1px solid var(--box); }
tr:target { background: var(--box); }
.tree details > :not(summary) { margin-left: .3rem; padding-left: 1.1rem; border-left: 1px solid var(--line); }
.tree summary { cursor: pointer; }
.tree > details, .tree div { white-space: nowrap; }
i { opacity: .7; font-size: 13px; }
)";

// Beyond this a picture helps nobody, and browsers labour.
constexpr int kMostStepsDrawn = 2000;
constexpr size_t kLongestLabel = 56;
constexpr int kBoxHeight = 28;
constexpr int kRowHeight = 60;
constexpr int kGap = 24;

using StepLists = std::vector<std::vector<uint32_t>>;

struct Place {
  int row = 0;
  int lane = 0;
};

// Puts each step in the first row after all that it waits for, under the last of them if it can.
std::vector<Place> PlaceSteps(const StepLists& predecessors) {
  std::vector<Place> places;
  std::set<std::pair<int, int>> taken;
  int lanes = 0;
  for (const std::vector<uint32_t>& earlier : predecessors) {
    Place place{.lane = earlier.empty() ? lanes : 0};
    for (const uint32_t step : earlier) {
      if (places[step].row >= place.row) place = {places[step].row + 1, places[step].lane};
    }
    while (!taken.emplace(place.row, place.lane).second) ++place.lane;
    lanes = std::max(lanes, place.lane + 1);
    places.push_back(place);
  }
  return places;
}

std::string RenderGraph(const v1::Plan& plan, const StepLists& predecessors) {
  std::vector<std::string> labels;
  int box_width = 0;
  for (const v1::Step& step : plan.steps()) {
    labels.push_back(
        handlers::Shorten(absl::StrCat(labels.size() + 1, " ", Show(step)), kLongestLabel));
    box_width = std::max(box_width, static_cast<int>(labels.back().size()) * 15 / 2 + 16);
  }
  const std::vector<Place> places = PlaceSteps(predecessors);
  const auto left = [&](size_t step) { return 1 + places[step].lane * (box_width + kGap); };
  const auto top = [&](size_t step) { return 1 + places[step].row * kRowHeight; };
  std::string arrows;
  std::string boxes;
  int width = 0;
  int height = 0;
  for (size_t step = 0; step < places.size(); ++step) {
    for (const uint32_t earlier : predecessors[step]) {
      const int from_x = left(earlier) + box_width / 2;
      const int from_y = top(earlier) + kBoxHeight;
      const int to_x = left(step) + box_width / 2;
      absl::StrAppendFormat(&arrows, "<path d=\"M%d %dC%d %d %d %d %d %d\"/>\n", from_x, from_y,
                            from_x, from_y + kGap, to_x, top(step) - kGap, to_x, top(step));
    }
    absl::StrAppendFormat(&boxes,
                          "<a href=\"#step%d\"><rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" "
                          "rx=\"5\"/><text x=\"%d\" y=\"%d\">%s</text></a>\n",
                          step + 1, left(step), top(step), box_width, kBoxHeight, left(step) + 8,
                          top(step) + 18, Escape(labels[step]));
    width = std::max(width, left(step) + box_width + 1);
    height = std::max(height, top(step) + kBoxHeight + 1);
  }
  return "<h2>Partial order</h2>\n<p>A step can start once every step with an arrow to it has "
         "ended.</p>\n" +
         RenderDrawing(width, height, "The order of the steps", arrows + boxes);
}

// For each step and then the goal, what it relies on, as markup.
std::vector<std::string> RenderNeeds(const v1::Plan& plan) {
  const auto goal = static_cast<uint32_t>(plan.steps_size());
  std::vector<std::string> needs(goal + 1);
  for (const v1::CausalLink& link : plan.partial_order().causal_links()) {
    const std::string fact = Escape(Show(link.fact()));
    absl::StrAppend(&needs[link.has_consumer() ? std::min(link.consumer(), goal) : goal], "<code>",
                    link.negated() ? "(not " + fact + ")" : fact, "</code> from ",
                    link.has_producer() ? absl::StrCat(link.producer() + 1) : "the start", "<br>");
  }
  return needs;
}

std::string RenderTable(const v1::Plan& plan, const StepLists& predecessors) {
  const std::vector<std::string> needs = RenderNeeds(plan);
  std::string table =
      "<h2>Steps</h2>\n<table>\n<tr><th>#<th>Action<th>Cost<th>After<th>Relies on</tr>\n";
  for (int index = 0; index < plan.steps_size(); ++index) {
    const v1::Step& step = plan.steps(index);
    absl::StrAppendFormat(
        &table, "<tr id=\"step%d\"><td>%d<td><code>%s</code> <i>%s</i><td>%s<td>%s<td>%s</tr>\n",
        index + 1, index + 1, Escape(Show(step)), KindOf(step), ShowCost(step.cost()),
        ShowStepNumbers(predecessors[index]), needs[index]);
  }
  return absl::StrCat(table, "<tr><td><td>Goal<td>", ShowCost(plan.cost()), "<td><td>",
                      needs.back(), "</tr>\n</table>\n");
}

}  // namespace

std::string Escape(const std::string& text) {
  return absl::StrReplaceAll(
      text, {{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}, {"'", "&#39;"}});
}

std::string RenderDrawing(int width, int height, const std::string& label,
                          const std::string& markup) {
  return absl::StrFormat(
      "<div class=\"graph\"><svg width=\"%d\" height=\"%d\" role=\"img\" "
      "aria-label=\"%s\">\n<marker id=\"arrow\" markerWidth=\"8\" markerHeight=\"8\" refX=\"8\" "
      "refY=\"4\" orient=\"auto\"><polygon points=\"0 0 8 4 0 8\" "
      "fill=\"#8893a2\"/></marker>\n%s</svg></div>\n",
      width, height, Escape(label), markup);
}

std::string Preformatted(const std::string& text) {
  return text.empty() ? "" : "<pre style=\"white-space: pre-wrap\">" + Escape(text) + "</pre>\n";
}

std::string HtmlPage(const std::string& title, const std::string& body, const char* style) {
  return absl::StrFormat(
      "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" "
      "content=\"width=device-width\">\n<title>%s</title>\n<style>%s%s</style>\n<h1>%s</h1>\n%s</"
      "html>\n",
      Escape(title), kStyle, style, Escape(title), body);
}

std::string RenderHtml(const v1::PlanResponse& response) {
  std::string body = absl::StrCat("<p>", Escape(Effort(response)), "</p>\n");
  body += Preformatted(RenderText(response.explanation()));
  if (response.plan().has_decomposition()) body += RenderHtmlTree(response.plan());
  if (const v1::Plan& plan = response.plan(); !plan.steps().empty()) {
    const StepLists predecessors = Predecessors(plan);
    if (HasTimes(plan) && plan.steps_size() <= kMostStepsDrawn) body += RenderLanes(plan);
    if (plan.has_partial_order() && !plan.has_decomposition() &&
        plan.steps_size() <= kMostStepsDrawn) {
      body += RenderGraph(plan, predecessors);
    }
    body += RenderTable(plan, predecessors);
  }
  if (!response.plan().violations().empty())
    body += "<pre>" + Escape(ShowViolations(response.plan().violations())) + "</pre>\n";
  if (!response.learned_method().empty())
    absl::StrAppend(&body, "<h2>Learned method</h2>\n<pre>", Escape(response.learned_method()),
                    "</pre>\n");
  return HtmlPage(Headline(response), body, HasTimes(response.plan()) ? TimeChart::kStyle : "");
}

}  // namespace planyard::cli
