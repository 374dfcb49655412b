import type { Context } from "../context";
import { restJson } from "../protocols/rest";
import type { Service } from "../service";
import type { FakeAws } from "../types";

interface Selections {
  /** Each is the one selection of a plan. Members are spelt as on the wire. */
  backup?: object[];
  /** `PolicyDetails`. */
  dlm?: object[];
}

const byPlace = new Map<string, Selections>();

export function setSelections(aws: FakeAws, selections: Selections, region = "us-east-1") {
  byPlace.set(`${aws.url} ${region}`, selections);
  const held = aws.resources("backup-plans").filter((plan) => plan.region === region);
  for (const { id } of held) aws.remove("backup-plans", id, { region });
  for (const at of (selections.backup ?? []).keys())
    aws.add({ kind: "backup-plans", id: String(at), name: `plan-${at}`, region });
}

export function forgetSelections() {
  byPlace.clear();
}

function here({ serving, region }: Context) {
  return { backup: [], dlm: [], ...byPlace.get(`${serving.request.origin} ${region}`) };
}

export const backupSelections: Service = {
  name: "backup",
  protocol: restJson,
  actions: {
    ListBackupSelections: {
      route: "GET /backup/plans/{plan}/selections",
      run: () => ({ BackupSelectionsList: [{ SelectionId: "only" }] }),
    },
    GetBackupSelection: {
      route: "GET /backup/plans/{plan}/selections/{selection}",
      run: (cx) => ({
        BackupSelection: { SelectionName: "daily", ...here(cx).backup[cx.input.plan] },
      }),
    },
  },
};

export const dlm: Service = {
  name: "dlm",
  protocol: restJson,
  actions: {
    GetLifecyclePolicies: {
      route: "GET /policies",
      run: (cx) => ({ Policies: here(cx).dlm.map((_, at) => ({ PolicyId: `policy-${at}` })) }),
    },
    GetLifecyclePolicy: {
      route: "GET /policies/policy-{at}",
      run: (cx) => ({ Policy: { PolicyDetails: here(cx).dlm[cx.input.at] } }),
    },
  },
};
