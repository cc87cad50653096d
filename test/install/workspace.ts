/** Temporary folders outside the checkout, and the commands that run in them. */
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join, sep } from 'node:path';

export const ROOT = join(import.meta.dirname, '../..');

export const MANIFEST: { version: string } & Record<'dependencies' | 'devDependencies', Record<string, string>> =
  JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

// `npm run` puts the checkout's tools on the path, and its place in the environment. A user has neither.
const ENVIRONMENT = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)/.test(name)),
  ),
  PATH: process.env.PATH?.split(delimiter)
    .filter((folder) => !folder.endsWith(`node_modules${sep}.bin`))
    .join(delimiter),
};

export function attempt(cwd: string, program: string, ...parameters: string[]) {
  const result = spawnSync(program, parameters, { cwd, env: ENVIRONMENT, encoding: 'utf8', timeout: 600_000 });
  if (result.error) throw result.error;
  return result;
}

/** Gives the standard output of a command that must succeed. */
export function run(cwd: string, program: string, ...parameters: string[]): string {
  const { status, stdout, stderr } = attempt(cwd, program, ...parameters);
  if (status !== 0) throw new Error(`${program} ${parameters.join(' ')} ended with ${status}\n${stdout}${stderr}`);
  return stdout;
}

export const tool = (name: string): string => join(ROOT, 'node_modules/.bin', name);

export function install(cwd: string, ...packages: string[]): void {
  run(cwd, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...packages);
}

/** A package at the version that the project develops with. */
export const asDeveloped = (name: string): string => `${name}@${MANIFEST.devDependencies[name]}`;

/** Makes a repository of the working tree, so that changes are tested before they are committed. */
export function createRepository(folder: string): void {
  const files = run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files) if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(folder, file));
  const settings = ['user.name=test', 'user.email=test@example.com', 'commit.gpgsign=false'];
  run(folder, 'git', 'init');
  run(folder, 'git', 'add', '.');
  run(folder, 'git', ...settings.flatMap((setting) => ['-c', setting]), 'commit', '-m', 'Copy the working tree');
}

/** Packs the repository, with a file in dist/ as an earlier build might have left it. Gives the tarball's path. */
export function pack(repository: string): string {
  symlinkSync(join(ROOT, 'node_modules'), join(repository, 'node_modules'));
  mkdirSync(join(repository, 'dist'));
  writeFileSync(join(repository, 'dist/stale.js'), '');
  run(repository, 'npm', 'pack');
  return join(repository, `millrace-${MANIFEST.version}.tgz`);
}

/** A project with the programs of consumer/, and nothing installed. */
export function createConsumer(folder: string): void {
  cpSync(join(import.meta.dirname, 'consumer'), folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
}
