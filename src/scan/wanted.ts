import type { Target } from "../resources";

/** The region of a wanted bucket that may be in any. */
export const ANYWHERE = "anywhere";

/** A resource that is asked for by name. */
export interface Wanted {
  readonly kind: string;
  /** Default: the scan's regions. */
  readonly region?: string;
  /** One of `namesOf`. */
  readonly name: string;
}

/** Its id, its ARN, and what else its calls know it by, such as a queue's URL. */
export function namesOf({ id, arn, details }: Target): string[] {
  return details?.url === undefined ? [id, arn] : [id, arn, details.url];
}
