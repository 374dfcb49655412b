import type { Scope } from "../aws/calls/scope";
import { STACK } from "../kinds/links/link";
import {
  listStacks,
  membersOf,
  neighboursOf,
  type Stack,
  type StackMember,
} from "../kinds/links/cloudformation";
import { stackTypesOf } from "../kinds/links/stack-types";
import { remembered } from "../lists";
import { eachAtMost } from "./batches";
import { type ScannedResource, sortedTags } from "./listing";
import { scopeOf } from "./read-directly";

/** CloudFormation throttles early, and deployments share its rate. */
const STACKS_AT_ONCE = 4;
/** The most names that are asked about one by one. Beyond that, listing the stacks is quicker. */
const MOST_ASKED = 30;

/** Gives the stack of a resource of this kind, which has these names. */
export type FindStack = (kind: string, names: readonly string[]) => ScannedResource | undefined;

/**
 * Finds the stacks of one region's resources. The `aws:cloudformation:` tags cannot tell: many types
 * never get them, and a group's instances carry them without being members.
 */
export class StackReader {
  private readonly aws: Scope;
  private readonly byMember = new Map<string, ScannedResource>();
  private readonly stacks = new Map<string, Promise<Stack[]>>();
  private readonly answers = new Map<string, Promise<StackMember[]>>();
  private all?: Promise<void>;

  /** Only a stack with a tag that `isWanted` has anything to give. */
  constructor(
    home: Scope,
    private readonly region: string,
    private readonly isWanted: (key: string) => boolean,
  ) {
    this.aws = scopeOf(home, { kind: STACK, region });
  }

  readonly find: FindStack = (kind, names) =>
    stackTypesOf(kind).flatMap((type) =>
      names.flatMap((name) => this.byMember.get(`${type} ${name}`) ?? []),
    )[0];

  /** Learns the members of every stack. */
  readAll(): Promise<void> {
    this.all ??= listStacks(this.aws).then((stacks) =>
      eachAtMost(STACKS_AT_ONCE, this.useful(stacks), async (stack) => {
        this.note(stack, await membersOf(this.aws, stack.id));
      }),
    );
    return this.all;
  }

  /** Learns the stacks of just these resources, each given by its names. */
  async readOnly(kind: string, resources: readonly (readonly string[])[]): Promise<void> {
    if (this.all || this.answers.size + resources.flat().length > MOST_ASKED) return this.readAll();
    await eachAtMost(STACKS_AT_ONCE, resources, async (names) => {
      for (const name of names) if (await this.ask(kind, name)) return;
    });
  }

  /** Whether the name led to a stack. */
  private async ask(kind: string, name: string): Promise<boolean> {
    const members = await remembered(this.answers, name, () => neighboursOf(this.aws, name));
    if (members.length === 0) return false;
    const member = members.find((it) => it.name === name && stackTypesOf(kind).includes(it.type));
    if (member) {
      const { stackId } = member;
      const stacks = await remembered(this.stacks, stackId, () => listStacks(this.aws, stackId));
      for (const stack of this.useful(stacks)) this.note(stack, [member]);
    }
    // The answer is about a namesake of another type, or it stopped at its 100 members.
    else await this.readAll();
    return true;
  }

  private useful(stacks: readonly Stack[]): Stack[] {
    return stacks.filter(({ tags }) => [...tags.keys()].some(this.isWanted));
  }

  private note({ id: arn, name: id, tags }: Stack, members: readonly StackMember[]): void {
    const { region } = this;
    const stack = { kind: STACK, region, id, arn, keyElements: [], tags: sortedTags(tags) };
    for (const { type, name } of members) this.byMember.set(`${type} ${name}`, stack);
  }
}
