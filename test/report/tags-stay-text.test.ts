import { parse } from "csv-parse/sync";
import fc from "fast-check";
import MarkdownIt from "markdown-it";
import {
  describeUnread,
  planAsCsv,
  planAsMarkdown,
  planAsText,
  printable,
  problemsOf,
  resultAsText,
} from "../../src/report";
import { add, FULL_PLAN, instance, planFullOf, planOf, resultOf, times } from "./samples";

const PIECES = [
  ...["\n", "\r", "\t", "\x1b[2J", "\x00", "\x7f", "\x85", "\x9b", "\u2028", "\u2029", "\u202e"],
  ...[
    "\u2066",
    "\u200b",
    "\ud800",
    "<{%",
    "fg 1%}>",
    "::",
    "::error::",
    "##[error]",
    "##vso[",
    "#",
  ],
  ...["`", "``", "|", "\\", '"', "*", "_", "~~", "[a](b)", "![", "<b>", "<!--", "&amp;", "$x$"],
  ...[
    "@octocat",
    "#12",
    "GH-12",
    ":tada:",
    "https://a.example",
    "www.a.example",
    "- ",
    "1. ",
    "---",
  ],
  ...["=", "+", "-", "@", ";", ",", ":", ")", " ", "    ", "a", "é", "😀"],
];
const awkward = fc
  .array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 6 })
  .map((pieces) => pieces.join(""));
const forAll = (check) => fc.assert(fc.property(awkward, check), { seed: 1, numRuns: 400 });

const FORGERY = /[^\P{Cc}\n]|[\p{Cf}\p{Cs}\p{Zl}\p{Zp}]|<\{%|##(vso)?\[|^\s*::/mu;

describe("in text", () => {
  const everythingAbout = (text) => {
    const plan = planFullOf(text);
    const { change } = plan.skipped[0];
    const results = ["written", "failed"].map((outcome) =>
      instance(text, { change, outcome, reason: text }),
    );
    const result = resultOf(results, { stopped: text, notices: [text] });
    return [
      planAsText(plan, { fights: plan.skipped }),
      planAsText(plan, { limit: 1, fullPlanAt: text }),
      resultAsText(result),
      ...problemsOf(result),
      ...describeUnread(plan.unread),
    ].join("\n");
  };

  test("no tag adds a line, hides text, or gives Pulumi or a CI runner a command", () => {
    const lines = everythingAbout("plain").split("\n").length;
    forAll((text) => {
      expect(everythingAbout(text)).not.toMatch(FORGERY);
      // TF_AWS_IGNORE_TAGS_KEYS cannot name a key with a comma, so that cure is left out.
      const leftOut = text.includes(",") ? 1 : 0;
      expect(everythingAbout(text).split("\n")).toHaveLength(lines - leftOut);
    });
  });

  test("escapes are those of JSON, and are made once", () => {
    forAll((text) => {
      expect(JSON.parse(printable(JSON.stringify(text)))).toBe(text);
      expect(printable(printable(text))).toBe(printable(text));
    });
  });

  test("ordinary text is left as it is", () => {
    const text = "arn:aws:s3:::a équipe 開発 فريق 👩🏽‍💻 ❤️‍🔥 <b> 100% #1";
    expect(printable(text)).toBe(text);
  });

  test("a space that only looks like one is spelt out", () => {
    expect(printable("prd\u00a0")).toBe("prd\\u00a0");
  });
});

describe("in Markdown", () => {
  const tokensOf = (markdown) =>
    new MarkdownIt({ html: true, linkify: true })
      .parse(markdown, {})
      .flatMap((token) => token.children ?? token);
  const structureOf = (markdown) =>
    tokensOf(markdown)
      .map(({ type }) => type)
      .filter((type) => type !== "text" && type !== "code_inline");

  test.each([undefined, 1])("no tag makes markup or breaks a table, with limit %s", (limit) => {
    const render = (text) =>
      planAsMarkdown(planFullOf(text), { limit, fights: planFullOf(text).skipped });
    const structure = structureOf(render("plain"));
    forAll((text) => {
      const tokens = tokensOf(render(text));
      expect(structureOf(render(text))).toEqual(structure);
      // GitHub finds mentions, references, emoji and formulas in any text outside code.
      const prose = tokens.flatMap(({ type, content }) => (type === "text" ? content : []));
      expect(prose.join(" ")).not.toMatch(/[@#$`|\\]|GH-\d|:\w+:|www\./);
    });
  });

  test("each value is in its own cell", () => {
    const changes = [add("a|b", "`x` | *y*")];
    const tokens = tokensOf(planAsMarkdown(planOf({ resources: [instance("i-1", { changes })] })));
    const code = tokens.flatMap(({ type, content }) => (type === "code_inline" ? content : []));
    expect(code).toEqual(["i-1", '"a|b"', '"`x` | *y*"', "defaults.a|b"]);
  });

  test("the plan has a heading, a table of changes and the same sections as the text", () => {
    const markdown = planAsMarkdown(FULL_PLAN);
    expect(markdown).toMatch(
      /^## Account 111122223333 \(us-east-1\): 3 of 40 resources to change\n/,
    );
    expect(markdown).toContain(
      '| ec2-instances | us-east-1 | `i-1` | **- REMOVE** | `ENV` | `"Production"` |  | `remove[0]` |',
    );
    expect(markdown.match(/(?<=^### ).*/gm)).toEqual(planAsText(FULL_PLAN).match(/^\S.*(?=:$)/gm));
  });

  test("a large plan is grouped", () => {
    const resources = times(3000, (n) => instance(`i${n}`, { changes: [add("env", "prd")] }));
    const markdown = planAsMarkdown(planOf({ resources }), { limit: 10, fullPlanAt: "plan.json" });
    expect(markdown).toContain("| 3,000 | `ec2-instances us-east-1 i0, i1 and 2,998 more` |");
    expect(markdown).toMatch(/Full plan: `plan.json`$/);
  });
});

describe("in CSV", () => {
  test.each([",", ";"])("no cell is a formula, where %s parts the cells", (delimiter) => {
    forAll((text) => {
      const rows = parse(planAsCsv(planFullOf(text)), { delimiter: [",", delimiter] });
      expect(rows.map((row) => row.length)).toEqual([12, 12, 12, 12, 12]);
      expect(rows.flat().filter((cell) => /^\s*[=+\-@]|^[\t\r]/.test(cell))).toEqual([]);
    });
  });

  test("every change, conflict and unread resource has a row", () => {
    const rows = parse(planAsCsv(FULL_PLAN), { columns: true });
    expect(rows.map(({ id, status, action }) => `${id} ${status} ${action}`.trim())).toEqual([
      ...["i-1 pending remove", "i-1 pending add", "shop pending overwrite", "logs pending add"],
      ...[
        "i-2 skipped add",
        "i-3 deferred add",
        "i-6 conflict",
        "unread",
        "i-4 unread",
        "i-5 unread",
      ],
    ]);
    expect(rows[2]).toMatchObject({
      account: "111122223333",
      key: "env",
      old_value: "staging",
      new_value: "stg",
      rule: "sanity[0]",
      note: "starts an environment update",
    });
  });
});
