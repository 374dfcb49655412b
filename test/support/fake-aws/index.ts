export type * from "./types";
export { startFakeAws } from "./fake-aws";
