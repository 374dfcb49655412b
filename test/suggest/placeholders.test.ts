import { suggestionAsYaml } from "../../src/report/suggestion-file";
import { suggestMapping } from "../../src/suggest";
import { mappingOf } from "../support/mappings";
import { holding, outcome, some } from "./accounts";

test("placeholders are listed, so that rules replace them and never copy them", () => {
  const suggestion = suggestMapping([
    ...some(12, { team: "payments" }, "payments"),
    ...some(2, { team: "TBD" }, "payments"),
    ...holding("Team", { search: 3, "${var.value}": 2, tbd: 1 }),
  ]);
  expect(outcome(suggestion, { team: "TBD" }, "payments")).toEqual({ team: "payments" });
  for (const Team of ["${var.value}", "${local.other}", "tbd"])
    expect(outcome(suggestion, { Team })).toEqual({ Team });
  expect(outcome(suggestion, { Team: "search" }).team).toBe("search");
  expect(suggestionAsYaml(suggestion)).toMatch(/^placeholders: .* # .*"TBD" \(2\)/m);
});

test.each([
  ["a cost allocation tag", holding("team", { none: 2 }), {}, ["none"]],
  ["another tag", holding("backup", { none: 2 }), {}, undefined],
  [
    "both, where the mapping fills the other",
    some(2, { team: "none", backup: "none" }),
    { defaults: { backup: "daily" } },
    undefined,
  ],
  [
    "a tag whose rules write it",
    holding("team", { none: 2 }),
    { sanity: { tag_name: "team", remap: { none: ["nobody"] } } },
    undefined,
  ],
])("none in %s", (_, account, existing, expected) => {
  const { mapping } = suggestMapping(account, { existing: mappingOf(existing) });
  expect(mapping.placeholders).toEqual(expected);
});

test("a placeholder that the mapping copies today is only asked about", () => {
  const existing = mappingOf({ copy_tags: { sources: "squad", destination: "team" } });
  const { mapping, doubts } = suggestMapping(holding("squad", { TBD: 2 }), { existing });
  expect(mapping).toEqual(existing);
  expect(doubts).toMatchObject([{ key: "placeholders", spelling: { text: "TBD" } }]);
});

test("with several accounts, each resource is judged by its own account's OUs", () => {
  const inOu = (name, resources) => {
    const sources = { membership: { tags: [], ous: [{ id: "ou-1", name, tags: [] }] } };
    return resources.map((it) => ({ ...it, sources }));
  };
  const account = [
    ...inOu("Sandbox", holding("env", { dev: 9, Dev: 1 })),
    ...inOu("Workloads", holding("env", { prod: 9, Prod: 1 })),
  ];
  const existing = mappingOf({ exclude: { ous: "Sandbox" } });
  const { additions } = suggestMapping(account, { existing, sources: account[0].sources });
  expect(additions).toMatchObject([{ text: "prod" }]);
});
