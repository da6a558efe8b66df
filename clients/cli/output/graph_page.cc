#include "clients/cli/output/graph_page.h"

#include <algorithm>
#include <cstdint>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "clients/cli/output/formats.h"
#include "clients/cli/output/graph_text.h"
#include "clients/cli/output/html.h"
#include "clients/cli/output/phrases.h"
#include "server/handlers/text.h"

namespace planyard::cli {
namespace {

constexpr char kGraphStyle[] = R"(
.graph .goal { stroke: #2a9d4a; stroke-width: 2; }
.graph .replan { stroke: #d9822b; stroke-width: 2; stroke-dasharray: 5 3; }
.graph .loop { stroke-dasharray: 5 3; }
.graph .when { font-size: 11px; paint-order: stroke; stroke: Canvas; stroke-width: 4; }
)";

constexpr int kMostNodesDrawn = 400;
constexpr size_t kLongestNodeLabel = 44;
constexpr int kNodeHeight = 28;
constexpr int kLayerHeight = 84;
constexpr int kNodeGap = 60;

class Drawing {
 public:
  explicit Drawing(const v1::PlanGraph& graph)
      : nodes_(graph.nodes().begin(), graph.nodes().end()), start_(graph.root()) {
    if (!graph.entries().empty()) {
      start_ = nodes_.size();
      *nodes_.emplace_back().mutable_edges() = graph.entries();
    }
    for (const v1::GraphNode& node : nodes_) {
      labels_.push_back(!node.has_action() && !node.edges().empty() ? "start" : Show(node));
      box_width_ = std::max<int>(
          box_width_,
          static_cast<int>(std::min(Columns(labels_.back()), kLongestNodeLabel)) * 15 / 2 + 16);
    }
    places_.resize(nodes_.size());
    if (start_ < nodes_.size()) Visit(start_);
    std::reverse(order_.begin(), order_.end());
    PlaceNodes();
  }

  std::string Render() const {
    std::string arrows;
    std::string boxes;
    int width = 0;
    int height = 0;
    for (const uint32_t node : order_) {
      const auto& edges = nodes_[node].edges();
      for (int index = 0; index < edges.size(); ++index) {
        if (edges[index].next() < nodes_.size()) arrows += RenderEdge(node, index, boxes);
      }
      const char* kind = nodes_[node].replan() ? "replan" : edges.empty() ? "goal" : "";
      absl::StrAppendFormat(&boxes,
                            "<g><title>%s</title><rect class=\"%s\" x=\"%d\" y=\"%d\" width=\"%d\" "
                            "height=\"%d\" rx=\"5\"/><text x=\"%d\" y=\"%d\">%s</text></g>\n",
                            Escape(labels_[node]), kind, Left(node), Top(node), box_width_,
                            kNodeHeight, Left(node) + 8, Top(node) + 18,
                            Escape(handlers::Shorten(labels_[node], kLongestNodeLabel)));
      // The program below jumps by these numbers.
      if (nodes_[node].has_action())
        absl::StrAppendFormat(&boxes, "<text class=\"when\" x=\"%d\" y=\"%d\">%d</text>\n",
                              Left(node) + box_width_ + 3, Top(node) + 9, node);
      width = std::max(width, Left(node) + box_width_ + 4 * kNodeGap);
      height = std::max(height, Top(node) + kLayerHeight);
    }
    return RenderDrawing(width, height, "The plan graph", arrows + boxes);
  }

 private:
  struct Place {
    bool is_seen = false;
    // In reverse postorder, where only loops lead back.
    size_t rank = 0;
    int row = 0;
    int lane = 0;
  };

  // The limit on nodes bounds this recursion.
  void Visit(uint32_t node) {
    places_[node].is_seen = true;
    const auto& edges = nodes_[node].edges();
    for (auto edge = edges.rbegin(); edge != edges.rend(); ++edge) {
      if (edge->next() < nodes_.size() && !places_[edge->next()].is_seen) Visit(edge->next());
    }
    order_.push_back(node);
  }

  // Each node goes under the lowest that leads to it, or to the right of there.
  void PlaceNodes() {
    for (size_t rank = 0; rank < order_.size(); ++rank) places_[order_[rank]].rank = rank;
    std::vector<int> free_lanes(order_.size());
    for (const uint32_t node : order_) {
      Place& place = places_[node];
      place.lane = std::max(place.lane, free_lanes[place.row]);
      free_lanes[place.row] = place.lane + 1;
      for (const v1::GraphEdge& edge : nodes_[node].edges()) {
        if (edge.next() >= nodes_.size()) continue;
        Place& next = places_[edge.next()];
        if (next.rank <= place.rank || next.row > place.row) continue;
        next.row = place.row + 1;
        next.lane = place.lane;
      }
    }
  }

  int Left(uint32_t node) const { return kNodeGap + places_[node].lane * (box_width_ + kNodeGap); }
  int Top(uint32_t node) const { return 2 + places_[node].row * kLayerHeight; }

  // Returns the arrow, and appends its label to `labels`. An arrow that skips rows or leads back
  // goes round the boxes.
  std::string RenderEdge(uint32_t node, int index, std::string& labels) const {
    const auto& edges = nodes_[node].edges();
    const uint32_t next = edges[index].next();
    const int from_x = Left(node) + box_width_ * (2 * index + 1) / (2 * edges.size());
    const int from_y = Top(node) + kNodeHeight;
    if (edges.size() > 1) {
      const std::string when = index + 1 == edges.size() ? "else" : Show(edges[index]);
      absl::StrAppendFormat(&labels,
                            "<text class=\"when\" x=\"%d\" y=\"%d\"><title>%s</title>%s</text>\n",
                            from_x + 5, from_y + 13 * (1 + index % 3), Escape(when),
                            Escape(handlers::Shorten(when, kLongestNodeLabel)));
    }
    const int bend = from_y + 44;
    if (places_[next].row == places_[node].row + 1)
      return absl::StrFormat("<path d=\"M%d %dV%dH%dV%d\"/>\n", from_x, from_y, bend - 3 * index,
                             Left(next) + box_width_ / 2, Top(next));
    const bool is_loop = places_[next].rank <= places_[node].rank;
    const int side = is_loop ? Left(next) + box_width_ : Left(next);
    const int lane = side + (is_loop ? 1 : -1) * (14 + 6 * static_cast<int>(next % 5));
    return absl::StrFormat("<path class=\"%s\" d=\"M%d %dV%dH%dV%dH%d\"/>\n", is_loop ? "loop" : "",
                           from_x, from_y, bend - 8 - 3 * index, lane, Top(next) + kNodeHeight / 2,
                           side);
  }

  std::vector<v1::GraphNode> nodes_;
  uint32_t start_;
  std::vector<std::string> labels_;
  int box_width_ = 0;
  std::vector<Place> places_;
  std::vector<uint32_t> order_;
};

}  // namespace

std::string RenderGraphPage(const v1::ContingentPlanResponse& response) {
  std::string body = absl::StrCat("<p>", Escape(Effort(response)), "</p>\n");
  body += Preformatted(RenderText(response.explanation()));
  if (response.has_plan()) {
    if (response.plan().nodes_size() <= kMostNodesDrawn) body += Drawing(response.plan()).Render();
    absl::StrAppend(&body, "<h2>As a program</h2>\n<pre>", Escape(RenderProgram(response.plan())),
                    "</pre>\n");
  }
  return HtmlPage(Headline(response), body, kGraphStyle);
}

}  // namespace planyard::cli
