#include "clients/cli/output/time_chart.h"

#include <algorithm>

#include "absl/strings/str_format.h"
#include "clients/cli/output/html.h"
#include "clients/cli/output/phrases.h"
#include "engine/language/text.h"

namespace planyard::cli {
namespace {

constexpr int kLabelWidth = 180;
constexpr int kRightMargin = 30;
constexpr double kCharacterWidth = 7.3;

// 1, 2 or 5 times a power of ten.
int64_t TickSpacing(int64_t end) {
  const int64_t most_ticks = end < 100'000'000 ? 14 : 6;
  for (int64_t power = 1;; power *= 10) {
    for (const int64_t factor : {1, 2, 5}) {
      if (end / (factor * power) <= most_ticks) return factor * power;
    }
  }
}

}  // namespace

const char* const TimeChart::kStyle =
    R"(.chart { display: block; width: 100%; min-width: 800px; max-width: 1600px; }
.chart .grid { fill: none; stroke: var(--line); stroke-opacity: .3; }
.chart .tick { text-anchor: middle; opacity: .75; }
.chart .note { opacity: .6; }
.chart .bar { fill: #3672c9; stroke: Canvas; stroke-width: .5; }
.chart .critical { fill: #c8480f; }
.chart .pause { fill: Canvas; fill-opacity: .6; pointer-events: none; }
.chart .name { fill: white; pointer-events: none; }
.chart .slack { fill: none; stroke: var(--line); }
.chart .load { fill: #3672c9; fill-opacity: .6; }
.chart .capacity { fill: none; stroke: currentColor; stroke-dasharray: 4 3; }
.chart .break { fill: var(--line); fill-opacity: .3; }
.key { color: #d9571c; font-weight: 600; }
)";

TimeChart::TimeChart(int64_t end) : end_(std::max<int64_t>(end, 1)) {}

double TimeChart::X(int64_t time) const {
  const double share = static_cast<double>(std::min(time, end_)) / static_cast<double>(end_);
  return kLabelWidth + share * (kWidth - kLabelWidth - kRightMargin);
}

int TimeChart::AddRow(const std::string& label, const std::string& note, int height) {
  const int top = height_;
  height_ += height;
  absl::StrAppendFormat(
      &shapes_, "<path class=\"grid\" d=\"M0 %dH%d\"/><text y=\"%d\"><title>%s</title>%s</text>\n",
      top, kWidth, top + 17, Escape(label), FitLabel(label, kLabelWidth - 8));
  if (!note.empty()) {
    absl::StrAppendFormat(&shapes_, "<text class=\"note\" y=\"%d\">%s</text>\n", top + 32,
                          FitLabel(note, kLabelWidth - 8));
  }
  return top;
}

std::string TimeChart::Finish(const std::string& description) const {
  std::string axis;
  for (int64_t time = 0, spacing = TickSpacing(end_); time <= end_; time += spacing) {
    absl::StrAppendFormat(&axis,
                          "<path class=\"grid\" d=\"M%.1f %dV%d\"/><text class=\"tick\" x=\"%.1f\" "
                          "y=\"14\">%d</text>\n",
                          X(time), kAxisHeight - 4, height_, X(time), time);
  }
  return absl::StrFormat(
      "<svg class=\"chart\" viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s\">\n%s%s</svg>\n",
      kWidth, height_ + 1, Escape(description), axis, shapes_);
}

std::string FitLabel(const std::string& text, double width) {
  const auto room = static_cast<size_t>(std::max(width, 0.0) / kCharacterWidth);
  if (Columns(text) <= room) return Escape(text);
  if (room < 4) return "";
  size_t end = 0;
  for (size_t characters = 0; characters + 1 < room; ++characters) {
    ++end;
    while (!language::StartsCharacter(text[end])) ++end;
  }
  return Escape(text.substr(0, end)) + "&hellip;";
}

}  // namespace planyard::cli
