import type { CallOptions } from "../options";
import { PlanyardError } from "../errors";
import { serialize, type Connection, type Method } from "./connection";

export interface RetryRules<Response> {
  /** True for an answer that a stopping server gave up on. */
  isCutShort?: (response: Response) => boolean;
  /** The answer, if this error of a repeated attempt shows that an earlier one took effect. */
  alreadyDone?: (error: PlanyardError) => Response | undefined;
}

/** Makes a call, with retries. The request must be safe to repeat. */
export async function callUnary<Request, Response>(
  connection: Connection,
  method: Method<Request, Response>,
  request: Request,
  options: CallOptions,
  rules: RetryRules<Response> = {},
): Promise<Response> {
  const bytes = serialize(method, request);
  const call = connection.beginCall(options);
  try {
    for (let isRepeat = false; ; isRepeat = true) {
      try {
        const response = await connection.unary(method, bytes, call);
        if (!rules.isCutShort?.(response) || !(await call.recoverFromCutShort())) return response;
      } catch (error) {
        const done = isRepeat && error instanceof PlanyardError && rules.alreadyDone?.(error);
        if (done) return done;
        await call.recoverFrom(error);
      }
    }
  } finally {
    call.finish();
  }
}
