import * as v1 from "../generated/index.planyard.v1";
import { complete, toDuration, type Init } from "../messages";

/** A list of names, one unit of each; or the amount for each name. */
export type Amounts = string[] | Record<string, number>;

interface Needs {
  /** Resources that it holds while it runs. */
  demands?: Amounts;
  /** Consumables that it takes at its start. */
  consumes?: Amounts;
  /** Consumables that it adds at its end. */
  produces?: Amounts;
}

export type ModeOptions = Omit<Init<v1.ActivityMode>, keyof Needs> & Needs;
export type ActivityOptions = Omit<Init<v1.Activity>, keyof Needs | "name" | "modes"> &
  Needs & { modes?: ModeOptions[] };

function entries(amounts: Amounts = []): [string, number][] {
  return Array.isArray(amounts) ? amounts.map((name) => [name, 1]) : Object.entries(amounts);
}

function needsOf(needs: Needs): Pick<v1.Activity, keyof Needs> {
  const stock = (amounts?: Amounts) =>
    entries(amounts).map(([consumable, amount]) => ({ consumable, amount }));
  return {
    demands: entries(needs.demands).map(([resource, amount]) => ({ resource, amount })),
    consumes: stock(needs.consumes),
    produces: stock(needs.produces),
  };
}

function toActivity(options: ActivityOptions & { name: string }): v1.Activity {
  const modes = options.modes?.map((mode) => ({ ...mode, ...needsOf(mode) }));
  return complete(v1.Activity, { ...options, ...needsOf(options), modes });
}

/** Builds a scheduling problem from data. Times are whole units, or dates after `timeScale`. */
export class ScheduleBuilder {
  private readonly problem = v1.StructuredScheduleProblem.create();

  /** What time 0 and one unit are. Needed for the fields that end in `At`. */
  timeScale(origin: Date, unitMs: number): this {
    this.problem.timeScale = { origin, unit: toDuration(unitMs) };
    return this;
  }

  /** By default it has a capacity of 1. */
  resource(name: string, options: Omit<Init<v1.Resource>, "name"> = {}): this {
    this.problem.resources.push(complete(v1.Resource, { ...options, name }));
    return this;
  }

  consumable(name: string, initial: number): this {
    this.problem.consumables.push({ name, initial });
    return this;
  }

  activity(name: string, options: ActivityOptions): this {
    this.problem.activities.push(toActivity({ ...options, name }));
    return this;
  }

  /** Activities that follow each other, unless `unordered`. */
  job(
    name: string,
    activities: (ActivityOptions & { name: string })[],
    options: Omit<Init<v1.Job>, "name" | "activities"> = {},
  ): this {
    this.problem.jobs.push(
      complete(v1.Job, { ...options, name, activities: activities.map(toActivity) }),
    );
    return this;
  }

  /** By default, `before` ends before `after` starts. */
  precedence(
    before: string,
    after: string,
    options: Omit<Init<v1.Precedence>, "before" | "after"> = {},
  ): this {
    this.problem.precedences.push(complete(v1.Precedence, { ...options, before, after }));
    return this;
  }

  /** One of Allen's relations: "`first` is `kind` `second`". */
  relation(first: string, kind: v1.IntervalRelation_Kind, second: string, name = ""): this {
    this.problem.relations.push({ first, kind, second, name });
    return this;
  }

  /** Weights for the parts of the objective. By default it is the makespan. */
  minimize(weights: Init<v1.Objective>): this {
    this.problem.objective = complete(v1.Objective, weights);
    return this;
  }

  /** Where to start searching, such as the `activities` of an earlier answer. */
  hint(placements: Init<v1.Placement>[]): this {
    this.problem.hint = placements.map((placement) => complete(v1.Placement, placement));
    return this;
  }

  /** A copy, which later calls do not change. A request also takes the builder itself. */
  build(): v1.StructuredScheduleProblem {
    return v1.StructuredScheduleProblem.create(this.problem);
  }
}
