module.exports = {
  roots: ["<rootDir>/test"],
  testMatch: ["**/*.test.ts"],
  transform: {
    "\\.ts$": ["ts-jest", { diagnostics: false }],
    "/node_modules/.*\\.js$": "<rootDir>/test/support/jest/es-module.js",
  },
  transformIgnorePatterns: ["/node_modules/(?!hyparquet|hysnappy)"],
  testSequencer: "<rootDir>/test/support/jest/sequencer.js",
  globalSetup: "<rootDir>/test/support/jest/global-setup.ts",
  setupFiles: ["<rootDir>/test/support/jest-setup.ts"],
  testTimeout: 60_000,
  // More than the cores of a small machine, as many suites wait for a pacer or a time limit.
  maxWorkers: 3,
};
