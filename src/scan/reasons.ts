import { messageOf } from "../errors";
import type { Target } from "../resources";

/** An error's text without the resource's own names, so that equal errors can be grouped. */
export function reasonOf(error: unknown, { arn, id }: Target): string {
  const escaped = id.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const asWord = new RegExp(`(?<=^|[\\s'"[])${escaped}(?=$|[\\s'"\\],)]|\\.(?!\\w))`, "g");
  const text = messageOf(error).replaceAll(arn, "<resource>");
  // A short id, or one of letters alone, may be an ordinary word of the message.
  return /^[A-Za-z]*$/.test(id) ? text : text.replace(asWord, "<resource>");
}
