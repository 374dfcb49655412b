import type { Scope } from "../aws/calls/scope";
import { messageOf, TagPolicyError } from "../errors";
import { chunks } from "../lists";
import { compareText } from "../tags";
import { parseRun, RUN_NAME, sinceOf, stampOf, type RecordedRun } from "./format";
import { mergeRuns } from "./merge";
import { openStore, type Store } from "./store";

const RUNS_AT_ONCE = 16;

function standsFor(undone: string, name: string): boolean {
  const since = sinceOf(undone);
  return since === undefined ? undone === name : compareText(name, stampOf(since)) > 0;
}

/** The runs of the scope's account, and of no other. */
export class JournalReader {
  private readonly store: Store;
  private readonly accountId: string;

  constructor(
    home: Scope,
    private readonly location: string,
    /** For a hint, which needs only a sample of a long run in a bucket. */
    private readonly mostParts = Infinity,
  ) {
    this.store = openStore(home, location);
    this.accountId = home.accountId;
  }

  /** Newest first, without those that wrote nothing. */
  async *runs(): AsyncIterable<RecordedRun> {
    for (const name of await this.names()) {
      const run = await this.read(name);
      if (run?.resources.length) yield run;
    }
  }

  /** Oldest first, without those that wrote nothing. Default: all. */
  async runsSince(time = ""): Promise<RecordedRun[]> {
    const stored = await this.readable(this.store.readAfter(this.accountId, stampOf(time)));
    return [...stored]
      .filter(([name]) => RUN_NAME.test(name))
      .sort(([a], [b]) => compareText(a, b))
      .flatMap(([name, parts]) => this.parse(name, parts) ?? [])
      .filter(({ resources }) => resources.length > 0);
  }

  async wasUndone(name: string): Promise<boolean> {
    const later = (await this.names()).filter((other) => compareText(other, name) > 0);
    for (const names of chunks(later, RUNS_AT_ONCE)) {
      const runs = await Promise.all(names.map((other) => this.read(other)));
      if (runs.some((run) => run?.undoes !== undefined && standsFor(run.undoes, name))) return true;
    }
    return false;
  }

  /** The named run, or else the latest. A name from `allSince` gives those runs as one. */
  async find(name: string | undefined): Promise<RecordedRun> {
    const since = name === undefined ? undefined : sinceOf(name);
    if (name === undefined) {
      for await (const run of this.runs()) return run;
    } else if (since !== undefined) {
      const runs = await this.runsSince(since);
      const resources = mergeRuns(runs.map((run) => run.resources));
      if (runs[0]) return { ...runs[0], run: name, undoes: undefined, resources };
    } else if ((await this.names()).includes(name)) {
      const run = await this.read(name);
      if (run) return run;
    }
    const single = since === undefined ? name : undefined;
    const owner = await this.otherOwner(single).catch(() => undefined);
    if (owner !== undefined && single !== undefined) throw this.wrongAccount(single, owner);
    const others =
      owner === undefined ? "" : ` It has runs of account ${owner}: check the profile and role.`;
    throw new TagPolicyError(
      "journal",
      `The journal at ${this.location} has no run${name === undefined ? "" : ` ${name}`} of account ` +
        `${this.accountId}.${others} "tag-policy undo --list" shows its runs; --journal names another.`,
    );
  }

  private async names(): Promise<string[]> {
    const names = await this.readable(this.store.runs(this.accountId));
    return names.filter((name) => RUN_NAME.test(name)).sort((a, b) => compareText(b, a));
  }

  private async read(name: string): Promise<RecordedRun | undefined> {
    const parts = await this.readable(this.store.read(this.accountId, name, this.mostParts));
    return this.parse(name, parts);
  }

  private parse(name: string, parts: readonly string[]): RecordedRun | undefined {
    const run = parseRun(parts, `Run ${name} in ${this.location}`);
    if (run && run.accountId !== this.accountId) throw this.wrongAccount(name, run.accountId);
    return run;
  }

  private async otherOwner(name: string | undefined): Promise<string | undefined> {
    for (const account of await this.store.accounts()) {
      if (account === this.accountId || !/^\d{12}$/.test(account)) continue;
      const names = await this.store.runs(account);
      if (name === undefined ? names.length > 0 : names.includes(name)) return account;
    }
    return undefined;
  }

  private wrongAccount(name: string, owner: string): TagPolicyError {
    return new TagPolicyError(
      "wrong-account",
      `Run ${name} is of account ${owner}, but the credentials lead to ${this.accountId}. Choose another profile or role.`,
    );
  }

  private readable<T>(reading: Promise<T>): Promise<T> {
    return reading.catch((error: unknown) => {
      throw new TagPolicyError(
        "journal",
        `The journal at ${this.location} cannot be read (${messageOf(error)}). Check --journal and your access to it.`,
      );
    });
  }
}
