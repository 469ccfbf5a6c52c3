# Ends TLS, and balances each gRPC call over two replicas. The file is both the static and the dynamic configuration.
global:
  checkNewVersion: false
  sendAnonymousUsage: false

entryPoints:
  grpc:
    address: ${FRONTEND}
    transport:
      respondingTimeouts:
        # The default of 60s counts a whole stream.
        readTimeout: 0s

providers:
  file:
    filename: ${FOLDER}/traefik.yml

tls:
  stores:
    default:
      defaultCertificate:
        certFile: ${FOLDER}/tls.crt
        keyFile: ${FOLDER}/tls.key

http:
  routers:
    efxpo:
      rule: PathPrefix(`/`)
      service: replicas
      tls: {}
  services:
    replicas:
      loadBalancer:
        servers:
          - url: h2c://${GRPC_0}
          - url: h2c://${GRPC_1}
        healthCheck:
          mode: grpc
          interval: 1s
          timeout: 5s
