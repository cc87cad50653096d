/** Streams that write to an open descriptor, and leave it open. */
import fs from 'node:fs';
import { Writable } from 'node:stream';

type Write = (bytes: Buffer, done: (error?: Error | null) => void) => void;

/** In milliseconds. */
const RETRY_AFTER = 2;

/** After `> file`, Node's own stream drops in silence the part of a write that a full disk does not take. */
function toFile(fd: number): Write {
  return (bytes, done) => {
    try {
      fs.writeFileSync(fd, bytes);
    } catch (error) {
      return done(error instanceof Error ? error : new Error(String(error)));
    }
    done();
  };
}

/** A pipe may take a part, and if a process that shares it has made it non-blocking, nothing for now. */
function toPipe(fd: number): Write {
  const writeAll: Write = (bytes, done) =>
    fs.write(fd, bytes, (error, written) => {
      if (error?.code === 'EAGAIN') setTimeout(writeAll, RETRY_AFTER, bytes, done);
      else if (error || written === bytes.length) done(error);
      else writeAll(bytes.subarray(written), done);
    });
  return writeAll;
}

/** Whether two descriptors lead to one file or pipe, as after `2>&1`. */
export function areSame(first: number, second: number): boolean {
  const [a, b] = [fs.fstatSync(first, { bigint: true }), fs.fstatSync(second, { bigint: true })];
  return a.ino !== 0n && a.ino === b.ino && a.dev === b.dev;
}

/** A failure shows only in the callback of `write`. */
export function descriptorStream(fd: number): Writable {
  const write = fs.fstatSync(fd).isFile() ? toFile(fd) : toPipe(fd);
  const stream = new Writable({ write: (bytes: Buffer, _, done) => write(bytes, done) });
  return stream.on('error', () => undefined);
}
