import type { Severity } from '../events.js';
import { isCapableTerminal, type Sink } from './sink.js';

/** A severity's colour, or the style of a message or of a frame's margin. */
type Style = Severity | 'strong' | 'margin';

export type Paint = (style: Style, text: string) => string;

const STYLES: Readonly<Record<Style, string>> = {
  verbose: '2',
  info: '1;36',
  warning: '1;33',
  error: '1;31',
  fatal: '1;35',
  strong: '1',
  margin: '1;34',
};

/** As in Node itself, `FORCE_COLOR` outranks `NO_COLOR`. A browser has neither. */
export function wantsColor(sink: Sink): boolean {
  const { FORCE_COLOR, NO_COLOR } = globalThis.process?.env ?? {};
  if (FORCE_COLOR) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return !NO_COLOR && isCapableTerminal(sink);
}

export function painter(color: boolean): Paint {
  return (style, text) => (color ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
}
