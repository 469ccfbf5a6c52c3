{{- define "efxpo.name" -}}
{{- .Values.nameOverride | default .Chart.Name | trunc 63 | trimAll "-." -}}
{{- end -}}

{{/* A Service's name: a letter first, no dots, and at most 54 characters, so that "-headless" still fits. */}}
{{- define "efxpo.fullname" -}}
{{- $name := include "efxpo.name" . -}}
{{- $joined := contains $name .Release.Name | ternary .Release.Name (printf "%s-%s" .Release.Name $name) -}}
{{- $wanted := .Values.fullnameOverride | default $joined | replace "." "-" -}}
{{- regexReplaceAll "^[0-9]" $wanted "efxpo-${0}" | trunc 54 | trimAll "-" -}}
{{- end -}}

{{- define "efxpo.releaseLabels" -}}
app.kubernetes.io/name: {{ include "efxpo.name" . | quote }}
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end -}}

{{/* The component keeps the test's pod out of the Services, the Deployment and its disruption budget. */}}
{{- define "efxpo.serverSelector" -}}
{{ include "efxpo.releaseLabels" . }}
app.kubernetes.io/component: server
{{- end -}}

{{- define "efxpo.testSelector" -}}
{{ include "efxpo.releaseLabels" . }}
app.kubernetes.io/component: test
{{- end -}}

{{- define "efxpo.labels" -}}
{{ include "efxpo.releaseLabels" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
helm.sh/chart: {{ printf "%s-%s" .Chart.Name .Chart.Version | replace "+" "_" }}
{{- end -}}

{{/* Takes (list $ suffix), and ends within the labels, so that more can follow. */}}
{{- define "efxpo.metadata" -}}
{{- $root := first . -}}
name: {{ print (include "efxpo.fullname" $root) (last .) | quote }}
namespace: {{ $root.Release.Namespace | quote }}
labels:
  {{- include "efxpo.labels" $root | nindent 2 }}
{{- end -}}

{{- define "efxpo.scheme" -}}
{{- if .Values.tls.secretName }}https{{ else }}http{{ end -}}
{{- end -}}
