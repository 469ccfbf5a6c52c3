{{- $secrets := include "efxpo.testSecrets" . | fromYaml -}}
apiVersion: v1
kind: Pod
metadata:
  {{- include "efxpo.metadata" (list . "-test") | nindent 2 }}
    app.kubernetes.io/component: test
  annotations:
    helm.sh/hook: test
    helm.sh/hook-delete-policy: before-hook-creation
      {{- if include "efxpo.deletesTestPod" . }},hook-succeeded,hook-failed{{ end }}
spec:
  {{- include "efxpo.pod" . | nindent 2 }}
  restartPolicy: Never
  containers:
    - name: call
      {{- include "efxpo.container" . | nindent 6 }}
      args:
        - test-call
        - --url={{ include "efxpo.scheme" . }}://{{ include "efxpo.fullname" . }}:{{ .Values.service.grpcPort }}
        - --timeout-seconds={{ .Values.test.timeoutSeconds }}
        {{- if .Values.tls.secretName }}
        - --server-certificate=/etc/efxpo/tls/tls.crt
        {{- end }}
        {{- if .Values.tls.clientCa.secretName }}
        - --client-certificate=/etc/efxpo/client/tls.crt
        - --client-key=/etc/efxpo/client/tls.key
        {{- end }}
        {{- if .Values.apiKeys.secretName }}
        - --api-keys=/etc/efxpo/api-keys/keys
        {{- end }}
      resources:
        requests: {cpu: 100m, memory: 128Mi}
        limits: {cpu: 500m, memory: 128Mi}
      {{- with $secrets }}
      volumeMounts:
        {{- include "efxpo.secretMounts" . | trim | nindent 8 }}
      {{- end }}
  {{- with $secrets }}
  volumes:
    {{- include "efxpo.secretVolumes" . | trim | nindent 4 }}
  {{- end }}
  {{- with dig "nodeAffinity" "" (.Values.affinity | default dict) }}
  affinity:
    nodeAffinity:
      {{- toYaml . | nindent 6 }}
  {{- end }}
