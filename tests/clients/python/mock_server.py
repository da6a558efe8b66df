"""A server that plays a script, and records what it is sent."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import grpc
from google.protobuf.message_factory import GetMessageClass

from planyard import v1

SERVICES = [
    v1.PlanRequest.DESCRIPTOR.file.pool.FindServiceByName(f"planyard.v1.{name}Service")
    for name in ("Planning", "Execution", "Metrics")
]
# In the script of a Monitor stream: wait for the caller's next message.
READ = object()


@dataclass
class Failure:
    code: str
    message: str = "scripted"
    retry_delay_ms: int | None = None
    trailers: tuple = ()

    def status(self):
        status = v1.ErrorStatus(code=grpc.StatusCode[self.code].value[0], message=self.message)
        detail = v1.ErrorDetail()
        if self.retry_delay_ms is not None:
            detail.retry_delay.FromMilliseconds(self.retry_delay_ms)
        status.details.add().Pack(detail)
        return status

    def abort(self, context):
        details = (("grpc-status-details-bin", self.status().SerializeToString()),)
        context.set_trailing_metadata(self.trailers or details)
        context.abort(grpc.StatusCode[self.code], self.message)


@dataclass
class Call:
    requests: list
    metadata: dict
    time_remaining: float | None


class MockServer:
    """Each call takes the next item of the script, and the last one repeats.

    An item is a response, a Failure or a function of the context; for a stream, a list of those.
    """

    def __init__(self, *script, credentials=None):
        self._script = script
        self.calls = []
        self._server = grpc.server(ThreadPoolExecutor(8), options=[("grpc.so_reuseport", 0)])
        for service in SERVICES:
            handlers = {method.name: self._handler(method) for method in service.methods}
            generic = grpc.method_handlers_generic_handler(service.full_name, handlers)
            self._server.add_generic_rpc_handlers([generic])
        if credentials:
            port = self._server.add_secure_port("127.0.0.1:0", credentials)
        else:
            port = self._server.add_insecure_port("127.0.0.1:0")
        self.address = f"127.0.0.1:{port}"
        self._server.start()

    @property
    def requests(self):
        return [request for call in self.calls for request in call.requests]

    def stop(self):
        self._server.stop(0).wait()

    def _handler(self, method):
        codecs = GetMessageClass(method.input_type).FromString, lambda m: m.SerializeToString()
        if method.client_streaming:
            return grpc.stream_stream_rpc_method_handler(self._play, *codecs)
        if method.server_streaming:
            return grpc.unary_stream_rpc_method_handler(
                lambda request, context: self._play(iter([request]), context), *codecs
            )
        return grpc.unary_unary_rpc_method_handler(
            lambda request, context: next(self._play(iter([request]), context)), *codecs
        )

    def _play(self, requests, context):
        item = self._script[min(len(self.calls), len(self._script) - 1)]
        call = Call([next(requests)], dict(context.invocation_metadata()), context.time_remaining())
        self.calls.append(call)
        for step in item if isinstance(item, list) else [item]:
            if step is READ:
                call.requests.append(next(requests, None))
            elif isinstance(step, Failure):
                step.abort(context)
            else:
                yield step(context) if callable(step) else step
