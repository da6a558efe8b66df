groups:
  - name: planyard
    rules:
      - alert: PlanyardDown
        expr: absent(up{job="planyard"} == 1)
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: No replica answers.

      - alert: PlanyardReplicaDown
        expr: up{job="planyard"} == 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} does not answer."

      - alert: PlanyardFailedCheck
        expr: increase(planyard_failed_checks_total[15m]) > 0
        labels: {severity: critical}
        annotations:
          summary: "The validator of {{ $labels.instance }} refused an answer, which is a bug."

      - alert: PlanyardInternalErrors
        expr: |
          sum(rate(planyard_requests_total{code=~"INTERNAL|UNKNOWN|DATA_LOSS"}[5m]))
            / sum(rate(planyard_requests_total[5m])) > 0.01
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "{{ $value | humanizePercentage }} of calls fail inside the server."

      # Longer than a drain, during which a replica also answers UNAVAILABLE.
      - alert: PlanyardStoreUnavailable
        expr: |
          sum(rate(planyard_requests_total{rpc=~"Report|.*Executions?", code="UNAVAILABLE"}[2m]))
            / sum(rate(planyard_requests_total{rpc=~"Report|.*Executions?"}[2m])) > 0.5
        for: 10m
        labels: {severity: critical}
        annotations:
          summary: "{{ $value | humanizePercentage }} of calls on executions are unavailable."

      - alert: PlanyardRefusingCalls
        expr: |
          sum(rate(planyard_requests_total{code="RESOURCE_EXHAUSTED"}[5m]))
            / sum(rate(planyard_requests_total[5m])) > 0.05
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value | humanizePercentage }} of calls are refused for lack of room or by the rate limit."

      - alert: PlanyardSlowQueue
        expr: |
          histogram_quantile(0.95,
            sum by (le) (rate(planyard_phase_seconds_bucket{phase="queue"}[5m]))) > 1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: One call in twenty waits over a second for a worker.

      - alert: PlanyardMemoryBudgetFull
        expr: avg_over_time(planyard_request_memory_bytes[5m]) / planyard_memory_budget_bytes > 0.8
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} uses {{ $value | humanizePercentage }} of its memory budget."

      - alert: PlanyardRejectingTokens
        expr: |
          sum(rate(planyard_requests_total{code="UNAUTHENTICATED"}[5m]))
            / sum(rate(planyard_requests_total[5m])) > 0.05
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value | humanizePercentage }} of calls have no valid token."
