export { compileRules } from "./compile";
export { type ExampleResult, runExamples } from "./examples";
export { explain, type Explanation, type TagExplanation } from "./explain";
