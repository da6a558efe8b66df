#ifndef PLANYARD_CLIENTS_CLI_LOAD_DELIVERY_H_
#define PLANYARD_CLIENTS_CLI_LOAD_DELIVERY_H_

#include <set>
#include <string>
#include <vector>

#include "engine/base/random.h"
#include "planyard/v1/planning.pb.h"

namespace planyard::cli::load {

// A random delivery: three trucks and some parcels, on a ring of eight places with two shortcuts.
// It checks plans by a simulation of its own.
class Delivery {
 public:
  using Steps = google::protobuf::RepeatedPtrField<v1::Step>;

  Delivery(int parcels, Random& random);

  template <typename Request>
  Request Ask() const {
    Request request;
    Fill(*request.mutable_domain(), *request.mutable_problem());
    return request;
  }

  void Fill(v1::Domain& domain, v1::Problem& problem) const;

  // No place is cut off by that.
  void CloseRoad(const std::string& from, const std::string& to);
  bool IsSolvedBy(const Steps& steps) const;

 private:
  std::set<std::pair<int, int>> roads_;
  // Places.
  std::vector<int> trucks_;
  std::vector<int> origins_;
  std::vector<int> destinations_;
};

}  // namespace planyard::cli::load

#endif  // PLANYARD_CLIENTS_CLI_LOAD_DELIVERY_H_
