import type * as Sdk from "@aws-sdk/client-codebuild";
import { AwsError } from "../aws/calls/aws-error";
import type { Scope } from "../aws/calls/scope";
import type { Target } from "../resources";
import type { Tags } from "../tags";
import { defineKind, defineService, ID, LOWER_PAIRS } from "./machinery/declare";
import { writeEach } from "./machinery/define-tagging";
import type { Writable } from "./machinery/kind";
import { USUAL_LIMITS } from "./machinery/limits";
import { required, tagsFrom } from "./machinery/tag-shapes";

const codeBuild = defineService({
  names: ["codebuild"],
  load: () => require("@aws-sdk/client-codebuild") as typeof Sdk,
});

export default [
  defineKind({
    name: "codebuild-projects",
    description: "CodeBuild projects",
    list: codeBuild.list("ListProjects", {}, "projects", "nextToken"),
    id: ".",
    arn: "codebuild:{region}:{account}:project/{id}",
    keyElements: { ProjectName: ID },
    createEvents: { CreateProject: "requestParameters.name" },
    // A read takes 100 projects, so the index would save nothing.
    unindexed: true,
    tagging: codeBuild.tagging({
      read: ["BatchGetProjects", { names: [ID] }, "projects.tags"],
      tag: ["UpdateProject", { name: ID, tags: LOWER_PAIRS }],
      untag: ["UpdateProject", { name: ID, tags: LOWER_PAIRS }],
      limits: { maxKeyLength: 127, maxValueLength: 255 },
      entries: "projects.name",
      batch: { read: 100 },
      own: () => ({
        read,
        tag: writeEach((aws, project, tags) => retag(aws, project, tags, [])),
        untag: writeEach((aws, project, keys) => retag(aws, project, new Map(), keys)),
        retag,
      }),
    }),
    pulumi: { "codebuild/project:Project": { id: "name" } },
  }),
];

async function read(aws: Scope, targets: readonly Target[]): Promise<Map<string, Tags>> {
  const names = targets.map(({ id }) => id);
  const { projects } = await aws.call(codeBuild, "BatchGetProjects", { names });
  return new Map(
    required(projects, "the projects").map(({ name = "", tags }) => [name, tagsFrom(tags)]),
  );
}

/** The only write replaces the whole set, so every attempt rests on a read of its own. */
async function retag(
  aws: Scope,
  project: Writable,
  tags: Tags,
  keys: readonly string[],
): Promise<void> {
  await aws.call(codeBuild, "UpdateProject", async () => {
    const live = (await read(aws, [project])).get(project.id);
    if (!live) throw new AwsError("gone", "the project no longer exists");
    const hasChanged = (key: string): boolean =>
      ![project.tags.get(key), tags.get(key)].includes(live.get(key));

    if ([...tags.keys(), ...keys].some(hasChanged)) {
      throw new AwsError("stale", "the project's tags changed while they were being written");
    }
    const kept = [...live].filter(([key]) => !keys.includes(key) && !USUAL_LIMITS.isReserved(key));
    const merged = new Map([...kept, ...tags]);
    return { name: project.id, tags: Array.from(merged, ([key, value]) => ({ key, value })) };
  });
}
