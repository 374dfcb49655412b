import { TagPolicyError } from "../../errors";
import { plansIn } from "../../plan/organization";
import type { Plan } from "../../plan/types";
import { plansAsHtml } from "../../report/html";
import { readPlanFile } from "../../run/read-plan";
import { addExamples, type Define, setAction } from "../command";

export const define: Define = (command) => {
  command.argument("<plan...>", "files that plan --out saved");
  addExamples(command, "report plan.json > report.html", "report plans/*.json > report.html");
  setAction(command, ({ args, output }) => {
    const files = args.flatMap((path) =>
      plansIn(readPlanFile(path)).map((plan) => ({ path, plan })),
    );
    checkDisjoint(files);
    output.print(plansAsHtml(files.map(({ plan }) => plan)));
    return 0;
  });
};

function checkDisjoint(files: readonly { path: string; plan: Plan }[]): void {
  const covered = new Map<string, string>();
  for (const { path, plan } of files) {
    const places = [...plan.coverage, ...plan.resources].map(
      ({ kind, region }) => `${kind} (${region}) in account ${plan.accountId}`,
    );
    for (const place of new Set(places)) {
      const other = covered.get(place);
      if (other !== undefined) {
        throw new TagPolicyError(
          "invalid-input",
          `${other} and ${path} both cover ${place}, which would be counted twice. Leave one out, or make one plan for the account with --kinds and --regions.`,
        );
      }
      covered.set(place, path);
    }
  }
}
