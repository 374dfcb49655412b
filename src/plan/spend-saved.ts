export { spendSchema } from "./spend-types";
