import { journalWarning } from "../../src/run/journal-warning";

test.each([
  [undefined, { CI: "true" }, "CI runner"],
  [undefined, { TF_BUILD: "True" }, "CI runner"],
  [undefined, { KUBERNETES_SERVICE_HOST: "cluster" }, "Kubernetes pod"],
  [undefined, { CI: "false" }, undefined],
  [undefined, {}, undefined],
  ["s3://bucket/journal", { CI: "true" }, undefined],
  [".tag-policy", { CI: "true" }, undefined],
])("the journal %s with %j would be lost with: %s", (journal, env, machine) => {
  expect(journalWarning(journal, env)).toEqual(
    machine && expect.stringContaining(`on this ${machine} and will be lost`),
  );
});
