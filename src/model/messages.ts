/** Tells a library's stock English from what the user wrote or chose, which must stand as it is. */
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { member } from './pointer.js';

const ZOD_FORMAT =
  /email address|URL|emoji|[GU]UID(?:v\d)?|nanoid|cuid2?|ULID|XID|KSUID|ISO \w+|IPv\d \w+|MAC address|\S+-encoded string|JSON string|E\.164 number|JWT/;

const ZOD_STOCK = new RegExp(
  `^(?:${[
    String.raw`Invalid input(?:: expected (?:\S+, received \S+|".*"|\S+)|: more than one option matched)?`,
    String.raw`Invalid option: expected one of .*`,
    String.raw`Invalid discriminator value\. Expected .*`,
    String.raw`Too (?:big|small): expected \w+ to (?:be|have) .*`,
    String.raw`Invalid (?:string|number): must .*`,
    String.raw`Invalid (?:key|value) in \w+`,
    String.raw`Unrecognized keys?: ".*"`,
    `Invalid (?:${ZOD_FORMAT.source})`,
  ].join('|')})$`,
  's',
);

const VALIBOT_STOCK = /^Invalid [\w -]+: (?:Expected .* but received|Received) /s;

/** arktype hands the settings that the user made on a type along with its issue. */
function isArktypeStock(issue: StandardSchemaV1.Issue): boolean {
  const sets = (holder: string, settings: readonly string[]): boolean =>
    settings.some((setting) => member(member(issue, holder), setting) !== undefined);
  const wording = ['message', 'problem', 'expected', 'actual'];
  return /\bmust /.test(issue.message) && !sets('meta', [...wording, 'description']) && !sets('valueMeta', wording);
}

/** Whether an issue's message is the library's own, in English. Of an unknown library we take it to be. */
export function isStockMessage(issue: StandardSchemaV1.Issue, vendor: string | undefined): boolean {
  if (vendor === 'zod') return ZOD_STOCK.test(issue.message);
  if (vendor === 'valibot') return VALIBOT_STOCK.test(issue.message);
  return vendor !== 'arktype' || isArktypeStock(issue);
}

/** A stock message loses its habits: a capital, an opening that says nothing, and the value, which we add ourselves. */
export function reasonOf(issue: StandardSchemaV1.Issue, vendor: string | undefined): string {
  const { message } = issue;
  if (!isStockMessage(issue, vendor)) return message;
  if (vendor === 'arktype') return message.replace(/ \(was .*\)$/s, '');
  if (vendor !== 'zod' && vendor !== 'valibot') return message;
  return message
    .replace(/^Invalid \w+: (?=[Ee]xpected)/, '')
    .replace(/ but received .*$/s, '')
    .replace(/^[A-Z]/, (capital) => capital.toLowerCase());
}
