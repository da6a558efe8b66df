#include "server/handlers/queries.h"

#include "absl/strings/str_cat.h"
#include "engine/explanation/state_inspector.h"
#include "engine/model/features.h"
#include "server/handlers/following/news_reader.h"
#include "server/handlers/plan_messages.h"
#include "server/handlers/text.h"

namespace planyard::handlers {
namespace {

constexpr int kMostFindings = 1000;

// Returns null, and counts it, if the answer is full.
v1::Finding* AddFinding(v1::QueryAnswer& answer) {
  if (answer.findings_size() < kMostFindings) return answer.add_findings();
  answer.set_omitted_findings(answer.omitted_findings() + 1);
  return nullptr;
}

void Fill(const explanation::Finding& finding, v1::Finding& proto) {
  if (finding.holds) proto.set_holds(*finding.holds);
  for (const auto& [depth, text] : finding.grounds) {
    v1::Ground& ground = *proto.add_grounds();
    ground.set_depth(depth);
    ground.set_text(ValidUtf8(text));
  }
}

void AnswerType(const model::Task& task, model::TypeId type, model::ObjectId asked, Budget& budget,
                v1::QueryAnswer& answer) {
  const auto add = [&](uint32_t object) {
    v1::Finding* finding = AddFinding(answer);
    if (finding == nullptr) return;
    budget.Spend(200 + task.domain->types.size());
    finding->mutable_fact()->set_predicate(ValidUtf8(task.domain->types[type].name));
    finding->mutable_fact()->add_arguments(ValidUtf8(task.objects[object].name));
    Fill(explanation::ExamineType(task, model::ObjectId(object), type), *finding);
  };
  asked.valid() ? add(asked) : model::ObjectsOfTypes(task, {&type, 1}).ForEach(add);
}

void AnswerFact(const model::Task& task, const model::Fact& pattern,
                explanation::StateInspector& inspector, v1::QueryAnswer& answer) {
  const bool is_whole = std::ranges::all_of(pattern.arguments, &model::ObjectId::valid);
  for (const model::Fact& fact :
       is_whole ? Vector<model::Fact>{pattern} : inspector.Match(pattern)) {
    v1::Finding* finding = AddFinding(answer);
    if (finding == nullptr) continue;
    ToProto(task, fact, *finding->mutable_fact());
    Fill(inspector.Examine(fact), *finding);
  }
}

}  // namespace

void AnswerQueries(const v1::ValidateRequest& request, const model::Task& task,
                   std::span<const model::Step> steps, Context& context,
                   v1::ValidateResponse& response) {
  explanation::StateInspector inspector(task, steps, *context.budget);
  NameReader names(task, context);
  for (const v1::Fact& asked : request.queries()) {
    const std::string path = absl::StrCat("queries[", response.answers_size(), "]");
    const auto [type, pattern] = names.ReadQuery(asked, path);
    if (names.failed()) return;
    if (type.valid()) {
      AnswerType(task, type, pattern.arguments[0], *context.budget, *response.add_answers());
    } else if (!task.doubts.empty() && task.domain->predicates[pattern.predicate].derived) {
      return context.diagnostics.push_back(
          {Diagnostic::Kind::kUnsupported,
           {.field_path = path},
           "unsupported feature: a query of a derived predicate together with unknown facts"});
    } else {
      AnswerFact(task, pattern, inspector, *response.add_answers());
    }
  }
}

}  // namespace planyard::handlers
