/**
 * The dynamic provider, as the text that Pulumi stores in every user's state and runs for years. It
 * finds the installed handlers by package name, and hands them every call with all its arguments.
 * Without them `delete` does nothing, and `read` leaves the state as it is.
 *
 * This is what Pulumi's function serialiser once wrote. It is a literal because Bun cannot serialise
 * functions. It must never change: it is an input of the resource, and so part of every saved plan.
 */
export const SHIM = `exports.handler = __f0;

var __provider = {configure: __f1, check: __f2, diff: __f3, create: __f4, read: __f5, update: __f6, delete: __f7};

function __load() {
  return (function() {
    with({ load: __load, this: undefined, arguments: undefined }) {

return function /*load*/() {
    const { createRequire } = require("module");
    return createRequire(process.cwd() + "/")("pulumi-tag-policy/handlers");
};

    }
  }).apply(undefined, undefined).apply(this, arguments);
}

function __loadIfPresent() {
  return (function() {
    with({ load: __load, loadIfPresent: __loadIfPresent, this: undefined, arguments: undefined }) {

return function /*loadIfPresent*/() {
    try {
        return load();
    }
    catch {
        return undefined;
    }
};

    }
  }).apply(undefined, undefined).apply(this, arguments);
}

function __f1() {
  return (function() {
    with({ loadIfPresent: __loadIfPresent, this: undefined, arguments: undefined }) {

return (...args) => loadIfPresent()?.configure(...args) ?? Promise.resolve();

    }
  }).apply(undefined, undefined).apply(this, arguments);
}

function __f2() {
  return (function() {
    with({ load: __load, this: undefined, arguments: undefined }) {

return (...args) => load().check(...args);

    }
  }).apply(undefined, undefined).apply(this, arguments);
}

function __f3() {
  return (function() {
    with({ loadIfPresent: __loadIfPresent, this: undefined, arguments: undefined }) {

return (...args) => loadIfPresent()?.diff(...args) ?? Promise.resolve({ changes: false });

    }
  }).apply(undefined, undefined).apply(this, arguments);
}

function __f4() {
  return (function() {
    with({ load: __load, this: undefined, arguments: undefined }) {

return (...args) => load().create(...args);

    }
  }).apply(undefined, undefined).apply(this, arguments);
}

function __leaveAsIs(__0, __1) {
  return (function() {
    with({ leaveAsIs: __leaveAsIs, this: undefined, arguments: undefined }) {

return function /*leaveAsIs*/(id, props) {
    console.warn("warning: TagPolicy could not scan for drift, and its state is left as it is. " +
        "The package pulumi-tag-policy is missing or too old: install the project's dependencies.");
    return Promise.resolve({ id, props });
};

    }
  }).apply(undefined, undefined).apply(this, arguments);
}

function __f5() {
  return (function() {
    with({ loadIfPresent: __loadIfPresent, leaveAsIs: __leaveAsIs, this: undefined, arguments: undefined }) {

return (...args) => (loadIfPresent()?.read ?? leaveAsIs)(...args);

    }
  }).apply(undefined, undefined).apply(this, arguments);
}

function __f6() {
  return (function() {
    with({ load: __load, this: undefined, arguments: undefined }) {

return (...args) => load().update(...args);

    }
  }).apply(undefined, undefined).apply(this, arguments);
}

function __f7() {
  return (function() {
    with({ loadIfPresent: __loadIfPresent, this: undefined, arguments: undefined }) {

return (...args) => loadIfPresent()?.remove(...args) ?? Promise.resolve();

    }
  }).apply(undefined, undefined).apply(this, arguments);
}

function __f0() {
  return (function() {
    with({ provider: __provider, this: undefined, arguments: undefined }) {

return () => provider;

    }
  }).apply(undefined, undefined).apply(this, arguments);
}
`;
