{{- define "efxpo.dnsEgress" -}}
- ports:
    - {port: 53, protocol: UDP}
    - {port: 53, protocol: TCP}
    {{- /* A policy sees the port of the pod, and OpenShift's DNS pods listen on this one. */}}
    - {port: 5353, protocol: UDP}
    - {port: 5353, protocol: TCP}
{{- end -}}

{{- define "efxpo.portOfUrl" -}}
{{- $given := index (splitList "/" .) 2 | regexFind ":[0-9]+$" | trimPrefix ":" -}}
{{- $given | default (hasPrefix "https" . | ternary 443 80) -}}
{{- end -}}

{{- if .Values.networkPolicy.enabled }}
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "efxpo.metadata" (list . "") | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "efxpo.serverSelector" . | nindent 6 }}
  policyTypes: [Ingress, Egress]
  ingress:
    - ports:
        - port: grpc
      from:
        - podSelector:
            matchLabels:
              {{- include "efxpo.testSelector" . | nindent 14 }}
    {{- /* A rule with an empty "from" would let everyone in, so an empty list of peers gets no rule. */}}
    {{- with .Values.networkPolicy.clients }}
    - ports:
        - port: grpc
        - port: http
      from:
        {{- toYaml . | nindent 8 }}
    {{- end }}
    {{- with .Values.networkPolicy.scrapers }}
    - ports:
        - port: management
      from:
        {{- toYaml . | nindent 8 }}
    {{- end }}
  {{- if or .Values.otlp.endpoint .Values.networkPolicy.extraEgress }}
  egress:
    {{- with .Values.otlp.endpoint }}
    {{- include "efxpo.dnsEgress" . | nindent 4 }}
    - ports:
        - port: {{ include "efxpo.portOfUrl" . }}
    {{- end }}
    {{- with .Values.networkPolicy.extraEgress }}
    {{- toYaml . | nindent 4 }}
    {{- end }}
  {{- end }}
---
# Lets `helm test` out, also in a namespace that denies by default.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "efxpo.metadata" (list . "-test") | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "efxpo.testSelector" . | nindent 6 }}
  policyTypes: [Ingress, Egress]
  egress:
    {{- include "efxpo.dnsEgress" . | nindent 4 }}
    - ports:
        - port: grpc
      to:
        - podSelector:
            matchLabels:
              {{- include "efxpo.serverSelector" . | nindent 14 }}
{{- end }}
