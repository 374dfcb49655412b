type Environment = Readonly<Record<string, string | undefined>>;

/** Most CI systems set `CI`. The others here are those that do not. */
export const CI_VARIABLES = [
  "CI",
  "TF_BUILD",
  "JENKINS_URL",
  "CODEBUILD_BUILD_ID",
  "TEAMCITY_VERSION",
  "PULUMI_CI_SYSTEM",
];
export const KUBERNETES_VARIABLE = "KUBERNETES_SERVICE_HOST";

/**
 * What to say before the first write, if the default journal is on a disk that will not outlive the
 * run. A `journal` that is given, even a local folder, counts as a decision.
 */
export function journalWarning(
  journal: string | undefined,
  env: Environment = process.env,
): string | undefined {
  const isSet = (name: string): boolean => !/^(false|0|)$/i.test(env[name] ?? "");
  const isCi = CI_VARIABLES.some(isSet);
  if (journal !== undefined || !(isCi || isSet(KUBERNETES_VARIABLE))) return undefined;
  return (
    `The journal goes to .tag-policy/ on this ${isCi ? "CI runner" : "Kubernetes pod"} and will ` +
    "be lost with it, so that these changes cannot be undone. Set journal (--journal on the " +
    "command line) to a prefix such as s3://bucket/tag-policy, or to a folder that you keep."
  );
}
