export interface Attempt {
  /** `ok`, or the error's code. */
  readonly result: string;
  readonly throttled: boolean;
  readonly durationMs: number;
  readonly requestId?: string;
}

/** One finished AWS call. It holds no input, header or credential. */
export interface CallRecord {
  readonly service: string;
  readonly action: string;
  readonly region: string;
  readonly attempts: readonly Attempt[];
  /** From start to end, with pacing and back-off. */
  readonly durationMs: number;
  /** Of the last attempt. */
  readonly requestId?: string;
  /** What the call was for, such as `kind` and `resource`. */
  readonly fields: Readonly<Record<string, string>>;
}

export interface CallCounts {
  readonly calls: number;
  readonly retries: number;
  readonly throttles: number;
}
