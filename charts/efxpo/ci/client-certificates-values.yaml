tls:
  secretName: server-tls
  clientCa:
    secretName: callers
    key: authorities.pem
test:
  clientSecretName: caller-tls
