// Turns gRPC's statuses into errors, and says which of them deserve another attempt.
import { status, type StatusObject } from "@grpc/grpc-js";
import { PlanyardError, type ErrorCode } from "../errors";
import { ErrorDetail, ErrorStatus } from "../generated/planyard/v1/error";
import { toMilliseconds } from "../messages";

function nameOf(code: number): ErrorCode {
  return (status[code] ?? "UNKNOWN") as ErrorCode;
}

function detailOf(wire: ErrorStatus): ErrorDetail | undefined {
  const packed = wire.details.find((any) => any.typeUrl.endsWith("/planyard.v1.ErrorDetail"));
  return packed && ErrorDetail.decode(packed.value);
}

function toError(
  code: number,
  message: string,
  detail: ErrorDetail | undefined,
  fallback: { requestId: string; retryDelayMs?: number },
): PlanyardError {
  return new PlanyardError(nameOf(code), message, {
    requestId: detail?.requestId.length ? detail.requestId : fallback.requestId,
    diagnostics: detail?.diagnostics,
    omittedDiagnostics: detail?.omittedDiagnostics,
    retryDelayMs: detail?.retryDelay ? toMilliseconds(detail.retryDelay) : fallback.retryDelayMs,
  });
}

/** For a report that a `Monitor` stream refused. */
export function errorFromRefusal(refusal: ErrorStatus, requestId: string): PlanyardError {
  return toError(refusal.code, refusal.message, detailOf(refusal), { requestId });
}

export function errorFromStatus(ending: StatusObject, requestId: string): PlanyardError {
  const [packed] = ending.metadata.get("grpc-status-details-bin");
  const pushback = String(ending.metadata.get("grpc-retry-pushback-ms")[0]);
  let detail: ErrorDetail | undefined;
  try {
    if (packed instanceof Buffer) detail = detailOf(ErrorStatus.decode(packed));
  } catch {
    // Damaged details must not hide the code and the message.
  }
  return toError(ending.code, ending.details, detail, {
    requestId,
    retryDelayMs: /^\d+$/.test(pushback) ? Number(pushback) : undefined,
  });
}

/** For the errors of attempts. The caller's own cancellation never comes here. */
export function isTransient(error: PlanyardError): boolean {
  switch (error.code) {
    case "UNAVAILABLE":
    case "CANCELLED": // A stopping server or proxy cancels the calls that are left.
      return true;
    case "RESOURCE_EXHAUSTED": // Without a delay, it is a size or a disk: waiting does not help.
      return error.retryDelayMs !== undefined;
    case "INTERNAL": // These are grpc-js's words for a broken stream, not the server's verdict.
      return /^INTERNAL: (Received RST_STREAM|Write error)/.test(error.message);
    default:
      return false;
  }
}
