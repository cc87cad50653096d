/** Runs the command as a process, from the current source. */
import { execFileSync, spawn } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const PROJECT = fileURLToPath(new URL('../..', import.meta.url));

let built: string | undefined;

/** A copy of the package, bundled once so that a process starts fast. What is imported lazily stays apart. */
function packageCopy(): string {
  if (built !== undefined) return built;
  const root = (built = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'millrace-'))));
  process.on('exit', () => fs.rmSync(root, { recursive: true, force: true }));
  fs.copyFileSync(join(PROJECT, 'package.json'), join(root, 'package.json'));
  fs.symlinkSync(join(PROJECT, 'node_modules'), join(root, 'node_modules'), 'junction');
  execFileSync(process.execPath, [join(PROJECT, 'esbuild.config.js'), root]);
  return root;
}

interface Launch {
  readonly input?: string | Buffer;
  readonly env?: Record<string, string>;
  /** A shell line, in which `"$@"` is the command. */
  readonly shell?: string;
}

/** A folder of its own with these files, in which the command runs. Objects are written as JSON. */
export function folder(files: Record<string, string | object> = {}) {
  const cwd = fs.mkdtempSync(join(packageCopy(), 'case-'));
  const path = (name: string) => join(cwd, name);
  for (const [name, content] of Object.entries(files)) {
    const isText = typeof content === 'string' || Buffer.isBuffer(content);
    fs.writeFileSync(path(name), isText ? content : JSON.stringify(content));
  }

  /** Leaves standard input open. */
  function start(args: string, { env, shell }: Launch = {}) {
    const command = [process.execPath, join(packageCopy(), 'dist/cli/main.js'), ...args.split(' ').filter(Boolean)];
    const [program, ...rest] = shell === undefined ? command : ['sh', '-c', shell, 'sh', ...command];
    const child = spawn(program, rest, { cwd, env: { PATH: process.env.PATH, ...env } });
    const text = { stdout: '', stderr: '' };
    child.stdout.setEncoding('utf8').on('data', (piece) => (text.stdout += piece));
    child.stderr.setEncoding('utf8').on('data', (piece) => (text.stderr += piece));
    // The command may end before it has read all its input.
    child.stdin.on('error', () => undefined);
    const done = new Promise<typeof text & { status: number | string | null }>((resolve) => {
      child.on('close', (code, signal) => resolve({ ...text, status: code ?? signal }));
    });
    return { child, done };
  }

  function run(args: string, launch: Launch = {}) {
    const { child, done } = start(args, launch);
    child.stdin.end(launch.input);
    return done;
  }

  const text = (name: string) => fs.readFileSync(path(name), 'utf8');
  return { start, run, path, text, names: () => fs.readdirSync(cwd).sort() };
}

export const millrace = (args: string, input?: string | Buffer) => folder().run(args, { input });

export function parseLines(text: string) {
  return text
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));
}

export const PRICED = { type: 'object', properties: { price: { type: 'number' } }, required: ['price'] };
export const ONE_BAD_PRICE = '<shop>\n  <item><price>2</price></item>\n  <item><price>12,50</price></item>\n</shop>\n';
