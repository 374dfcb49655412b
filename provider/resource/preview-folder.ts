/**
 * `.tag-policy/previews/`: a file for each preview of a policy. The name says all that is needed to
 * choose one, and survives the trip through a CI artifact, which a file's times do not.
 *
 *   POLICY.TIME.RUN.USE.json
 */
import * as fs from "node:fs";
import { join } from "node:path";
import { resolveJournal } from "../../src/journal/location";
import { digestOf } from "./digest";

export const LIFETIME_MS = 24 * 60 * 60 * 1000;
/** Of one policy and use. It bounds the folder for someone who previews all day. */
const MOST_KEPT = 5;
const NAME = /^(\w+)\.(\d{1,15})\.(\w+)\.([\w-]+)\.json$/;

export interface PreviewFile {
  readonly path: string;
  readonly policy: string;
  readonly time: number;
  readonly run: string;
  /** Which updates may take it. */
  readonly use: string;
}

export class PreviewFolder {
  private readonly path = join(resolveJournal(undefined), "previews");
  private readonly policy: string;

  /** `owner` is whatever tells the policy from others, such as its URN. */
  constructor(owner: unknown) {
    this.policy = digestOf(owner);
  }

  /** Whether no policy has a file here. */
  get isEmpty(): boolean {
    return this.listAll().length === 0;
  }

  /** This policy's, the newest first. */
  list(): PreviewFile[] {
    return this.listAll().filter(({ policy }) => policy === this.policy);
  }

  add(run: string, use: string, text: string): void {
    const time = Date.now();
    const path = join(this.path, `${this.policy}.${String(time)}.${run}.${use}.json`);
    fs.mkdirSync(this.path, { recursive: true });
    // A preview should not leave a clean checkout dirty.
    fs.writeFileSync(join(this.path, ".gitignore"), "*\n");
    // A run that reads it meanwhile, or finds it cut short, takes it for damaged.
    fs.writeFileSync(path, text);
    const alike = this.list().filter((file) => file.use === use);
    this.discard(alike.slice(MOST_KEPT));
    this.discard(this.listAll().filter((file) => time - file.time > LIFETIME_MS));
  }

  discard(files: readonly PreviewFile[]): void {
    for (const { path } of files) {
      try {
        fs.unlinkSync(path);
      } catch {
        // Another run was first, or the folder is read-only, so that no update can take the file.
      }
    }
  }

  private listAll(): PreviewFile[] {
    return this.names()
      .flatMap((name) => {
        const [, policy, time, run = "", use = ""] = NAME.exec(name) ?? [];
        if (policy === undefined) return [];
        return { path: join(this.path, name), policy, time: Number(time), run, use };
      })
      .sort((a, b) => b.time - a.time);
  }

  private names(): string[] {
    try {
      return fs.readdirSync(this.path);
    } catch {
      return [];
    }
  }
}
