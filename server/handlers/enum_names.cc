#include "server/handlers/enum_names.h"

#include <array>

namespace planyard::handlers {
namespace {

// `names` are those of the values from 1 up.
template <int kCount, typename... Names>
std::string Pick(int value, Names... names) {
  static_assert(sizeof...(names) + 1 == kCount, "every value needs a name");
  return value > 0 && value < kCount ? std::array{names...}[value - 1] : "";
}

}  // namespace

std::string NameOf(v1::Outcome outcome) {
  return Pick<v1::Outcome_ARRAYSIZE>(outcome, "solved", "unsolvable", "limit_reached");
}

std::string NameOf(v1::Verdict verdict) {
  return Pick<v1::Verdict_ARRAYSIZE>(verdict, "valid", "invalid", "limit_reached", "partial");
}

std::string NameOf(v1::Limit limit) {
  return Pick<v1::Limit_ARRAYSIZE>(limit, "time", "memory", "work", "cancelled", "nodes", "method");
}

std::string NameOf(v1::Phase phase) {
  return Pick<v1::Phase_ARRAYSIZE>(phase, "queue", "parse", "ground", "search", "validate",
                                   "explain");
}

}  // namespace planyard::handlers
