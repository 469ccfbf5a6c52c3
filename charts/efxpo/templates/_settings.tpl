{{/* The server's environment, as a dictionary. Numbers pass through int64, or Helm would write 6.7108864e+07. */}}
{{- define "efxpo.settings" -}}
{{- $scheme := include "efxpo.scheme" . -}}
Kestrel__Endpoints__Grpc__Url: {{ $scheme }}://*:50051
Kestrel__Endpoints__Http__Url: {{ $scheme }}://*:8080
Kestrel__Endpoints__Management__Url: http://*:8081

{{- if .Values.tls.secretName }}
{{- range list "Grpc" "Http" }}
Kestrel__Endpoints__{{ . }}__Certificate__Path: /etc/efxpo/tls/tls.crt
Kestrel__Endpoints__{{ . }}__Certificate__KeyPath: /etc/efxpo/tls/tls.key
{{- if $.Values.tls.clientCa.secretName }}
Kestrel__Endpoints__{{ . }}__ClientCertificateMode: RequireCertificate
{{- end }}
{{- end }}
{{- end }}
{{- if .Values.tls.clientCa.secretName }}
EfxPo__Security__ClientCaFile: /etc/efxpo/client-ca/ca.crt
{{- end }}
{{- if .Values.apiKeys.secretName }}
EfxPo__Security__ApiKeysFile: /etc/efxpo/api-keys/keys
{{- end }}

{{- with .Values.server.workers }}
EfxPo__Workers: {{ int64 . | quote }}
{{- end }}
{{- range $name, $limit := .Values.server.limits }}
EfxPo__Limits__{{ title $name }}: {{ int64 $limit | quote }}
{{- end }}
{{- range $name, $seconds := .Values.server.timeouts }}
EfxPo__Timeouts__{{ trimSuffix "Seconds" $name | title }}: {{ include "efxpo.duration" $seconds | quote }}
{{- end }}
EfxPo__Page__Enabled: {{ quote .Values.server.page.enabled }}

{{- with .Values.otlp }}
{{- if .endpoint }}
OTEL_EXPORTER_OTLP_ENDPOINT: {{ quote .endpoint }}
OTEL_EXPORTER_OTLP_PROTOCOL: {{ .protocol }}
OTEL_TRACES_SAMPLER: parentbased_traceidratio
OTEL_TRACES_SAMPLER_ARG: {{ quote .samplingRatio }}
{{- end }}
{{- end }}
{{- end -}}

{{/* Seconds as hh:mm:ss. */}}
{{- define "efxpo.duration" -}}
{{- printf "%02d:%02d:%02d" (div . 3600) (mod (div . 60) 60) (mod . 60) -}}
{{- end -}}

{{/* A Kubernetes quantity as a whole number: of bytes, or of thousandths of a CPU. Takes (list resource quantity). */}}
{{- define "efxpo.amount" -}}
{{- $units := dict "" 1 "m" 1e-3 "k" 1e3 "M" 1e6 "G" 1e9 "T" 1e12 "Ki" 0x1p10 "Mi" 0x1p20 "Gi" 0x1p30 "Ti" 0x1p40 -}}
{{- $text := last . | toString -}}
{{- $unit := regexFind "[mkKMGT]i?$" $text -}}
{{- mulf (trimSuffix $unit $text) (get $units $unit) (first . | eq "cpu" | ternary 1000 1) | ceil | int64 -}}
{{- end -}}

{{/* .NET gives its heap three quarters of a container's memory limit. */}}
{{- define "efxpo.heapBytes" -}}
{{- div (include "efxpo.amount" (list "memory" .Values.resources.limits.memory) | mul 3) 4 -}}
{{- end -}}

{{/* The server's MaxBytesInFlight. */}}
{{- define "efxpo.budgetBytes" -}}
{{- $usual := div (include "efxpo.heapBytes" .) 2 | min 0x80000000 -}}
{{- (.Values.server.limits).maxBytesInFlight | default $usual | int64 -}}
{{- end -}}
