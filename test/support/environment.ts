import { devNull } from "node:os";
import { CI_VARIABLES, KUBERNETES_VARIABLE } from "../../src/run/journal-warning";

/** Nothing listens here, so a test that forgets to start a server fails instead of reaching AWS. */
const NOWHERE = "http://127.0.0.1:9";
const LEADS_OUTSIDE = /^(AWS_|TF_AWS_|PULUMI_|GITHUB_STEP_SUMMARY$|(HTTPS?|ALL|NO)_PROXY$)/i;
/** With these, a run that writes would give a warning only on some machines. */
const NAMES_THE_MACHINE = [...CI_VARIABLES, KUBERNETES_VARIABLE];

/** This process's environment, with every route to a real account replaced by `endpoint`. */
export function loopbackEnv(endpoint = NOWHERE): Record<string, string> {
  const kept = Object.entries(process.env).filter(
    ([name]) => !LEADS_OUTSIDE.test(name) && !NAMES_THE_MACHINE.includes(name),
  );
  return {
    ...(Object.fromEntries(kept) as Record<string, string>),
    AWS_ENDPOINT_URL: endpoint,
    AWS_ACCESS_KEY_ID: "testing",
    AWS_SECRET_ACCESS_KEY: "testing",
    AWS_REGION: "us-east-1",
    AWS_CONFIG_FILE: devNull,
    AWS_SHARED_CREDENTIALS_FILE: devNull,
    AWS_EC2_METADATA_DISABLED: "true",
  };
}

/** Makes `env` this process's whole environment. */
export function useEnv(env: Record<string, string | undefined>) {
  for (const name of Object.keys(process.env)) Reflect.deleteProperty(process.env, name);
  for (const [name, value] of Object.entries(env)) {
    if (value !== undefined) process.env[name] = value;
  }
}
