import {
  isPlanCutShort,
  isRepairCutShort,
  isScheduleCutShort,
  isValidationCutShort,
} from "./cut-short";
import * as v1 from "./generated/index.planyard.v1";
import { complete, toDuration, type Init } from "./messages";
import type { CallOptions, ClientOptions } from "./options";
import {
  toReportRequest,
  toRequest,
  toStartRequest,
  withExecutionId,
  type ContingentPlanInput,
  type PlanInput,
  type ReplanInput,
  type ScheduleInput,
  type StartExecutionInput,
  type ValidateInput,
} from "./requests";
import { Monitor } from "./streams/monitor";
import { streamPlan, streamSchedule, type PlanEvent, type ScheduleEvent } from "./streams/search";
import { watchExecution, watchMetrics } from "./streams/watch";
import { Connection } from "./transport/connection";
import { callUnary } from "./transport/unary";

const planning = v1.PlanningServiceService;
const executions = v1.ExecutionServiceService;

/**
 * A connection to Planyard, to be made once and shared. Calls fail with `PlanyardError`, after
 * retries where those can help. A stream starts when it is first read, and leaving its loop
 * cancels it.
 */
export class Client {
  private readonly connection: Connection;

  /** `address` is "host:port" or any gRPC target. It connects at the first call. */
  constructor(address: string, options: ClientOptions = {}) {
    this.connection = new Connection(address, options);
  }

  /** The best checked plan within the budget. Look at `outcome` first. */
  async plan(input: PlanInput, options: CallOptions = {}): Promise<v1.PlanResponse> {
    const request = toRequest(v1.PlanRequest, input);
    return callUnary(this.connection, planning.plan, request, options, {
      isCutShort: isPlanCutShort,
    });
  }

  /** Progress, each better plan, and last the result. */
  async *streamPlan(
    input: PlanInput | { request: PlanInput | undefined; maxMessageBytes?: number },
    options: CallOptions = {},
  ): AsyncGenerator<PlanEvent, void> {
    const whole = "request" in input ? input : { request: input };
    const request = complete(v1.StreamPlanRequest, { ...whole, request: undefined });
    request.request = whole.request && toRequest(v1.PlanRequest, whole.request);
    yield* streamPlan(this.connection, request, options);
  }

  /** The best checked schedule within the budget. By default it seeks a proof, so set a limit. */
  async schedule(input: ScheduleInput, options: CallOptions = {}): Promise<v1.ScheduleResponse> {
    const request = toRequest(v1.ScheduleRequest, input);
    return callUnary(this.connection, planning.schedule, request, options, {
      isCutShort: isScheduleCutShort,
    });
  }

  /** Progress, better schedules, and last the result. */
  async *streamSchedule(
    input: ScheduleInput | { request: ScheduleInput | undefined },
    options: CallOptions = {},
  ): AsyncGenerator<ScheduleEvent, void> {
    const whole = "request" in input ? input : { request: input };
    const request = complete(v1.StreamScheduleRequest, { ...whole, request: undefined });
    request.request = whole.request && toRequest(v1.ScheduleRequest, whole.request);
    yield* streamSchedule(this.connection, request, options);
  }

  /** A plan graph for a task with unknown facts, sensing or several outcomes. */
  async contingentPlan(
    input: ContingentPlanInput,
    options: CallOptions = {},
  ): Promise<v1.ContingentPlanResponse> {
    const request = toRequest(v1.ContingentPlanRequest, input);
    return callUnary(this.connection, planning.contingentPlan, request, options, {
      isCutShort: isPlanCutShort,
    });
  }

  /** Says whether a plan or a schedule still works after what has happened, and repairs it. */
  async replan(input: ReplanInput, options: CallOptions = {}): Promise<v1.ReplanResponse> {
    const request = toRequest(v1.ReplanRequest, input);
    return callUnary(this.connection, planning.replan, request, options, {
      isCutShort: isRepairCutShort,
    });
  }

