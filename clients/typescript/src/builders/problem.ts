import * as v1 from "../generated/index.planyard.v1";
import {
  fact,
  toCondition,
  toExpression,
  toVariables,
  type ConditionInput,
  type ExpressionInput,
  type Variables,
} from "./formulas";

export interface ConstraintOptions {
  /** For SOMETIME_BEFORE and SOMETIME_AFTER. */
  other?: ConditionInput;
  /** The rule has an instance for each choice of these. */
  variables?: Variables;
  /** Names the rule and lets it be broken, at `penalty`. */
  preference?: string;
  penalty?: number;
}

/** Builds a planning problem from data. Object names are opaque; the server checks the rest. */
export class ProblemBuilder {
  private readonly problem = v1.StructuredProblem.create();

  constructor(name = "") {
    this.problem.name = name;
  }

  objects(type: string | string[], names: Iterable<string>): this {
    // A string is iterable too, but nobody means its letters.
    for (const name of typeof names === "string" ? [names] : names) {
      this.problem.objects.push({ name, types: [type].flat() });
    }
    return this;
  }

  /** It is true at first. */
  fact(predicate: string, ...args: string[]): this {
    this.problem.facts.push(fact(predicate, ...args));
    return this;
  }

  /** The first value of a function. */
  number(name: string, args: string[], value: number): this {
    this.problem.numbers.push({ function: name, arguments: [...args], value });
    return this;
  }

  /** A fact or a condition that must hold at the end. */
  goal(predicate: string, ...args: string[]): this;
  goal(condition: ConditionInput): this;
  goal(first: string | ConditionInput, ...args: string[]): this {
    const wanted = typeof first === "string" ? fact(first, ...args) : first;
    if ("predicate" in wanted) this.goals().facts.push(wanted);
    else this.goals().conditions.push(wanted);
    return this;
  }

  /** A goal that may be missed, at a penalty. */
  softGoal(preference: string, condition: ConditionInput, penalty: number): this {
    return this.constraint(v1.Constraint_Kind.UNSPECIFIED, condition, { preference, penalty });
  }

  actorGoal(actor: string, condition: ConditionInput): this {
    this.goals().actorGoals.push({ actor, condition: toCondition(condition) });
    return this;
  }

  /** A rule for the states along the way. */
  constraint(
    kind: v1.Constraint_Kind,
    condition: ConditionInput,
    { other, variables = {}, ...softness }: ConstraintOptions = {},
  ): this {
    this.problem.constraints.push(
      v1.Constraint.create({
        ...softness,
        kind,
        variables: toVariables(variables),
        condition: toCondition(condition),
        other: other && toCondition(other),
      }),
    );
    return this;
  }

  /** Something that happens whatever the plan does. */
  at(time: number, effect: { add: v1.Fact } | { remove: v1.Fact } | { assign: v1.Number }): this {
    this.problem.timedEffects.push({ time, ...effect });
    return this;
  }

  minimize(objective: v1.Metric | ExpressionInput): this {
    const isMetric = typeof objective === "string";
    this.problem.metric = isMetric ? objective : v1.Metric.UNSPECIFIED;
    this.problem.objective = isMetric ? undefined : toExpression(objective);
    return this;
  }

  /** Adds to the task network. */
  task(name: string, ...args: string[]): this {
    this.network().tasks.push({ name, arguments: args });
    return this;
  }

  /** Objects for the planner to choose, which tasks may name, and what must hold of them. */
  taskVariables(variables: Variables, constraint?: ConditionInput): this {
    this.network().variables.push(...toVariables(variables));
    if (constraint) this.network().constraint = toCondition(constraint);
    return this;
  }

  /** Each task comes before the next. */
  tasksInOrder(): this {
    this.network().ordered = true;
    return this;
  }

  /** Orders two tasks by their indexes, counted from 0. */
  taskBefore(before: number, after: number): this {
    this.network().orderings.push({ before, after });
    return this;
  }

  /** It may be true or false at first. */
  unknown(predicate: string, ...args: string[]): this {
    this.problem.doubts.push({ unknown: fact(predicate, ...args) });
    return this;
  }

  /** Exactly one of these holds at first. */
  exactlyOneOf(...conditions: ConditionInput[]): this {
    this.problem.doubts.push({ exactlyOne: { conditions: conditions.map(toCondition) } });
    return this;
  }

  /** At least one of these holds at first. */
  atLeastOneOf(...conditions: ConditionInput[]): this {
    this.problem.doubts.push({ anyOf: { conditions: conditions.map(toCondition) } });
    return this;
  }

  /** The plan must end knowing whether it is true. */
  knowWhether(predicate: string, ...args: string[]): this {
    this.goals().knowWhether.push(fact(predicate, ...args));
    return this;
  }

  /** A copy, which later calls do not change. A request also takes the builder itself. */
  build(): v1.StructuredProblem {
    return v1.StructuredProblem.create(this.problem);
  }

  private goals(): v1.Goal {
    return (this.problem.goal ??= v1.Goal.create());
  }

  private network(): v1.TaskNetwork {
    return (this.problem.network ??= v1.TaskNetwork.create());
  }
}
