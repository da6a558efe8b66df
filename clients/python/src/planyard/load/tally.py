"""Counts and latencies of a run."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any

_PERCENTILES = {"p50": 50, "p90": 90, "p99": 99, "max": 100}
_COMPLAINTS_KEPT = 10


def percentile(ordered: Sequence[float], percent: int) -> float:
    """By nearest rank."""
    return ordered[math.ceil(len(ordered) * percent / 100) - 1]


class Tally:
    def __init__(self) -> None:
        # Failures count too: leaving out the calls that timed out would flatter the server.
        self._latencies: defaultdict[str, list[float]] = defaultdict(list)
        self.failures: Counter[str] = Counter()
        self.correct = 0
        self.wrong = 0
        # Due within the duration, but this process could not keep up.
        self.unsent = 0
        self.complaints: list[str] = []

    def add_latency(self, scenario: str, seconds: float) -> None:
        self._latencies[scenario].append(seconds)

    def add_wrong(self, complaint: str) -> None:
        self.wrong += 1
        if len(self.complaints) < _COMPLAINTS_KEPT:
            self.complaints.append(complaint)

    def summary(self, seconds: float) -> dict[str, Any]:
        groups = dict(sorted(self._latencies.items()))
        if groups:
            groups["all"] = [latency for group in groups.values() for latency in group]
        return {
            "seconds": round(seconds, 3),
            "correct": self.correct,
            "correct_per_second": round(self.correct / seconds, 1),
            "wrong": self.wrong,
            "failed": dict(self.failures),
            "unsent": self.unsent,
            "latency_ms": {name: _describe(sorted(group)) for name, group in groups.items()},
        }


def as_text(summary: dict[str, Any]) -> str:
    lines = [f"{'ms':<10}" + "".join(f"{title:>10}" for title in ("count", *_PERCENTILES))]
    for name, figures in summary["latency_ms"].items():
        lines.append(f"{name:<10}" + "".join(f"{figure:>10}" for figure in figures.values()))
    lines.append(
        f"{summary['correct']} correct in {summary['seconds']} s "
        f"({summary['correct_per_second']}/s), {summary['wrong']} wrong, "
        f"{sum(summary['failed'].values())} failed, {summary['unsent']} not sent"
    )
    lines += [f"  {reason}: {count}" for reason, count in summary["failed"].items()]
    return "\n".join(lines)


def _describe(ordered: list[float]) -> dict[str, float]:
    figures = {name: round(1000 * percentile(ordered, p), 2) for name, p in _PERCENTILES.items()}
    return {"count": len(ordered), **figures}
