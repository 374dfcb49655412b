// `npm run schema` runs this, and Prettier then formats the result.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { KIND_NAMES } from "../src/kinds";
import { mappingJsonSchema } from "../src/mapping/json-schema";

writeFileSync(
  join(__dirname, "../mapping.schema.json"),
  JSON.stringify(mappingJsonSchema(KIND_NAMES)),
);
