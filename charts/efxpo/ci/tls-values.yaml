tls:
  secretName: server-tls
