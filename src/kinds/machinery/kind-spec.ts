import type { Scope } from "../../aws/calls/scope";
import type { Tagging } from "./define-tagging";
import type { CreateEvent, Kind, Listed } from "./kind";
import type { Path, TagsPath, TextPath } from "./paths";
import type { ID, NAME, PARENT, Request, Values } from "./request";

export interface Listing<Item> {
  /** The calls that it makes, fallbacks aside. */
  readonly requests: readonly Request[];
  /** A further call for each item, whose answer joins the item. */
  readonly describe?: Request;
  /** `input` is added to the declared one, and `values` replace its placeholders. */
  readonly pages: (aws: Scope, input?: object, values?: Values) => AsyncIterable<readonly Item[]>;
}

type Texts = string | false | undefined | readonly (string | undefined)[];

/** Text from a listed item: a path in it, the resource's id or a part of that, or a function. */
export type Source<Item> =
  TextPath<Item> | typeof ID | typeof PARENT | typeof NAME | ((item: Item, aws: Scope) => Texts);

/** What a declaration gives just as `Kind` has it. */
export const AS_DECLARED = [
  "creationTimes",
  "description",
  "furtherFacts",
  "partitions",
  "resourceType",
  "otherTypeOf",
  "ignoresKeyCase",
  "sideEffect",
  "unindexed",
  "whenEmpty",
  "pulumi",
] as const;

export interface KindSpec<Item, Name extends string = string> extends Partial<
  Pick<Kind, (typeof AS_DECLARED)[number] | "reach">
> {
  readonly name: Name;
  readonly description: string;
  readonly list: Listing<Item>;
  /** It is listed once for each resource of this kind, and its ids are `PARENT/NAME`. */
  readonly per?: Kind;
  /** The error of a list call which says that the account cannot have any. */
  readonly noneIf?: RegExp;
  /** The input that narrows the listing to these ids. */
  readonly narrowed?: (ids: string[]) => object;
  readonly tagging: Tagging;
  /** With `per`, the part after the parent. Default: taken from the listed ARN. */
  readonly id?: Source<Item>;
  /**
   * The format after `arn:PARTITION:`. It holds `{id}`, `{id+}` for one that may have slashes, or
   * `{parent}` and `{name}`. A `*` is a part that only AWS knows.
   */
  readonly arn: string;
  /** Where the format does not cover all of its ARNs. */
  readonly arnPattern?: RegExp;
  /** Without it, the ARN is built from its format. */
  readonly listedArn?: TextPath<Item>;
  /** Paths, which are also their names in the manual; or sources by name. */
  readonly keyElements: readonly TextPath<Item>[] | Readonly<Record<string, Source<Item>>>;
  /** Only if the listing can be trusted to give them. */
  readonly tags?: TagsPath<Item>;
  /** The service lists "no tags" as an empty list, so an item without the member is read directly. */
  readonly listsEmptyTags?: true;
  /** Leaves out an item that has one of these values. */
  readonly skip?: Partial<Record<TextPath<Item>, readonly string[]>>;
  /** Leaves out an item that another account owns and shares. One whose ARN says so always is. */
  readonly owner?: TextPath<Item>;
  readonly keep?: (item: Item, aws: Scope) => boolean;
  readonly managedBy?: Source<Item>;
  /** Their ids or ARNs, by their kind. `links/table.ts` has the links that take more than that. */
  readonly parents?: Readonly<Record<string, Source<Item>>>;
  readonly optInParents?: Readonly<Record<string, Source<Item>>>;
  /** What those links need of an item, by the names that they use. */
  readonly facts?: Readonly<Record<string, Source<Item>>>;
  /** Only a time that never moves, unless `creationTimes` corrects it. */
  readonly createdAt?: Path<Item, Date | string> | ((item: Item) => Date | undefined);
  /** By the name of a CloudTrail event, where its record has the id or ARN. */
  readonly createEvents?: Readonly<Record<string, string>>;
  /** Those calls also succeed on a resource that exists. */
  readonly createIsRepeatable?: CreateEvent["repeatable"];
  readonly billedAs?: Source<Item>;
  readonly more?: (item: Item) => Pick<Listed, "details" | "region" | "busy" | "unread">;
}

/** What each kind was made from. The fake AWS and the tests read these too. */
export const DECLARATIONS = new Map<string, KindSpec<unknown>>();
