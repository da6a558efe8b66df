#ifndef PLANYARD_CLIENTS_CLI_OUTPUT_HTML_H_
#define PLANYARD_CLIENTS_CLI_OUTPUT_HTML_H_

#include <string>

#include "planyard/v1/planning.pb.h"

// Pages that stand alone: no scripts, and nothing to fetch.
namespace planyard::cli {

// `text` as markup, also for a quoted attribute.
std::string Escape(const std::string& text);
// Empty for an empty text.
std::string Preformatted(const std::string& text);

// `title` is text, `body` is markup, and `style` is CSS besides that of every page.
std::string HtmlPage(const std::string& title, const std::string& body, const char* style = "");

// Wraps SVG markup, whose paths end in arrows.
std::string RenderDrawing(int width, int height, const std::string& label,
                          const std::string& markup);

// The plan as a graph of its partial order or as the tree of its tasks, and as a table with its
// causal links.
std::string RenderHtml(const v1::PlanResponse& response);

}  // namespace planyard::cli

#endif  // PLANYARD_CLIENTS_CLI_OUTPUT_HTML_H_
