import type { AwsError } from "../aws/calls/aws-error";
import type { Target } from "../resources";
import type { Change } from "../rules/types";
import { editsOf } from "../plan/changes";
import type { ResourceUpdate } from "./resource-update";

/** The first write may take this long before the others stop waiting for its answer. */
const FIRST_ANSWER_MS = 1000;

/** What AWS has accepted and refused of the writes to one kind in one region. */
export class Refusals {
  /** `due` from the first refusal that may hold for many resources until `probe` has begun. */
  probing: "unneeded" | "due" | "begun" = "unneeded";
  /** The writes of one change to one resource that were refused. */
  readonly singles: { update: ResourceUpdate; change: Change; reason: string }[] = [];
  private readonly accepted = new Set<string>();
  private readonly byTagPolicy = new Map<string, string>();
  private readonly firstAnswers = new Map<boolean, Promise<unknown>>();

  /** The first addition and the first removal go alone, so that a refusal is not met many times at once. */
  async inTurn(isRemoval: boolean, write: () => Promise<void>): Promise<void> {
    const first = this.firstAnswers.get(isRemoval);
    if (first) return first.then(write);
    const written = write();
    const answer = new Promise((resolve) => {
      const timer = setTimeout(resolve, FIRST_ANSWER_MS);
      void Promise.allSettled([written]).then((settled) => {
        clearTimeout(timer);
        resolve(settled);
      });
    });
    this.firstAnswers.set(isRemoval, answer);
    return written;
  }

  accept(changes: readonly Change[]): void {
    for (const change of changes) for (const level of levelsOf(change)) this.accepted.add(level);
  }

  /** Whether any write of this level has gone through. */
  hasAccepted(level: string): boolean {
    return this.accepted.has(level);
  }

  areAccepted(changes: readonly Change[]): boolean {
    return changes.every((change) => this.accepted.has(levelsOf(change)[0]));
  }

  /** A tag policy looks at the key, the value and the type of resource, and at nothing else. */
  learnTagPolicy(target: Target, { key, newValue }: Change, error: AwsError): void {
    // This call sends the bucket's other tags too, and one of them may be the cause.
    if (error.details.iamAction === "s3:PutBucketTagging") return;
    const value = error.details.tagPolicy?.refuses === "value" ? newValue : undefined;
    this.byTagPolicy.set(JSON.stringify([typeOf(target), key, value]), error.message);
  }

  /** Why the tag policy is known to refuse this change, if it is. */
  knownRefusal(target: Target, { key, newValue }: Change): string | undefined {
    if (newValue === null || this.byTagPolicy.size === 0) return undefined;
    const known = (value?: string): string | undefined =>
      this.byTagPolicy.get(JSON.stringify([typeOf(target), key, value]));
    return known() ?? known(newValue);
  }
}

/** What a policy can refuse, from narrow to wide: this tag, this key, this action, every write. */
export function levelsOf(change: Change): [string, string, string, string] {
  const action = change.newValue === null ? "remove" : "set";
  return [editsOf([change]), `${action} ${change.key}`, action, ""];
}

/** Some kinds span several types, as `indexed:ec2` does. */
function typeOf({ arn }: Target): string {
  return /^(?:[^:]*:){5}\/?([^/:]+)[/:]/.exec(arn)?.[1] ?? "";
}
