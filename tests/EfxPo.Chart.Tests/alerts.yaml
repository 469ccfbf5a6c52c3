# For `promtool test rules`. scripts/check-metrics renders rules.yaml, for the release "demo" with a 768 MiB budget.
rule_files: [rules.yaml]
tests:
  - name: an internal error fires at once, for each pod, and clears
    interval: 1m
    input_series:
      - series: efxpo_instances_total{namespace="default", service="demo-efxpo-headless", pod="a", outcome="internal"}
        values: 0x19 1x40
      # The first such call of a pod, and a later one.
      - series: efxpo_calls_total{namespace="default", service="demo-efxpo-headless", pod="b", status="internal"}
        values: _x20 1x40
      - series: efxpo_calls_total{namespace="default", service="demo-efxpo-headless", pod="c", status="internal"}
        values: 1x19 2x40
    alert_rule_test:
      - {alertname: EfxPoInternalErrors, eval_time: 19m}
      - alertname: EfxPoInternalErrors
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: critical, namespace: default, service: demo-efxpo-headless, pod: a}
            exp_annotations: {summary: a has answered with an internal error. Read its log.}
          - exp_labels: {severity: critical, namespace: default, service: demo-efxpo-headless, pod: b}
            exp_annotations: {summary: b has answered with an internal error. Read its log.}
          - exp_labels: {severity: critical, namespace: default, service: demo-efxpo-headless, pod: c}
            exp_annotations: {summary: c has answered with an internal error. Read its log.}
      - {alertname: EfxPoInternalErrors, eval_time: 40m}

  - name: refusals fire when they last, but not for a burst or for the usual ends of a stream
    interval: 1m
    input_series:
      - series: efxpo_refusals_total{namespace="default", service="demo-efxpo-headless", limit="MaxOpenStreams"}
        values: 0+3x30
      - series: efxpo_refusals_total{namespace="default", service="demo-efxpo-headless", limit="MaxRows"}
        values: 0x15 500x15
      - series: efxpo_refusals_total{namespace="default", service="demo-efxpo-headless", limit="Draining"}
        values: 0+3x30
      - series: efxpo_refusals_total{namespace="default", service="demo-efxpo-headless", limit="Idle"}
        values: 0+3x30
      - series: efxpo_refusals_total{namespace="default", service="demo-efxpo-headless", limit="MaxStreamAge"}
        values: 0+3x30
      - series: efxpo_refusals_total{namespace="default", service="demo-efxpo-headless", limit="MaxConnectionAge"}
        values: 0+3x30
      - series: efxpo_refusals_total{namespace="default", service="demo-efxpo-headless", limit="MaxWorkSteps"}
        values: 0+1x30
    alert_rule_test:
      - {alertname: EfxPoRefusals, eval_time: 14m}
      - alertname: EfxPoRefusals
        eval_time: 18m
        exp_alerts:
          - exp_labels: {severity: warning, namespace: default, service: demo-efxpo-headless, limit: MaxOpenStreams}
            exp_annotations: {summary: The limit MaxOpenStreams has been refusing work for 15 minutes.}
          - exp_labels: {severity: warning, namespace: default, service: demo-efxpo-headless, limit: MaxWorkSteps}
            exp_annotations: {summary: The limit MaxWorkSteps has been refusing work for 15 minutes.}

  - name: waiting fires when a fifth of the work waits over a second, but not a twentieth
    interval: 1m
    input_series:
      - series: efxpo_work_wait_seconds_bucket{namespace="default", service="demo-efxpo-headless", pod="a", le="1"}
        values: 0+80x20
      - series: efxpo_work_wait_seconds_bucket{namespace="default", service="demo-efxpo-headless", pod="a", le="10"}
        values: 0+100x20
      - series: efxpo_work_wait_seconds_bucket{namespace="default", service="demo-efxpo-headless", pod="a", le="+Inf"}
        values: 0+100x20
      - series: efxpo_work_wait_seconds_bucket{namespace="default", service="demo-efxpo-headless", pod="b", le="1"}
        values: 0+95x20
      - series: efxpo_work_wait_seconds_bucket{namespace="default", service="demo-efxpo-headless", pod="b", le="10"}
        values: 0+100x20
      - series: efxpo_work_wait_seconds_bucket{namespace="default", service="demo-efxpo-headless", pod="b", le="+Inf"}
        values: 0+100x20
    alert_rule_test:
      - {alertname: EfxPoWorkWaiting, eval_time: 9m}
      - alertname: EfxPoWorkWaiting
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, namespace: default, service: demo-efxpo-headless, pod: a}
            exp_annotations: {summary: Work on a waits over a second to start. Add replicas or CPU.}

  - name: the budget fires at 81% but not at 79%, nor for one large call
    interval: 1m
    input_series:
      - series: efxpo_in_flight_bytes{namespace="default", service="demo-efxpo-headless", pod="a"}
        values: 652000000x10
      - series: efxpo_in_flight_bytes{namespace="default", service="demo-efxpo-headless", pod="b"}
        values: 636000000x10
      - series: efxpo_in_flight_bytes{namespace="default", service="demo-efxpo-headless", pod="c"}
        values: 0x8 800000000x1
    alert_rule_test:
      - {alertname: EfxPoBudgetFull, eval_time: 4m}
      - alertname: EfxPoBudgetFull
        eval_time: 10m
        exp_alerts:
          - exp_labels: {severity: warning, namespace: default, service: demo-efxpo-headless, pod: a}
            exp_annotations: {summary: a uses over 80% of its memory budget. Add replicas or memory.}

  - name: bad input and other releases fire nothing
    interval: 1m
    input_series:
      - series: efxpo_instances_total{namespace="default", service="demo-efxpo-headless", outcome="invalid_instance"}
        values: 0+3x20
      - series: efxpo_calls_total{namespace="default", service="demo-efxpo-headless", status="invalid_argument"}
        values: 0+3x20
      - series: efxpo_calls_total{namespace="other", service="demo-efxpo-headless", status="internal"}
        values: 0+3x20
      - series: efxpo_refusals_total{namespace="default", service="other-efxpo-headless", limit="MaxRows"}
        values: 0+3x20
      - series: efxpo_in_flight_bytes{namespace="other", service="demo-efxpo-headless"}
        values: 800000000x20
    promql_expr_test:
      - {expr: ALERTS, eval_time: 20m}
