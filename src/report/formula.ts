/** The one rule against spreadsheet formulas, for all the CSV that we write. */

/** Some spreadsheets trim a cell first, and some take the full-width signs for the plain ones. */
const FORMULA = /^(?:[\t\r]|\s*[=+\-@\uff1d\uff0b\uff0d\uff20])/;

/** Whether a spreadsheet would run the text, unless it gets a leading `'`. */
export function isFormula(text: string): boolean {
  const first = text.charCodeAt(0);
  // A letter or a digit starts most text, and never a formula.
  return !((first > 0x40 && first < 0x7f) || (first >= 0x30 && first <= 0x39)) && FORMULA.test(text);
}
