# docs/deployment.md explains these values. values.schema.json refuses any other key.

image:
  # No image is published. This is the name that `docker build -t efxpo:0.2.0 .` gives.
  repository: efxpo
  # Empty means the chart's appVersion.
  tag: ""
  # sha256:..., which wins over the tag.
  digest: ""
  pullPolicy: IfNotPresent
imagePullSecrets: []

# Ignored under autoscaling.
replicaCount: 2

# The server sizes itself by the limits: a worker for each CPU, and 3/8 of the memory for requests in flight.
resources:
  requests:
    cpu: 1
    memory: 2Gi
  limits:
    cpu: 2
    memory: 2Gi

# The settings of docs/settings.md. What is not given here keeps the server's default.
server:
  # workers: 2
  # maxMessageBytes, maxRows, maxMarketRows, maxInstances, maxAgents, maxIdBytes, maxBytesInFlight,
  # maxStreamBytesInFlight, maxOpenStreams, maxWorkSteps, maxProblemRows, maxKinds, maxCells
  limits: {}
  # Also readSeconds, writeSeconds, idleSeconds, keepAliveSeconds, maxConnectionAgeSeconds, maxStreamAgeSeconds.
  timeouts:
    # How long a stopping pod goes on serving, while its address is withdrawn.
    drainDelaySeconds: 5
    # How long it then has to answer what it has read. The grace period is these two and 15 seconds more.
    drainSeconds: 10
  page:
    # The page at / on the http port.
    enabled: true

service:
  type: ClusterIP
  grpcPort: 50051
  httpPort: 8080
  annotations: {}

tls:
  # An existing Secret with tls.crt and tls.key. It turns TLS on for the grpc and http ports.
  secretName: ""
  clientCa:
    # An existing Secret with PEM authorities. Every caller then needs a certificate from one of them.
    secretName: ""
    key: ca.crt

apiKeys:
  # An existing Secret with one key a line. Every call that solves or verifies then needs one of them.
  secretName: ""
  key: keys

otlp:
  # Where traces and metrics go, such as http://collector.monitoring:4317. Empty exports nothing.
  endpoint: ""
  # grpc or http/protobuf.
  protocol: grpc
  # The share of new traces to keep. A caller's own decision is followed.
  samplingRatio: 0.01

serviceMonitor:
  enabled: false
  interval: 30s
  # Those that your Prometheus selects monitors by.
  labels: {}

# Alerts on internal errors, refusals and a full memory budget. It needs serviceMonitor.
prometheusRule:
  enabled: false
  # Those that your Prometheus selects rules by.
  labels: {}

autoscaling:
  enabled: false
  minReplicas: 2
  maxReplicas: 10
  # Of the CPU request.
  targetCPUUtilizationPercentage: 70
  extraMetrics: []
  behavior: {}

podDisruptionBudget:
  enabled: true
  maxUnavailable: 1

# A constraint without a labelSelector gets that of this release's servers.
topologySpreadConstraints:
  - maxSkew: 1
    topologyKey: kubernetes.io/hostname
    whenUnsatisfiable: ScheduleAnyway

networkPolicy:
  enabled: false
  # The peers that may reach the grpc and http ports. The default is this namespace; an empty list is no one.
  clients:
    - podSelector: {}
  # The same for the management port, which has /metrics.
  scrapers:
    - podSelector: {}
  # Egress is closed, but for DNS and the port of otlp.endpoint when that is set, and for these rules.
  extraEgress: []

grpcRoute:
  enabled: false
  parentRefs: []
  hostnames: []
  annotations: {}

# An Ingress for each port that is given a host. They are two because controllers take the protocol from annotations.
ingress:
  enabled: false
  className: ""
  grpc:
    host: ""
    tlsSecretName: ""
    annotations: {}
  http:
    host: ""
    tlsSecretName: ""
    annotations: {}

test:
  # Under tls.clientCa, the Secret whose tls.crt and tls.key `helm test` presents. Empty means tls.secretName.
  clientSecretName: ""
  # How long it keeps trying to reach the service.
  timeoutSeconds: 60

podSecurityContext:
  runAsNonRoot: true
  runAsUser: 1654
  runAsGroup: 1654
  fsGroup: 1654
  seccompProfile:
    type: RuntimeDefault

securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities:
    drop: [ALL]

extraEnv: []
extraVolumes: []
extraVolumeMounts: []

nameOverride: ""
fullnameOverride: ""
podAnnotations: {}
podLabels: {}
# An existing account. The server never calls the Kubernetes API, so no token is mounted.
serviceAccountName: ""
priorityClassName: ""
nodeSelector: {}
tolerations: []
affinity: {}
