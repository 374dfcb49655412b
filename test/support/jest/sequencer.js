const { default: Sequencer } = require("@jest/test-sequencer");
const { needsOf } = require("./needs");

/** Starts the slow suites first, so that no worker is left alone with one at the end. */
module.exports = class extends Sequencer {
  async sort(suites) {
    const needs = new Map(suites.map((suite) => [suite, needsOf(suite.path)]));
    // Jest does not tell the global set-up, which runs next, what suites were chosen.
    process.env.TAG_POLICY_TEST_NEEDS = [...new Set([...needs.values()].flat())].join(" ");
    return (await super.sort(suites)).toSorted((a, b) => needs.get(b).length - needs.get(a).length);
  }
};
