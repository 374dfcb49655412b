import type { Command } from "commander";
import { messageOf, TagPolicyError } from "../errors";
import type { Options } from "../options";
import { nameBehind, optionsIn } from "./option-flags";
import { createOutput, type Output } from "./output";

/** What a command's file exports as `define`: it adds flags, examples and the action. */
export type Define = (command: Command) => void;

export interface Invocation<Flags> {
  /** The command's own flags. */
  readonly flags: Flags;
  readonly options: Options;
  readonly args: readonly string[];
  readonly output: Output;
  /** Fails if the user gave one of these flags, named as in `flags` or `options`: `--x cannot be used ${why}`. */
  readonly refuse: (
    names: readonly ((keyof Flags & string) | keyof Options)[],
    why: string,
  ) => void;
}

/** A mistake that the user can fix gets its message alone. Anything else is our fault. */
export function describeFailure(error: unknown): string {
  if (error instanceof TagPolicyError) return error.message;
  const stack = (error as { stack?: unknown } | null | undefined)?.stack;
  return `Unexpected failure. ${typeof stack === "string" ? stack : messageOf(error)}`;
}

/** Makes `run` the command's action. It gives the exit code, and whatever it throws exits 1. */
export function setAction<Flags>(
  command: Command,
  run: (invocation: Invocation<Flags>) => number | Promise<number>,
): void {
  const refuse = (names: readonly string[], why: string): void => {
    const given = command.options
      .filter((option) => names.includes(nameBehind(option)))
      .filter((option) => command.getOptionValueSource(option.attributeName()) === "cli")
      .map((option) => option.long);
    if (given.length === 0) return;
    throw new TagPolicyError("invalid-input", `${given.join(", ")} cannot be used ${why}.`);
  };
  command.action(async () => {
    const flags = command.opts<Flags & Pick<Options, "logLevel">>();
    const output = createOutput(flags.logLevel);
    try {
      process.exitCode = await run({
        flags,
        options: optionsIn(command),
        args: command.args,
        output,
        refuse,
      });
    } catch (error) {
      output.error(describeFailure(error));
      process.exitCode = 1;
    }
  });
}

export function addExamples(command: Command, ...examples: string[]): void {
  const lines = examples.map((example) => `  tag-policy ${example}`);
  command.addHelpText("after", `\nExamples:\n${lines.join("\n")}`);
}
