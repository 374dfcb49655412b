#!/usr/bin/env node
import { messageOf } from "../errors";
import { printable } from "../report/printable";
import { createLog } from "./retagger/log";
import { retag } from "./retagger/retag";
import { readSettings, USAGE } from "./retagger/settings";
import { surviveClosedPipes } from "./streams";
import { packageVersion } from "./version";

const BAD_FLAG = 2;

async function main(args: readonly string[]): Promise<number> {
  let settings: ReturnType<typeof readSettings>;
  try {
    settings = readSettings(args, process.env);
  } catch (error) {
    process.stderr.write(`${printable(messageOf(error))}\n${USAGE}\n`);
    return BAD_FLAG;
  }
  if (typeof settings === "string") {
    process.stdout.write(`${settings === "help" ? USAGE : packageVersion()}\n`);
    return 0;
  }

  const log = createLog(settings.logLevel, settings.logFormat, (line) =>
    process.stdout.write(line),
  );
  // Node would print its own and the SDK's warnings as plain text, between the JSON lines.
  process.removeAllListeners("warning").on("warning", ({ message }) => {
    log("warning", message);
  });
  return retag(settings, log);
}

surviveClosedPipes();
void main(process.argv.slice(2)).then((exitCode) => (process.exitCode = exitCode));
