/** The commands, their flags and the flags' choices, as `--help` lists them. */
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';

const MAIN = join(import.meta.dirname, '../../src/cli/main.ts');

async function helpOf(...command: string[]): Promise<string> {
  const { stdout } = await promisify(execFile)(process.execPath, ['--import=tsx', MAIN, ...command, '--help']);
  return stdout.replace(/\n {4,}/g, ' ');
}

function flagsIn(help: string): string[] {
  return [...help.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)(.*)/gm)].flatMap(([, short, long, rest]) => {
    const choices = /choices: ((?:"[^"]+"(?:, )?)+)/.exec(rest)?.[1].match(/[^", ]+/g) ?? [];
    return [long, ...(short ? [`${long} as ${short}`] : []), ...choices.map((choice) => `${long} ${choice}`)];
  });
}

export async function listFlags(): Promise<string[]> {
  const overview = await helpOf();
  const section = overview.split('Commands:\n')[1].split('\n\n')[0];
  const commands = [...section.matchAll(/^ {2}(?!help)([\w-]+)/gm)].map(([, name]) => name);
  const lists = await Promise.all(
    commands.map(async (name) => flagsIn(await helpOf(name)).map((flag) => `${name} ${flag}`)),
  );
  return [...flagsIn(overview), ...commands, ...lists.flat()].map((line) => `command millrace ${line}`);
}
