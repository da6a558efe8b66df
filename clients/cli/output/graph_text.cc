#include "clients/cli/output/graph_text.h"

#include <cstdint>
#include <deque>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "clients/cli/output/phrases.h"

namespace planyard::cli {
namespace {

using Edges = google::protobuf::RepeatedPtrField<v1::GraphEdge>;

// Deeper branches get a block of their own, which also bounds the recursion here.
constexpr int kDeepest = 8;

std::string ShowLiterals(const google::protobuf::RepeatedPtrField<std::string>& texts,
                         const google::protobuf::RepeatedPtrField<v1::Literal>& literals) {
  if (literals.empty()) return absl::StrJoin(texts, " and ");
  return absl::StrJoin(literals, " and ", [](std::string* text, const v1::Literal& literal) {
    *text += literal.negated() ? "(not " + Show(literal.fact()) + ")" : Show(literal.fact());
  });
}

class ProgramWriter {
 public:
  explicit ProgramWriter(const v1::PlanGraph& graph)
      : graph_(graph), ways_in_(graph.nodes_size()), states_(graph.nodes_size()) {
    Count(graph.entries());
    for (const v1::GraphNode& node : graph.nodes()) Count(node.edges());
    if (graph.entries().empty() && graph.root() < ways_in_.size()) ++ways_in_[graph.root()];
  }

  std::string Write() && {
    if (graph_.entries().empty()) {
      WriteFrom(graph_.root(), 0);
    } else {
      WriteBranches(graph_.entries(), 0);
    }
    for (; !put_off_.empty(); put_off_.pop_front()) {
      if (states_[put_off_.front()] != State::kUnwritten) continue;
      text_ += '\n';
      WriteFrom(put_off_.front(), 0);
    }
    return std::move(text_);
  }

 private:
  enum class State { kUnwritten, kOnTheWay, kWritten };

  void Count(const Edges& edges) {
    for (const v1::GraphEdge& edge : edges) {
      if (edge.next() < ways_in_.size()) ++ways_in_[edge.next()];
    }
  }

  void Line(int depth, const std::string& text, const std::string& label = "") {
    absl::StrAppendFormat(&text_, "%5s %s%s\n", label, std::string(size_t{2} * depth, ' '), text);
  }

  void WriteFrom(uint32_t index, int depth) {
    std::vector<uint32_t> chain;
    while (index < states_.size()) {
      const v1::GraphNode& node = graph_.nodes(static_cast<int>(index));
      const bool is_shared = ways_in_[index] > 1;
      if (!node.has_action()) {
        Line(depth, Show(node));
        break;
      }
      if (states_[index] != State::kUnwritten || (is_shared && depth > 0) || depth > kDeepest) {
        Line(depth,
             absl::StrCat(states_[index] == State::kOnTheWay ? "loop back to " : "go to ", index));
        put_off_.push_back(index);
        ++ways_in_[index];
        break;
      }
      states_[index] = State::kOnTheWay;
      chain.push_back(index);
      Line(depth, Show(node), is_shared ? absl::StrCat(index, ":") : "");
      if (node.edges_size() != 1) {
        WriteBranches(node.edges(), depth);
        break;
      }
      index = node.edges(0).next();
    }
    for (const uint32_t written : chain) states_[written] = State::kWritten;
  }

  void WriteBranches(const Edges& edges, int depth) {
    for (int index = 0; index < edges.size(); ++index) {
      const bool is_last = index > 0 && index + 1 == edges.size();
      Line(depth, is_last ? "else:"
                          : absl::StrCat(index == 0 ? "if " : "else if ", Show(edges[index]), ":"));
      WriteFrom(edges[index].next(), depth + 1);
    }
  }

  const v1::PlanGraph& graph_;
  std::vector<uint32_t> ways_in_;
  std::vector<State> states_;
  std::deque<uint32_t> put_off_;
  std::string text_;
};

}  // namespace

std::string RenderProgram(const v1::PlanGraph& graph) { return ProgramWriter(graph).Write(); }

std::string Show(const v1::GraphNode& node) {
  if (node.has_action()) return Show(node.action());
  if (node.replan()) return "replan here";
  return node.known().empty()
             ? "goal"
             : "goal, knowing " + ShowLiterals(node.known(), node.known_literals());
}

std::string Show(const v1::GraphEdge& edge) { return ShowLiterals(edge.when(), edge.literals()); }

}  // namespace planyard::cli
