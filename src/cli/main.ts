/** The `millrace` command. `infer`, `explain` and all that needs a queue are loaded only when they run. */
import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { checkCommand } from './check.js';
import { complaint, EXIT, type ExitCode } from './exit.js';
import { checkOptions, inferOptions, readOptions, workerOptions } from './flags.js';
import type { CheckFlags, InferFlags, ReadFlags, WorkerFlags } from './flags.js';
import { modelFrom } from './model-from-flags.js';
import { checkOnQueue, readOnQueue } from './queue/commands.js';
import { readCommand } from './read.js';

const OVERVIEW = `
Examples:
  millrace read feed.xml.gz --select //product | head
  millrace infer feed.xml > model.json
  millrace check --model model.json feed.xml
  millrace explain model/type

Exit status: 0 if all is well, 1 for an error in the input or a rejected record,
2 for wrong usage or a file that cannot be read or written.`;

const READ_EXAMPLES = `
Examples:
  millrace read feed.xml.gz --select //product --limit 10
  millrace read shop.json --select '$.products[*]' --schema product.json
  millrace read orders.xml --select //line --outer order=../../id --label order
  millrace read feed.xml --model model.json --out ok.ndjson --rejects bad.ndjson
  millrace read feed.xml --select //product --out products.csv
  millrace read orders.xml --model model.json --to parquet --out tables/
  tail -f app.log | millrace read --format ndjson --report short`;

const CHECK_EXAMPLES = `
Examples:
  millrace check --model model.json categories.xml products.json
  millrace check feed.xml --rule xml/html-entity=off --report github
  millrace check --model model.json feed.xml --report-file faults.html
  millrace check data/*.json --report sarif > millrace.sarif`;

const INFER_EXAMPLES = `
Examples:
  millrace infer feed.xml > model.json
  millrace infer feed.xml --select //product --as zod > model.ts`;

const WORKER_EXAMPLES = `
Examples:
  millrace worker --queue redis://host --model model.ts --root /data --jobs auto
  millrace read /data/in --queue redis://host --model model.ts --out /data/out/`;

const EXPLAIN_EXAMPLES = `
Examples:
  millrace explain
  millrace explain xml/bare-ampersand`;

const FILES = 'a file, folder, archive or URL; none or - is standard input';

// Our own manifest, which always has a version.
const { version } = createRequire(import.meta.url)('../../package.json') as { version: string };

function exitWith(code: ExitCode): void {
  process.exitCode = code;
}

function addRead(program: Command): void {
  const command = program.command('read').description('write the records as lines of JSON, CSV or Parquet');
  readOptions().forEach((option) => command.addOption(option));
  command
    .argument('[file...]', FILES)
    .addHelpText('after', READ_EXAMPLES)
    .action(async (files: string[], flags: ReadFlags) => {
      const { queue } = flags;
      if (queue === undefined) exitWith(await readCommand(files, flags));
      else exitWith(await readOnQueue(files, { ...flags, queue }, version));
    });
}

function addCheck(program: Command): void {
  const command = program.command('check').description('report the faults, strictly, and write no records');
  checkOptions().forEach((option) => command.addOption(option));
  command
    .argument('[file...]', FILES)
    .addHelpText('after', CHECK_EXAMPLES)
    .action(async (files: string[], flags: CheckFlags) => {
      const { queue } = flags;
      if (queue === undefined) exitWith(await checkCommand(files, flags));
      else exitWith(await checkOnQueue(files, { ...flags, queue }, version));
    });
}

function addInfer(program: Command): void {
  const command = program.command('infer').description('print a model that fits the files');
  inferOptions().forEach((option) => command.addOption(option));
  command
    .argument('<file...>', 'a file, folder, archive or URL; - is standard input')
    .addHelpText('after', INFER_EXAMPLES)
    .action(async (files: string[], flags: InferFlags) => {
      const { inferCommand } = await import('./infer.js');
      exitWith(await inferCommand(files, flags));
    });
}

function addWorker(program: Command): void {
  const command = program.command('worker').description('read splits for read --queue and check --queue');
  workerOptions().forEach((option) => command.addOption(option));
  command.addHelpText('after', WORKER_EXAMPLES).action(async (flags: WorkerFlags) => {
    const { workerCommand } = await import('./queue/worker.js');
    exitWith(await workerCommand(await modelFrom(flags), flags, version));
  });
}

function addExplain(program: Command): void {
  program
    .command('explain')
    .description('tell what a diagnostic code means, or list them all')
    .argument('[code]', 'such as model/type')
    .addHelpText('after', EXPLAIN_EXAMPLES)
    .action(async (code: string | undefined) => {
      const { explainCommand } = await import('./explain.js');
      exitWith(await explainCommand(code));
    });
}

function createProgram(): Command {
  const program = new Command('millrace')
    .description('Reads XML, JSON and NDJSON of any size, a record at a time.')
    .version(version)
    .addHelpText('after', OVERVIEW)
    .exitOverride()
    .configureOutput({
      outputError: (text, write) =>
        write(
          complaint(
            text
              .replace(/^error: /, '')
              .trim()
              .replaceAll('\n', ' '),
          ),
        ),
    });
  for (const add of [addRead, addCheck, addInfer, addWorker, addExplain]) add(program);
  return program;
}

// A failed write is dealt with by its callback. With no listener, its event would end the process with a stack.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

createProgram()
  .parseAsync()
  .catch((error: unknown) => {
    // Commander has had its say, also for --help and --version.
    if (!(error instanceof CommanderError)) process.stderr.write(complaint(error));
    exitWith(error instanceof CommanderError && error.exitCode === 0 ? EXIT.ok : EXIT.trouble);
  });
