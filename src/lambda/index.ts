import { withConnection } from "../aws/identity/connect";
import { messageOf, TagPolicyError } from "../errors";
import { withDeadline } from "./deadline";
import { log } from "./log";
import { messagesOf, type Message } from "./messages";
import { checkOptions, type HandlerOptions, type Settings } from "./options";
import { mendAll, mendNamed } from "./mend";
import type { Setback } from "./setbacks";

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
  const settings = checkOptions(options);
  return async (event, context) => {
    const messages = messagesOf(event);
    const setbacks = await withDeadline(settings, context?.getRemainingTimeInMillis?.(), (timed) =>
      handle(timed, messages),
    );
    const handedBack = [...setbacks].filter(([message, setback]) => handsBack(message, setback));
    const batchItemFailures = handedBack.map(([{ queued }, { reason }]) => {
      // Without a queue, only an error makes Lambda try again.
      if (!queued) throw new TagPolicyError("stopped", `The event is not done: ${reason}`);
      return { itemIdentifier: queued.id };
    });
    return { batchItemFailures };
  };
}

async function handle(
  settings: Settings,
  messages: readonly Message[],
): Promise<Map<Message, Setback>> {
  const setbacks = new Map<Message, Setback>();
  const scheduled = messages.filter(({ hint }) => hint.type === "schedule");
  const named = messages.filter(({ hint }) => hint.type === "tags" || hint.type === "call");
  for (const { id, hint } of messages) {
    if (hint.type === "ignored") log("info", "ignored", { messageId: id, reason: hint.reason });
  }
  // Events first, since they know their creators.
  for (const [group, mend] of [
    [named, mendNamed],
    [scheduled, mendAll],
  ] as const) {
    if (group.length === 0) continue;
    const found = await withConnection(settings.aws, settings.control, (connection) =>
      mend({ connection, settings }, group),
    ).catch((error: unknown) => group.map((it) => [it, { reason: messageOf(error) }] as const));
    for (const [message, setback] of found) setbacks.set(message, setback);
  }
  return setbacks;
}

function handsBack({ id: messageId, queued }: Message, { reason, mayPass }: Setback): boolean {
  const givesUp = mayPass === true && (queued?.receives ?? 1) >= MOST_RECEIVES;
  if (givesUp) log("warn", "given up", { messageId, reason });
  else log(mayPass ? "info" : "error", "handed back", { messageId, reason });
  return !givesUp;
}
