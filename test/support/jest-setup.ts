import { types } from "node:util";
import { loopbackEnv, useEnv } from "./environment";

// The product turns the warning off when it connects, but the fake makes clients before that.
useEnv({ ...loopbackEnv(), AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: "true" });

// Under jest, Node's own errors come from another realm. The AWS SDK would take a reset connection
// for no Error at all, drop its code and not retry it, which it never does in production.
Object.defineProperty(Error, Symbol.hasInstance, {
  value(this: unknown, value: unknown) {
    const isOwn = Function.prototype[Symbol.hasInstance].call(this, value);
    return isOwn || (this === Error && types.isNativeError(value));
  },
});
