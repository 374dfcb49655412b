import type { Scope } from "../aws/calls/scope";
import { messageOf, TagPolicyError } from "../errors";
import { compareText } from "../tags";
import { parseRun, RUN_NAME, type RecordedRun } from "./format";
import { openStore, type Store } from "./store";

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

  async wasUndone(name: string): Promise<boolean> {
    for (const later of (await this.names()).filter((other) => compareText(other, name) > 0)) {
      if ((await this.read(later))?.undoes === name) return true;
    }
    return false;
  }

  /** The named run, or else the latest. */
  async find(name: string | undefined): Promise<RecordedRun> {
    if (name === undefined) {
      for await (const run of this.runs()) return run;
    } else if ((await this.names()).includes(name)) {
      const run = await this.read(name);
      if (run) return run;
    }
    const owner = await this.otherOwner(name).catch(() => undefined);
    if (owner !== undefined && name !== undefined) throw this.wrongAccount(name, owner);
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
