import type { Context } from "../context";
import type { Stored } from "../store";
import type { Input } from "../types";

interface Particular {
  /** Whether a list call with this input shows the resource. */
  readonly shows?: (resource: Stored, input: Input) => boolean;
  /** A write replaces all of its tags. */
  readonly replaces?: true;
  readonly iamResource?: (cx: Context) => string;
}

const systemKeyspace = (cx: Context) =>
  cx.arn(`cassandra:${cx.region}:${cx.account}:/keyspace/system_schema_mcs/`);

/** What AWS does that no declaration says, by kind. */
export const PARTICULARS: Readonly<Record<string, Particular>> = {
  "acm-certificates": {
    shows: ({ extra }, { RootHierarchyTypes }) =>
      RootHierarchyTypes?.includes(extra?.RootHierarchyType) ?? !extra?.RootHierarchyType,
  },
  "apigateway-stages": {
    iamResource: (cx) => cx.arn(`apigateway:${cx.region}::${cx.serving.request.path}`),
  },
  "codebuild-projects": { replaces: true },
  keyspaces: { iamResource: systemKeyspace },
  "keyspaces-tables": { iamResource: (cx) => cx.input.resourceArn ?? systemKeyspace(cx) },
  "waf-web-acls": {
    shows: ({ arn }, { Scope }) => arn.includes(":global/") === (Scope === "CLOUDFRONT"),
  },
};
