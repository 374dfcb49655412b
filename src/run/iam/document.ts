import { TagPolicyError } from "../../errors";
import { compareText } from "../../tags";
import { distinct, numeral } from "../../words";

export interface PolicyStatement {
  Sid: string;
  Effect: "Allow";
  Action: string[];
  Resource: string | string[];
  Condition?: Record<string, Record<string, string[]>>;
}

export interface PolicyDocument {
  Version: "2012-10-17";
  Statement: PolicyStatement[];
}

/** The most characters in a managed policy. IAM does not count white space. */
const MANAGED_POLICY_LENGTH = 6144;

export function allow(
  Sid: string,
  actions: readonly string[],
  resources: string | readonly string[],
  Condition?: PolicyStatement["Condition"],
): PolicyStatement {
  const Resource = typeof resources === "string" ? resources : sorted(resources);
  return {
    Sid,
    Effect: "Allow",
    Action: sorted(actions),
    Resource,
    ...(Condition && { Condition }),
  };
}

export function documentOf(statements: readonly PolicyStatement[]): PolicyDocument {
  return { Version: "2012-10-17", Statement: statements.filter(({ Action }) => Action.length > 0) };
}

/** The same permissions in documents that each fit in a managed policy. */
export function inParts({ Statement }: PolicyDocument): PolicyDocument[] {
  const fits = (it: PolicyDocument): boolean => JSON.stringify(it).length <= MANAGED_POLICY_LENGTH;
  const full: PolicyDocument[] = [];
  let last = documentOf([]);
  for (const statement of Statement) {
    for (const action of statement.Action) {
      const longer = withAction(last, statement, action);
      if (!fits(longer)) full.push(last);
      last = fits(longer) ? longer : withAction(documentOf([]), statement, action);
      if (fits(last)) continue;
      throw new TagPolicyError(
        "invalid-input",
        `The statement ${statement.Sid} does not fit in a managed policy of ${numeral(MANAGED_POLICY_LENGTH)} characters, even with one action. If it lists the mapping's keys, split the mapping, or leave out onlyManagedKeys (--only-managed-keys).`,
      );
    }
  }
  return [...full, last];
}

function withAction(
  { Statement }: PolicyDocument,
  statement: PolicyStatement,
  action: string,
): PolicyDocument {
  const earlier = Statement.find(({ Sid }) => Sid === statement.Sid)?.Action ?? [];
  const others = Statement.filter(({ Sid }) => Sid !== statement.Sid);
  return documentOf([...others, { ...statement, Action: [...earlier, action] }]);
}

/** IAM would take *, ? and $ for wildcards and variables. */
export function literally(text: string): string {
  return text.replace(/[*?$]/g, "${$&}");
}

export function sorted(texts: readonly string[]): string[] {
  return distinct(texts).sort(compareText);
}
