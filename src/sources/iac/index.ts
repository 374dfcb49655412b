export { declaredInStates } from "./matching";
export { declaredInStacks } from "./stacks";
export { readStateFiles, type States } from "./states";
