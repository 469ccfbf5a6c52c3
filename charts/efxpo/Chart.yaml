apiVersion: v2
name: efxpo
description: A gRPC service that divides indivisible goods or chores fairly and without waste
type: application
version: 0.3.0
appVersion: 0.3.0
kubeVersion: ">=1.27.0-0"
keywords: [fair-division, allocation, grpc]
