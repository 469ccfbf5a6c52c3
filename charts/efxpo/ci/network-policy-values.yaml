networkPolicy:
  enabled: true
  clients: []
  scrapers:
    - namespaceSelector:
        matchLabels: {kubernetes.io/metadata.name: monitoring}
  extraEgress:
    - ports: [{port: 15012}]
