#include "clients/cli/output/task_tree.h"

#include <algorithm>
#include <cstdint>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "clients/cli/output/html.h"
#include "clients/cli/output/phrases.h"

namespace planyard::cli {
namespace {

constexpr size_t kMostTextNodes = 2000;
constexpr size_t kMostHtmlNodes = 50'000;
// Deeper nodes are shown at this depth, as recursion can make a tree as deep as its plan is long.
constexpr size_t kDeepestShown = 24;

struct Row {
  // One of these is null.
  const v1::Step* step = nullptr;
  const v1::TaskNode* task = nullptr;
  uint32_t node = 0;
  size_t depth = 0;
};

size_t NodeCount(const v1::Plan& plan) {
  return size_t{0} + plan.steps_size() + plan.decomposition().tasks_size();
}

std::vector<Row> Preorder(const v1::Plan& plan) {
  std::vector<Row> rows;
  std::vector<Row> pending;
  const auto expect = [&](const google::protobuf::RepeatedField<uint32_t>& nodes, size_t depth) {
    for (auto node = nodes.rbegin(); node != nodes.rend(); ++node) {
      if (*node < NodeCount(plan))
        pending.push_back({.node = *node, .depth = std::min(depth, kDeepestShown)});
    }
  };
  for (expect(plan.decomposition().roots(), 0);
       !pending.empty() && rows.size() < NodeCount(plan);) {
    Row& row = rows.emplace_back(pending.back());
    pending.pop_back();
    const int node = static_cast<int>(row.node);
    if (node < plan.steps_size()) {
      row.step = &plan.steps(node);
    } else {
      row.task = &plan.decomposition().tasks(node - plan.steps_size());
      expect(row.task->children(), row.depth + 1);
    }
  }
  return rows;
}

std::string TooLarge(const v1::Plan& plan) {
  return absl::StrCat("The decomposition has ", Count(plan.decomposition().tasks_size(), "task"),
                      "; --format ipc or json shows it.");
}

void AppendCall(uint32_t node, const std::string& name,
                const google::protobuf::RepeatedPtrField<std::string>& arguments,
                std::string& text) {
  absl::StrAppend(&text, node, " ", name);
  for (const std::string& argument : arguments) text.append(" ").append(ShowName(argument));
}

std::string RenderHtmlLeaf(const v1::Step& step, uint32_t node) {
  return absl::StrCat("<div><a href=\"#step", node + 1, "\">", node + 1, "</a> <code>",
                      Escape(Show(step)), "</code>", step.has_promise() ? " <i>abstract</i>" : "",
                      "</div>\n");
}

// No root leads to them.
std::string RenderInsertedSteps(const v1::Plan& plan) {
  std::string leaves;
  for (int index = 0; index < plan.steps_size(); ++index) {
    if (plan.steps(index).inserted()) leaves += RenderHtmlLeaf(plan.steps(index), index);
  }
  if (leaves.empty()) return "";
  return absl::StrCat("<details open><summary><b>Inserted steps</b> <i>in no task</i></summary>\n",
                      leaves, "</details>\n");
}

}  // namespace

std::string RenderIpcTree(const v1::Plan& plan) {
  std::string text = "==>\n";
  uint32_t node = 0;
  for (const v1::Step& step : plan.steps()) {
    AppendCall(node++, step.action(), step.arguments(), text);
    text += '\n';
  }
  text += "root";
  for (const uint32_t root : plan.decomposition().roots()) absl::StrAppend(&text, " ", root);
  text += '\n';
  for (const v1::TaskNode& task : plan.decomposition().tasks()) {
    AppendCall(node++, task.name(), task.arguments(), text);
    absl::StrAppend(&text, " -> ", task.method());
    for (const uint32_t child : task.children()) absl::StrAppend(&text, " ", child);
    text += '\n';
  }
  text += "<==\n";
  return text;
}

std::string RenderTextTree(const v1::Plan& plan) {
  if (NodeCount(plan) > kMostTextNodes) return TooLarge(plan) + "\n";
  std::string text = "Decomposition:\n";
  for (const Row& row : Preorder(plan)) {
    text.append(2 * row.depth + 2, ' ');
    if (row.step != nullptr) {
      absl::StrAppend(&text, row.node + 1, ". ", Show(*row.step), "\n");
    } else {
      absl::StrAppend(&text, Show(*row.task), " by ", row.task->method(), "\n");
    }
  }
  return text;
}

std::string RenderHtmlTree(const v1::Plan& plan) {
  std::string html = "<h2>Decomposition</h2>\n";
  if (NodeCount(plan) > kMostHtmlNodes) return absl::StrCat(html, "<p>", TooLarge(plan), "</p>\n");
  html += "<div class=\"tree\">\n";
  size_t open = 0;
  for (const Row& row : Preorder(plan)) {
    for (; open > row.depth; --open) html += "</details>\n";
    if (row.step != nullptr) {
      html += RenderHtmlLeaf(*row.step, row.node);
      continue;
    }
    absl::StrAppend(&html, "<details open><summary><code><b>", Escape(Show(*row.task)),
                    "</b></code> <i>by ", Escape(row.task->method()), "</i></summary>\n");
    ++open;
  }
  for (; open > 0; --open) html += "</details>\n";
  return absl::StrCat(html, RenderInsertedSteps(plan), "</div>\n");
}

}  // namespace planyard::cli
