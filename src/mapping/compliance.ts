import { matchesGlob } from "../tags";
import { distinct } from "../words";
import type { OrganizationPolicy, PolicyTag } from "./organization-policy";

/** Why a tag does not comply: the letter case of its key, or its value. */
export type Violation = "key" | "value";

const TAGS_BY_KEY = new WeakMap<OrganizationPolicy, ReadonlyMap<string, PolicyTag>>();

/** The entry that a key falls under. Only letter case is ignored: `cost-center` is not `CostCenter`. */
export function policyTagFor(policy: OrganizationPolicy, key: string): PolicyTag | undefined {
  let byKey = TAGS_BY_KEY.get(policy);
  if (!byKey) {
    byKey = new Map(policy.tags.map((tag) => [tag.key.toLowerCase(), tag]));
    TAGS_BY_KEY.set(policy, byKey);
  }
  return byKey.get(key.toLowerCase());
}

export function allowsValue({ values }: PolicyTag, value: string): boolean {
  return values?.some((allowed) => matchesGlob(allowed, value)) ?? true;
}

export function violationOf(tag: PolicyTag, key: string, value: string): Violation | undefined {
  if (key !== tag.key && !tag.anyCase) return "key";
  return allowsValue(tag, value) ? undefined : "value";
}

/**
 * The value if it is allowed, or else the one allowed value that differs from it only by letter
 * case or spaces. What a `*` stands for is kept as it is.
 */
export function allowedSpelling(tag: PolicyTag, value: string): string | undefined {
  if (allowsValue(tag, value)) return value;
  const corrected = distinct(
    (tag.values ?? []).flatMap((allowed) => respelt(allowed, value) ?? []),
  );
  return corrected.length === 1 ? corrected[0] : undefined;
}

/** Whether AWS refuses a noncompliant tag on a resource of this type, such as `ec2:instance`. */
export function isEnforcedOn(tag: PolicyTag, resourceType: string | undefined): boolean {
  return covers(tag.enforcedFor, resourceType);
}

export function isRequiredOn(tag: PolicyTag, resourceType: string | undefined): boolean {
  return covers(tag.requiredFor, resourceType);
}

function covers(types: readonly string[], resourceType: string | undefined): boolean {
  const wanted = resourceType?.toLowerCase();
  return wanted !== undefined && types.some((type) => matchesGlob(type, wanted));
}

function respelt(allowed: string, value: string): string | undefined {
  const [head = "", tail] = allowed.split("*");
  if (tail === undefined) return fold(allowed) === fold(value) ? allowed : undefined;
  const text = value.trim();
  const corrected = head + text.slice(head.length, text.length - tail.length) + tail;
  return corrected.toLowerCase() === text.toLowerCase() ? corrected : undefined;
}

function fold(text: string): string {
  return text.replace(/\s/g, "").toLowerCase();
}
