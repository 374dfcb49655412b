const { needsOf, sourceOf } = require("./needs");

/** Keeps the suites that need no build, no tool and no fake AWS. */
module.exports = (suites) => ({
  filtered: suites.filter(
    (suite) => needsOf(suite).length === 0 && !sourceOf(suite).includes("startFakeAws("),
  ),
});
