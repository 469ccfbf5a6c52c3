grpcRoute:
  enabled: true
  parentRefs:
    - {name: public, namespace: gateways}
  hostnames: [efxpo.example.com]
  annotations: {example.com/team: planning}
service:
  grpcPort: 443
  annotations: {example.com/team: planning}
