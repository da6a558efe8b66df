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

std::vector<std::string> Names(char letter, size_t count) {
  std::vector<std::string> names(count);
  for (size_t number = 0; number < count; ++number) names[number] = Name(letter, number);
  return names;
}

// -1 if it is no such name.
int NumberOf(const std::string& name, char letter, size_t count) {
  uint32_t number = 0;
  return name.starts_with(letter) && absl::SimpleAtoi(name.substr(1), &number) && number < count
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
  client::ProblemBuilder builder;
  builder.Objects("place", Names('p', kPlaces))
      .Objects("truck", Names('t', kTrucks))
      .Objects("parcel", Names('x', origins_.size()));
  for (const auto& [from, to] : roads_) builder.Fact({"road", Name('p', from), Name('p', to)});
  for (size_t truck = 0; truck < trucks_.size(); ++truck)
    builder.Fact({"truck-at", Name('t', truck), Name('p', trucks_[truck])});
  for (size_t parcel = 0; parcel < origins_.size(); ++parcel) {
    builder.Fact({"parcel-at", Name('x', parcel), Name('p', origins_[parcel])});
    builder.Goal(client::Words{"parcel-at", Name('x', parcel), Name('p', destinations_[parcel])});
  }
  domain.mutable_source()->set_data(kDomain);
  problem.mutable_structured()->Swap(&builder.message());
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
