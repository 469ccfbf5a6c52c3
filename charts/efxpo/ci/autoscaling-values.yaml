autoscaling:
  enabled: true
  extraMetrics:
    - type: Pods
      pods:
        metric: {name: efxpo_streams_open}
        target: {type: AverageValue, averageValue: "128"}
  behavior:
    scaleDown: {stabilizationWindowSeconds: 600}
podDisruptionBudget:
  maxUnavailable: 25%
