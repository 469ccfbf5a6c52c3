{{- include "efxpo.checks" . -}}
{{- $secrets := include "efxpo.serverSecrets" . | fromYaml -}}
{{- $timeouts := .Values.server.timeouts -}}
{{- $replicas := include "efxpo.replicas" . -}}
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "efxpo.metadata" (list . "") | nindent 2 }}
  {{- if and $replicas .Values.autoscaling.enabled }}
  annotations:
    efxpo/states-replicas: "true"
  {{- end }}
spec:
  {{- with $replicas }}
  replicas: {{ . }}
  {{- end }}
  strategy:
    type: RollingUpdate
    rollingUpdate:
      maxUnavailable: 0
      maxSurge: 25%
  selector:
    matchLabels:
      {{- include "efxpo.serverSelector" . | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "efxpo.labels" . | nindent 8 }}
        app.kubernetes.io/component: server
        {{- with .Values.podLabels }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
      {{- with .Values.podAnnotations }}
      annotations:
        {{- toYaml . | nindent 8 }}
      {{- end }}
    spec:
      {{- include "efxpo.pod" . | nindent 6 }}
      {{- /* After the drain, the last traces and metrics may each wait 5 seconds for a collector. */}}
      terminationGracePeriodSeconds: {{ add $timeouts.drainDelaySeconds $timeouts.drainSeconds 15 }}
      containers:
        - name: server
          {{- include "efxpo.container" . | nindent 10 }}
          ports:
            - name: grpc
              containerPort: 50051
            - name: http
              containerPort: 8080
            - name: management
              containerPort: 8081
          env:
            {{- /* These come first, so that otlp.endpoint can refer to one of them as $(NAME). */}}
            {{- with .Values.extraEnv }}
            {{- toYaml . | nindent 12 }}
            {{- end }}
            {{- range $name, $value := include "efxpo.settings" . | fromYaml }}
            - name: {{ $name }}
              value: {{ quote $value }}
            {{- end }}
          {{- /* The management port is plain whatever the others demand. The timeouts allow for a throttled CPU. */}}
          startupProbe:
            httpGet: {path: /healthz, port: management}
            periodSeconds: 1
            timeoutSeconds: 5
            failureThreshold: 60
          readinessProbe:
            httpGet: {path: /readyz, port: management}
            periodSeconds: 5
            timeoutSeconds: 5
          livenessProbe:
            httpGet: {path: /healthz, port: management}
            periodSeconds: 10
            timeoutSeconds: 10
            failureThreshold: 6
          resources:
            {{- toYaml .Values.resources | nindent 12 }}
          {{- if or $secrets .Values.extraVolumeMounts }}
          volumeMounts:
            {{- include "efxpo.secretMounts" $secrets | trim | nindent 12 }}
            {{- with .Values.extraVolumeMounts }}
            {{- toYaml . | nindent 12 }}
            {{- end }}
          {{- end }}
      {{- if or $secrets .Values.extraVolumes }}
      volumes:
        {{- include "efxpo.secretVolumes" $secrets | trim | nindent 8 }}
        {{- with .Values.extraVolumes }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
      {{- end }}
      {{- with .Values.affinity }}
      affinity:
        {{- toYaml . | nindent 8 }}
      {{- end }}
      {{- with .Values.topologySpreadConstraints }}
      topologySpreadConstraints:
        {{- $selector := dict "matchLabels" (include "efxpo.serverSelector" $ | fromYaml) }}
        {{- range . }}
        {{- set (deepCopy .) "labelSelector" (.labelSelector | default $selector) | list | toYaml | nindent 8 }}
        {{- end }}
      {{- end }}
