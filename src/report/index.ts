export { describeCall, describeChange, describeProgress, describeResource } from "./describe";
export { planAsCsv } from "./plan-csv";
export { planAsMarkdown } from "./plan-markdown";
export { isShortened } from "./plan-outline";
export { describeUnread, planAsText, undoPlanAsText } from "./plan-text";
export { printable } from "./printable";
export { describeOutcomes, problemsOf, resultAsText } from "./result-text";
export { shellCommand, undoCommandOf } from "./undo-command";
