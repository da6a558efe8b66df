#include "clients/cli/load/delivery.h"

#include "absl/strings/numbers.h"

namespace planyard::cli::load {
namespace {

constexpr int kPlaces = 8;
constexpr int kTrucks = 3;
constexpr char kDomain[] =
    R"((define (domain load) (:requirements :typing) (:types place truck parcel)
  (:predicates (road ?a ?b - place) (truck-at ?t - truck ?p - place)
               (parcel-at ?x - parcel ?p - place) (carries ?t - truck ?x - parcel))
  (:action drive :parameters (?t - truck ?a ?b - place)
    :precondition (and (truck-at ?t ?a) (road ?a ?b))
    :effect (and (not (truck-at ?t ?a)) (truck-at ?t ?b)))
  (:action load :parameters (?t - truck ?p - place ?x - parcel)
    :precondition (and (truck-at ?t ?p) (parcel-at ?x ?p))
    :effect (and (not (parcel-at ?x ?p)) (carries ?t ?x)))
  (:action unload :parameters (?t - truck ?p - place ?x - parcel)
    :precondition (and (truck-at ?t ?p) (carries ?t ?x))
    :effect (and (not (carries ?t ?x)) (parcel-at ?x ?p)))))";

// Objects are a letter and a number: p for places, t for trucks and x for parcels.
std::string Name(char letter, size_t number) { return letter + std::to_string(number); }

void AddObjects(const char* type, char letter, size_t count, v1::StructuredProblem& problem) {
  for (size_t number = 0; number < count; ++number) {
    v1::Object& object = *problem.add_objects();
    object.set_name(Name(letter, number));
    object.add_types(type);
  }
}

void SetFact(const char* predicate, std::string subject, int place, v1::Fact& fact) {
  fact.set_predicate(predicate);
  fact.add_arguments(std::move(subject));
  fact.add_arguments(Name('p', place));
}

// -1 if it is no such name.
int NumberOf(const std::string& name, char letter, size_t count) {
  uint32_t number = 0;
  return name.starts_with(letter) && absl::SimpleAtoi(absl::string_view(name).substr(1), &number) &&
                 number < count
             ? static_cast<int>(number)
             : -1;
}

}  // namespace

Delivery::Delivery(int parcels, Random& random)
    : trucks_(kTrucks), origins_(parcels), destinations_(parcels) {
  const auto any_place = [&] { return static_cast<int>(random.Below(kPlaces)); };
  const auto other_than = [&](int place) {
    return (place + 1 + static_cast<int>(random.Below(kPlaces - 1))) % kPlaces;
  };
  for (int road = 0; road < kPlaces + 2; ++road) {
    const int from = road < kPlaces ? road : any_place();
    const int to = road < kPlaces ? (road + 1) % kPlaces : other_than(from);
    roads_.insert({{from, to}, {to, from}});
  }
  std::ranges::generate(trucks_, any_place);
  std::ranges::generate(origins_, any_place);
  std::ranges::transform(origins_, destinations_.begin(), other_than);
}

void Delivery::Fill(v1::Domain& domain, v1::Problem& problem) const {
  v1::StructuredProblem& parts = *problem.mutable_structured();
  AddObjects("place", 'p', kPlaces, parts);
  AddObjects("truck", 't', kTrucks, parts);
  AddObjects("parcel", 'x', origins_.size(), parts);
  for (const auto& [from, to] : roads_) SetFact("road", Name('p', from), to, *parts.add_facts());
  for (size_t truck = 0; truck < trucks_.size(); ++truck)
    SetFact("truck-at", Name('t', truck), trucks_[truck], *parts.add_facts());
  for (size_t parcel = 0; parcel < origins_.size(); ++parcel) {
    SetFact("parcel-at", Name('x', parcel), origins_[parcel], *parts.add_facts());
    SetFact("parcel-at", Name('x', parcel), destinations_[parcel],
            *parts.mutable_goal()->add_facts());
  }
  domain.mutable_source()->set_data(kDomain);
}

void Delivery::CloseRoad(const std::string& from, const std::string& to) {
  roads_.erase({NumberOf(from, 'p', kPlaces), NumberOf(to, 'p', kPlaces)});
}

bool Delivery::IsSolvedBy(const Steps& steps) const {
  std::vector<int> trucks = trucks_;
  // A place, or kPlaces plus a truck.
  std::vector<int> parcels = origins_;
  for (const v1::Step& step : steps) {
    if (step.arguments_size() != 3) return false;
    const int truck = NumberOf(step.arguments(0), 't', kTrucks);
    const int place = NumberOf(step.arguments(1), 'p', kPlaces);
    if (truck < 0 || trucks[truck] != place) return false;
    if (step.action() == "drive") {
      trucks[truck] = NumberOf(step.arguments(2), 'p', kPlaces);
      if (!roads_.contains({place, trucks[truck]})) return false;
      continue;
    }
    const int parcel = NumberOf(step.arguments(2), 'x', parcels.size());
    const bool loads = step.action() == "load";
    if (parcel < 0 || (!loads && step.action() != "unload") ||
        parcels[parcel] != (loads ? place : kPlaces + truck))
      return false;
    parcels[parcel] = loads ? kPlaces + truck : place;
  }
  return parcels == destinations_;
}

}  // namespace planyard::cli::load
