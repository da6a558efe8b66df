// The shorthand that requests may use. A whole request message is always valid input too.
import { randomUUID } from "node:crypto";
import { ProblemBuilder } from "./builders/problem";
import { ScheduleBuilder } from "./builders/schedule";
import * as v1 from "./generated/index.planyard.v1";
import { complete, toDuration, type Init } from "./messages";

/** A text, or the bytes of a file in any encoding that the server reads. */
export type Text = string | Uint8Array;

interface BudgetShorthand {
  /** Sets `budget.timeLimit`. */
  timeLimitMs?: number;
}

interface TaskShorthand extends BudgetShorthand {
  domain?: Text | Init<v1.Domain>;
  problem?: Text | ProblemBuilder | Init<v1.Problem>;
}

interface CourseShorthand extends TaskShorthand {
  scheduleProblem?: ScheduleBuilder | Init<v1.ScheduleProblem>;
  planSource?: Text | Init<v1.Source>;
}

interface ScheduleShorthand extends BudgetShorthand {
  problem?: ScheduleBuilder | Init<v1.ScheduleProblem>;
}

type With<Request, Shorthand> = Omit<Init<Request>, keyof Shorthand> & Shorthand;

export type PlanInput = With<v1.PlanRequest, TaskShorthand>;
export type ContingentPlanInput = With<v1.ContingentPlanRequest, TaskShorthand>;
export type ScheduleInput = With<v1.ScheduleRequest, ScheduleShorthand>;
export type ReplanInput = With<v1.ReplanRequest, CourseShorthand>;
export type ValidateInput = With<v1.ValidateRequest, CourseShorthand>;
export type StartExecutionInput = With<v1.StartExecutionRequest, CourseShorthand>;

function expandText(value: unknown): Init<v1.Source> | undefined {
  if (typeof value === "string") return { text: value };
  return value instanceof Uint8Array ? { data: value } : undefined;
}

function expandModel(value: unknown): unknown {
  if (value instanceof ProblemBuilder || value instanceof ScheduleBuilder) {
    return { structured: value.build() };
  }
  const source = expandText(value);
  return source ? { source } : value;
}

export function toRequest<Request extends { budget?: v1.Budget | undefined }>(
  type: { create(init: never): Request },
  input: Omit<CourseShorthand, "problem"> & { problem?: unknown; budget?: Init<v1.Budget> },
): Request {
  const { timeLimitMs, ...fields } = input;
  const expanded = {
    ...fields,
    domain: expandModel(input.domain),
    problem: expandModel(input.problem),
    scheduleProblem: expandModel(input.scheduleProblem),
    planSource: expandText(input.planSource) ?? input.planSource,
    ...(timeLimitMs !== undefined && {
      budget: { ...input.budget, timeLimit: toDuration(timeLimitMs) },
    }),
  };
  return complete(type, expanded as Init<Request>);
}

/** The id makes the request safe to repeat. */
export function toStartRequest(input: StartExecutionInput): v1.StartExecutionRequest {
  const request = toRequest(v1.StartExecutionRequest, input);
  request.executionId ||= randomUUID();
  return request;
}

/** The id makes the request safe to repeat. */
export function toReportRequest(input: Init<v1.ReportRequest>): v1.ReportRequest {
  const request = complete(v1.ReportRequest, input);
  request.reportId ||= randomUUID();
  return request;
}

/** Lets an execution's id stand for a request that has nothing else. */
export function withExecutionId<Request>(
  input: string | Request,
): Request | { executionId: string } {
  return typeof input === "string" ? { executionId: input } : input;
}
