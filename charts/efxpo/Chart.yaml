apiVersion: v2
name: efxpo
description: A gRPC service that divides two kinds of indivisible goods so that the result is EFX and Pareto optimal
type: application
version: 0.3.0
appVersion: 0.3.0
kubeVersion: ">=1.27.0-0"
keywords: [fair-division, allocation, grpc]
