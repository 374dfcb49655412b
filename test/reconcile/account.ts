import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { connect, type Session } from "../../src/aws/session";
import type { AwsSettings } from "../../src/aws/settings";
import { applyPlan, type ApplyOptions } from "../../src/reconcile/apply";
import { makePlan, type PlanOptions } from "../../src/reconcile/plan";
import type { ApplyResult, Plan, RunControl } from "../../src/reconcile/types";
import { applyUndo, planUndo } from "../../src/reconcile/undo";
import { loopbackEnv, useEnv } from "../support/environment";
import { startFakeAws } from "../support/fake-aws";
import type { FakeAws, TagsInput } from "../support/fake-aws/types";
import { mappingOf } from "../support/mappings";

export const NEEDS_ENV = { defaults: { env: "unknown" } };

type Options = Partial<Omit<PlanOptions, "mapping"> & ApplyOptions> &
  RunControl & { mapping?: unknown; settings?: AwsSettings };

/** A fresh fake account and journal for each test. Each step has a session of its own. */
export function useAccount() {
  const sessions: Session[] = [];
  const account = {
    aws: undefined as unknown as FakeAws,
    folder: "",
    journal: "",

    async connect(settings: AwsSettings = {}) {
      const session = await connect(settings);
      sessions.push(session);
      return session;
    },

    async plan(options: Options = {}, session?: Session) {
      const mapping = mappingOf(options.mapping ?? NEEDS_ENV);
      const kinds = options.kinds ?? [...new Set(account.aws.resources().map(({ kind }) => kind))];
      session ??= await account.connect(options.settings);
      return makePlan(session, { ...options, mapping, kinds }, options);
    },

    async apply(plan: Plan, options: Options = {}, session?: Session) {
      session ??= await account.connect(options.settings);
      return applyPlan(session, plan, { journal: account.journal, ...options }, options);
    },

    /** Plans and applies in one session, as `pulumi up` does. */
    async up(options: Options = {}) {
      const session = await account.connect(options.settings);
      return account.apply(await account.plan(options, session), options, session);
    },

    async undo(options: { run?: string; journal?: string } = {}) {
      const session = await account.connect();
      const where = { journal: account.journal, ...options };
      const plan = await planUndo(session, where);
      return { plan, result: await applyUndo(session, plan, where) };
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
    for (const session of sessions.splice(0)) session.close();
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
