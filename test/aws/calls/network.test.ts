import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { useAccount } from "../../support/account";
import { startFakeAws } from "../../support/fake-aws";
import type { FakeAws } from "../../support/fake-aws/types";
import { startProxy } from "../../support/proxy";

const account = useAccount();
const ONCE = { retry: { maxAttempts: 1 } };
const SECURE_ACCOUNT = "444455556666";
let secure: FakeAws;
let proxy: Awaited<ReturnType<typeof startProxy>>;

beforeAll(async () => {
  secure = await startFakeAws({ tls: true, accountId: SECURE_ACCOUNT });
});
afterAll(() => secure.close());
beforeEach(async () => {
  proxy = await startProxy(secure.url);
});
afterEach(() => proxy.close());

const setEnv = (env: Record<string, string | undefined>) => Object.assign(process.env, env);
const trustSecure = () => setEnv({ AWS_ENDPOINT_URL: secure.url, AWS_CA_BUNDLE: secure.caFile });

function writeConfig(text: string) {
  setEnv({ AWS_CONFIG_FILE: join(account.folder, "config") });
  writeFileSync(process.env.AWS_CONFIG_FILE!, text);
}

test("a private certificate is trusted only through AWS_CA_BUNDLE", async () => {
  setEnv({ AWS_ENDPOINT_URL: secure.url });
  await expect(account.connect()).rejects.toThrow(/AWS cannot be reached.*certificate.*CA bundle/);
  trustSecure();
  expect((await account.connect()).accountId).toBe(SECURE_ACCOUNT);
  setEnv({ AWS_CA_BUNDLE: join(account.folder, "absent.pem") });
  await expect(account.connect()).rejects.toThrow(/CA bundle cannot be read.*absent\.pem/);
});

test.each(["HTTPS_PROXY", "https_proxy"])("%s is used, with the CA bundle", async (name) => {
  trustSecure();
  setEnv({ [name]: proxy.url });
  expect((await account.connect()).accountId).toBe(SECURE_ACCOUNT);
  expect(proxy.asked).toEqual([new URL(secure.url).host]);
});

test.each([
  ["127.0.0.1", 0],
  ["example.com, 127.0.0.1:PORT", 0],
  ["*", 0],
  ["127.0.0.1:1", 1],
  ["27.0.0.1", 1],
])("with NO_PROXY=%s the proxy is asked %i times", async (hosts, times) => {
  trustSecure();
  setEnv({ HTTPS_PROXY: proxy.url, NO_PROXY: hosts.replace("PORT", new URL(secure.url).port) });
  await account.connect();
  expect(proxy.asked).toHaveLength(times);
});

test("a proxy that never lets a connection through cannot hang the run", async () => {
  trustSecure();
  proxy.isSilent = true;
  const settings = { ...ONCE, httpsProxy: proxy.url, bounds: { connect: 300 } };
  await expect(account.connect(settings)).rejects.toThrow(/did not establish a connection/);
});

test("a bad proxy setting is refused without showing its password", async () => {
  const error = await account
    .connect({ httpsProxy: "socks5://me:hush@127.0.0.1:1" })
    .catch((e) => e);
  expect(error.message).toMatch(/not an HTTP or HTTPS URL/);
  expect(error.message).not.toContain("hush");
});

test("FIPS chooses the FIPS host", async () => {
  // The loopback proxy gets the request, and passes nothing on.
  setEnv({ AWS_ENDPOINT_URL: "" });
  const settings = { ...ONCE, httpsProxy: proxy.url, useFipsEndpoint: true };
  await expect(account.connect(settings)).rejects.toThrow();
  expect(proxy.asked).toEqual(["sts-fips.us-east-1.amazonaws.com:443"]);
});

test("endpoints go by setting, then variable for the service, then for all, then config file", async () => {
  const reached = async (settings = {}) => (await account.connect(settings)).accountId;
  const { url, accountId } = account.aws;
  writeConfig(
    `[default]\nservices = own\nendpoint_url = ${url}\n[services own]\nsts =\n  endpoint_url = ${secure.url}\n`,
  );
  setEnv({ AWS_CA_BUNDLE: secure.caFile });
  expect(await reached()).toBe(accountId);
  setEnv({ AWS_ENDPOINT_URL_STS: secure.url });
  expect(await reached()).toBe(SECURE_ACCOUNT);
  expect(await reached({ endpoints: { sts: url }, useFipsEndpoint: true })).toBe(accountId);
  // Should the config file be missed, the proxy keeps the call from leaving.
  setEnv({ AWS_ENDPOINT_URL_STS: "", AWS_ENDPOINT_URL: "", HTTPS_PROXY: proxy.url });
  expect(await reached()).toBe(SECURE_ACCOUNT);
});

test("the region goes by setting, AWS_REGION, AWS_DEFAULT_REGION, then the profile", async () => {
  const region = async (settings = {}) => (await account.connect(settings)).region;
  setEnv({ AWS_REGION: "" });
  await expect(region()).rejects.toThrow(/No AWS region is set\. Set AWS_REGION/);
  expect(await region({ regions: ["sa-east-1"] })).toBe("sa-east-1");
  writeConfig("[default]\nregion = eu-north-1\n");
  expect(await region({ regions: ["sa-east-1"] })).toBe("eu-north-1");
  setEnv({ AWS_DEFAULT_REGION: "eu-west-2" });
  expect(await region()).toBe("eu-west-2");
  setEnv({ AWS_REGION: "eu-west-3" });
  expect(await region()).toBe("eu-west-3");
  expect(await region({ region: "us-west-2" })).toBe("us-west-2");
  await expect(region({ region: "us-east-1a" })).rejects.toThrow(/not an AWS region/);
});
