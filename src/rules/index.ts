export { compileRules } from "./compile";
export { type ExampleResult, runExamples } from "./examples";
export { explain, type Explanation, type TagExplanation } from "./explain";
export { lintMapping } from "./lint";
export type { Finding } from "./lint/finding";
