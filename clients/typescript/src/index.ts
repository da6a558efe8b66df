export {
  allOf,
  anyOf,
  arithmetic,
  compare,
  exists,
  fact,
  forAll,
  implies,
  not,
  same,
  term,
} from "./builders/formulas";
export type { ConditionInput, ExpressionInput, Variables } from "./builders/formulas";
export { ProblemBuilder, type ConstraintOptions } from "./builders/problem";
export { ScheduleBuilder } from "./builders/schedule";
export type { ActivityOptions, Amounts, ModeOptions } from "./builders/schedule";
export { Client } from "./client";
export { PlanyardError, type ErrorCode } from "./errors";
export * as v1 from "./generated/index.planyard.v1";
export {
  ExecutionStatus,
  Limit,
  Metric,
  Mode,
  Outcome,
  Verdict,
} from "./generated/index.planyard.v1";
export { toDuration, toMilliseconds, type Init } from "./messages";
export type { CallOptions, ClientOptions, RetryOptions, TlsOptions } from "./options";
export type {
  ContingentPlanInput,
  PlanInput,
  ReplanInput,
  ScheduleInput,
  StartExecutionInput,
  Text,
  ValidateInput,
} from "./requests";
export type { Monitor } from "./streams/monitor";
export type { PlanEvent, ScheduleEvent } from "./streams/search";
