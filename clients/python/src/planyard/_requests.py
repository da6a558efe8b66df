"""Turns the arguments of calls into requests. The caller's own messages are never changed."""

import uuid
from typing import Any, cast

from planyard import v1
from planyard._fields import Fields, M, fill, merge
from planyard._options import CallOptions


def split(arguments: Fields) -> tuple[dict[str, Any], CallOptions]:
    """Parts keyword arguments into fields of the request and options of the call."""
    fields = dict(arguments)
    options = {name: fields.pop(name) for name in CallOptions.__optional_keys__ & fields.keys()}
    return fields, cast(CallOptions, options)


def make(kind: type[M], first_field: str, first: object, fields: Fields) -> M:
    """`first` is the value of `first_field`, or a whole request to which `fields` are added."""
    request = merge(kind(), first if isinstance(first, kind) else {first_field: first})
    own = dict(fields)
    if "budget" in kind.DESCRIPTOR.fields_by_name and (budget := _take(own, v1.Budget)):
        fill(request, {"budget": budget})
    return fill(request, own)


def start(domain: object, problem: object, fields: Fields) -> v1.StartExecutionRequest:
    request = make(v1.StartExecutionRequest, "domain", domain, {"problem": problem, **fields})
    request.execution_id = request.execution_id or str(uuid.uuid4())
    return request


def report(execution: object, news: v1.News | None, fields: Fields) -> v1.ReportRequest:
    own = dict(fields)
    news_fields = _take(own, v1.News)
    request = make(v1.ReportRequest, "execution_id", execution, {"news": news, **own})
    fill(request.news, news_fields)
    request.report_id = request.report_id or str(uuid.uuid4())
    return request


def _take(fields: dict[str, Any], kind: type[M]) -> Fields:
    """Removes and returns the fields that belong to a part of the request."""
    return {name: fields.pop(name) for name in kind.DESCRIPTOR.fields_by_name if name in fields}
