/** Gets a JSON Schema out of zod that tells as much of the shape as can be told. */
import { copyParts, preprocessOf, withSettings, type Definition, type ZodPart } from './parts.js';

type Json = Record<string, unknown>;

/** What stands in for a value that zod would compute only to write it down. */
const STAND_INS: Readonly<Record<string, Definition | undefined>> = {
  default: { defaultValue: null },
  prefault: { defaultValue: null },
  catch: { catchValue: () => null },
};

const SHAPING_METADATA = ['xml', 'x-xml', 'format'];

function addWhatJsonLacks({ zodSchema, jsonSchema }: { zodSchema: ZodPart; jsonSchema: Json }): void {
  const { type, values, coerce } = zodSchema._zod.def;
  if (type === 'date' || type === 'bigint') jsonSchema.type = type;
  if (type === 'literal' && values?.every((value) => typeof value === 'bigint')) jsonSchema.type = 'bigint';
  if (coerce === true) jsonSchema['x-coerces'] = true;
  if (preprocessOf(zodSchema)) jsonSchema['x-as-written'] = true;
}

export const ZOD_OPTIONS: Json = { unrepresentable: 'any', override: addWhatJsonLacks };

/**
 * zod gives up on a whole schema for one bigint in a `catch` or an example, a default that throws, an `id` that is
 * used twice, or a part from zod/mini. This is a copy without those, and the options to convert it with.
 */
export function onlyShapeOf(root: ZodPart): { schema: ZodPart; options: Json } {
  const metadata = new Map<ZodPart, Json>();
  const schema = copyParts(root, (part, inner) => {
    const copy = withSettings(part, { ...inner, ...STAND_INS[part._zod.def.type ?? ''] });
    if (!copy._zod.processJSONSchema) copy._zod.toJSONSchema = () => ({});
    const entries = Object.entries(part.meta?.() ?? {});
    metadata.set(copy, Object.fromEntries(entries.filter(([key]) => SHAPING_METADATA.includes(key))));
    return copy;
  });
  return { schema, options: { ...ZOD_OPTIONS, metadata } };
}
