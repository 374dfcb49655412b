import { messageOf } from "../errors";

/**
 * A reader that has gone away, as `| head` does, is no error and must not end a run in mid-write.
 * Any other failure to print, such as a full disk, fails the program once it has finished.
 */
export function surviveClosedPipes(): void {
  let lost = false;
  process.stderr.on("error", () => undefined);
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE" || lost) return;
    lost = true;
    process.stderr.write(`error: Cannot write the output: ${messageOf(error)}\n`);
    process.once("exit", () => (process.exitCode = 1));
  });
}

export function isTerminal(stream: { readonly isTTY?: boolean }): boolean {
  return stream.isTTY === true;
}

export function understandsEscapes(stream: NodeJS.WriteStream): boolean {
  return isTerminal(stream) && process.env.TERM !== "dumb";
}

export function takesColour(stream: NodeJS.WriteStream): boolean {
  return understandsEscapes(stream) && !process.env.NO_COLOR;
}
