// Recognises the responses in which a stopping server gave up with nothing to show. Another replica
// can do better, so they are retried.
import * as v1 from "./generated/index.planyard.v1";

function gaveUp(response: { outcome: v1.Outcome; limit: v1.Limit }): boolean {
  return response.outcome === v1.Outcome.LIMIT_REACHED && response.limit === v1.Limit.CANCELLED;
}

export function isPlanCutShort(response: v1.PlanResponse | v1.ContingentPlanResponse): boolean {
  return gaveUp(response) && !response.plan;
}

export function isScheduleCutShort(response: v1.ScheduleResponse): boolean {
  return gaveUp(response) && response.makespan === undefined;
}

export function isRepairCutShort(response: v1.ReplanResponse): boolean {
  const hasAnswer = (response.plan ?? response.graph ?? response.schedule?.makespan) !== undefined;
  return gaveUp(response) && !hasAnswer;
}

export function isValidationCutShort(response: v1.ValidateResponse): boolean {
  return response.verdict === v1.Verdict.LIMIT_REACHED && response.limit === v1.Limit.CANCELLED;
}
