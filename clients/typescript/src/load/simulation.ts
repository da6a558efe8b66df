import type { Action, Delivery } from "./delivery";
import { expect } from "./wrong-answer";

/** Carries out the steps of a delivery. Throws `WrongAnswer` at the first that does not work. */
export class Simulation {
  cost = 0;
  private roads: Delivery["roads"];
  private readonly truckAt: Map<string, string>;
  /** A place, or the truck that carries it. */
  private readonly parcelAt: Map<string, string>;

  constructor(private readonly delivery: Delivery) {
    this.roads = delivery.roads;
    this.truckAt = new Map(delivery.trucks.map(({ name, at }) => [name, at]));
    this.parcelAt = new Map(delivery.parcels.map(({ name, from }) => [name, from]));
  }

  closeRoad(from: string, to: string): void {
    this.roads = this.roads.filter((road) => road.from !== from || road.to !== to);
  }

  take(steps: readonly Action[]): void {
    for (const step of steps) {
      const cost = step.arguments.length === 3 ? this.apply(step) : undefined;
      expect(cost, `(${[step.action, ...step.arguments].join(" ")}) is not applicable`);
      this.cost += cost;
    }
  }

  expectGoal(): void {
    for (const { name, to } of this.delivery.parcels) {
      expect(this.parcelAt.get(name) === to, `${name} does not reach ${to}`);
    }
  }

  /** The step's cost, or undefined if it is not applicable. */
  private apply({ action, arguments: args }: Action): number | undefined {
    if (action === "drive") {
      const [truck = "", from, to] = args;
      const road = this.roads.find((road) => road.from === from && road.to === to);
      if (!road || this.truckAt.get(truck) !== from) return undefined;
      this.truckAt.set(truck, road.to);
      return road.length;
    }
    if (action !== "load" && action !== "unload") return undefined;
    const [parcel = "", truck = "", place = ""] = args;
    const [before, after] = action === "load" ? [place, truck] : [truck, place];
    if (this.truckAt.get(truck) !== place || this.parcelAt.get(parcel) !== before) return undefined;
    this.parcelAt.set(parcel, after);
    return 1;
  }
}
