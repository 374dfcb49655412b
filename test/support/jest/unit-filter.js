const { needsOf } = require("./needs");

/** Keeps the suites that need neither a build nor a tool. */
module.exports = (suites) => ({ filtered: suites.filter((suite) => needsOf(suite).length === 0) });
