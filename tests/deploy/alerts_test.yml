# For `promtool test rules`. Each alert has a time or a series at which it is quiet, and one at which
# it fires.
rule_files:
  - ../../deploy/prometheus/alerts.yml

tests:
  - name: one replica goes, then the other
    interval: 1m
    input_series:
      - {series: 'up{job="planyard", instance="a"}', values: 0x30}
      - {series: 'up{job="planyard", instance="b"}', values: 1x15 0x14}
      - {series: 'up{job="other", instance="c"}', values: 1x30}
      - {series: 'up{job="other", instance="d"}', values: 0x30}
    alert_rule_test:
      - {alertname: PlanyardReplicaDown, eval_time: 9m}
      - alertname: PlanyardReplicaDown
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, job: planyard, instance: a}
            exp_annotations: {summary: a does not answer.}
      - {alertname: PlanyardDown, eval_time: 17m}
      - alertname: PlanyardDown
        eval_time: 18m
        exp_alerts: &down
          - exp_labels: {severity: critical}
            exp_annotations: {summary: No replica answers.}

  - name: discovery finds no replica
    interval: 1m
    alert_rule_test:
      - {alertname: PlanyardDown, eval_time: 2m, exp_alerts: *down}

  - name: a single failed check, and later a restart
    interval: 1m
    input_series:
      - {series: 'planyard_failed_checks_total{instance="a"}', values: 0x4 1x20 0x10}
    alert_rule_test:
      - {alertname: PlanyardFailedCheck, eval_time: 4m}
      - alertname: PlanyardFailedCheck
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: critical, instance: a}
            exp_annotations: {summary: "The validator of a refused an answer, which is a bug."}
      - {alertname: PlanyardFailedCheck, eval_time: 30m}

  - name: bad input and rare errors are no alarm
    interval: 1m
    input_series:
      - {series: 'planyard_requests_total{rpc="Plan", code="OK"}', values: 0+415x30}
      - {series: 'planyard_requests_total{rpc="Plan", code="INVALID_ARGUMENT"}', values: 0+500x30}
      - {series: 'planyard_requests_total{rpc="Plan", code="INTERNAL"}', values: 0+5x30}
      - {series: 'planyard_requests_total{rpc="Plan", code="RESOURCE_EXHAUSTED"}', values: 0+40x30}
      - {series: 'planyard_requests_total{rpc="Plan", code="UNAUTHENTICATED"}', values: 0+40x30}
    alert_rule_test:
      - {alertname: PlanyardInternalErrors, eval_time: 30m}
      - {alertname: PlanyardRefusingCalls, eval_time: 30m}
      - {alertname: PlanyardRejectingTokens, eval_time: 30m}

  - name: frequent errors
    interval: 1m
    input_series:
      - {series: 'planyard_requests_total{rpc="Plan", code="OK"}', values: 0+850x30}
      - {series: 'planyard_requests_total{rpc="Plan", code="INTERNAL"}', values: 0+20x30}
      - {series: 'planyard_requests_total{rpc="Plan", code="RESOURCE_EXHAUSTED"}', values: 0+60x30}
      - {series: 'planyard_requests_total{rpc="Plan", code="UNAUTHENTICATED"}', values: 0+70x30}
    alert_rule_test:
      - {alertname: PlanyardInternalErrors, eval_time: 5m}
      - alertname: PlanyardInternalErrors
        eval_time: 6m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: 2% of calls fail inside the server.}
      - {alertname: PlanyardRefusingCalls, eval_time: 10m}
      - alertname: PlanyardRefusingCalls
        eval_time: 11m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: 6% of calls are refused for lack of room or by the rate limit.}
      - alertname: PlanyardRejectingTokens
        eval_time: 11m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: 7% of calls have no valid token.}

  - name: the store is lost while much planning goes on
    interval: 1m
    input_series:
      - {series: 'planyard_requests_total{rpc="Plan", code="OK"}', values: 0+9000x30}
      - {series: 'planyard_requests_total{rpc="Report", code="OK"}', values: 0+60x10 600x19}
      - {series: 'planyard_requests_total{rpc="Report", code="UNAVAILABLE"}', values: 0x10 60+60x19}
    alert_rule_test:
      - {alertname: PlanyardStoreUnavailable, eval_time: 17m}
      - alertname: PlanyardStoreUnavailable
        eval_time: 25m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: 100% of calls on executions are unavailable.}

  - name: searches are always long, and later so is the wait
    interval: 1m
    input_series:
      - {series: 'planyard_phase_seconds_bucket{phase="queue", le="1"}', values: 0+100x15 1590+90x19}
      - {series: 'planyard_phase_seconds_bucket{phase="queue", le="5"}', values: 0+100x35}
      - {series: 'planyard_phase_seconds_bucket{phase="queue", le="+Inf"}', values: 0+100x35}
      - {series: 'planyard_phase_seconds_bucket{phase="search", le="1"}', values: 0x35}
      - {series: 'planyard_phase_seconds_bucket{phase="search", le="5"}', values: 0+100x35}
      - {series: 'planyard_phase_seconds_bucket{phase="search", le="+Inf"}', values: 0+100x35}
    alert_rule_test:
      - {alertname: PlanyardSlowQueue, eval_time: 15m}
      - alertname: PlanyardSlowQueue
        eval_time: 35m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: One call in twenty waits over a second for a worker.}

  - name: one of two replicas is short of memory
    interval: 1m
    input_series:
      - {series: 'planyard_request_memory_bytes{instance="a"}', values: 900x15}
      - {series: 'planyard_memory_budget_bytes{instance="a"}', values: 1000x15}
      - {series: 'planyard_request_memory_bytes{instance="b"}', values: 900x15}
      - {series: 'planyard_memory_budget_bytes{instance="b"}', values: 2000x15}
    alert_rule_test:
      - {alertname: PlanyardMemoryBudgetFull, eval_time: 9m}
      - alertname: PlanyardMemoryBudgetFull
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, instance: a}
            exp_annotations: {summary: a uses 90% of its memory budget.}
