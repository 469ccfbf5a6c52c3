server:
  workers: 3
  limits:
    maxMessageBytes: 67108864
    maxRows: 20000000
    maxMarketRows: 2000000
    maxProblemRows: 50000
    maxKinds: 100
    maxCells: 1000000
    maxInstances: 1000000
    maxAgents: 1000000000000
    maxIdBytes: 0
    maxWorkSteps: 120000000000
    maxBytesInFlight: 1073741824
    maxStreamBytesInFlight: 33554432
    maxOpenStreams: 64
  timeouts:
    readSeconds: 20
    writeSeconds: 90
    idleSeconds: 3661
    keepAliveSeconds: 15
    maxConnectionAgeSeconds: 0
    maxStreamAgeSeconds: 600
    drainDelaySeconds: 10
    drainSeconds: 60
  page:
    enabled: false
