{{/* What the server's pods and the test's pod have in common. */}}
{{- define "efxpo.pod" -}}
automountServiceAccountToken: false
{{- /* Service links would add a variable for every Service in the namespace, and the server reads its environment. */}}
enableServiceLinks: false
securityContext:
  {{- toYaml .Values.podSecurityContext | nindent 2 }}
{{- range $field := list "imagePullSecrets" "serviceAccountName" "priorityClassName" "nodeSelector" "tolerations" }}
{{- with get $.Values $field }}
{{ dict $field . | toYaml }}
{{- end }}
{{- end }}
{{- end -}}

{{- define "efxpo.container" -}}
{{- $image := .Values.image -}}
{{- $tag := $image.tag | default .Chart.AppVersion -}}
{{- if not (kindIs "string" $tag) }}{{ $tag = int64 $tag }}{{ end -}}
{{- $version := $image.digest | empty | ternary (print ":" $tag) (print "@" $image.digest) -}}
image: {{ print $image.repository $version | quote }}
imagePullPolicy: {{ $image.pullPolicy }}
terminationMessagePolicy: FallbackToLogsOnError
securityContext:
  {{- toYaml .Values.securityContext | nindent 2 }}
{{- end -}}

{{/*
A pod's Secrets are a dictionary from a folder under /etc/efxpo to the Secret's name and its files (file: key).
Only those files are mounted, so an authority's private key in the same Secret stays out of the pod.
*/}}
{{- define "efxpo.secretVolumes" -}}
{{- range $folder, $secret := . }}
- name: {{ $folder }}
  secret:
    secretName: {{ $secret.name | quote }}
    defaultMode: 288 # 0440
    items:
      {{- range $file, $key := $secret.files }}
      - key: {{ $key | quote }}
        path: {{ $file }}
      {{- end }}
{{- end }}
{{- end -}}

{{- define "efxpo.secretMounts" -}}
{{- range $folder, $_ := . }}
- name: {{ $folder }}
  mountPath: /etc/efxpo/{{ $folder }}
  readOnly: true
{{- end }}
{{- end -}}

{{- define "efxpo.serverSecrets" -}}
{{- with .Values.tls.secretName }}
tls: {name: {{ quote . }}, files: {tls.crt: tls.crt, tls.key: tls.key}}
{{- end }}
{{- with .Values.tls.clientCa.secretName }}
client-ca: {name: {{ quote . }}, files: {ca.crt: {{ quote $.Values.tls.clientCa.key }}}}
{{- end }}
{{- include "efxpo.apiKeysSecret" . }}
{{- end -}}

{{- define "efxpo.testSecrets" -}}
{{- with .Values.tls.secretName }}
tls: {name: {{ quote . }}, files: {tls.crt: tls.crt}}
{{- end }}
{{- if .Values.tls.clientCa.secretName }}
client:
  name: {{ .Values.test.clientSecretName | default .Values.tls.secretName | quote }}
  files: {tls.crt: tls.crt, tls.key: tls.key}
{{- end }}
{{- include "efxpo.apiKeysSecret" . }}
{{- end -}}

{{- define "efxpo.apiKeysSecret" -}}
{{- with .Values.apiKeys.secretName }}
api-keys: {name: {{ quote . }}, files: {keys: {{ quote $.Values.apiKeys.key }}}}
{{- end }}
{{- end -}}

{{/* `helm uninstall` leaves a hook behind, so the test deletes its pod. An older Helm would then fail on --logs. */}}
{{- define "efxpo.deletesTestPod" -}}
{{- if semverCompare ">=4.2.0-0" .Capabilities.HelmVersion.Version }}true{{ end -}}
{{- end -}}
