import { LOG_LEVELS } from "../options";
import { render, type Tone } from "../report/lines";
import type { Progress } from "../scan/progress";
import { progressLine } from "./progress";
import { isTerminal, takesColour } from "./streams";

type LogLevel = (typeof LOG_LEVELS)[number];

/** Results go to stdout as they are. All else goes to stderr, made printable line by line. */
export interface Output {
  /** Whether results may be coloured. */
  readonly colour: boolean;
  /** Ends the text with a line break if it has none. */
  readonly print: (result: string) => void;
  readonly debug: (message: string) => void;
  readonly info: (message: string) => void;
  readonly warn: (message: string) => void;
  readonly error: (message: string) => void;
  /** For problems that the printed result holds too: one screen need not show them twice. */
  readonly echoErrors: (messages: readonly string[]) => void;
  readonly progress: (progress: Progress) => void;
}

export function createOutput(level: LogLevel = "info"): Output {
  const { stdout, stderr } = process;
  const progress = progressLine(stderr);
  const shows = (wanted: LogLevel): boolean =>
    LOG_LEVELS.indexOf(wanted) >= LOG_LEVELS.indexOf(level);
  const logger =
    (wanted: LogLevel, prefix: string, tone?: Tone) =>
    (message: string): void => {
      if (!shows(wanted)) return;
      const [first = "", ...rest] = message.split("\n");
      const lines = [{ text: `${prefix}${first}`, tone }, ...rest.map((text) => ({ text }))];
      progress.clear();
      stderr.write(`${render([lines], takesColour(stderr))}\n`);
    };
  const error = logger("error", "error: ", "problem");

  return {
    colour: takesColour(stdout),
    print(result): void {
      progress.clear();
      stdout.write(result.endsWith("\n") ? result : `${result}\n`);
    },
    debug: logger("debug", "debug: "),
    info: logger("info", ""),
    warn: logger("warn", "warning: ", "warning"),
    error,
    echoErrors(messages): void {
      if (!isTerminal(stdout) || !isTerminal(stderr)) messages.forEach(error);
    },
    progress: shows("info") ? progress.show : (): void => undefined,
  };
}