  /** Checks a model, or your own plan or schedule against it. */
  async validate(input: ValidateInput, options: CallOptions = {}): Promise<v1.ValidateResponse> {
    const request = toRequest(v1.ValidateRequest, input);
    return callUnary(this.connection, planning.validate, request, options, {
      isCutShort: isValidationCutShort,
    });
  }

  /** Without an `executionId`, a random one is chosen. The plan comes as an update. */
  async startExecution(
    input: StartExecutionInput,
    options: CallOptions = {},
  ): Promise<v1.StartExecutionResponse> {
    return callUnary(this.connection, executions.startExecution, toStartRequest(input), options);
  }

  /** Resolves when the news is durable. Without a `reportId`, a random one is chosen. */
  async report(
    input: Init<v1.ReportRequest>,
    options: CallOptions = {},
  ): Promise<v1.ReportResponse> {
    return callUnary(this.connection, executions.report, toReportRequest(input), options);
  }

  /** Every update once and in order, across restarts, until the goal is reached. */
  async *watchExecution(
    input: string | Init<v1.WatchExecutionRequest>,
    options: CallOptions = {},
  ): AsyncGenerator<v1.Update, void> {
    const request = complete(v1.WatchExecutionRequest, withExecutionId(input));
    yield* watchExecution(this.connection, request, options);
  }

  /** Starts or joins an execution at once, to report and watch on one stream. */
  monitor(
    input: { start: StartExecutionInput } | { watch: string | Init<v1.WatchExecutionRequest> },
    options: CallOptions = {},
  ): Monitor {
    const opening =
      "start" in input
        ? { start: toStartRequest(input.start) }
        : { watch: complete(v1.WatchExecutionRequest, withExecutionId(input.watch)) };
    return new Monitor(this.connection, opening, options);
  }

  /** The state now or earlier, and what made facts so. */
  async getExecution(
    input: string | Init<v1.GetExecutionRequest>,
    options: CallOptions = {},
  ): Promise<v1.GetExecutionResponse> {
    const request = complete(v1.GetExecutionRequest, withExecutionId(input));
    return callUnary(this.connection, executions.getExecution, request, options);
  }

  /** One page. `allExecutions` turns the pages. */
  async listExecutions(
    input: Init<v1.ListExecutionsRequest> = {},
    options: CallOptions = {},
  ): Promise<v1.ListExecutionsResponse> {
    const request = complete(v1.ListExecutionsRequest, input);
    return callUnary(this.connection, executions.listExecutions, request, options);
  }

  /** Fetches each page when it is needed. `timeoutMs` counts for each. */
  async *allExecutions(
    input: Init<v1.ListExecutionsRequest> = {},
    options: CallOptions = {},
  ): AsyncGenerator<v1.Execution, void> {
    let { pageToken } = input;
    do {
      const page = await this.listExecutions({ ...input, pageToken }, options);
      yield* page.executions;
      pageToken = page.nextPageToken;
    } while (pageToken);
  }

  /** NOT_FOUND is an error only at the first attempt: a lost answer may have hidden a success. */
  async deleteExecution(
    input: string | Init<v1.DeleteExecutionRequest>,
    options: CallOptions = {},
  ): Promise<v1.DeleteExecutionResponse> {
    const request = complete(v1.DeleteExecutionRequest, withExecutionId(input));
    return callUnary(this.connection, executions.deleteExecution, request, options, {
      alreadyDone: ({ code, requestId }) =>
        code === "NOT_FOUND" ? v1.DeleteExecutionResponse.create({ requestId }) : undefined,
    });
  }

  /** The load, latency and outcomes of the replica that takes the call, until cancelled. */
  async *watchMetrics(
    { intervalMs, ...input }: Init<v1.WatchMetricsRequest> & { intervalMs?: number } = {},
    options: CallOptions = {},
  ): AsyncGenerator<v1.WatchMetricsResponse, void> {
    const request = complete(v1.WatchMetricsRequest, input);
    if (intervalMs !== undefined) request.interval = toDuration(intervalMs);
    yield* watchMetrics(this.connection, request, options);
  }

  /** Cancels the calls that are open, and all later ones. */
  close(): void {
    this.connection.close();
  }
}
