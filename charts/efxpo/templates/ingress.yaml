{{- range $port := list "grpc" "http" }}
{{- $ingress := get $.Values.ingress $port }}
{{- if and $.Values.ingress.enabled $ingress.host }}
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  {{- include "efxpo.metadata" (list $ (print "-" $port)) | nindent 2 }}
  {{- with $ingress.annotations }}
  annotations:
    {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  {{- with $.Values.ingress.className }}
  ingressClassName: {{ quote . }}
  {{- end }}
  {{- with $ingress.tlsSecretName }}
  tls:
    - secretName: {{ quote . }}
      hosts: [{{ quote $ingress.host }}]
  {{- end }}
  rules:
    - host: {{ quote $ingress.host }}
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service:
                name: {{ include "efxpo.fullname" $ | quote }}
                port:
                  name: {{ $port }}
{{- end }}
{{- end }}
