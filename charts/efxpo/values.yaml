# docs/deployment.md explains these values. values.schema.json refuses any other key. What passes straight into a
# manifest, such as affinity, is left for the API server to judge.

image:
  # No image is published. This is the name that `docker build -t efxpo:0.3.0 .` gives.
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
  # Where traces and metrics go, such as http://collector.monitoring:4317. Empty exports nothing. If Prometheus
  # scrapes the metrics too, set OTEL_METRICS_EXPORTER to none in extraEnv, or they are stored twice.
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

# The alerts of docs/telemetry.md. They need serviceMonitor, and take the memory budget from server.limits, not extraEnv.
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
  # With a metrics adapter, these can follow efxpo_calls_waiting, efxpo_in_flight_bytes or efxpo_streams_open.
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
  # Egress is closed, but for DNS and the port of otlp.endpoint when that is set, and for these rules: say for a
  # mesh's control plane, or a collector whose pods listen on another port than its Service.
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

# `helm test` runs the image as a client. It sends one instance through the Service with the first API key, trusts
# exactly the certificate in tls.secretName, and fails unless it gets the only right answer.
test:
  # Under tls.clientCa, the Secret whose tls.crt and tls.key it presents. Empty means tls.secretName, which works if
  # that was issued for clients as well.
  clientSecretName: ""
  # How long it keeps trying to reach the service.
  timeoutSeconds: 60

# On OpenShift, which assigns its own ids, set the three numbers to null.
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

# Choose these at the install. An upgrade that renames the Deployment replaces it and the Services, with a gap in
# service, and one that would change only its selector is refused. A Service's name must start with a letter, so the
# release 2026-q1 gets efxpo-2026-q1-efxpo.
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
