/** Finds where an XML name ends. */
import { matches, QUESTION_MARK, SEMICOLON, SLASH, SPACE } from '../../../kernel/assembly/bytes';

/** The first byte that may follow a name: white space, or one of `/;<=>?`. Whether it is a name, the host decides. */
export function nameEnd(from: i32): i32 {
  let at = from;
  while (true) {
    const bytes = v128.load(at);
    const spaces = i8x16.le_u(bytes, i8x16.splat(SPACE as i8));
    const fromSemicolon = i8x16.sub(bytes, i8x16.splat(SEMICOLON as i8));
    const marks = i8x16.le_u(fromSemicolon, i8x16.splat((QUESTION_MARK - SEMICOLON) as i8));
    const ends = i8x16.bitmask(v128.or(v128.or(spaces, marks), matches(bytes, SLASH)));
    if (ends !== 0) return at + ctz(ends);
    at += 16;
  }
}
