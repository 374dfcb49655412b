import { loopbackEnv, useEnv } from "./environment";

useEnv(loopbackEnv());
