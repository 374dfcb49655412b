import { GLOBAL } from "../../src/aws/calls/scope";
import { kindNamed } from "../../src/kinds";
import type { Listed } from "../../src/kinds/machinery/kind";
import { loopbackEnv, useEnv } from "../support/environment";
import { type Moto, startMoto } from "../support/moto";
import { MOTO_KINDS, motoSeeder } from "../support/moto-seed";
import { DERIVED_KINDS, MAPPING, NEVER_TAGGED, RENAMED } from "./derived";
import { inScope, notWritten, policy } from "./harness";

const KINDS = DERIVED_KINDS.filter((kind) => MOTO_KINDS.includes(kind));

/** moto removes only the first of several keys from it. */
const ONE_KEY = "eks-clusters";

let moto: Moto;
/** By kind, its one seeded resource as the kind lists it. moto has others of its own. */
const seeded = new Map<string, Listed | undefined>();
const problems: { kind: string; id?: string }[] = [];
const tagsAt: Record<string, Map<string, unknown>> = {};

/** By kind, what `work` gives for it or the error's message. */
function forEachKind(work: (kind: ReturnType<typeof kindNamed>, scope: any) => Promise<unknown>) {
  return inScope(async (home) => {
    const results = new Map<string, any>();
    for (const kind of KINDS.map(kindNamed)) {
      const scope = kind.reach === "global" ? home.inRegion(GLOBAL) : home;
      results.set(kind.name, await work(kind, scope).catch(String));
    }
    return results;
  });
}

async function readTags(step: string) {
  tagsAt[step] = await forEachKind(async (kind, scope) => {
    const resource = seeded.get(kind.name)!;
    const tags = (await kind.read(scope, [resource])).get(resource.id)!;
    return Object.fromEntries([...tags].filter(([key]) => !kind.limits.isReserved(key)));
  });
}

// One run for all kinds, as a run for each would take minutes.
beforeAll(async () => {
  moto = await startMoto({ MOTO_EC2_LOAD_DEFAULT_AMIS: "false" });
  useEnv(loopbackEnv(moto.url));
  const seeder = motoSeeder(moto.url);
  const made = new Map<string, string>();
  for (const [index, kind] of KINDS.entries())
    made.set(kind, (await seeder.add({ kind, name: `sample-${index}` })).id);
  seeder.close();
  const found = await forEachKind(async (kind, scope) => {
    const id = made.get(kind.name)!;
    for await (const page of kind.list(scope)) {
      const match = page.find(
        (it) => [it.id, it.arn].includes(id) || `/${it.id}/`.includes(`/${id}/`),
      );
      if (match) return match;
    }
    return "not listed";
  });
  for (const [kind, resource] of found) seeded.set(kind, resource);

  const run = async (step: string, mapping: object) => {
    const steps = policy(KINDS, mapping);
    const plan = await steps.plan();
    const isSeeded = ({ kind, id }) => seeded.get(kind)?.id === id;
    const result = await steps.apply({ ...plan, resources: plan.resources.filter(isSeeded) });
    problems.push(...plan.unread, ...plan.skipped, ...notWritten(result));
    await readTags(step);
    return steps;
  };
  await readTags("seeded");
  await run("first", { defaults: RENAMED.before });
  const { plan, undo } = await run("mended", {
    ...MAPPING,
    remove: [{ pattern: "tmp", kinds: KINDS.filter((kind) => kind !== ONE_KEY) }],
  });
  problems.push(...(await plan()).resources, ...notWritten(await undo()));
  await readTags("undone");
}, 600_000);
afterAll(() => moto.close());

test.each(KINDS)("%s is found when never tagged, merged, removed, settled and undone", (kind) => {
  const resource = seeded.get(kind);
  expect(resource).toMatchObject({ arn: expect.stringMatching(/^arn:/) });
  expect(
    problems.filter((it) => it.kind === kind && (it.id ?? resource!.id) === resource!.id),
  ).toEqual([]);
  expect(Object.values(tagsAt).map((byKind) => byKind.get(kind))).toEqual([
    NEVER_TAGGED.before,
    RENAMED.before,
    { ...RENAMED.after, ...(kind === ONE_KEY && { tmp: "x" }) },
    RENAMED.before,
  ]);
});
