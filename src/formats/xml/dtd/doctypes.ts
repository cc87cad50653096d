/** Gives each document of an input its document type. */
import type { Span } from '../../../diagnostics/fault.js';
import type { Passage } from '../../../input/passage.js';
import { detach } from '../../../input/strings.js';
import { readDoctype, type AttributeRules, type DtdSetup } from './dtd.js';
import type { Entity } from './entities.js';

interface Declarations {
  readonly text: string | undefined;
  readonly entities: readonly Entity[];
  readonly rules: AttributeRules;
}

export class Doctypes {
  private readonly setup: Omit<DtdSetup, 'standalone'>;
  /** Documents in a row mostly have one type, and an external DTD may be far longer than each of them. */
  private last: Declarations | undefined = undefined;

  constructor(setup: Omit<DtdSetup, 'standalone'>) {
    this.setup = setup;
  }

  /** As `readDoctype`. */
  read(body: Passage | undefined, start: Span, standalone: boolean): AttributeRules {
    const { last, setup } = this;
    if (last && last.text === body?.text) {
      for (const entity of last.entities) setup.entities.declare(entity);
      return last.rules;
    }
    let isClean = true;
    const report: DtdSetup['report'] = (found) => {
      isClean = false;
      setup.report(found);
    };
    const rules = readDoctype(body, start, { ...setup, standalone, report });
    if (isClean && setup.external !== undefined)
      this.last = { text: body && detach(body.text), entities: setup.entities.declared, rules };
    return rules;
  }
}
