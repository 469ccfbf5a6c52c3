apiKeys:
  secretName: api-keys
  key: current
