import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Plan } from "../../src/plan/types";

export const ACCOUNT = "111122223333";
export const SECRET = "MARKED-SECRET";

export const groupArn = (name: string, account = ACCOUNT) =>
  `arn:aws:logs:us-east-1:${account}:log-group:${name}`;

export function managed(type: string, name: string, attributes: object, more: object = {}) {
  const provider = 'provider["registry.terraform.io/hashicorp/aws"]';
  const instances = [{ attributes: { password: SECRET, ...attributes }, private: SECRET }];
  return { mode: "managed", type, name, provider, instances, ...more };
}

/** A log group in Terraform's state. */
export function group(name: string, tags: object | null = null, defaults = {}, account = ACCOUNT) {
  const attributes = { arn: groupArn(name, account), id: name, tags };
  return managed("aws_cloudwatch_log_group", name, {
    ...attributes,
    tags_all: { ...defaults, ...tags },
  });
}

export function terraformState(...resources: object[]) {
  const outputs = { password: { value: SECRET } };
  return { version: 4, terraform_version: "1.11.4", lineage: "1", outputs, resources };
}

export const PROVIDER = "urn:pulumi:prod::shop::pulumi:providers:aws::default";

/** A log group in Pulumi's state. */
export function pulumiGroup(name: string, tags?: object, more: object = {}) {
  const type = "aws:cloudwatch/logGroup:LogGroup";
  return {
    urn: `urn:pulumi:prod::shop::${type}::${name}`,
    ...{ type, id: name, custom: true, provider: `${PROVIDER}::1` },
    inputs: { tags, password: SECRET },
    outputs: { arn: groupArn(name), tags, tagsAll: tags, password: SECRET },
    ...more,
  };
}

export function pulumiExport(...resources: object[]) {
  return { version: 3, deployment: { manifest: {}, resources } };
}

export function bytesOf(content: unknown) {
  if (Buffer.isBuffer(content)) return content;
  return Buffer.from(typeof content === "string" ? content : JSON.stringify(content, null, 2));
}

export function writeAll(folder: string, files: Record<string, unknown>) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), bytesOf(content));
  }
  return folder;
}

/** The changes that are held back, as `address key=value`. */
export function held({ iac = [] }: Plan) {
  return iac.flatMap(({ resources }) =>
    resources.flatMap(({ address, changes }) =>
      changes.map((it) => `${address.replace(/.*::/, "")} ${it.key}=${it.newValue}`),
    ),
  );
}
