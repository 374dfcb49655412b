/** `npm run bench:suggest` prints the figures of docs/suggest.md. `-- --mistakes` lists the errors. */
import { suggestMapping } from "../../src/suggest";
import { generateAccount, randomOf, type Vocabulary } from "./generate";
import { HELD_OUT } from "./held-out";
import { scoreVocabularies } from "./score";
import { TUNING } from "./tuning";

function printScore(title: string, vocabularies: Record<string, Vocabulary>) {
  const score = scoreVocabularies(vocabularies, 1);
  console.log(`\n${title}`);
  for (const [name, { good, all }] of [...score.rows].sort()) {
    console.log(`  ${name.padEnd(30)} ${((100 * good) / all).toFixed(2)}%  ${good} of ${all}`);
  }
  if (process.argv.includes("--mistakes")) console.log([...score.mistakes].sort().join("\n"));
}

/** Thousands of made-up projects and owners, and every resource spelt by another author. */
function printTime(size: number) {
  const random = randomOf(1);
  const syllable = () => random.pick([..."bdfgklmnprstvz"]) + random.pick([..."aeiou"]);
  const words = (count: number) =>
    Array.from({ length: count }, () => Array.from({ length: 5 }, syllable).join("")).join();
  const vocabulary = [
    ...TUNING.shop,
    { names: ["project"], values: words(5000), inNames: 0.5 },
    { names: ["owner"], values: words(50_000) },
  ];
  const account = generateAccount(vocabulary, size, 1, 1);
  const distinct = new Set(account.flatMap(({ tags }) => [...tags.values()])).size;
  const before = process.cpuUsage();
  suggestMapping(account);
  const { user, system } = process.cpuUsage(before);
  const seconds = ((user + system) / 1e6).toFixed(1);
  console.log(`\n${size} resources with ${distinct} distinct values: ${seconds} s of CPU time`);
}

printScore("Tuning vocabularies", TUNING);
printScore("Held-out vocabularies", HELD_OUT);
if (!process.argv.includes("--mistakes")) printTime(100_000);
