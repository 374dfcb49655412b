import { z } from "zod";
import { DECLARATIONS, type Options } from ".";

/** Defaults for options, which a mapping gives under names such as `max_resources`. */
export type Settings = Readonly<Record<string, string | number | readonly string[] | undefined>>;

const SETTINGS = DECLARATIONS.flatMap(([name, { setting, schema, flags }]) =>
  setting === undefined ? [] : [{ name, setting, schema, help: flags?.[0]?.help ?? "" }],
);

export const settingsSchema = z.strictObject(
  Object.fromEntries(
    SETTINGS.map(({ setting, schema, help }) => [setting, schema.optional().describe(help)]),
  ),
) as z.ZodType<Settings>;

/** The options, with the mapping's settings in place of those that are not given. */
export function withSettings<Given extends Options>(
  options: Given,
  settings: Settings = {},
): Given {
  const defaults = SETTINGS.filter(
    ({ name, setting }) => options[name] === undefined && settings[setting] !== undefined,
  ).map(({ name, setting }) => [name, settings[setting]] as const);
  return { ...options, ...Object.fromEntries(defaults) };
}
