{{/* What the schema cannot say: values that are each in range, but would not work together. */}}
{{- define "efxpo.checks" -}}
{{- $values := .Values -}}
{{- $memory := $values.resources.limits.memory -}}

{{- $most := div (include "efxpo.heapBytes" .) 4 | mul 3 -}}
{{- with ($values.server.limits).maxBytesInFlight -}}
{{- if gt (int64 .) $most -}}
{{- printf "server.limits.maxBytesInFlight is %d: with resources.limits.memory %v it must be at most %d"
      (int64 .) $memory $most | fail -}}
{{- end -}}
{{- end -}}

{{- range $resource, $request := $values.resources.requests -}}
{{- with get $values.resources.limits $resource -}}
{{- $limit := include "efxpo.amount" (list $resource .) | int64 -}}
{{- if gt (include "efxpo.amount" (list $resource $request) | int64) $limit -}}
{{- printf "resources.requests.%s is %v: it must be at most resources.limits.%s, %v"
      $resource $request $resource . | fail -}}
{{- end -}}
{{- end -}}
{{- end -}}

{{- /* Helm would point the Services at the new label before it learns that the Deployment cannot follow. */ -}}
{{- with lookup "apps/v1" "Deployment" .Release.Namespace (include "efxpo.fullname" .) -}}
{{- $installed := dig "spec" "selector" "matchLabels" "app.kubernetes.io/name" "" . -}}
{{- $isOurs := dig "metadata" "labels" "app.kubernetes.io/instance" "" . | eq $.Release.Name -}}
{{- if and $isOurs (ne $installed (include "efxpo.name" $)) -}}
{{- printf "nameOverride must stay %q: it is in the selector of the Deployment %s, which cannot change"
      $installed .metadata.name | fail -}}
{{- end -}}
{{- end -}}

{{- if and $values.tls.clientCa.secretName (not $values.tls.secretName) -}}
{{- fail "tls.clientCa.secretName needs tls.secretName: client certificates are part of TLS" -}}
{{- end -}}

{{- if eq (int $values.service.grpcPort) (int $values.service.httpPort) -}}
{{- fail "service.grpcPort and service.httpPort must differ" -}}
{{- end -}}

{{- if $values.autoscaling.enabled -}}
{{- if gt (int $values.autoscaling.minReplicas) (int $values.autoscaling.maxReplicas) -}}
{{- fail "autoscaling.minReplicas must be at most autoscaling.maxReplicas" -}}
{{- end -}}
{{- if not (or (dig "requests" "cpu" "" $values.resources) $values.resources.limits.cpu) -}}
{{- fail "autoscaling needs resources.requests.cpu: its target is a share of that" -}}
{{- end -}}
{{- end -}}

{{- if and $values.grpcRoute.enabled (not $values.grpcRoute.parentRefs) -}}
{{- fail "grpcRoute.enabled needs grpcRoute.parentRefs: name the Gateway" -}}
{{- end -}}

{{- if and $values.ingress.enabled (not (or $values.ingress.grpc.host $values.ingress.http.host)) -}}
{{- fail "ingress.enabled needs ingress.grpc.host, ingress.http.host or both" -}}
{{- end -}}

{{- if and ($values.prometheusRule).enabled (not $values.serviceMonitor.enabled) -}}
{{- fail "prometheusRule.enabled needs serviceMonitor.enabled: the rules select what that scrapes" -}}
{{- end -}}

{{- $volumes := include "efxpo.serverSecrets" . | fromYaml | keys -}}
{{- range $values.extraVolumes -}}
{{- if has .name $volumes }}{{ printf "extraVolumes has %v, a name that is taken" .name | fail }}{{ end -}}
{{- $volumes = append $volumes .name -}}
{{- end -}}
{{- range $values.extraVolumeMounts -}}
{{- if not (has .name $volumes) }}{{ printf "extraVolumeMounts has %v, which is no volume" .name | fail }}{{ end -}}
{{- end -}}

{{- /* .NET ignores the case of a setting's name, and either of two spellings could win. */ -}}
{{- $settings := include "efxpo.settings" . | lower | fromYaml -}}
{{- range $values.extraEnv -}}
{{- if hasKey $settings (lower .name | replace ":" "__") -}}
{{- printf "extraEnv has %s, which the chart sets: use the chart's own value for it" .name | fail -}}
{{- end -}}
{{- end -}}

{{- range $label, $_ := $values.podLabels -}}
{{- if hasKey (print (include "efxpo.labels" $) "\n" (include "efxpo.serverSelector" $) | fromYaml) $label -}}
{{- printf "podLabels has %s, which the chart sets" $label | fail -}}
{{- end -}}
{{- end -}}
{{- end -}}
