/**
 * Finds a decoder that follows the WHATWG Encoding standard. A browser's own does. Node's misreads cp949, GBK, Big5
 * and others, lacks ISO-8859-16, and throws on some damaged bytes, so there a library takes its place.
 */

export interface StreamDecoder {
  readonly encoding: string;
  decode(bytes?: Uint8Array, options?: { stream: boolean }): string;
}

type DecoderClass = new (label: string) => StreamDecoder;

/** These common encodings are spared the 40 ms that the library takes to load. */
const RIGHT_IN_NODE = /^(?:windows-125[^35]|iso-8859-(?!16))/;

/** Loads the library at its first use. It is no import: `createParser` cannot wait, and a browser has no use for it. */
function standardDecoderClass(): DecoderClass {
  try {
    const load = globalThis.process?.getBuiltinModule?.('node:module').createRequire(import.meta.url);
    return load ? (load('@exodus/bytes/encoding.js') as { TextDecoder: DecoderClass }).TextDecoder : TextDecoder;
  } catch {
    // A program that was bundled into one file may have no packages beside it.
    return TextDecoder;
  }
}

/** Damaged bytes become U+FFFD. */
export function createDecoder(encoding: string): StreamDecoder {
  return RIGHT_IN_NODE.test(encoding) ? new TextDecoder(encoding) : new (standardDecoderClass())(encoding);
}

function nameIn(Decoder: DecoderClass, label: string): string | undefined {
  try {
    return new Decoder(label).encoding;
  } catch {
    return undefined;
  }
}

/** The standard's name for a label. The platform is asked first, so that a label of UTF-8 loads nothing. */
export function standardName(label: string): string | undefined {
  return nameIn(TextDecoder, label) ?? nameIn(standardDecoderClass(), label);
}
