import { createHash } from "node:crypto";
import { query } from "../protocols/query";
import { CREATED, many, pairsOf, Refusal, tagList, type Service } from "../service";
import type { Stored } from "../store";

const KIND = "elasticbeanstalk-environments";
const APPLICATION = "app";

function environmentId(name: string) {
  return `e-${createHash("md5").update(name).digest("hex").slice(0, 10)}`;
}

function statusOf({ state = "Ready", updatingUntil = 0 }: Stored) {
  return Date.now() < updatingUntil ? "Updating" : state;
}

function description(environment: Stored) {
  return {
    EnvironmentName: environment.id,
    EnvironmentId: environmentId(environment.id),
    EnvironmentArn: environment.arn,
    ApplicationName: environment.application ?? APPLICATION,
    CNAME: environment.cname,
    Description: environment.description,
    Status: statusOf(environment),
    Health: environment.health ?? "Green",
    DateCreated: CREATED,
    ...environment.extra,
  };
}

export const elasticbeanstalk: Service = {
  name: "elasticbeanstalk",
  protocol: query,
  errors: {
    denied: [403, "InsufficientPrivilegesException"],
    tooManyTags: [400, "TooManyTagsException"],
  },
  taggingIam: { tag: ["AddTags"], untag: ["RemoveTags"] },
  kinds: {
    [KIND]: {
      arn: ({ region, account, application = APPLICATION, id }) =>
        `elasticbeanstalk:${region}:${account}:environment/${application}/${id}`,
      ownTags: ({ id, ownTags = true }): Record<string, string> =>
        ownTags
          ? {
              Name: id,
              "elasticbeanstalk:environment-id": environmentId(id),
              "elasticbeanstalk:environment-name": id,
            }
          : {},
      limits: {
        maxTags: 47,
        keyLength: 127,
        valueLength: 255,
        reserved: /^([Aa][Ww][Ss]:|elasticbeanstalk:|Name$)/,
        objection: (key, value) => (value === "" ? `The tag '${key}' has no value` : undefined),
      },
      gone: (arn) =>
        new Refusal([400, "ResourceNotFoundException"], `Resource not found for ARN '${arn}'`),
      refusesWrite: (environment) =>
        statusOf(environment) === "Ready"
          ? undefined
          : new Refusal(
              [400, "InvalidParameterValue"],
              `Environment named ${environment.id} is in an invalid state for this operation. Must be Ready.`,
            ),
      afterWrite(environment, cx) {
        environment.updatingUntil = Date.now() + cx.world.options.beanstalkUpdateMs;
      },
    },
  },
  actions: {
    DescribeEnvironments: {
      names: (input) => input.EnvironmentNames,
      whenDenied: { Environments: {} },
      run(cx) {
        const names = many(cx.input.EnvironmentNames);
        const { items, next } = cx.page(
          KIND,
          { token: "NextToken", size: "MaxRecords", max: 1000 },
          ({ id, state }) =>
            (names.length === 0 || names.includes(id)) &&
            (state !== "Terminated" || cx.input.IncludeDeleted !== "false"),
        );
        return { Environments: { member: items.map(description) }, NextToken: next };
      },
    },
    /** It answers with the environment's `extra.Resources`. */
    DescribeEnvironmentResources: {
      names: (input) => input.EnvironmentName,
      run(cx) {
        const { id, extra } = cx.get(KIND, cx.input.EnvironmentName);
        return { EnvironmentResources: { EnvironmentName: id, ...(extra?.Resources as object) } };
      },
    },
    ListTagsForResource: {
      names: (input) => input.ResourceArn,
      whenDenied: { ResourceTags: {} },
      run(cx) {
        const { arn, tags } = cx.getByArn(KIND, cx.input.ResourceArn);
        return { ResourceArn: arn, ResourceTags: { member: tagList(tags) } };
      },
    },
    UpdateTagsForResource: {
      write: true,
      names: (input) => input.ResourceArn,
      iam: (input) => [
        ...(input.TagsToAdd ? ["AddTags"] : []),
        ...(input.TagsToRemove ? ["RemoveTags"] : []),
      ],
      run(cx) {
        const [set, remove] = [pairsOf(cx.input.TagsToAdd), many(cx.input.TagsToRemove)];
        if (set.length + remove.length === 0) throw cx.invalid("Specify TagsToAdd or TagsToRemove");
        cx.write(cx.getByArn(KIND, cx.input.ResourceArn), set, remove);
      },
    },
  },
};
