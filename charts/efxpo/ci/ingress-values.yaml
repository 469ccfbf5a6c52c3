ingress:
  enabled: true
  className: haproxy
  grpc:
    host: grpc.efxpo.example.com
    tlsSecretName: public-tls
    annotations:
      haproxy.org/server-proto: h2
  http:
    host: efxpo.example.com
