image:
  repository: registry.example.com/efxpo
  tag: 20260101
imagePullSecrets: [{name: registry}]
nameOverride: divider
podAnnotations: {example.com/team: planning}
podLabels: {tier: compute}
serviceAccountName: divider
priorityClassName: high
nodeSelector: {kubernetes.io/arch: arm64}
tolerations: [{key: compute, operator: Exists}]
affinity:
  nodeAffinity:
    requiredDuringSchedulingIgnoredDuringExecution:
      nodeSelectorTerms:
        - matchExpressions: [{key: compute, operator: Exists}]
topologySpreadConstraints:
  - {maxSkew: 1, topologyKey: topology.kubernetes.io/zone, whenUnsatisfiable: DoNotSchedule}
extraEnv: [{name: Logging__LogLevel__Default, value: Debug}]
extraVolumes: [{name: authorities, configMap: {name: authorities}}]
extraVolumeMounts: [{name: authorities, mountPath: /etc/authorities}]
