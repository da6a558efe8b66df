#include "engine/planning/catalogue.h"

#include "engine/classical/algorithms.h"
#include "engine/htn/portfolio/planner.h"
#include "engine/planning/contingent.h"
#include "engine/planning/schedule.h"

namespace planyard::planning {

std::vector<AlgorithmFamily> Catalogue() {
  return {{"classical tasks", classical::Algorithms()},
          {"task networks", htn::Algorithms()},
          {"uncertain tasks", ContingentAlgorithms()},
          {"schedules", ScheduleAlgorithms()}};
}

}  // namespace planyard::planning
