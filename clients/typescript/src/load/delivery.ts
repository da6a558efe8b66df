// Random delivery problems. The roads hold a ring, so each is solvable, even with one road closed.
import { ProblemBuilder } from "../builders/problem";
import type { Random } from "./random";

export const DELIVERY_DOMAIN = `(define (domain delivery)
  (:requirements :typing :action-costs)
  (:types place truck parcel)
  (:predicates (road ?from ?to - place) (truck-at ?t - truck ?p - place)
               (parcel-at ?x - parcel ?p - place) (carries ?t - truck ?x - parcel))
  (:functions (road-length ?from ?to - place) (total-cost))
  (:action drive :parameters (?t - truck ?from ?to - place)
    :precondition (and (truck-at ?t ?from) (road ?from ?to))
    :effect (and (not (truck-at ?t ?from)) (truck-at ?t ?to)
                 (increase (total-cost) (road-length ?from ?to))))
  (:action load :parameters (?x - parcel ?t - truck ?p - place)
    :precondition (and (truck-at ?t ?p) (parcel-at ?x ?p))
    :effect (and (not (parcel-at ?x ?p)) (carries ?t ?x) (increase (total-cost) 1)))
  (:action unload :parameters (?x - parcel ?t - truck ?p - place)
    :precondition (and (truck-at ?t ?p) (carries ?t ?x))
    :effect (and (not (carries ?t ?x)) (parcel-at ?x ?p) (increase (total-cost) 1))))`;

export interface Size {
  trucks: number;
  parcels: number;
  places: number;
}

export interface Delivery {
  /** In the order of the ring. */
  places: string[];
  roads: { from: string; to: string; length: number }[];
  trucks: { name: string; at: string }[];
  parcels: { name: string; from: string; to: string }[];
}

export interface Action {
  action: string;
  arguments: string[];
}

const placeName = (index: number): string => `Place ${index}`;

export function makeDelivery(size: Size, random: Random): Delivery {
  const places = Array.from({ length: size.places }, (_, index) => placeName(index));
  const another = (place: string) => random.pick(places.filter((other) => other !== place));
  const roads: Delivery["roads"] = [];
  const connect = (from: string, to: string) => {
    if (roads.some((road) => road.from === from && road.to === to)) return;
    const length = random.between(5, 60);
    roads.push({ from, to, length }, { from: to, to: from, length });
  };
  places.forEach((place, index) => {
    connect(place, placeName((index + 1) % size.places));
    if (index % 2 === 0) connect(place, another(place));
  });
  return {
    places,
    roads,
    trucks: Array.from({ length: size.trucks }, (_, index) => ({
      name: `TRK-${index}`,
      at: random.pick(places),
    })),
    parcels: Array.from({ length: size.parcels }, (_, index) => {
      const from = random.pick(places);
      return { name: `P-${index}`, from, to: another(from) };
    }),
  };
}

export function toProblem({ places, roads, trucks, parcels }: Delivery): ProblemBuilder {
  const problem = new ProblemBuilder().objects("place", places);
  for (const { from, to, length } of roads) {
    problem.fact("road", from, to).number("road-length", [from, to], length);
  }
  for (const { name, at } of trucks) problem.objects("truck", [name]).fact("truck-at", name, at);
  for (const { name, from, to } of parcels) {
    problem.objects("parcel", [name]).fact("parcel-at", name, from).goal("parcel-at", name, to);
  }
  return problem;
}

/** A plan made without the server: one truck goes round to collect, and again to deliver. */
export function roundTrip({ places, trucks, parcels }: Delivery, random: Random): Action[] {
  const truck = random.pick(trucks);
  const steps: Action[] = [];
  const start = places.indexOf(truck.at);
  for (const action of ["load", "unload"]) {
    for (let stop = start; stop < start + places.length; stop++) {
      const place = placeName(stop % places.length);
      for (const { name, from, to } of parcels) {
        if ((action === "load" ? from : to) === place) {
          steps.push({ action, arguments: [name, truck.name, place] });
        }
      }
      const next = placeName((stop + 1) % places.length);
      steps.push({ action: "drive", arguments: [truck.name, place, next] });
    }
  }
  return steps;
}
