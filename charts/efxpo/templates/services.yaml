{{- $grpcProtocol := .Values.tls.secretName | empty | ternary "kubernetes.io/h2c" "https" -}}
apiVersion: v1
kind: Service
metadata:
  {{- include "efxpo.metadata" (list . "") | nindent 2 }}
  {{- with .Values.service.annotations }}
  annotations:
    {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  type: {{ .Values.service.type }}
  selector:
    {{- include "efxpo.serverSelector" . | nindent 4 }}
  ports:
    - name: grpc
      port: {{ .Values.service.grpcPort }}
      targetPort: grpc
      appProtocol: {{ $grpcProtocol }}
    - name: http
      port: {{ .Values.service.httpPort }}
      targetPort: http
      appProtocol: {{ include "efxpo.scheme" . }}
---
# Its name resolves to every ready pod, for clients that balance and for Prometheus. The management port is here
# alone, so that a LoadBalancer never publishes it.
apiVersion: v1
kind: Service
metadata:
  {{- include "efxpo.metadata" (list . "-headless") | nindent 2 }}
    app.kubernetes.io/component: headless
spec:
  clusterIP: None
  selector:
    {{- include "efxpo.serverSelector" . | nindent 4 }}
  ports:
    - name: grpc
      port: 50051
      targetPort: grpc
      appProtocol: {{ $grpcProtocol }}
    - name: management
      port: 8081
      targetPort: management
      appProtocol: http
