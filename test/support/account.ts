import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { ApplyResult } from "../../src/apply/types";
import type { Connection } from "../../src/aws/calls/connection";
import { connect } from "../../src/aws/identity/connect";
import type { AwsSettings } from "../../src/aws/identity/settings";
import type { Plan } from "../../src/plan/types";
import { runApply } from "../../src/run/apply";
import { runPlan, type PlanOptions } from "../../src/run/plan";
import { planUndo, runUndo } from "../../src/run/undo";
import type { RunControl } from "../../src/scan/progress";
import { loopbackEnv, useEnv } from "./environment";
import { startFakeAws } from "./fake-aws";
import type { FakeAws, TagsInput } from "./fake-aws/types";
import { mappingOf } from "./mappings";

export const NEEDS_ENV = { defaults: { env: "unknown" } };

type Options = Partial<Omit<PlanOptions, "mapping"> & Parameters<typeof runApply>[2]> &
  RunControl & { mapping?: unknown; settings?: AwsSettings };

/** A fresh fake account and journal for each test. Each step has a connection of its own. */
export function useAccount() {
  const connections: Connection[] = [];
  const lastReadings = new WeakMap();
  const account = {
    aws: undefined as unknown as FakeAws,
    folder: "",
    journal: "",

    async connect(settings: AwsSettings = {}) {
      const connection = await connect(settings);
      connections.push(connection);
      return connection;
    },

    async plan(options: Options = {}, connection?: Connection) {
      const mapping = mappingOf(options.mapping ?? NEEDS_ENV);
      const kinds = options.kinds ?? [...new Set(account.aws.resources().map(({ kind }) => kind))];
      connection ??= await account.connect(options.settings);
      const { plan, readings } = await runPlan(connection, { ...options, mapping, kinds }, options);
      lastReadings.set(connection, readings);
      return plan;
    },

    async apply(plan: Plan, options: Options = {}, connection?: Connection) {
      connection ??= await account.connect(options.settings);
      const readings = lastReadings.get(connection);
      lastReadings.delete(connection);
      return runApply(
        connection,
        plan,
        { journal: account.journal, readings, ...options },
        options,
      );
    },

    /** Plans and applies in one connection, as `pulumi up` does. */
    async up(options: Options = {}) {
      const connection = await account.connect(options.settings);
      return account.apply(await account.plan(options, connection), options, connection);
    },

    async undo(options: { run?: string; journal?: string } = {}) {
      const connection = await account.connect();
      const where = { journal: account.journal, ...options };
      const { plan, readings } = await planUndo(connection, where);
      return { plan, result: await runUndo(connection, plan, { ...where, readings }) };
    },

    /** Adds resources named `PREFIX-000` and so on. */
    addMany(kind: string, count: number, tags: TagsInput = {}, prefix = "r") {
      const ids = Array.from({ length: count }, (_, n) => `${prefix}-${`${n}`.padStart(3, "0")}`);
      for (const id of ids) account.aws.add({ kind, id, tags });
      return ids;
    },

    journalFiles() {
      const folder = join(account.journal, account.aws.accountId);
      return readdirSync(folder).map((name) => join(folder, name));
    },

    journalLines() {
      const texts = account.journalFiles().map((file) => readFileSync(file, "utf8").trim());
      return texts.flatMap((text) => text.split("\n").map((line) => JSON.parse(line)));
    },
  };

  // A new port for each test also gives it pacers of its own.
  beforeEach(async () => {
    account.aws = await startFakeAws();
    account.folder = mkdtempSync(join(tmpdir(), "tag-policy-"));
    account.journal = join(account.folder, "journal");
    useEnv(loopbackEnv(account.aws.url));
  });
  afterEach(async () => {
    for (const connection of connections.splice(0)) connection.close();
    rmSync(account.folder, { recursive: true, force: true });
    await account.aws.close();
  });
  return account;
}

/** Each change's outcome, by `id key`. */
export function outcomes({ results }: ApplyResult) {
  return Object.fromEntries(
    results.map(({ id, change, outcome }) => [`${id} ${change.key}`, outcome]),
  );
}

export function tally({ results }: ApplyResult) {
  const counts: Record<string, number> = {};
  for (const { outcome } of results) counts[outcome] = (counts[outcome] ?? 0) + 1;
  return counts;
}

/** The pending changes, as `id key=value`. */
export function pending({ resources }: Pick<Plan, "resources">) {
  return resources.flatMap(({ id, changes }) => changes.map((c) => `${id} ${c.key}=${c.newValue}`));
}
