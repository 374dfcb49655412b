import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Message } from "../../../provider/resource/engine-log";
import type { EngineRun } from "../../../provider/resource/engine-run";
import { Lifecycle } from "../../../provider/resource/lifecycle";
import { configFacts } from "../../../provider/resource/program-facts";
import { Signals } from "../../../provider/resource/signals";
import { loopbackEnv, useEnv } from "../../support/environment";
import { type FakeAws, startFakeAws } from "../../support/fake-aws";

export const MAPPING = { defaults: { env: "none" } };

/** Calls the handlers in the engine's order, for variants that are not worth an engine run each. */
export class Stack {
  aws!: FakeAws;
  folder = "";
  config: Record<string, unknown> = {};
  inputs: Record<string, any> = {};
  outputs: Record<string, any> = {};
  messages: Message[] = [];
  /** The `pulumi` command under way. By default each provider serves one of its own. */
  engine: EngineRun = {};
  private runs = 0;

  /** A new provider process. */
  provider() {
    this.messages = [];
    const config = this.configText();
    return new Lifecycle({
      config: { get: (key) => config[key] },
      log: async (message) => void this.messages.push(message),
      signals: new Signals(),
      engine: { id: `run${++this.runs}`, ...this.engine },
    });
  }

  /** Serves the next call as part of this `pulumi` command. */
  during(engine: EngineRun): Stack {
    this.engine = engine;
    queueMicrotask(() => (this.engine = {}));
    return this;
  }

  /** The inputs as the program sends them. */
  declare(args: object = {}, facts: object = {}) {
    return {
      mapping: MAPPING,
      kinds: ["ec2-instances"],
      journal: join(this.folder, "journal"),
      ...args,
      __program: {
        urn: "urn:pulumi:test::test::pulumi-nodejs:dynamic/tag-policy:TagPolicy::tags",
        preview: false,
        secretMapping: false,
        explicitProvider: false,
        waitsForNew: false,
        ...configFacts(this.configText()),
        ...facts,
      },
    };
  }

  async preview(args: object = {}, facts: object = {}) {
    const { inputs = {}, failures } = await this.provider().check(
      this.inputs,
      this.declare(args, { preview: true, ...facts }),
    );
    return { inputs: inputs as Record<string, any>, failure: failures?.[0]?.reason };
  }

  /** Resolves to whether it updated. Rejects as `pulumi up` fails, and keeps what it would keep. */
  async up(args: object = {}, facts: object = {}) {
    const provider = this.provider();
    const { inputs = {}, failures } = await provider.check(this.inputs, this.declare(args, facts));
    if (failures) throw new Error(failures[0]?.reason);
    const exists = Object.keys(this.outputs).length > 0;
    const changes = !exists || (await provider.diff(this.outputs, inputs)).changes;
    try {
      if (changes) this.outputs = await provider.apply("id", this.outputs, inputs);
      this.inputs = inputs;
      return changes;
    } catch (error: any) {
      if (error.properties) [this.inputs, this.outputs] = [inputs, error.properties];
      throw error;
    }
  }

  /** Resolves to whether it counts as a change. */
  async refresh() {
    const provider = this.provider();
    this.outputs = await provider.read(this.outputs);
    return (await provider.diff(this.outputs, this.inputs)).changes;
  }

  /** The ids that write calls have named since this was last asked. */
  takeWritten() {
    const ids = this.aws.writes.flatMap((call) => call.ids);
    this.aws.clearCalls();
    return ids.sort();
  }

  said(level: Message["level"] = "info") {
    const texts = this.messages.filter((message) => message.level === level);
    return texts.map(({ text }) => text).join("\n");
  }

  private configText(): Record<string, string> {
    return Object.fromEntries(
      Object.entries(this.config).map(([key, value]) => [
        key,
        typeof value === "string" ? value : JSON.stringify(value),
      ]),
    );
  }
}

/** An empty stack and a fake account with one untagged instance, new for each test. */
export function useStack() {
  const stack = new Stack();
  const cwd = process.cwd();
  beforeAll(async () => {
    stack.aws = await startFakeAws();
  });
  beforeEach(() => {
    stack.aws.reset();
    stack.aws.add({ kind: "ec2-instances", id: "i-1" });
    Object.assign(stack, { config: {}, inputs: {}, outputs: {} });
    stack.folder = realpathSync(mkdtempSync(join(tmpdir(), "tag-policy-test-")));
    process.chdir(stack.folder);
    useEnv(loopbackEnv(stack.aws.url));
  });
  afterEach(() => {
    process.chdir(cwd);
    rmSync(stack.folder, { recursive: true, force: true });
  });
  afterAll(() => stack.aws.close());
  return stack;
}
