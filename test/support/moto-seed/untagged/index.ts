import { ANALYTICS } from "./analytics";
import { COMPUTE } from "./compute";
import { INTEGRATION } from "./integration";
import { MANAGEMENT } from "./management";
import { NETWORKING } from "./networking";
import { STORAGE } from "./storage";

export const MAKERS = {
  ...ANALYTICS,
  ...COMPUTE,
  ...INTEGRATION,
  ...MANAGEMENT,
  ...NETWORKING,
  ...STORAGE,
};
