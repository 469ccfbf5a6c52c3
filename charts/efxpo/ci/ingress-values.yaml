ingress:
  enabled: true
  className: nginx
  grpc:
    host: grpc.efxpo.example.com
    tlsSecretName: public-tls
    annotations:
      nginx.ingress.kubernetes.io/backend-protocol: GRPC
  http:
    host: efxpo.example.com
