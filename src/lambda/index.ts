import { withConnection } from "../aws/identity/connect";
import { messageOf, TagPolicyError } from "../errors";
import { awsSettingsOf } from "../run/policy";
import { withDeadline } from "./deadline";
import { log } from "./log";
import { messagesOf, type Message } from "./messages";
import { checkOptions, type HandlerOptions, type HandlerPolicy } from "./options";
import { mendAll, mendNamed } from "./mend";
import type { Problem } from "./problems";

export { eventRules, type EventRule } from "./event-rules";
export { relocateFiles } from "./relocate-files";
export type { HandlerOptions };

export type Handler = (
  event: unknown,
  context?: { getRemainingTimeInMillis?(): number },
) => Promise<{ batchItemFailures: { itemIdentifier: string }[] }>;

/** How often a message is tried whose resource is not there yet, or busy. */
const MOST_RECEIVES = 4;

/**
 * A Lambda handler for a scheduled event, which starts a full run, for an EventBridge event about a
 * tag change or a create call, and for an SQS batch of those. Bad options throw at once.
 */
export function createHandler(options: HandlerOptions): Handler {
  const policy = checkOptions(options);
  return async (event, context) => {
    const messages = messagesOf(event);
    const problems = await withDeadline(policy, context?.getRemainingTimeInMillis?.(), (timed) =>
      handle(timed, messages),
    );
    const handedBack = [...problems].filter(([message, problem]) => handsBack(message, problem));
    const batchItemFailures = handedBack.map(([{ queued }, { reason }]) => {
      // Without a queue, only an error makes Lambda try again.
      if (!queued) throw new TagPolicyError("stopped", `The event is not done: ${reason}`);
      return { itemIdentifier: queued.id };
    });
    return { batchItemFailures };
  };
}

async function handle(
  policy: HandlerPolicy,
  messages: readonly Message[],
): Promise<Map<Message, Problem>> {
  const problems = new Map<Message, Problem>();
  const scheduled = messages.filter(({ hint }) => hint.type === "schedule");
  const named = messages.filter(({ hint }) => hint.type === "tags" || hint.type === "call");
  for (const { id, hint } of messages) {
    if (hint.type === "ignored") log("info", "ignored", { messageId: id, reason: hint.reason });
  }
  const settings = awsSettingsOf(policy, { bounds: policy.bounds });
  // Events first, since they know their creators.
  for (const [group, mend] of [
    [named, mendNamed],
    [scheduled, mendAll],
  ] as const) {
    if (group.length === 0) continue;
    const found = await withConnection(settings, policy, (connection) =>
      mend({ connection, policy }, group),
    ).catch((error: unknown) => group.map((it) => [it, { reason: messageOf(error) }] as const));
    for (const [message, problem] of found) problems.set(message, problem);
  }
  return problems;
}

function handsBack({ id: messageId, queued }: Message, { reason, mayPass }: Problem): boolean {
  const givesUp = mayPass === true && (queued?.receives ?? 1) >= MOST_RECEIVES;
  if (givesUp) log("warn", "given up", { messageId, reason });
  else log(mayPass ? "info" : "error", "handed back", { messageId, reason });
  return !givesUp;
}
