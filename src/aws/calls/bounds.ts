/** The limits, in milliseconds, that keep a run from hanging. */
export interface Bounds {
  readonly connect: number;
  /** Silence while waiting for a reply, or in the middle of one. */
  readonly silence: number;
  /** One whole attempt, however slowly its reply trickles in. */
  readonly attempt: number;
  /** How long an operation may keep failing, with no answer between, before it is given up. */
  readonly patience: number;
  /** How long a write in flight may go on once the run has stopped. */
  readonly grace: number;
  /** How long a resource that another write holds is tried again. */
  readonly contention: number;
  /** The oldest that a read may be when a write that rests on it is sent. */
  readonly freshness: number;
}

export const DEFAULT_BOUNDS: Bounds = {
  connect: 10_000,
  silence: 30_000,
  attempt: 120_000,
  patience: 60_000,
  grace: 5000,
  contention: 8000,
  freshness: 10_000,
};
