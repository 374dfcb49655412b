import { AwsError, hasCode, hasFault } from "../../aws/calls/aws-error";
import type { Scope } from "../../aws/calls/scope";

export interface Shortcut {
  readonly iamAction: string;
  /** What is done without it, such as `log groups are listed 50 at a time`. */
  readonly otherwise: string;
  /** What having it gains. Default: `faster`. */
  readonly gain?: string;
}

export function isUnavailableCall(error: unknown): error is AwsError {
  return hasFault(error, "denied", "unsupported");
}

/** Tells the user once, and makes `aws.avoids(name)` true. */
export function giveUp(
  aws: Scope,
  shortcut: Shortcut,
  error: AwsError,
  name = shortcut.iamAction,
): void {
  const { iamAction, otherwise, gain = "faster" } = shortcut;
  aws.avoid(
    name,
    error.fault === "denied"
      ? `${iamAction} is denied, so ${otherwise}. Allowing it is ${gain}.`
      : `${iamAction} is not offered here, so ${otherwise}.`,
  );
}

/**
 * Runs `preferred`, or `fallback` where that is denied or unsupported, and starts with the one that
 * worked before. A denial can be for one resource only, so neither is ever ruled out. If both are
 * denied, the error is that of `preferred`, whose permission the policy documents hold.
 */
export async function withFallback<Result>(
  aws: Scope,
  shortcut: Shortcut,
  preferred: () => Promise<Result>,
  fallback: () => Promise<Result>,
): Promise<Result> {
  if (aws.avoids(shortcut.iamAction)) {
    return fallback().catch((error: unknown) => {
      if (isUnavailableCall(error)) return preferred();
      throw error;
    });
  }
  try {
    return await preferred();
  } catch (error) {
    if (!isUnavailableCall(error)) throw error;
    const result = await fallback().catch((second: unknown) => {
      throw isUnavailableCall(second) && error.fault === "denied" ? error : second;
    });
    giveUp(aws, shortcut, error);
    return result;
  }
}

/** The same for a list. The first page decides: starting over later would list resources twice. */
export async function* pagesWithFallback<Page>(
  aws: Scope,
  shortcut: Shortcut,
  preferred: () => AsyncIterable<Page>,
  fallback: () => AsyncIterable<Page>,
): AsyncIterable<Page> {
  const startPreferred = (): Promise<Started<Page>> =>
    start(preferred()).catch((error: unknown) => {
      // moto answers a call that it lacks with an HTML error page, which the SDK cannot parse.
      throw hasCode(error, "SyntaxError") ? new AwsError("unsupported", error.message) : error;
    });
  const { pages, first } = await withFallback(aws, shortcut, startPreferred, () =>
    start(fallback()),
  );
  for (let page = first; page.done !== true; page = await pages.next()) yield page.value;
}

interface Started<Page> {
  readonly pages: AsyncIterator<Page>;
  readonly first: IteratorResult<Page>;
}

async function start<Page>(list: AsyncIterable<Page>): Promise<Started<Page>> {
  const pages = list[Symbol.asyncIterator]();
  return { pages, first: await pages.next() };
}
