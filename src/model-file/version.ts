/**
 * The latest version of model files. A file that opens today must open for good, with the same meaning: a change that an
 * older millrace would misread takes a new version.
 */
export const LATEST_VERSION = 2;

/** The settings of a type that version 1 lacks, and the version that brought each. */
export const LATER_SETTINGS: Readonly<Record<string, number>> = { outer: 2, within: 2, label: 2 };

/** The earliest version that has all the settings of some types, so that an older millrace opens what it can. */
export function versionFor(types: readonly object[]): number {
  const used = Object.entries(LATER_SETTINGS).filter(([setting]) => types.some((type) => setting in type));
  return Math.max(1, ...used.map(([, version]) => version));
}
