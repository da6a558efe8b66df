#ifndef PLANYARD_SERVER_HANDLERS_FOLLOWING_NEWS_READER_H_
#define PLANYARD_SERVER_HANDLERS_FOLLOWING_NEWS_READER_H_

#include <optional>
#include <string>

#include "engine/execution/tracking/news.h"
#include "engine/language/plan_builder.h"
#include "planyard/v1/news.pb.h"
#include "server/handlers/context.h"

namespace planyard::handlers {

// Errors and the budget are handled as in inputs.h. `path` is the place of the message.

std::optional<execution::News> ReadNews(const model::Task& task, const v1::News& news,
                                        const std::string& path, Context& context);

// Reads more about `task`; see language::Continuation.
std::optional<model::Task> ReadPart(const model::Task& task, const v1::ProblemPart& part,
                                    const std::string& path, Context& context,
                                    bool is_trusted = false);

// Reads single steps and facts. `task` and `context` must outlive it.
class NameReader {
 public:
  NameReader(const model::Task& task, Context& context)
      : budget_(*context.budget),
        reporter_(budget_, context.diagnostics),
        builder_(task, budget_, reporter_) {}

  model::Step Read(const v1::Task& step, const std::string& path);
  model::Fact Read(const v1::Fact& fact, const std::string& path);
  // See language::PlanBuilder.
  std::pair<model::TypeId, model::Fact> ReadQuery(const v1::Fact& query, const std::string& path);
  bool failed() const { return reporter_.failed(); }

 private:
  Budget& budget_;
  language::Reporter reporter_;
  language::PlanBuilder builder_;
};

}  // namespace planyard::handlers

#endif  // PLANYARD_SERVER_HANDLERS_FOLLOWING_NEWS_READER_H_
