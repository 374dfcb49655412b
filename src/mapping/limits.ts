/** Far beyond any real mapping. They turn a wrong or runaway file into a quick, clear refusal. */
export const MAX_FILE_BYTES = 10 * 1024 * 1024;
export const MAX_DEPTH = 32;
/** Values that YAML aliases may stand for, all together. */
export const MAX_ALIASED_VALUES = 100_000;
export const MAX_PATTERN_LENGTH = 4096;
/** In RE2 instructions: about one for each character, once repeats such as `{50}` are written out. */
export const MAX_PATTERN_SIZE = 20_000;
export const MAX_TOTAL_PATTERN_SIZE = 1_000_000;
