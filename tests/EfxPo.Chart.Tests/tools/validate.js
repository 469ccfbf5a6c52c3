// Checks the custom resources on standard input against the schemas of Gateway API and Prometheus Operator, which the
// tests' control plane does not have. It finds missing fields and bad values, but not a misspelt optional field.
import { readFileSync } from "node:fs";
import { parseAllDocuments } from "yaml";

/** @type {Record<string, string>} */
const customPackages = {
  "gateway.networking.k8s.io/v1": "@kubernetes-models/gateway-api",
  "monitoring.coreos.com/v1": "@kubernetes-models/prometheus-operator",
};

let count = 0;
for (const document of parseAllDocuments(readFileSync(0, "utf8"))) {
  if (document.errors.length > 0) throw document.errors[0];
  const manifest = document.toJS();
  const source = customPackages[manifest?.apiVersion];
  if (source === undefined) continue;

  const { apiVersion, kind, metadata } = manifest;
  const models = await import(`${source}/${apiVersion}/${kind}`);
  try {
    new models[kind](manifest).validate();
  } catch (error) {
    console.error(`${kind} ${metadata.name}: ${error}`);
    process.exitCode = 1;
  }
  count++;
}
if (count === 0) throw new Error("there were no custom resources");
