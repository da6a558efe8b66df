#ifndef PLANYARD_CLIENTS_CPP_PLANYARD_PROBLEM_BUILDER_H_
#define PLANYARD_CLIENTS_CPP_PLANYARD_PROBLEM_BUILDER_H_

#include <initializer_list>
#include <string>
#include <vector>

#include "planyard/v1/planning.pb.h"

namespace planyard::client {

// A predicate, function or task, and then its arguments: {"road", "Köln Hbf", "Bonn"}.
using Words = std::vector<std::string>;

v1::Fact MakeFact(const Words& words);

v1::Condition Holds(const Words& fact);
v1::Condition Not(v1::Condition condition);
v1::Condition AllOf(std::initializer_list<v1::Condition> conditions);
v1::Condition AnyOf(std::initializer_list<v1::Condition> conditions);

// Makes a structured problem. Names are opaque, and the server checks them.
class ProblemBuilder {
 public:
  ProblemBuilder& Objects(const std::string& type, const std::vector<std::string>& names);
  ProblemBuilder& Fact(const Words& fact);
  ProblemBuilder& Number(const Words& term, double value);
  ProblemBuilder& Goal(const Words& fact);
  ProblemBuilder& GoalThat(v1::Condition condition);
  ProblemBuilder& Minimize(v1::Metric metric);
  // The fact becomes true, or false, at this time.
  ProblemBuilder& At(double time, const Words& fact, bool holds = true);
  ProblemBuilder& Unknown(const Words& fact);
  ProblemBuilder& ExactlyOne(std::initializer_list<v1::Condition> conditions);
  // A task of the initial network, and an ordering of two by their indexes.
  ProblemBuilder& Task(const Words& task);
  ProblemBuilder& Order(uint32_t before, uint32_t after);

  // For what has no method of its own.
  v1::StructuredProblem& message() { return problem_; }
  const v1::StructuredProblem& message() const { return problem_; }

  // Any request that has a domain and a problem. `domain` is PDDL or HDDL text.
  template <typename Request = v1::PlanRequest>
  Request Build(std::string domain) const {
    Request request;
    request.mutable_domain()->mutable_source()->set_data(std::move(domain));
    *request.mutable_problem()->mutable_structured() = problem_;
    return request;
  }

 private:
  v1::StructuredProblem problem_;
};

}  // namespace planyard::client

#endif  // PLANYARD_CLIENTS_CPP_PLANYARD_PROBLEM_BUILDER_H_
