import { quoted } from "./problems";
import { foldField, isPlainObject } from "./tree";

type Convert = (value: unknown) => unknown;

/**
 * Turns the objects whose keys are data (`remap`, `defaults`, tags, columns) into lists, which
 * Pulumi neither reorders nor hides. It validates nothing, and passes on whatever it does not
 * recognise, such as an Output.
 */
export function keepOrder(input: unknown, onWarning?: (message: string) => void): unknown {
  const tags: Convert = (value) => asPairs(value, "name", "value");
  const remap: Convert = (value) => {
    const moved = reorderedKey(value);
    if (moved !== undefined) {
      onWarning?.(
        `JavaScript moves the remap key ${quoted(moved)} to the front of its object. ` +
          "To keep your order, write remap as a list of { value, patterns }.",
      );
    }
    return asPairs(value, "value", "patterns");
  };
  return fields({
    defaults: tags,
    lookup: each(
      fields({
        rows: each((row) => asPairs(row, "column", "value")),
        by: (value) => asPairs(value, "column", "fact"),
        fill: (value) => asPairs(value, "name", "column"),
      }),
    ),
    sanity: each(fields({ remap })),
    examples: each(fields({ tags, parenttags: tags, accounttags: tags, expected: tags })),
  })(input);
}

function fields(converters: Readonly<Record<string, Convert>>): Convert {
  const byName = new Map(Object.entries(converters));
  return (value) => {
    if (!isPlainObject(value)) return value;
    return Object.fromEntries(
      Object.entries(value).map(([name, field]) => {
        const convert = byName.get(foldField(name));
        return [name, convert ? convert(field) : field];
      }),
    );
  };
}

function each(convert: Convert): Convert {
  return (value) => (Array.isArray(value) ? value.map(convert) : convert(value));
}

function asPairs(value: unknown, keyField: string, valueField: string): unknown {
  if (!isPlainObject(value)) return value;
  return Object.entries(value)
    .filter(([, field]) => field !== undefined)
    .map(([key, field]) => ({ [keyField]: key, [valueField]: field }));
}

/** An integer-like key whose place matters: it has patterns, and so has another. */
function reorderedKey(remap: unknown): string | undefined {
  if (!isPlainObject(remap)) return undefined;
  const rivals = Object.entries(remap)
    .filter(([, patterns]) => !Array.isArray(patterns) || patterns.length > 0)
    .map(([key]) => key);
  const isIndex = (key: string): boolean => /^(0|[1-9]\d*)$/.test(key) && Number(key) < 2 ** 32 - 1;
  return rivals.length > 1 ? rivals.find(isIndex) : undefined;
}
