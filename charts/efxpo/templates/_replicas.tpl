{{/*
The Deployment's `replicas`, or nothing where the autoscaler is to keep the count.

Leaving the field out is not always safe: a new Deployment then has one pod, and so has one from which Helm takes the
field away. Stating it is not free either, since a rollback applies the stated count again. So under autoscaling it is
stated only in those two cases.
*/}}
{{- define "efxpo.replicas" -}}
{{- $namespace := .Release.Namespace -}}
{{- $least := int .Values.autoscaling.minReplicas -}}
{{- $live := lookup "apps/v1" "Deployment" $namespace (include "efxpo.fullname" .) -}}
{{- if not .Values.autoscaling.enabled -}}
  {{- int .Values.replicaCount -}}
{{- else if $live -}}
  {{- if include "efxpo.helmHoldsReplicas" (list . $live) }}{{ max $live.spec.replicas $least }}{{ end -}}
{{- else if lookup "apps/v1" "Deployment" $namespace "" -}}
  {{- /* Even an empty list shows that there is a cluster to ask. `helm template` has none, and states no count. */ -}}
  {{- $least -}}
{{- end -}}
{{- end -}}

{{/* Takes (list $ deployment), and is not empty if Helm would reset the count once the manifest lacks it. */}}
{{- define "efxpo.helmHoldsReplicas" -}}
{{- $root := first . -}}
{{- $metadata := (last .).metadata -}}
{{- $applier := "" -}}
{{- $owners := list -}}
{{- range $metadata.managedFields -}}
  {{- $fields := dig "fieldsV1" "f:spec" dict . -}}
  {{- if and (eq .operation "Apply") (hasKey $fields "f:selector") }}{{ $applier = .manager }}{{ end -}}
  {{- if hasKey $fields "f:replicas" }}{{ $owners = append $owners .manager }}{{ end -}}
{{- end -}}

{{- if and $applier (semverCompare ">=4.0.0-0" $root.Capabilities.HelmVersion.Version) -}}
  {{- /* Server-side apply resets a field when its last owner lets go. The autoscaler owns what it has changed. */ -}}
  {{- if deepEqual $owners (list $applier) }}true{{ end -}}
{{- else -}}
  {{- /* A patch from the client resets a field that the previous manifest had. */ -}}
  {{- $autoscaler := lookup "autoscaling/v2" "HorizontalPodAutoscaler" $metadata.namespace $metadata.name -}}
  {{- if or (not $autoscaler) (dig "annotations" "efxpo/states-replicas" "" $metadata) }}true{{ end -}}
{{- end -}}
{{- end -}}
