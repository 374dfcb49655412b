export interface Account {
  /** The name of its stack. */
  stack: string;
  id: string;
  /** Start a new account in `audit`. */
  mode: "audit" | "enforce";
  maxResources?: number | string;
}

/** The role that each account lets your credentials assume. */
export const ROLE_NAME = "tag-policy";

/** A wave starts once the one before it has succeeded. The first is the canary. */
export const WAVES: Account[][] = [
  [{ stack: "sandbox", id: "111122223333", mode: "enforce" }],
  [
    { stack: "staging", id: "444455556666", mode: "enforce", maxResources: 500 },
    { stack: "production", id: "777788889999", mode: "enforce", maxResources: 100 },
  ],
];
