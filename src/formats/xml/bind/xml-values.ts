/** The value of an XML record, from its own tape and those of its outer fields, and where its parts were written. */
import { ANYTHING, shapeOf, type ObjectShape } from '../../../model/plans/plan.js';
import { chooseBranch, fieldOf, type Branch, type OuterField } from '../../../model/surroundings.js';
import type { RecordType } from '../../../model/model.js';
import { Binding } from '../../binding.js';
import type { FoundRecord } from '../../findings.js';
import type { FormatSetup } from '../../format.js';
import type { SpotTree } from '../../spots.js';
import type { OuterValue } from '../../surroundings/holdings.js';
import { indexOfOuter, joinOuter, noteMissing, takesFields } from '../../surroundings/join.js';
import { Name } from '../names.js';
import { textTape, type XmlTape } from '../xml-tape.js';
import { XmlBinder } from './binder.js';
import { Layout, slotFor, type Slot } from './layout.js';
import { plainValue } from './plain-value.js';
import { isNil } from './schema-instance.js';
import { createTools, type Tools } from './tools.js';

interface Written {
  readonly tape: XmlTape;
  readonly token: number;
}

/** A record's own name needs no holder. The values in an XML read all have XML tapes. */
function sourceOf(record: FoundRecord, { path }: OuterField, value: OuterValue | undefined): Written | undefined {
  const { name, start, kept } = record;
  if (path.ups !== 0) return value as Written | undefined;
  const tape = textTape(new Name(String(name), 0), start, String(name));
  tape.kept = kept;
  return { tape, token: 0 };
}

export class XmlValues {
  private readonly setup: FormatSetup;
  private readonly tools: Tools;
  /** For binding a record a second time, in silence. */
  private readonly silentTools: Tools;
  private readonly slots = new Map<OuterField, Slot | undefined>();
  private readonly labelLayouts = new Map<RecordType, Layout>();

  constructor(setup: FormatSetup) {
    this.setup = setup;
    this.tools = createTools(setup, setup.binding);
    this.silentTools = createTools(setup, new Binding());
  }

  bind(record: FoundRecord<XmlTape>): unknown {
    const { setup, tools } = this;
    const { type, content } = record;
    const outer = type.outer.xml;
    const plan = outer ? outer.ownPlan : type.plan;
    const branch = outer && this.branchOf(record);
    setup.binding.begin(type, record.faults);
    const own = plan
      ? new XmlBinder(tools, content, undefined).bind(plan, branch?.ownShape)
      : plainValue(content, content.root, setup.trim, tools.remarks);
    if (!outer) return own;
    // A schema that wants an object is left to refuse anything else.
    const fields = takesFields(own) ? own : !plan || shapeOf(plan, 'any') ? { '#text': own } : undefined;
    return fields ? joinOuter(fields, record, outer, branch, setup.binding, this.bindOuter) : own;
  }

  findSpots(record: FoundRecord<XmlTape>, wanted: SpotTree): void {
    const { silentTools } = this;
    const { type, content } = record;
    const outer = type.outer.xml;
    const { binding } = silentTools;
    const branch = this.branchOf(record);
    binding.begin(type, []);
    new XmlBinder(silentTools, content, wanted).bind(outer ? outer.ownPlan : type.plan, branch?.ownShape);
    for (const [index, field] of (branch ?? outer)?.fields.entries() ?? []) {
      const part = wanted.child(field.key);
      if (!part) continue;
      const source = sourceOf(record, field, record.outer[index].value);
      part.spot = undefined;
      binding.keys.push(field.key);
      if (source) new XmlBinder(silentTools, source.tape, wanted).bindField(source.token, this.slotOf(field));
      else noteMissing(wanted, part, field);
      binding.keys.pop();
    }
  }

  writtenField(record: FoundRecord<XmlTape | undefined>, key: string): string | undefined {
    const { type, content: tape } = record;
    const index = indexOfOuter(type.outer.xml, key);
    const field = type.outer.xml?.fields[index];
    if (field) {
      const source = sourceOf(record, field, record.outer[index].value);
      return source?.tape.allText(source.token);
    }
    if (!tape) return undefined;
    const layout = this.labelLayoutOf(type);
    const slot = layout.slots[type.label.indexOf(key)];
    if (slot === layout.text) return tape.ownText(tape.root);
    const found = layout.fill(tape, tape.root, [])[slot.index];
    return found === undefined ? undefined : tape.allText(typeof found === 'number' ? found : found[0]);
  }

  private branchOf(record: FoundRecord<XmlTape>): Branch | undefined {
    const { type, content } = record;
    const union = type.outer.xml?.union;
    if (!union || (union.plan.nullable && isNil(content, content.root))) return undefined;
    const { fitting } = this.tools;
    return chooseBranch(
      union,
      (shape) => fitting.previewFields(content, content.root, shape),
      (field, index) => {
        const source = sourceOf(record, field, record.outer[index].value);
        const slot = this.slotOf(field);
        return slot && fitting.previewField(source?.tape ?? content, source?.token, slot);
      },
    );
  }

  private readonly bindOuter = (record: FoundRecord, field: OuterField, value: OuterValue | undefined): unknown => {
    const source = sourceOf(record, field, value);
    // With no value the binder looks at no tape.
    const tape = source?.tape ?? (record.content as XmlTape);
    return new XmlBinder(this.tools, tape, undefined).bindField(source?.token, this.slotOf(field));
  };

  private slotOf(field: OuterField): Slot | undefined {
    const { key, plan, required } = field;
    if (!this.slots.has(field)) this.slots.set(field, plan && slotFor({ key, plan, required }, 0));
    return this.slots.get(field);
  }

  private labelLayoutOf(type: RecordType): Layout {
    let layout = this.labelLayouts.get(type);
    if (layout) return layout;
    const fields = type.label.map(
      (key) => [key, fieldOf(type.plan, key) ?? { key, plan: ANYTHING, required: false }] as const,
    );
    const shape: ObjectShape = {
      kind: 'object',
      fields: new Map(fields),
      rest: undefined,
      strict: false,
      inherited: [],
    };
    this.labelLayouts.set(type, (layout = new Layout(shape, this.setup.namespaces)));
    return layout;
  }
}
