import type { Vocabulary } from "./generate";

/**
 * Model-labelled, and written after the thresholds and word lists were fixed. Never tune on these:
 * whoever does must move them to tuning.ts and write new ones.
 */
export const HELD_OUT: Record<string, Vocabulary> = {};
