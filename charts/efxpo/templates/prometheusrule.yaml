{{- if (.Values.prometheusRule).enabled }}
{{- /* The Prometheus Operator gives these labels to all that the ServiceMonitor scrapes. */}}
{{- $release := printf `namespace="%s", service="%s-headless"` .Release.Namespace (include "efxpo.fullname" .) }}
{{- $calls := printf `efxpo_calls_total{%s, status="internal"}` $release }}
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  {{- include "efxpo.metadata" (list . "") | nindent 2 }}
    {{- with .Values.prometheusRule.labels }}
    {{- toYaml . | nindent 4 }}
    {{- end }}
spec:
  groups:
    - name: efxpo
      rules:
        # A status has no series until its first call, which increase() therefore misses.
        - alert: EfxPoInternalErrors
          expr: |
            count by (namespace, service, pod) (
              increase(efxpo_instances_total{ {{- $release }}, outcome="internal"}[15m]) > 0
              or increase({{ $calls }}[15m]) > 0
              or ({{ $calls }} unless last_over_time({{ $calls }}[1h] offset 15m))
            )
          labels:
            severity: critical
          annotations:
            summary: {{ "{{ $labels.pod }} has answered with an internal error. Read its log." | quote }}

        # Healthy streams end in the ways that are left out.
        - alert: EfxPoRefusals
          expr: |
            sum by (namespace, service, limit) (
              rate(efxpo_refusals_total{ {{- $release }}, limit!~"Draining|Idle|MaxStreamAge|MaxConnectionAge"}[5m])
            ) > 0
          for: 15m
          labels:
            severity: warning
          annotations:
            summary: {{ "The limit {{ $labels.limit }} has been refusing work for 15 minutes." | quote }}

        # Short work overtakes long work, so a long wait for a first turn means that there is too much of all kinds.
        - alert: EfxPoWorkWaiting
          expr: |
            histogram_quantile(0.9, sum by (namespace, service, pod, le) (
              rate(efxpo_work_wait_seconds_bucket{ {{- $release }}}[5m])
            )) > 1
          for: 10m
          labels:
            severity: warning
          annotations:
            summary: {{ "Work on {{ $labels.pod }} waits over a second to start. Add replicas or CPU." | quote }}

        - alert: EfxPoBudgetFull
          expr: |
            max by (namespace, service, pod) (avg_over_time(efxpo_in_flight_bytes{ {{- $release }}}[5m]))
              > 0.8 * {{ include "efxpo.budgetBytes" . }}
          for: 5m
          labels:
            severity: warning
          annotations:
            summary: {{ "{{ $labels.pod }} uses over 80% of its memory budget. Add replicas or memory." | quote }}
{{- end }}
