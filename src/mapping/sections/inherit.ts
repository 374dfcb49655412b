import * as z from "zod";
import { listOf, name, shorthands } from "../fields";
import { appliesTo } from "../overlap";
import { defineSection } from "./section";

export const inherit = defineSection({
  schema: ({ kind, options }) =>
    listOf(
      "Names of tags to fill from the resource's parent.",
      z
        .strictObject({
          name,
          from: z
            .array(kind)
            .min(1, "name at least one kind of parent, or leave this field out")
            .optional()
            .describe("The kinds of parent to follow. Default: those that are followed unasked."),
          ...options,
        })
        .register(shorthands, { bare: "name" }),
    ),
  rule: ({ name: key }, { path, index, entries }) => ({
    meaning: ["Take", [key], "from the parent"],
    writes: [{ at: "", key }],
    answer(subject) {
      const isFirst = (): boolean =>
        entries.findIndex((it) => it.name === key && appliesTo(it, subject)) === index;
      const offer = subject.inherited?.find(
        (it) => it.key === key && (it.rule === undefined ? isFirst() : it.rule === path),
      );
      if (!offer || "problem" in offer) return offer;
      return { offers: [{ value: offer.value, source: offer.parent, copied: true }] };
    },
  }),
});
