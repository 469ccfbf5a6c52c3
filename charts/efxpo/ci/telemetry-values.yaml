otlp:
  endpoint: http://collector.monitoring:4317
  samplingRatio: 0.25
serviceMonitor:
  enabled: true
  labels:
    release: prometheus
