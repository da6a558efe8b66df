#include "server/executions/provenance.h"

#include <algorithm>
#include <vector>

#include "server/executions/guard.h"
#include "server/executions/journal.h"

namespace planyard::executions {
namespace {

bool ChangesFact(const v1::Reported& reported, const v1::Fact& fact) {
  const auto is_same = [&](const v1::Fact& other) {
    return other.predicate() == fact.predicate() &&
           std::ranges::equal(other.arguments(), fact.arguments());
  };
  return std::ranges::any_of(reported.became_true(), is_same) ||
         std::ranges::any_of(reported.became_false(), is_same) ||
         std::ranges::any_of(reported.became_unknown(), is_same);
}

}  // namespace

void FindCauses(store::Store& store, const store::Header& header, Budget& budget,
                v1::GetExecutionResponse& response) {
  const auto has_cause = [](const v1::Provenance& provenance) { return provenance.has_cause(); };
  for (int64_t end = header.sequence;
       end > 0 && !std::ranges::all_of(response.provenance(), has_cause);
       end -= store::Store::kPageEvents) {
    for (int64_t after = std::max<int64_t>(end - store::Store::kPageEvents, 0); after < end;) {
      const std::vector<store::Record> page = store.ReadEvents(header.key, after, end);
      if (page.empty()) FailToFind(header.id);
      after = page.back().sequence;
      for (const store::Record& record : page) {
        const v1::Update update = ParseUpdate(record);
        for (v1::Provenance& provenance : *response.mutable_provenance()) {
          budget.Spend(100 + record.body.size());
          if (provenance.cause().sequence() < update.sequence() &&
              ChangesFact(update.reported(), provenance.fact()))
            *provenance.mutable_cause() = update;
        }
      }
    }
  }
}

}  // namespace planyard::executions
