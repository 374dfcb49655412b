import { join } from "node:path";
import { startFakeAws } from "../support/fake-aws";
import { startProxy } from "../support/proxy";
import { fails, onePolicy, passes, useEngine } from "./engine";

const engine = useEngine();
const HUB = "222233334444";
const TARGET = "444455556666";
const roleIn = (account: string) => `arn:aws:iam::${account}:role/tagger`;

beforeEach(() => engine.declare(onePolicy({ kinds: ["s3-buckets"] })));

test("a profile from shared files and then assumeRole lead to an account, which can be forbidden", async () => {
  const { aws, project } = engine;
  aws.addAccessKey("hub-key", { account: HUB });
  aws.addRole(roleIn(TARGET));
  project.write({
    credentials: "[hub]\naws_access_key_id=hub-key\naws_secret_access_key=x\n",
    config: "[profile hub]\nregion=eu-west-1\n",
  });
  project.setConfig({
    "aws:profile": "hub",
    "aws:sharedCredentialsFiles": [join(project.dir, "credentials")],
    "aws:sharedConfigFiles": [join(project.dir, "config")],
    "aws:assumeRole": { roleArn: roleIn(TARGET) },
    "aws:forbiddenAccountIds": [TARGET],
  });
  const { output } = await fails(project.run(["preview"], { AWS_REGION: undefined }));
  expect(output).toContain(`account ${TARGET}, which is in forbiddenAccountIds`);
  expect(aws.calls).toMatchObject([
    { action: "AssumeRole", accessKey: "hub-key", region: "eu-west-1" },
    { action: "GetCallerIdentity", account: TARGET },
  ]);
});

test("a web identity reaches its account through the stack's proxy and CA bundle", async () => {
  const secure = await startFakeAws({ tls: true });
  const proxy = await startProxy(secure.url);
  try {
    secure.addRole(roleIn(HUB), { webIdentityToken: "oidc-token" });
    const config = {
      "aws:assumeRoleWithWebIdentity": { roleArn: roleIn(HUB), webIdentityToken: "oidc-token" },
      "aws:httpsProxy": proxy.url,
      "aws:customCaBundle": secure.caFile,
    };
    const preview = () => engine.project.run(["preview"], { AWS_ENDPOINT_URL: secure.url });
    engine.project.setConfig({ ...config, "aws:allowedAccountIds": [TARGET] });
    expect((await fails(preview())).output).toContain(`${HUB}, which is not in allowedAccountIds`);
    engine.project.setConfig({ ...config, "aws:allowedAccountIds": [HUB] });
    expect((await passes(preview())).output).toContain(`Account ${HUB} (us-east-1)`);
    expect(proxy.asked).toContain(new URL(secure.url).host);
  } finally {
    proxy.close();
    await secure.close();
  }
});

test("FIPS leads to the FIPS host", async () => {
  // The loopback proxy gets the request, and passes nothing on.
  const proxy = await startProxy(engine.aws.url);
  try {
    engine.project.setConfig({ "aws:useFipsEndpoint": "true", "aws:httpsProxy": proxy.url });
    await fails(engine.project.run(["preview"], { AWS_ENDPOINT_URL: undefined }));
    expect(proxy.asked).toEqual(["sts-fips.us-east-1.amazonaws.com:443"]);
  } finally {
    proxy.close();
  }
});
